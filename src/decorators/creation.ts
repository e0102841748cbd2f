// A class with `create` is read into a draft, or straight into a plain object, and `create` makes the instance from that.
import { ObjectSink } from '../codecs/struct/object-sink.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import { LayoutError } from '../errors/errors.js';
import { printable, show } from '../errors/show.js';
import { NO_VARIABLE } from '../plan/field.js';
import { InPlaceNode, type Node } from '../plan/node.js';
import {
  type Bag,
  CREATION,
  type Class,
  type Creation,
  type Property,
  descriptorOf,
  isRecord,
} from '../plan/property.js';
import type { Sink } from '../plan/sink.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { scanFields } from './scanner.js';

export type Create = (fields: object, type: Class) => unknown;

const PLAIN_RECORDS: Sink = { record: (struct) => new ObjectSink(struct as StructNode, undefined) };

class ClassCreation implements Creation {
  readonly Draft: Class;
  readonly getters = new Set<string>();
  private readonly properties: readonly Property[];

  constructor(
    readonly type: Class,
    readonly create: Create,
  ) {
    function Draft(): void {}
    Draft.prototype = Object.create(type.prototype);
    this.Draft = Draft as unknown as Class;
    this.properties = scanFields(type).map(({ property }) => property);
    for (const { name } of this.properties) {
      const { get, set } = descriptorOf(type.prototype, name) ?? {};
      if (get || set) Object.defineProperty(Draft.prototype, name, { value: undefined, writable: true });
      if (get && !set) this.getters.add(name);
    }
  }

  finish(draft: object): object {
    const { create, type } = this;
    const instance = create({ ...draft }, type);
    if (typeof instance === 'object' && instance !== null) return instance;
    throw new LayoutError(printable(`${type.name}: create must return the instance, not ${show(instance)}`));
  }

  around(record: Node): Node {
    return new CreatedNode(record, this);
  }

  /** A plain object may leave out what a getter works out. An instance is then made, to ask it. */
  withGetterValues(value: unknown): unknown {
    if (!isRecord(value) || (value instanceof this.type && !(value instanceof this.Draft))) return value;
    const given = value as Bag;
    const missing = [...this.getters].filter((name) => given[name] === undefined);
    if (missing.length === 0) return value;
    const fields = Object.fromEntries(
      this.properties
        .map((property) => [property.name, property.get(given)])
        .filter(([, item]) => item !== undefined),
    );
    try {
      const instance = this.finish(fields) as Bag;
      return { ...fields, ...Object.fromEntries(missing.map((name) => [name, instance[name]])) };
    } catch {
      // Writing it names the field that is missing.
      return value;
    }
  }
}

class CreatedNode extends InPlaceNode {
  constructor(
    record: Node,
    private readonly creation: ClassCreation,
  ) {
    super(record);
  }

  read(reader: Reader): unknown {
    const draft = this.content.read(reader) as object;
    // `pick` leaves fields out, and skimming leaves the targets of offsets out.
    const isPartial = reader.picking !== undefined || (reader.skimming && reader.message !== undefined);
    return isPartial ? draft : this.creation.finish(draft);
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, this.creation.withGetterValues(value));
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const { content, creation } = this;
    if (sink?.makesObjects) return code.read(content, sink);
    // Only a user's function, which may call a method of the record so far, needs a draft.
    if (!(content instanceof StructNode) || content.recordVariable !== NO_VARIABLE)
      return code.local(`${code.bind(creation)}.finish(${code.read(content)})`);
    const instance = code.local(
      code.call(creation.create, code.read(content, PLAIN_RECORDS), code.bind(creation.type)),
    );
    code.bailIf(`typeof ${instance} !== 'object' || ${instance} === null`);
    return instance;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const { creation } = this;
    code.write(
      this.content,
      creation.getters.size === 0 ? value : code.local(`${code.bind(creation)}.withGetterValues(${value})`),
    );
  }
}

/** Lets `create` make the instances of a class, and of its subclasses, which inherit the static member. */
export function setCreate(owner: Class, create: Create): void {
  const creations = new WeakMap<Class, Creation>();
  function creationOfThis(this: Class): Creation {
    if (!creations.has(this)) creations.set(this, new ClassCreation(this, create));
    return creations.get(this)!;
  }
  Object.defineProperty(owner, CREATION, { value: creationOfThis, configurable: true });
}
