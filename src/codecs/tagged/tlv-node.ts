import { INLINE_WEIGHT } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid, locate, locateIn, unexpected } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { type Child, type Details, Node } from '../../plan/node.js';
import { type Class, type Property, blankClassOf, isRecord, newInstance, notRecord } from '../../plan/property.js';
import { emitNullAsAbsent, nullAsAbsent } from '../../plan/values/nulls.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type TagId, TaggedRecordNode } from './numbered.js';
import { type Header, RecordNode, type UnknownRecordNode, findTag, showTag, tagAsNumber } from './tlv-records.js';

/** Where records go in the value. */
interface Slot<Record extends Node & { readonly body: Node }> {
  readonly property: Property;
  readonly record: Record;
  readonly repeats: boolean;
  /** That of the field's value: the record, or an array of them. */
  readonly node: Node;
}

type TlvField = Slot<RecordNode> & { readonly id: TagId };
type AnySlot = Slot<RecordNode | UnknownRecordNode>;

/** A field that `repeats` is an array to JSON and to `layoutOf`, and is written as one. Its records are read one by one. */
export function slotOf<Record extends RecordNode | UnknownRecordNode>(
  property: Property,
  record: Record,
  repeats: boolean,
): Slot<Record> {
  return { property, record, repeats, node: repeats ? new RepeatsNode(record) : record };
}

class RepeatsNode extends Node {
  /** Reading gives one more element, after `count` of them. */
  constructor(
    private readonly record: Node,
    private readonly count = 0,
  ) {
    super('array', { weight: record.facts.weight + 1 });
  }

  override details(): Details {
    return { type: 'repeated' };
  }

  override children(): readonly Child[] {
    return [{ node: this.record, key: 0, bitOffset: undefined }];
  }

  override shape(): Shape {
    return { is: 'array', element: this.record };
  }

  read(reader: Reader): unknown {
    const { pos } = reader;
    const { count } = this;
    try {
      return reader.child(this.record, count);
    } catch (thrown) {
      throw locateIn(thrown, count, pos, this.record);
    }
  }

  write(writer: Writer, items: unknown): void {
    if (!Array.isArray(items)) throw unexpected('an array', items);
    for (let index = 0; index < items.length; index++) {
      const { pos } = writer;
      try {
        writer.child(this.record, index, items[index]);
      } catch (thrown) {
        writer.fail(locate(thrown, index, pos));
      }
    }
  }

  override emitWrite(code: WriteEmitter, items: string): void {
    const index = code.program.fresh('i');
    code.bailIf(`!Array.isArray(${items})`);
    code.block(`for (let ${index} = 0; ${index} < ${items}.length; ${index}++)`, () =>
      code.write(this.record, code.local(`${items}[${index}]`)),
    );
  }
}

/** Records of a tag, a length and a value, up to the end of the input. */
export class TlvNode extends TaggedRecordNode<TlvField> {
  private readonly slots: readonly AnySlot[];

  constructor(
    private readonly header: Header,
    fields: readonly TlvField[],
    private readonly unknown: Slot<UnknownRecordNode> | undefined,
    private readonly type: Class | undefined,
  ) {
    const charset = [header.tag, ...fields.map(({ record }) => record)].find(({ facts }) => facts.charset)?.facts
      .charset;
    super(type?.name ?? 'tlv', fields, { greedy: true, charset });
    this.slots = unknown ? [...fields, unknown] : fields;
  }

  override details(): Details {
    const { tag, lengthFirst, fillers } = this.header;
    return {
      type: 'tlv',
      tag,
      lengthFirst: lengthFirst && true,
      filler: fillers.length > 0 ? Uint8Array.from(fillers) : undefined,
    };
  }

  override shape(): Shape {
    return { is: 'record', type: this.type, fields: this.recordFields(this.slots, true) };
  }

  /** An instance loses its initial values, since encoding would write them. An array stays one. */
  clear(record: object): void {
    for (const { property, repeats } of this.slots) {
      if (repeats && Array.isArray(property.get(record))) property.set(record, []);
      else property.clear(record);
    }
  }

  read(reader: Reader): object {
    const record = this.type ? newInstance(this.type) : {};
    if (this.type) this.clear(record);
    const found = new Map<AnySlot, unknown[]>();
    // A stream waits for all of it here, and so does not read its first records again with each chunk.
    reader.rest();
    for (;;) {
      while (reader.pos < reader.end && this.header.fillers.includes(reader.bytes[reader.pos])) reader.pos++;
      if (reader.atEnd()) return record;
      const start = reader.pos;
      const slot = this.slotAhead(reader);
      const items = found.get(slot) ?? [];
      try {
        if (!slot.repeats && items.length > 0)
          throw invalid(say`its tag stands twice; if it may, declare it with { repeats: true }`);
        items.push(
          reader.child(slot.repeats ? new RepeatsNode(slot.record, items.length) : slot.node, slot.property.name),
        );
      } catch (thrown) {
        throw locateIn(thrown, slot.property.name, start, slot.record);
      }
      found.set(slot, items);
      slot.property.set(record, slot.repeats ? items : items[0]);
    }
  }

