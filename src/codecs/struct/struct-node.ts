import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { locate, locateIn, unexpected } from '../../errors/fault.js';
import { type Facts, spacingAmong, totalWeight } from '../../plan/facts.js';
import { type Field, NO_VARIABLE, enterField, guessSize } from '../../plan/field.js';
import { type Child, Node } from '../../plan/node.js';
import type { FullLayout } from '../../plan/options.js';
import { type Class, isRecord, newInstance } from '../../plan/property.js';
import { writeProvisionally } from '../../plan/provisional.js';
import type { Sink } from '../../plan/sink.js';
import { hasGetters, withGetters } from '../../plan/values/record-view.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { gapAfter } from '../../runtime/cursor.js';
import type { Level } from '../../runtime/nesting.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { ObjectSink } from './object-sink.js';
import { emitStructRead, emitStructWrite } from './struct-code.js';
import { type Placement, type StructLayout, type StructShape, layOut } from './struct-layout.js';

export interface StructSettings {
  /** Decoding makes an instance of it, not a plain object. */
  type?: Class;
  pack?: FullLayout['pack'];
  /** Where the fields' functions look for the record so far. */
  recordVariable?: number;
  /** Set if it may start and end inside a byte. */
  bitOrder?: Facts['bitOrder'];
  /** That of the file that it is in. By default it is that of its first text. */
  charset?: Charset;
}

interface StructProgress {
  readonly start: number;
  readonly record: object;
  readonly level: Level | undefined;
  index: number;
  /** The last field that was found to be there. */
  admitted: Field | undefined;
}

/** Named fields, one after another. */
export class StructNode extends Node<object> implements StructShape {
  readonly layout: StructLayout;
  readonly type: Class | undefined;
  readonly recordVariable: number;
  readonly keepsNesting: boolean;

  constructor(
    readonly fields: readonly Field[],
    { type, pack = 1, recordVariable = NO_VARIABLE, bitOrder, charset }: StructSettings = {},
  ) {
    const layout = layOut(fields, pack, bitOrder !== undefined);
    const nodes = fields.map(({ node }) => node);
    super(type?.name || 'struct', {
      bits: layout.bits,
      minBits: layout.minBits,
      alignment: layout.alignment,
      bitOrder,
      unaligned: bitOrder !== undefined,
      startsWithBits: nodes[0]?.facts.startsWithBits ?? false,
      greedy: fields.some(({ node, conditional }) => node.facts.greedy && !conditional),
      mayBeGreedy: nodes.some(({ facts }) => facts.mayBeGreedy),
      charset: charset ?? nodes.find(({ facts }) => facts.charset)?.facts.charset,
      spacing: spacingAmong(nodes),
      hasWideNumbers: nodes.some(({ facts }) => facts.hasWideNumbers),
      weight: totalWeight(nodes) + 2,
    });
    for (const field of fields) Object.freeze(field);
    this.layout = layout;
    this.type = type;
    this.recordVariable = recordVariable;
    this.keepsNesting = fields.some((field) => field.looksAround);
  }

  override children(): readonly Child[] {
    const { placements } = this.layout;
    return this.fields.map((field, i) => field.asChild(i, (index) => placements[index].bitOffset));
  }

  override shape(): Shape {
    return { is: 'record', type: this.type, fields: this.fields };
  }

  read(reader: Reader): object {
    if (!this.keepsNesting) return this.readFields(reader);
    const { nesting } = reader;
    try {
      return this.readFields(reader);
    } finally {
      reader.nesting = nesting;
    }
  }

  private readFields(reader: Reader): object {
    // Going a step at a time is a quarter slower, so only a stream that may run dry does.
    if (reader.resumption) return reader.resumption.read<Reader, StructProgress, object>(this, reader);
    const { placements } = this.layout;
    const progress = this.begin(reader);
    for (let i = 0; i < placements.length; i++) this.readPlacement(reader, placements[i], progress);
    return this.finish(reader, progress);
  }

  begin(reader: Reader): StructProgress {
    const record = this.type && !reader.picking?.isPlain(this) ? newInstance(this.type) : {};
    if (this.recordVariable !== NO_VARIABLE) reader.variables[this.recordVariable] = record;
    const level = this.keepsNesting ? reader.enter(record) : undefined;
    return { start: reader.pos, record, level, index: 0, admitted: undefined };
  }

  step(reader: Reader, progress: StructProgress): boolean {
    const { placements } = this.layout;
    if (progress.level) reader.nesting = progress.level;
    if (progress.index < placements.length) this.readPlacement(reader, placements[progress.index], progress);
    return ++progress.index < placements.length;
  }

