import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid, locate, toFault, unexpected } from '../../errors/fault.js';
import { type Child, Node, type Shape, WrapperNode } from '../../plan/node.js';
import { Property, isRecord } from '../../plan/property.js';
import type { RecordField } from '../../plan/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { FloatNode } from '../numbers/float.js';

/** What all the records of one list share. */
export interface Header {
  readonly tag: Node;
  /** The variable for the size of a record's tag, where its length counts that. */
  readonly tagSize: number | undefined;
  readonly filler: number | undefined;
}

/** A tag as specifications show it. */
export function showTag({ tag }: Header, id: number): string {
  return tag.facts.charset || id < 0 || !Number.isInteger(id)
    ? String(id)
    : `0x${id.toString(16).padStart(2, '0')}`;
}

export function readTag(reader: Reader, { tag, tagSize }: Header): number {
  const { pos } = reader;
  const mark = reader.mark();
  const id = Number(tag.read(reader));
  reader.trace?.truncate(mark);
  if (tagSize !== undefined) reader.variables[tagSize] = reader.pos - pos;
  return id;
}

export function writeTag(writer: Writer, { tag, tagSize, filler }: Header, id: number): void {
  const { pos } = writer;
  tag.write(writer, tag.facts.valueType === 'bigint' && Number.isInteger(id) ? BigInt(id) : id);
  if (writer.bytes[pos] === filler) throw invalid('its tag starts with the filler byte, and would be passed over');
  if (tagSize !== undefined) writer.variables[tagSize] = writer.pos - pos;
}

/** One record of a declared field: its tag, and then `body`, which is its length and its value. */
export class RecordNode extends WrapperNode {
  /** `tagBytes` are those of its tag, unless a `byteOrder` gives their order. */
  constructor(
    private readonly header: Header,
    private readonly id: number,
    readonly body: Node,
    private readonly tagBytes: Uint8Array | undefined,
  ) {
    super(body, { bits: undefined, omittable: false });
  }

  override children(): readonly Child[] {
    return [{ node: this.body, bitOffset: undefined }];
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    readTag(reader, this.header);
    const bodyStart = reader.pos;
    try {
      return this.body.read(reader);
    } catch (thrown) {
      const fault = toFault(thrown);
      // A field starts at its tag.
      if (fault.offset === bodyStart)
        Object.assign(fault, { offset: start, length: fault.length + bodyStart - start });
      throw fault;
    }
  }

  write(writer: Writer, value: unknown): void {
    writeTag(writer, this.header, this.id);
    this.body.write(writer, value);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const { tagBytes, header } = this;
    if (tagBytes) {
      const at = code.take(tagBytes.length);
      tagBytes.forEach((byte, i) => code.line(`b[${at(i)}] = ${byte};`));
      if (header.tagSize !== undefined) code.line(`${code.stored(header.tagSize)} = ${tagBytes.length};`);
    } else code.walk(this, 'writeOwnTag');
    code.write(this.body, value);
  }

  writeOwnTag(writer: Writer): void {
    writeTag(writer, this.header, this.id);
  }
}

/** A record whose tag is not declared, as `{ tag, value }`. */
export class UnknownRecordNode extends Node {
  private readonly fields: RecordField<Node>[];

  /** `names` are those of the fields that have a tag. */
  constructor(
    private readonly header: Header,
    readonly body: Node,
    private readonly names: ReadonlyMap<number, string>,
  ) {
    super('unknown tag', {});
    const always = { assigned: true, required: true, conditional: false, clearsWhenAbsent: false };
    this.fields = [
      { ...always, property: new Property('tag'), node: new FloatNode(8, false) },
      { ...always, property: new Property('value'), node: body },
    ];
  }

  override shape(): Shape {
    return { is: 'record', type: undefined, fields: this.fields };
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    try {
      return { tag: readTag(reader, this.header), value: this.body.read(reader) };
    } catch (thrown) {
      throw Object.assign(toFault(thrown), { offset: start });
    }
  }

  write(writer: Writer, record: unknown): void {
    if (!isRecord(record)) throw unexpected('{ tag, value }', record);
    const { tag, value } = record;
    const start = writer.pos;
    try {
      if (typeof tag !== 'number') throw unexpected('a number', tag);
      if (this.names.has(tag)) throw invalid(`is the tag of ${this.names.get(tag)}; give the value there`);
      writeTag(writer, this.header, tag);
    } catch (thrown) {
      throw locate(thrown, 'tag', start);
    }
    try {
      this.body.write(writer, value);
    } catch (thrown) {
      throw locate(thrown, 'value', start);
    }
  }
}