  /** The reader stays at the tag. */
  private slotAhead(reader: Reader): AnySlot {
    const start = reader.pos;
    try {
      const id = findTag(reader, this.header);
      const slot = this.byId.get(id) ?? this.unknown;
      if (slot === undefined) {
        const fault = new Fault(
          'no-case',
          say`no field has the tag ${showTag(this.header, id)}; to keep such records, name a field for them with the option unknown`,
        );
        throw Object.assign(fault, { length: reader.pos - start });
      }
      reader.pos = start;
      return slot;
    } catch (thrown) {
      throw locateIn(thrown, undefined, start, this.header.tag);
    }
  }

  write(writer: Writer, record: unknown): void {
    if (!isRecord(record)) throw unexpected('an object', record);
    for (const { property, node } of this.slots) {
      const { pos } = writer;
      try {
        const value = nullAsAbsent(node, property.get(record));
        if (value !== undefined) writer.child(node, property.name, value);
      } catch (thrown) {
        writer.fail(locate(thrown, property.name, pos));
      }
    }
    writer.mustEnd();
  }

  /** Many fields in one function would be too long to optimise. */
  private get isWide(): boolean {
    return this.facts.weight > 4 * INLINE_WEIGHT;
  }

  /** `passTag`, as source. */
  private emitTag(code: ReadEmitter): string {
    const { header } = this;
    const start = code.local('p');
    if (header.lengthFirst) code.read(header.lengthFirst.length);
    const tagStart = header.lengthFirst ? code.local(code.position) : start;
    const value = code.read(header.tag);
    const { valueType } = header.tag.facts;
    const tag =
      valueType === 'number' || valueType === 'string' ? value : code.local(code.call(tagAsNumber, value));
    if (header.tagSize !== undefined) code.setVariable(header.tagSize, `${code.position} - ${tagStart}`);
    if (header.lengthFirst) code.moveTo(start);
    return tag;
  }

  override emitRead(code: ReadEmitter): string {
    const { header, unknown } = this;
    code.line(`s.rest(${code.position}, end);`);
    const record = code.local(this.type ? `new ${code.bind(blankClassOf(this.type))}()` : '{}');
    const isSet = this.slots.map(({ property }) => `${property.emitGet(code, record)} !== undefined`).join(' || ');
    if (this.type && isSet) code.line(`if (${isSet}) ${code.bind(this)}.clear(${record});`);
    const lists = new Map(this.slots.map((slot) => [slot, slot.repeats && code.local()]));
    const keep = (slot: AnySlot, value: string): void => {
      const list = lists.get(slot);
      if (!list) return slot.property.emitSet(code, record, value);
      code.line(`if (${list} !== undefined) ${list}.push(${value}); else { ${list} = [${value}];`);
      slot.property.emitSet(code, record, list);
      code.line('}');
    };
    const choose = this.emitChoice(code, ({ repeats }) => repeats);
    code.block('for (;;)', () => {
      const isFiller = header.fillers.map((byte) => `b[p] === ${byte}`).join(' || ');
      if (isFiller) code.line(`while (p < end && (${isFiller})) p++;`);
      code.line(`if (s.atEnd(p, end)) break;`);
      const tag = this.emitTag(code);
      choose(
        tag,
        (field) => keep(field, this.isWide ? code.readApart(field.record.body) : code.read(field.record.body)),
        unknown && (() => keep(unknown, code.local(`{ tag: ${tag}, value: ${code.read(unknown.record.body)} }`))),
      );
    });
    return record;
  }

  override emitWrite(code: WriteEmitter, record: string): void {
    code.bailIf(notRecord(record));
    for (const { property, node } of this.slots) {
      const value = emitNullAsAbsent(code, node, property.emitGet(code, record));
      code.block(`if (${value} !== undefined)`, () =>
        this.isWide ? code.writeApart(node, value) : code.write(node, value),
      );
    }
    code.tell('mustEnd', code.position);
  }
}

/** Whether reading it gives one more element of its array, and not the whole. */
export const isRepeatedTag = (node: Node): boolean => node instanceof RepeatsNode;
