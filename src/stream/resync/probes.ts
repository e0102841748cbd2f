import { BAIL } from '../../compile/program.js';
import type { CompiledRead } from '../../compile/read-emitter.js';
import { runCompiled } from '../../engine/read.js';
import { Fault, toFault } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import { Plan } from '../../plan/plan.js';
import { limitOf } from '../../runtime/limits.js';
import { Reader, type Edge } from '../../runtime/reader.js';
import { afterSpacing, type LineForm } from '../../runtime/spacing.js';
import { blockLengthIn, RECORD_WORD, WORD_BYTES, wordAt } from '../framings/descriptor-words.js';
import { prefixOptionsOf, prefixPlanOf } from '../framings/frames.js';
import type { StreamOptions } from '../options.js';
import { stepwiseReadOf } from '../stepwise-read.js';

// Whether a good record starts at some byte. Nearly every answer is no, so each is made as cheaply as it can be.

export const GOOD = -1;
export const BAD = 0;

/** `GOOD`, `BAD`, or, if `edge` is open and it is too soon to tell, the position that the input must reach. */
export type Probe = (bytes: Uint8Array, start: number, end: number, edge: Edge) => number;

/** Reads a plan's value on trial. */
class Trial {
  readonly reader: Reader;
  value: unknown = undefined;
  /** It stops where the walker would, so that it never waits for a record that is wrong already. */
  private readonly code: CompiledRead | null;

  constructor(
    private readonly plan: Plan,
    options: StreamOptions,
  ) {
    this.code = plan.compiledRead(options) && stepwiseReadOf(plan);
    this.reader = new Reader(new Uint8Array(0), 0, options);
    this.reader.transient = true;
  }

  /** A `Probe`. A good value ends at `reader.pos`. */
  run(bytes: Uint8Array, start: number, end: number, edge: Edge, lineForm?: LineForm): number {
    const reader = this.reader.reset(bytes, start, end, edge);
    reader.lineForm = lineForm;
    if (this.code !== null) {
      this.value = runCompiled(this.code, bytes, start, end, reader);
      return this.value === BAIL ? reader.needed : GOOD;
    }
    try {
      this.value = this.plan.node.read(reader);
      return GOOD;
    } catch (thrown) {
      return toFault(thrown).needed;
    }
  }
}

function startsWithFrame(node: Node): boolean {
  const parts = node.children().filter(({ isCase }, i) => isCase || i === 0);
  return (
    parts.length > 0 &&
    parts.every((part) => part.frame !== undefined || (part.bitOffset === 0 && startsWithFrame(part.node)))
  );
}

/** For records that stand back to back. */
export function unframedProbe(plan: Plan, options: StreamOptions, lineForm: () => LineForm | undefined): Probe {
  const trial = new Trial(plan, options);
  const maxBytes = limitOf(options, 'maxRecordBytes');
  trial.reader.unframed = true;
  const spacing = startsWithFrame(plan.node) ? plan.node.facts.spacing : undefined;
  return (bytes, start, end, edge) => {
    // The record after empty lines is tried when its turn comes, and not once for each of them.
    if (spacing?.startsEmpty(bytes[start])) return BAD;
    const most = start + maxBytes;
    const answer = trial.run(bytes, start, Math.min(end, most), end > most ? 'open' : edge, lineForm());
    if (answer > most || (answer === GOOD && trial.reader.pos === start)) return BAD;
    // A view that asks for too much spoils the record, however late that is seen.
    return answer === GOOD &&
      trial.reader.viewCutShort &&
      trial.run(bytes, start, Math.min(end, most), 'open', lineForm()) > most
      ? BAD
      : answer;
  };
}

export function prefixProbe(plan: Plan, options: StreamOptions, prefix: Plan, inclusive: boolean): Probe {
  const head = new Trial(prefix, prefixOptionsOf(options));
  const body = new Trial(plan, options);
  const maxBytes = limitOf(options, 'maxRecordBytes');
  return (bytes, start, end, edge) => {
    const answer = head.run(bytes, start, end, edge);
    if (answer !== GOOD) return answer;
    const first = head.reader.pos;
    const stop = (inclusive ? start : first) + Number(head.value);
    if (first === start || !Number.isInteger(stop) || stop < first || stop - first > maxBytes) return BAD;
    if (stop > end && edge !== 'open') return BAD;
    // What has come of the record may show it to be bad, however long it claims to be.
    const read = body.run(bytes, first, Math.min(stop, end), stop > end ? 'open' : 'closed');
    if (read !== GOOD) return read;
    const { spacing } = plan.node.facts;
    if (
      !options.allowTrailing &&
      afterSpacing(spacing, bytes, body.reader.pos, Math.min(stop, end)) < (spacing ? Math.min(stop, end) : stop)
    )
      return BAD;
    return stop > end ? stop : GOOD;
  };
}

/** For a block whose first record is good. */
export function blockProbe(plan: Plan, options: StreamOptions): Probe {
  const record = prefixProbe(plan, options, prefixPlanOf(RECORD_WORD, plan), true);
  return (bytes, start, end, edge) => {
    const first = start + WORD_BYTES;
    if (first > end) return edge === 'open' ? first : BAD;
    const length = blockLengthIn(wordAt(bytes, start));
    if (length instanceof Fault) return BAD;
    return start + length <= end ? record(bytes, first, start + length, 'closed') : record(bytes, first, end, edge);
  };
}
