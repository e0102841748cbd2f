import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { Child, Details } from '../../plan/node.js';
import { type Class, isRecord, notRecord } from '../../plan/property.js';
import type { EntityVariant, Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { UnionNode } from '../choices/union-node.js';
import { TAG } from './entity-body.js';

type Variant = EntityVariant;

/** An entity's id, then the body of the class that has it. */
export class EntityNode extends UnionNode {
  private readonly byId: Map<number, Variant>;
  private readonly indexByPrototype: Map<unknown, number>;

  /** `hasTaggedParts` says whether a class adds anything that writing it as its parent would lose. */
  constructor(
    readonly variants: readonly Variant[],
    readonly declared: Class | undefined,
    private readonly hasTaggedParts: (type: Class) => boolean,
  ) {
    super(
      declared?.name ?? 'entity',
      variants.map(({ body }) => body),
      { minBits: 64 },
    );
    this.byId = new Map(variants.map((variant) => [variant.id, variant]));
    this.indexByPrototype = new Map(variants.map(({ type }, i) => [type.prototype, i]));
  }

  override details(): Details {
    return { type: 'entity', ids: this.variants.map(({ type, id }) => [type.name, id]) };
  }

  override children(): readonly Child[] {
    return super.children().map((child) => ({ ...child, bitOffset: 32 }));
  }

  override shape(): Shape {
    return {
      is: 'entity',
      declared: this.declared,
      variants: this.variants,
      indexFor: (value) => this.indexFor(value),
    };
  }

  read(reader: Reader): unknown {
    const id = TAG.read(reader);
    const variant = this.byId.get(id);
    if (variant !== undefined) return variant.body.read(reader);
    const ids = this.variants
      .slice(0, 20)
      .map((other) => `${other.id} (${other.type.name})`)
      .join(', ');
    const fault = new Fault(
      'no-case',
      say`unknown entity id ${id}; ${known(ids ? `expected ${ids}` : 'no class is registered')}`,
    );
    fault.length = 4;
    throw fault;
  }

  indexFor(value: unknown): number {
    if (!isRecord(value)) throw unexpected('an entity', value);
    for (
      let prototype = Object.getPrototypeOf(value);
      prototype !== null;
      prototype = Object.getPrototypeOf(prototype)
    ) {
      const index = this.indexByPrototype.get(prototype);
      if (index !== undefined) return index;
      const type: unknown = prototype.constructor;
      if (typeof type === 'function' && this.hasTaggedParts(type as Class)) {
        throw new Fault(
          'no-case',
          say`${known(type.name)} is not a ${known(this.kind)} with a @ByteEntity id of its own`,
        );
      }
    }
    const index = this.indexByPrototype.get(this.declared?.prototype);
    if (index === undefined)
      throw new Fault('no-case', say`a plain object does not show which entity it is; give an instance`);
    return index;
  }

  write(writer: Writer, value: unknown): void {
    const { id, body } = this.variants[this.indexFor(value)];
    TAG.write(writer, id);
    body.write(writer, value);
  }

  override emitRead(code: ReadEmitter): string {
    return this.emitReadCase(
      code,
      code.read(TAG),
      undefined,
      this.variants.map(({ id }) => id),
    );
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(notRecord(value));
    const first = `${value}.constructor === ${code.bind(this.variants[0]?.type)}`;
    const index = code.local(`${first} ? 0 : ${code.bind(this)}.indexFor(${value})`);
    code.line(
      `d.setInt32(${code.take(4)()}, ${code.bind(Int32Array.from(this.variants, ({ id }) => id))}[${index}]);`,
    );
    this.emitWriteCase(code, index, value);
  }
}
