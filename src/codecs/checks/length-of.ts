import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Details, type Node, WrapperNode } from '../../plan/node.js';
import { writeProvisionally } from '../../plan/provisional.js';
import { checkNumeric } from '../../plan/sizes/plan-size.js';
import type { Traits, Typed } from '../../plan/types.js';
import type { Level } from '../../runtime/nesting.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { planAtRecordEnd, spotOf } from './at-record-end.js';
import { type MeasuredRange, planRange } from './measured-range.js';

interface LengthRange {
  /** The first field that is counted. By default it is the first of the struct that has `to`. */
  from?: string;
  /** The last. By default it is the last of the struct that has `from`. */
  to?: string;
}

/** The records that are being written. A part of one that is read back has no end to compare with yet. */
const unfinished = new WeakSet<Level>();

class LengthNode extends WrapperNode {
  /** `variable` is its place in the ledger. */
  constructor(
    stored: Node,
    private readonly declared: LengthRange,
    private readonly range: MeasuredRange,
    private readonly name: string,
    private readonly variable: number,
  ) {
    super(stored, { omittable: true }, `lengthOf(${stored.kind})`);
  }

  override details(): Details {
    return { type: 'length', from: this.declared.from, to: this.declared.to };
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    const found = this.content.read(reader);
    this.verifyLater(reader, start, found);
    return found;
  }

  verifyLater(reader: Reader, start: number, found: unknown): void {
    const levels = this.range.levelsIn(reader);
    if (reader.skimming || levels.some((level) => level === undefined || unfinished.has(level))) return;
    this.range.whenKnown(reader, spotOf(reader, this.name, this, start), levels, (length) => {
      if (Number(found) !== length)
        throw new Fault('checksum-mismatch', say`expected a length of ${length}, found ${show(found)}`);
    });
  }

  /** The length that the last pass found. The first pass tries the one that is given, which is right for a record that was read. */
  valueToWrite(writer: Writer, given: unknown): number | bigint {
    const { ledger, pos } = writer;
    const { range } = this;
    const entry = ledger.enter(this.variable, undefined, false);
    entry.fixed = true;
    if (!entry.solved) {
      const tried = typeof given === 'bigint' ? Number(given) : given;
      entry.value = Number.isSafeInteger(tried) && (tried as number) > range.least ? tried : range.least;
    }
    const levels = range.levelsIn(writer);
    for (const level of levels) unfinished.add(level!);
    if (range.spansRecords) writer.pinnedAt = Math.max(writer.pinnedAt, pos);
    range.whenKnown(writer, spotOf(writer, this.name, this, pos), levels, (length) => {
      if (length !== entry.value) ledger.solve(entry, length);
    });
    return this.facts.valueType === 'bigint' ? BigInt(entry.value as number) : (entry.value as number);
  }

  write(writer: Writer, given: unknown): void {
    const length = this.valueToWrite(writer, given);
    if (writer.final) this.content.write(writer, length);
    else writeProvisionally(writer, this.content, length);
    writer.noteRewritten(given, length);
  }

  override emitRead(code: ReadEmitter): string {
    const start = code.local(code.position);
    const found = code.read(this.content);
    code.line(`${code.bind(this)}.verifyLater(${code.state}, ${start}, ${found});`);
    return found;
  }

  override emitWrite(code: WriteEmitter, given: string): void {
    code.sharePosition();
    const length = code.invoke(this, 'valueToWrite', given);
    code.write(this.content, length);
    code.tell('noteRewritten', given, length);
  }
}

/**
 * The number of bytes of the fields `from` to `to`, both included, of this struct or of one around it; by default of the whole
 * message or frame. Decoding verifies it, and encoding computes it, whatever is given.
 */
export function lengthOf<T extends number | bigint>(
  codec: Typed<T>,
  range: LengthRange = {},
): Codec<T> & Traits<T | undefined> {
  return define((planner) => {
    planner.checkOptions('lengthOf()', range, ['from', 'to']);
    const name = planAtRecordEnd(planner, planner.enclosing('lengthOf()'));
    const stored = planner.bitNode(codec);
    checkNumeric(stored, 'a length');
    return new LengthNode(stored, range, planRange(planner, range.from, range.to), name, planner.newVariable());
  });
}
