import { type Codec, define, documented } from '../codecs/codec.js';
import { when } from '../codecs/fields/presence.js';
import { struct } from '../codecs/fields/struct.js';
import { redefines } from '../codecs/fields/views/redefines.js';
import { Call, EnumPart, type FieldPart, type Part, RecordPart, docOf, isOptions } from './description.js';

/** Makes the calls of a description. A record that is used twice is made once. */
class CodecBuilder {
  private readonly records = new Map<RecordPart, Codec>();

  valueOf(value: unknown): unknown {
    if (value instanceof RecordPart) return this.record(value);
    if (value instanceof EnumPart) return Object.fromEntries(value.members);
    if (isOptions(value))
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.valueOf(item)]));
    if (!(value instanceof Call)) return value;
    const args = value.args?.map((arg) => this.valueOf(arg));
    return args ? (value.value as (...args: unknown[]) => Codec)(...args) : value.value;
  }

  private field(field: FieldPart): Codec {
    const { part, when: condition, redefines: over, ownSize } = field;
    const doc = docOf(field);
    const own = doc === undefined ? (this.valueOf(part) as Codec) : documented(this.valueOf(part), doc);
    const placed = over
      ? redefines(over.name, own, { offset: over.offset, bitOffset: over.bitOffset, ownSize })
      : own;
    return condition === undefined ? placed : when(condition, placed);
  }

  private record(record: RecordPart): Codec {
    const codec =
      this.records.get(record) ??
      struct(Object.fromEntries(record.fields.map((field) => [field.name, this.field(field)])), record.layout);
    this.records.set(record, codec);
    return codec;
  }
}

/** A codec of plain objects. `title` names it in errors. */
export function codecOfPart(part: Part, title: string): Codec {
  const codec = new CodecBuilder().valueOf(part);
  return define((planner) => planner.node(codec), title);
}
