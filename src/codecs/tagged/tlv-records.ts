import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid, locate, toFault, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Child, type Details, Node, WrapperNode } from '../../plan/node.js';
import { Property, isRecord } from '../../plan/property.js';
import type { RecordField, Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { FloatNode } from '../numbers/float.js';
import type { TagId } from './numbered.js';

/** What all the records of one list share. */
export interface Header {
  readonly tag: Node;
  /** The variable for the size of a record's tag, where its length counts that. */
  readonly tagSize: number | undefined;
  readonly fillers: readonly number[];
  /** Set where the length comes before the tag: its node, and the variable for the tag that is being written. */
  readonly lengthFirst: { readonly length: Node; readonly tagVariable: number } | undefined;
}

export function hasTextTags({ tag }: Pick<Header, 'tag'>): boolean {
  return tag.facts.valueType === 'string';
}

/** A tag as specifications show it. */
export function showTag({ tag }: Header, id: TagId): string {
  return typeof id === 'string' || tag.facts.charset || id < 0 || !Number.isInteger(id)
    ? show(id)
    : `0x${id.toString(16).padStart(2, '0')}`;
}

export function tagAsNumber(tag: unknown): number {
  const id = Number(tag);
  if (typeof tag === 'bigint' && BigInt(id) !== tag)
    throw invalid(say`a Number cannot hold the tag 0x${tag.toString(16)} exactly`);
  return id;
}

export function readTag(reader: Reader, header: Header): TagId {
  const { pos } = reader;
  const mark = reader.mark();
  const id = header.tag.read(reader);
  reader.trace?.truncate(mark);
  if (header.tagSize !== undefined) reader.variables[header.tagSize] = reader.pos - pos;
  return hasTextTags(header) ? (id as string) : tagAsNumber(id);
}

/** The tag of the record that starts here. The reader ends after it. */
export function findTag(reader: Reader, header: Header): TagId {
  const mark = reader.mark();
  header.lengthFirst?.length.read(reader);
  reader.trace?.truncate(mark);
  return readTag(reader, header);
}

/** The record's tag, with the reader left where its `body` starts. */
export function passTag(reader: Reader, header: Header): TagId {
  const { pos } = reader;
  const id = findTag(reader, header);
  if (header.lengthFirst) reader.pos = pos;
  return id;
}

export function writeTag(writer: Writer, { tag, tagSize }: Header, id: TagId): void {
  const { pos } = writer;
  tag.write(writer, tag.facts.valueType === 'bigint' && Number.isInteger(id) ? BigInt(id) : id);
  if (tagSize !== undefined) writer.variables[tagSize] = writer.pos - pos;
}

export function checkNoFiller({ fillers, lengthFirst }: Header, firstByte: number): void {
  if (fillers.includes(firstByte))
    throw invalid(
      say`its ${known(lengthFirst ? 'length' : 'tag')} starts with the filler byte, and would be passed over`,
    );
}

/** Returns the tag's bytes, and leaves the writer where it was. Padded text reads back without its blanks. */
export function checkReadBack(writer: Writer, header: Header, id: TagId): Uint8Array {
  const { pos } = writer;
  writeTag(writer, header, id);
  if (readTag(writer.readerAt(pos), header) !== id) throw invalid(say`it would be read back as another`);
  const bytes = writer.bytes.slice(pos, writer.pos);
  writer.pos = pos;
  return bytes;
}

/** Writes a tag that comes first. One that follows its length is only measured, and kept for `LengthAndTagNode`. */
function startRecord(writer: Writer, header: Header, id: TagId): void {
  const { pos } = writer;
  writeTag(writer, header, id);
  if (header.lengthFirst === undefined) return checkNoFiller(header, writer.bytes[pos]);
  writer.pos = pos;
  writer.variables[header.lengthFirst.tagVariable] = id;
}

/** A length with the tag after it, as the prefix of a value. */
export class LengthAndTagNode extends Node {
  constructor(
    private readonly header: Header,
    private readonly length: Node,
  ) {
    const [first, second] = [length.facts, header.tag.facts];
    const bits = first.bits === undefined || second.bits === undefined ? undefined : first.bits + second.bits;
    super(length.kind, { bits, minBits: first.minBits + second.minBits, valueType: first.valueType });
  }

  override details(): Details {
    return { type: 'prefix', stored: this.length };
  }

  read(reader: Reader): unknown {
    const length = this.length.read(reader);
    readTag(reader, this.header);
    return length;
  }

  write(writer: Writer, length: unknown): void {
    const { pos, variables } = writer;
    this.length.write(writer, length);
    checkNoFiller(this.header, writer.bytes[pos]);
    writeTag(writer, this.header, variables[this.header.lengthFirst!.tagVariable] as TagId);
  }
}

/** One record of a declared field: its tag, and then `body`, which is its length and its value. */
export class RecordNode extends WrapperNode {
  /** `tagBytes` are those of its tag, unless a `byteOrder` gives their order or the length comes first. */
  constructor(
    private readonly header: Header,
    private readonly id: TagId,
    readonly body: Node,
    private readonly tagBytes: Uint8Array | undefined,
  ) {
    super(body, { bits: undefined, omittable: false });
  }

  override details(): Details {
    return { type: 'tagged', id: showTag(this.header, this.id) };
  }

  override children(): readonly Child[] {
    return [{ node: this.body, bitOffset: undefined }];
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    passTag(reader, this.header);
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
    this.writeOwnTag(writer);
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
    startRecord(writer, this.header, this.id);
  }
}

/** A record whose tag is not declared, as `{ tag, value }`. */
export class UnknownRecordNode extends Node {
  private readonly fields: RecordField[];

  /** `names` are those of the fields that have a tag. */
  constructor(
    private readonly header: Header,
    readonly body: Node,
    private readonly names: ReadonlyMap<TagId, string>,
  ) {
    super('unknown tag', {});
    const always = { assigned: true, required: true, conditional: false, clearsWhenAbsent: false };
    this.fields = [
      {
        ...always,
        property: new Property('tag'),
        node: hasTextTags(header) ? header.tag : new FloatNode(8, false),
      },
      { ...always, property: new Property('value'), node: body },
    ];
  }

  override details(): Details {
    return { type: 'otherTags' };
  }

  override shape(): Shape {
    return { is: 'record', type: undefined, fields: this.fields };
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    try {
      return { tag: passTag(reader, this.header), value: this.body.read(reader) };
    } catch (thrown) {
      throw Object.assign(toFault(thrown), { offset: start });
    }
  }

  write(writer: Writer, record: unknown): void {
    if (!isRecord(record)) throw unexpected('{ tag, value }', record);
    const { tag, value } = record;
    const start = writer.pos;
    try {
      const wanted = hasTextTags(this.header) ? 'string' : 'number';
      if (typeof tag !== wanted) throw unexpected(`a ${wanted}`, tag);
      const id = tag as TagId;
      if (this.names.has(id)) throw invalid(say`is the tag of ${known(this.names.get(id))}; give the value there`);
      if (wanted === 'string') checkReadBack(writer, this.header, id);
      startRecord(writer, this.header, id);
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