  finish(reader: Reader, { record }: StructProgress): object {
    if (this.facts.bitOrder === undefined) reader.alignToByte();
    if (this.layout.tailGap > 0) reader.take(this.layout.tailGap);
    if (this.keepsNesting) reader.leave();
    return record;
  }

  private readPlacement(reader: Reader, { field, joinsRun, alignment }: Placement, progress: StructProgress): void {
    if (!joinsRun) reader.alignToByte();
    let at = reader.pos;
    try {
      const present = field.presence?.isThere(reader, field, progress) ?? true;
      if (present && alignment > 1) reader.take(gapAfter(at - progress.start, alignment));
      at = reader.pos;
      if (present) this.readField(reader, field, progress.record);
      else if (this.type && field.assigned && field.clearsWhenAbsent && !reader.picking?.drops(field))
        field.property.clear(progress.record);
      if (field.tracked) field.publish(reader, present, at);
    } catch (thrown) {
      throw locateIn(thrown, field.name, at, field.node);
    }
  }

  private readField(reader: Reader, field: Field, record: object): void {
    const { variable, startVariable } = field.links;
    if (startVariable !== NO_VARIABLE) reader.variables[startVariable] = reader.pos;
    const { picking } = reader;
    const value = picking
      ? picking.read(reader, field, record)
      : reader.child(field.node, field.name, field, record);
    if (field.assigned && !picking?.drops(field)) field.property.set(record, value);
    if (variable !== NO_VARIABLE) reader.variables[variable] = value;
  }

  write(writer: Writer, record: unknown): void {
    if (!isRecord(record)) throw unexpected('an object', record);
    const seen = this.recordVariable === NO_VARIABLE ? record : this.asSeen(record);
    if (this.recordVariable !== NO_VARIABLE) writer.variables[this.recordVariable] = seen;
    if (!this.keepsNesting) return this.writeFields(writer, record);
    const { parent } = writer.enter(seen);
    try {
      this.writeFields(writer, record);
      writer.noteRewritten(record, writer.leave());
    } finally {
      writer.nesting = parent;
    }
  }

  /** The given record, as its fields' functions get it. */
  asSeen(record: object): object {
    return withGetters(this, record) as object;
  }

  private writeFields(writer: Writer, record: object): void {
    const start = writer.pos;
    for (const { field, joinsRun, alignment } of this.layout.placements) {
      if (!joinsRun) writer.alignToByte();
      const gap = alignment > 1 ? gapAfter(writer.pos - start, alignment) : 0;
      const at = writer.pos + gap;
      try {
        if (field.presence?.admits(writer, field, record) !== false) this.writeField(writer, field, record, gap);
      } catch (thrown) {
        writer.fail(locate(thrown, field.name, at), field);
      }
    }
    if (this.facts.bitOrder === undefined) writer.alignToByte();
    writer.fill(this.layout.tailGap);
  }

  private writeField(writer: Writer, field: Field, record: object, gap: number): void {
    const { variable, startVariable, guesses } = field.links;
    for (const { target, source, factor, constant } of guesses)
      guessSize(writer, target.links.variable, source.property.get(record), factor, constant);
    let value = field.givenIn(record);
    if (variable !== NO_VARIABLE)
      value = enterField(writer, variable, value, field.node.facts.valueType === 'bigint');
    if (field.presence?.leavesOut(writer, value)) return;
    if (gap > 0) writer.fill(gap);
    const at = writer.pos;
    if (startVariable !== NO_VARIABLE) writer.variables[startVariable] = at;
    if (variable === NO_VARIABLE || writer.final) writer.child(field.node, field.name, value);
    else writeProvisionally(writer, field.node, value, field.name);
    if (this.keepsNesting && field.mayBeRewritten) field.noteWritten(writer, value, this.recordVariable);
    if (!field.tracked) return;
    field.publish(writer, true, at);
    if (this.recordVariable !== NO_VARIABLE) field.amendRecord(writer, this.recordVariable);
  }

  override leastBytes(record: unknown): number {
    const certain = isRecord(record)
      ? this.fields.filter(({ presence, node }) => !presence?.when && !node.facts.bitOrder)
      : [];
    return certain.reduce((sum, { node, property }) => {
      const value = property.get(record as object);
      return value === undefined ? sum : sum + node.leastBytes(value);
    }, 0);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const taker = sink?.record(this, this.recordVariable !== NO_VARIABLE);
    return emitStructRead(code, this, taker ?? new ObjectSink(this, code.standalone ? undefined : this.type));
  }

  override emitWrite(code: WriteEmitter, record: string): void {
    const needsView = this.recordVariable !== NO_VARIABLE && !code.standalone && hasGetters(this);
    emitStructWrite(code, this, record, needsView ? `${code.bind(this)}.asSeen(${record})` : undefined);
  }
}
