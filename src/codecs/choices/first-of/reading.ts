import { BAIL } from '../../../compile/program.js';
import type { CompiledRead } from '../../../compile/read-emitter.js';
import { Fault, joinPath, locateIn, toFault } from '../../../errors/fault.js';
import { type Reason, known, say } from '../../../errors/redaction.js';
import type { Node } from '../../../plan/node.js';
import type { Level } from '../../../runtime/nesting.js';
import { BACKTRACK_FACTOR, type Reader } from '../../../runtime/reader.js';
import { THROWN } from '../../fields/views/reading.js';
import { sight } from './trial-program.js';

const TOO_MANY = 'too many cases of firstOf() were tried in vain; let each fail as early as it can';

/** The faults of choices that had no case. One of those around them passes its reason on as it is. */
const dead = new WeakSet<Fault>();

/** The reading of one `firstOf`. */
export class Trials {
  private readonly start: number;
  private readonly bit: number;
  private readonly mark: number;
  private readonly backtracked: number;
  private readonly outerSight = sight.furthest;
  /** The record whose end a case may leave checks for. */
  private readonly own: Level | undefined;
  private readonly checks: number;
  private furthest: number;

  constructor(private readonly reader: Reader) {
    let own = reader.nesting;
    while (own && own.record === undefined) own = own.parent;
    this.own = own;
    this.checks = own?.checks?.length ?? 0;
    this.start = this.furthest = sight.furthest = reader.pos;
    this.bit = reader.bit;
    this.mark = reader.mark();
    this.backtracked = reader.backtracked;
  }

  /** The limit is held against what this choice has looked at too, so that a long input does not lend time to noise in it. */
  private goBack(reached: number, weight: number): void {
    const { reader, start } = this;
    this.furthest = Math.max(this.furthest, reached, sight.furthest);
    sight.furthest = start;
    reader.countRereading(start, start + (Math.max(reached, start) - start + 1) * weight, TOO_MANY);
    if (reader.backtracked - this.backtracked > BACKTRACK_FACTOR * (this.furthest - start + BACKTRACK_FACTOR))
      throw new Fault('limit', known(TOO_MANY));
    reader.rewind(start, this.mark);
    reader.bit = this.bit;
    this.own?.checks?.splice(this.checks);
  }

  private finish(): void {
    sight.furthest = Math.max(this.outerSight, this.furthest, sight.furthest);
  }

  /** `note` is told the case that is being read. */
  walk(
    cases: readonly Node[],
    rulesOut: (fault: Fault, index: number) => boolean,
    note?: (index: number) => void,
  ): unknown {
    const { reader } = this;
    const faults: Fault[] = [];
    try {
      for (const [index, node] of cases.entries()) {
        try {
          note?.(index);
          reader.trace?.amend({ kind: node.kind });
          return node.read(reader);
        } catch (thrown) {
          const fault = locateIn(thrown, undefined, this.start, node);
          // A stream tries the earlier cases again when more has come.
          if (fault.needed > 0) reader.backtracked = this.backtracked;
          const mayBeDropped = fault.cause !== undefined && reader.resumption?.dropped;
          if (fault.needed > 0 || fault.code === 'limit' || mayBeDropped || !rulesOut(fault, index)) throw fault;
          faults.push(fault);
          this.goBack(Math.max(reader.pos, fault.offset, fault.searchedTo), 1);
        }
      }
      reader.trace?.amend({ kind: undefined });
      throw this.noCase(faults);
    } finally {
      this.finish();
    }
  }

  private noCase(faults: readonly Fault[]): Fault {
    const best = faults.reduce((first, other) => (other.offset > first.offset ? other : first));
    const code = faults.every((one) => one.code === 'short-input') ? 'short-input' : 'no-case';
    const fault = new Fault(
      code,
      dead.has(best) ? best.reason : say`no case fits; ${failureOf(faults.indexOf(best), best, 'came furthest')}`,
      best.cause,
    );
    dead.add(fault);
    return Object.assign(fault, { searchedTo: this.furthest });
  }

  /** `BAIL` if no case fits, and `THROWN` if only the walker can tell. */
  run(codes: readonly CompiledRead[]): unknown {
    const { reader, start } = this;
    const { bytes, end, edge, nesting, depth, variables, little, message } = reader;
    const jump = message?.jump;
    try {
      for (const code of codes) {
        let reached = start;
        let isSure = true;
        try {
          const value = code(bytes, start, end, reader);
          if (value !== BAIL) return value;
        } catch (thrown) {
          const fault = toFault(thrown);
          if (fault.code === 'limit') throw fault;
          reached = Math.max(fault.offset, fault.searchedTo);
          isSure = thrown instanceof Fault;
        }
        reader.end = end;
        reader.edge = edge;
        reader.nesting = nesting;
        reader.depth = depth;
        reader.variables = variables;
        reader.little = little;
        reader.message = message;
        reader.needed = 0;
        if (message) message.jump = jump;
        // The code knows less well how far it came. Counting double, it leaves a close call to the walker.
        this.goBack(Math.max(reached, sight.furthest), 2);
        if (!isSure) return THROWN;
      }
      return BAIL;
    } finally {
      this.finish();
    }
  }
}

export function failureOf(index: number, fault: Fault, how: string): Reason {
  const path = fault.keys.slice(fault.valueKeys).reduceRight(joinPath, '');
  return say`case ${known(index + 1)} ${known(how)}${known(path && `, to ${path}`)}: ${fault.reason}`;
}
