import { Fault, locate, toFault } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { plural, show } from '../../../errors/show.js';
import { isRefusal } from '../../../errors/warnings.js';
import { contentOf } from '../../../plan/node.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Probe } from '../../checks/constant.js';
import { goesBySize, sizeAhead } from './by-size.js';
import { type Case, type TagTable, buildTagTable, showConstants } from './cases.js';
import { backtrack, isAhead, peek, rulesOut } from './probing.js';

/** Chooses the case of a `oneOf` that the input holds. */
export class ByBytes {
  readonly table: TagTable<Probe, Case> | undefined;

  constructor(private readonly cases: readonly Case[]) {
    this.table = buildTagTable(cases, ({ probes, frame }) =>
      (frame ? [] : probes).map((probe) => [probe.place, probe, probe.value]),
    );
  }

  /** The cases that the tag leaves possible. */
  private candidates(reader: Reader): readonly Case[] {
    if (this.table === undefined) return this.cases;
    const tag = peek(reader, this.table.tag);
    return tag instanceof Fault ? this.cases : (this.table.byValue.get(tag) ?? this.table.others);
  }

  /** `true`, `false`, or the fault that says the input ends before it can be told. */
  private matches(reader: Reader, option: Case): boolean | Fault {
    return option.size === undefined ? isAhead(reader, option) : sizeAhead(reader, this.cases) === option.size;
  }

  /** For generated code: the index of the case, or -1 if only `read` can tell. */
  indexAt(reader: Reader): number {
    const option = this.candidates(reader).find((candidate) => this.matches(reader, candidate) === true);
    return option === undefined || option.needsTrial ? -1 : option.index;
  }

  read(reader: Reader): unknown {
    let cutShort: Fault | undefined;
    for (const option of this.candidates(reader)) {
      const match = this.matches(reader, option);
      if (match instanceof Fault) cutShort ??= match;
      if (match !== true) continue;
      reader.trace?.amend({ kind: option.node.kind });
      if (!option.needsTrial) return option.node.read(reader);
      const result = this.attempt(reader, option);
      if (!(result instanceof Fault)) return result;
      if (result.code === 'short-input') cutShort ??= result;
    }
    reader.trace?.amend({ kind: undefined });
    throw cutShort ?? this.noCase(reader);
  }

  /** Whether reading would choose this case, if it came to it. */
  claims(reader: Reader, option: Case): boolean {
    if (this.matches(reader, option) !== true) return false;
    try {
      return !option.needsTrial || !(this.attempt(reader, option) instanceof Fault);
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
      // A case that has no way to be read claims nothing. With any other fault, reading would stop in this case.
      return thrown instanceof Fault;
    }
  }

  /** The case's value, or the fault that shows it to be the wrong case. */
  private attempt(reader: Reader, option: Case): unknown {
    const start = reader.pos;
    const mark = reader.mark();
    try {
      return option.node.read(reader);
    } catch (thrown) {
      const fault = toFault(thrown);
      if (fault.needed > 0 || fault.code === 'limit' || !rulesOut(fault, option)) throw fault;
      backtrack(reader, start, mark, Math.max(reader.pos, fault.offset));
      return fault;
    }
  }

  private noCase(reader: Reader): Fault {
    const expected = this.cases.slice(0, 16).map(showConstants);
    const at = this.table?.tag.bitOffset ?? 0;
    const mark = this.cases
      .flatMap(({ marks }) => marks)
      .findLast(({ bitOffset, node }) => bitOffset! <= at && at < bitOffset! + node.facts.minBits);
    const look = (): string => show(foundAt(reader, mark!.bitOffset!, mark!.node));
    const found = [
      mark && (mark.frame ? mark.frame.peek(reader, Infinity, look) : look()),
      goesBySize(this.cases) && plural(reader.rest(), 'byte'),
    ]
      .filter(Boolean)
      .join(' in ');
    const reason = say`no case matches${found ? say` ${found}` : say``}; the cases have ${known(expected.join(', '))}`;
    const fault = new Fault('no-case', this.cases.length > 16 ? say`${reason}, …` : reason);
    // The empty lines before a record are not to blame.
    return mark?.frame
      ? locate(fault, undefined, reader.after(this.cases.find(({ frame }) => frame)!.node.facts.spacing))
      : fault;
  }
}

/** What stands where a constant should. */
function foundAt(reader: Reader, bitOffset: number, constant: Case['node']): unknown {
  const coded = contentOf(constant);
  const value = coded && peek(reader, { bitOffset, node: coded, value: undefined });
  if (coded && !(value instanceof Fault)) return value;
  const start = reader.pos + Math.floor(bitOffset / 8);
  const end = start + Math.ceil(constant.facts.minBits / 8);
  // The message must not depend on how much of a stream has come.
  if (value instanceof Fault && value.needed > 0) throw value;
  if (end > reader.end && reader.edge === 'open') throw reader.shortInput(end - reader.pos);
  const bytes = reader.bytes.subarray(start, Math.min(reader.end, end));
  return constant.facts.charset?.decode(bytes, 0, bytes.length) ?? bytes;
}
