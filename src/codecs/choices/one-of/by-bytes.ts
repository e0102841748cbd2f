import { Fault, toFault } from '../../../errors/fault.js';
import { plural, show } from '../../../errors/show.js';
import { isRefusal } from '../../../errors/warnings.js';
import { fieldsOf } from '../../../plan/field.js';
import { contentOf, unwrap } from '../../../plan/node.js';
import { sameValue } from '../../../plan/same-value.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Probe } from '../../checks/constant.js';
import { goesBySize, sizeAhead } from './by-size.js';
import { buildTagTable, type Case, showConstants, type TagTable } from './cases.js';

/** How many times its own length an input may be read in vain. Without a bound, nested trials take exponential time. */
const BACKTRACK_FACTOR = 256;

/** What a probe's node reads, or the fault that it meets. The reader stays where it is. */
function peek(reader: Reader, { bitOffset, node, isByte }: Probe): unknown {
  const { pos } = reader;
  const mark = reader.mark();
  try {
    const distance = Math.floor(bitOffset / 8);
    reader.skip(distance);
    reader.bit = bitOffset % 8;
    return isByte ? reader.takeTextByte(distance) : node.read(reader);
  } catch (thrown) {
    return toFault(thrown);
  } finally {
    reader.rewind(pos, mark);
  }
}

/** Chooses the case of a `oneOf` that the input holds. */
export class ByBytes {
  readonly table: TagTable<Probe, Case> | undefined;

  constructor(private readonly cases: readonly Case[]) {
    this.table = buildTagTable(cases, ({ probes }) => probes.map((probe) => [probe.place, probe, probe.value]));
  }

  /** The cases that the tag leaves possible. */
  private candidates(reader: Reader): readonly Case[] {
    if (this.table === undefined) return this.cases;
    const tag = peek(reader, this.table.tag);
    return tag instanceof Fault ? this.cases : (this.table.byValue.get(tag) ?? this.table.others);
  }

  /** `true`, `false`, or the fault that says the input ends before it can be told. */
  private matches(reader: Reader, { probes, size }: Case): boolean | Fault {
    if (size !== undefined) return sizeAhead(reader, this.cases) === size;
    for (const probe of probes) {
      if (probe.redundant) continue;
      const found = peek(reader, probe);
      if (found instanceof Fault && found.needed > 0) throw found;
      if (found instanceof Fault) return found.code === 'short-input' ? found : false;
      if (!sameValue(probe.value, found)) return false;
    }
    return true;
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
      if (!option.needsTrial) return option.node.read(reader);
      const result = this.attempt(reader, option);
      if (!(result instanceof Fault)) return result;
      if (result.code === 'short-input') cutShort ??= result;
    }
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
      reader.backtracked += Math.max(reader.pos, fault.offset) - start + 1;
      if (reader.backtracked > BACKTRACK_FACTOR * (reader.end + BACKTRACK_FACTOR)) {
        throw new Fault('limit', 'too many cases were tried in vain; put the constant that tells them apart first');
      }
      reader.rewind(start, mark);
      return fault;
    }
  }

  private noCase(reader: Reader): Fault {
    const expected = this.cases.slice(0, 16).map(showConstants);
    const at = this.table?.tag.bitOffset ?? 0;
    const mark = this.cases
      .flatMap(({ marks }) => marks)
      .findLast(({ bitOffset, node }) => bitOffset! <= at && at < bitOffset! + node.facts.minBits);
    const found = [
      mark && show(foundAt(reader, mark.bitOffset!, mark.node)),
      goesBySize(this.cases) && plural(reader.rest(), 'byte'),
    ]
      .filter(Boolean)
      .join(' in ');
    const reason = `no case matches${found && ` ${found}`}; the cases have ${expected.join(', ')}`;
    return new Fault('no-case', this.cases.length > 16 ? `${reason}, …` : reason);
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

/** A fault in one of its constants rules a case out. So does any fault before them, unless a probe has vouched for it. */
function rulesOut(fault: Fault, { node, marks, probes }: Case): boolean {
  if (marks.some((mark) => mark.node === fault.source)) return true;
  if (probes.length > 0) return false;
  const names = fieldsOf(unwrap(node))?.map((field) => field.name) ?? [];
  return names.indexOf(fault.keys.at(-1) as string) <= names.indexOf(marks.at(-1)!.path?.[0] ?? names.at(-1)!);
}
