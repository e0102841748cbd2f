import { atRecordEnd, planAtRecordEnd, spotOf, verifyComputed } from '../codecs/checks/at-record-end.js';
import { type Codec, define } from '../codecs/codec.js';
import { insidePresence } from '../codecs/fields/presence.js';
import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import { InPlaceNode, type Node } from '../plan/node.js';
import { type Bag, type Class, Property, descriptorOf } from '../plan/property.js';
import { givenFor } from '../plan/values/nulls.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';

/** A decorated getter without a setter. It is written from the getter, and verified once its record is whole. */
class GetterNode extends InPlaceNode {
  constructor(
    content: Node,
    private readonly name: string,
  ) {
    super(content, { omittable: true });
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    return this.verifyLater(reader, start, this.content.read(reader));
  }

  verifyLater(reader: Reader, start: number, found: unknown): unknown {
    const { name, content } = this;
    const spot = spotOf(reader, name, this, start);
    const record = spot.own.record as Bag;
    // Until the record is whole, its getter may not work, so the functions of later fields see what was read.
    Object.defineProperty(record, name, { value: found, configurable: true });
    if (!reader.skimming)
      atRecordEnd(spot, () => {
        delete record[name];
        verifyComputed(content, record[name], found, reader.options);
      });
    return found;
  }

  write(writer: Writer, given: unknown): void {
    const value = this.valueFor(writer, given);
    this.content.write(writer, value);
    this.noteWritten(writer, given, value);
  }

  /** A copy such as `{ ...decoded }` has no value for it. */
  valueFor(writer: Writer, given: unknown): unknown {
    const value = given === undefined ? (writer.nesting!.record as Bag)[this.name] : given;
    return givenFor(this.content, value);
  }

  noteWritten(writer: Writer, given: unknown, value: unknown): void {
    if (given === undefined) writer.noteRewritten(given, value);
  }

  override emitRead(code: ReadEmitter): string {
    const start = code.local(code.position);
    return code.local(`${code.bind(this)}.verifyLater(${code.state}, ${start}, ${code.read(this.content)})`);
  }

  override emitWrite(code: WriteEmitter, given: string): void {
    const value = code.invoke(this, 'valueFor', given);
    code.write(this.content, value);
    code.invoke(this, 'noteWritten', given, value);
  }
}

function fromGetter(type: unknown): Codec {
  return define(
    (planner) => new GetterNode(planner.bitNode(type), planAtRecordEnd(planner, planner.enclosing('a getter'))),
  );
}

/** The property and the type of a class's field, which may be a getter. */
export function fieldOrGetter(
  owner: Class,
  property: Property,
  type: unknown,
): { property: Property; type: unknown } {
  const { get, set } = descriptorOf(owner.prototype, property.name) ?? {};
  return get && !set
    ? { property: new Property(property.name, undefined, true), type: insidePresence(type, fromGetter) }
    : { property, type };
}
