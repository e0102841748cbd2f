import type { Binary, OwnedBytes } from '../buffer/binary.js';
import type { ByteBuf } from '../buffer/byte-buf.js';
import type { Codec } from '../codecs/codec.js';
import { decodeWith } from '../engine/decode.js';
import { encodeWith } from '../engine/encode.js';
import { planOf } from '../engine/plan-cache.js';
import { LayoutError } from '../errors/errors.js';
import { unexpected } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import { checkChoice } from '../plan/options.js';
import type { Dialect } from '../plan/planner.js';
import { type Class, isRecord } from '../plan/property.js';
import { charsetNamed } from '../text/registry.js';
import { inDialect } from './dialect.js';

/** The side of its field that `deconvert` puts a value on. */
export const DataAlignment = { LEFT: 'LEFT', RIGHT: 'RIGHT' } as const;
export type DataAlignment = keyof typeof DataAlignment;

type CodecsByClass = WeakMap<object, Codec>;
type Cache = Record<DataAlignment, CodecsByClass>;

const newCache = (): Cache => ({ LEFT: new WeakMap(), RIGHT: new WeakMap() });

/** Converters that add no types share their plans, so making one for each message is cheap. */
const sharedCaches = new Map<string, Cache>();

/** Maps classes as the Java library byte-to-object-converter does. A subclass adds types through the three hooks. */
export class ByteToObjectConverter {
  readonly #charset: string;
  #cache: Cache | undefined;

  constructor(charset = 'utf-8') {
    const { name, usualName } = charsetNamed(charset);
    this.#charset = usualName ?? name;
  }

  /** Decodes, trimming both sides of every text and ignoring leftover bytes. */
  convert<T extends object>(input: Binary | ByteBuf, type: Class<T>): T {
    return decodeWith(planOf(this.#codecFor(type, 'LEFT'), undefined), input, undefined, false) as T;
  }

  /** Encodes an instance, padding with spaces every field that has no `align` or `pad` of its own. */
  deconvert(object: object, alignment: DataAlignment = DataAlignment.LEFT): OwnedBytes {
    if (!isRecord(object)) throw encodeError(unexpected('an instance of a decorated class', object), '');
    if (alignment !== 'LEFT' && alignment !== 'RIGHT') checkChoice('the alignment', alignment, ['LEFT', 'RIGHT']);
    return encodeWith(planOf(this.#codecFor(object.constructor, alignment), undefined), object, undefined);
  }

  /** Whether this converter handles a field that names `type` as its type. */
  protected hasAdditionalType(_type: Class<unknown>): boolean {
    return false;
  }

  /** The value of such a field's trimmed text. */
  protected invokeAdditionalField(type: Class<unknown>, _text: string): unknown {
    throw new LayoutError(`override invokeAdditionalField to read a ${type.name}`);
  }

  /** The text of such a field's value. */
  protected changeAdditionalDataToString(_value: unknown): string {
    throw new LayoutError('override changeAdditionalDataToString to write an additional type');
  }

  /** @internal The codecs by which it would map these classes, for `byteplan precompile`. */
  '~codecs'(classes: readonly Class[]): Codec[] {
    return classes.flatMap((type) => [this.#codecFor(type, 'LEFT'), this.#codecFor(type, 'RIGHT')]);
  }

  #codecFor(type: object, alignment: DataAlignment): Codec {
    const cache = (this.#cache ??= this.#findCache());
    const codecs = alignment === 'LEFT' ? cache.LEFT : cache.RIGHT;
    let codec = codecs.get(type);
    if (codec === undefined) {
      codec = inDialect(type, this.#dialect(alignment), { charset: this.#charset });
      codecs.set(type, codec);
    }
    return codec;
  }

  #findCache(): Cache {
    if (addsTypes(this)) return newCache();
    if (!sharedCaches.has(this.#charset)) sharedCaches.set(this.#charset, newCache());
    return sharedCaches.get(this.#charset)!;
  }

  #dialect(alignment: DataAlignment): Dialect {
    return {
      textAlign: alignment === 'LEFT' ? 'left' : 'right',
      textType: (type) =>
        this.hasAdditionalType(type)
          ? {
              parse: (text) => this.invokeAdditionalField(type, text),
              format: (value) => this.changeAdditionalDataToString(value),
            }
          : undefined,
    };
  }
}

function addsTypes(converter: ByteToObjectConverter): boolean {
  return converter['hasAdditionalType'] !== ByteToObjectConverter.prototype['hasAdditionalType'];
}
