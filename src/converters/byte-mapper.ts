import type { Binary } from '../buffer/binary.js';
import type { ByteBuf } from '../buffer/byte-buf.js';
import { type Codec, define } from '../codecs/codec.js';
import { type CustomCodec, custom } from '../codecs/regions/custom.js';
import { claimEntityId, planEntities } from '../decorators/byte-entity.js';
import { decode } from '../engine/decode.js';
import { encodeInto } from '../engine/encode.js';
import { LayoutError } from '../errors/errors.js';
import { unexpected } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import { callThunk, isCodec, isThunk } from '../plan/declaration.js';
import type { Dialect } from '../plan/planner.js';
import { type Class, isRecord } from '../plan/property.js';
import type { Typed } from '../plan/types.js';
import { inDialect } from './dialect.js';

/** Writes and reads whole entities. */
export interface ByteMapper {
  /** Appends an entity, and registers its class. */
  write(buf: ByteBuf, entity: object): void;
  /** Reads the next entity, finding its class by its id. */
  read<T extends object = object>(buf: ByteBuf | Binary): T;
}

/** The entities that one protocol knows, and the codecs of its value classes. */
export class ByteMapperContext {
  #owners = new Map<number, Class>();
  readonly #valueCodecs = new Map<unknown, unknown>();
  #codecs = new Map<Class | undefined, Codec>();
  readonly #dialect: Dialect = {
    valueType: (type) => this.#valueCodecs.get(isThunk(type) ? callThunk(type) : type),
  };

  /** Lets `read` find these entities, their subclasses and the entities in them. A duplicate id is a `LayoutError`. */
  register(...classes: Class[]): this {
    const owners = new Map(this.#owners);
    for (const type of classes) {
      if (typeof type !== 'function') throw new LayoutError('register() takes classes that have @ByteEntity(id)');
      claimEntityId(owners, type);
    }
    this.#owners = owners;
    this.#codecs.delete(undefined);
    return this;
  }

  /** Uses `codec` for every property, and every array element, whose type is this class. */
  registerValueCodec<T>(type: Class<T> | BigIntConstructor, codec: Typed<T> | CustomCodec<T>): this {
    this.#valueCodecs.set(type, isCodec(codec) ? codec : custom(codec));
    this.#codecs = new Map();
    return this;
  }

  /** A mapper that sees all that this context has, and will have. */
  getByteMapper(): ByteMapper {
    return {
      write: (buf, entity) => {
        if (!isRecord(entity)) throw encodeError(unexpected('an entity', entity), '');
        const type = entity.constructor as Class;
        if (!this.#codecs.has(type)) {
          this.register(type);
          this.#codecs.set(type, inDialect(type, this.#dialect));
        }
        encodeInto(this.#codecs.get(type)!, entity, buf);
      },
      read: (buf) => {
        if (!this.#codecs.has(undefined)) this.#codecs.set(undefined, inDialect(this.#anyEntity(), this.#dialect));
        return decode(this.#codecs.get(undefined)!, buf) as never;
      },
    };
  }

  /** @internal The codecs by which it would map its entities, for `byteplan precompile`. */
  '~codecs'(): Codec[] {
    return [...this.#owners.values(), this.#anyEntity()].map((type) => inDialect(type, this.#dialect));
  }

  #anyEntity(): Codec {
    return define((planner) => {
      // Planning the registered classes notes every entity that they lead to.
      for (const type of this.#owners.values()) planner.node(type);
      return planEntities(planner, [...planner.entityClasses.values()]);
    });
  }
}
