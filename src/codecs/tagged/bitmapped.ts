import type { Emitter } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, locate } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { type Condition, type Field, fieldsOf } from '../../plan/field.js';
import { type Node, WrapperNode, unwrap } from '../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type LayoutOptions, checkCount, isBoolean } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { type Class, Property } from '../../plan/property.js';
import type { Sink } from '../../plan/sink.js';
import type { Infer, InferInput, SizesOf, Traits, Type } from '../../plan/types.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { HexText } from '../../text/hex-text.js';
import { type Codec, define } from '../codec.js';
import type { Member } from '../fields/field-steps.js';
import { planStruct } from '../fields/plan-struct.js';
import { Bitmap, BitmapNode } from './bitmap.js';
import { type NumberedMember, claimNumber, membersOfEntries } from './numbered.js';

/** The options of `bitmapped` and `@Bitmapped`. */
export interface BitmapOptions extends LayoutOptions {
  /** The size of the bitmap. 8 by default. */
  bytes?: number;
  /** Bit 1 is no field, but says that a second bitmap follows. With `'always'`, an empty one is written too. */
  extend?: boolean | 'always';
  /** The bitmap is hex text in the charset. */
  hex?: boolean;
}

const LARGEST_BITMAP = 256;
const MOST_BITMAPS = 3;

/** The bitmap's place in the record: it is in none, and is written from all of it. */
class WholeRecord extends Property {
  override get(record: object): object {
    return record;
  }

  override emitGet(_code: Emitter, record: string): string {
    return record;
  }
}

/** A field's bit. Reading first looks at the undeclared bits before it, since a field of theirs would stand here. */
class HasBit implements Condition {
  /** `bit` is past the last where it only looks at the bits after the last field. */
  constructor(
    private readonly bitmap: Bitmap,
    private readonly after: number,
    private readonly bit: number,
  ) {}

  get declared(): string {
    return `bit ${this.bit} of the bitmap is set`;
  }

  holds(cursor: Cursor): boolean {
    for (let bit = this.after + 1; bit < this.bit; bit++) {
      if (!this.bitmap.has(cursor, bit) || this.bitmap.links.includes(bit)) continue;
      const fault = new Fault(
        'no-case',
        say`the bitmap has field ${known(bit)}, which is not declared, so its size is unknown`,
      );
      throw Object.assign(fault, { sibling: String(bit), length: 1 });
    }
    return this.admits(cursor);
  }

  admits(cursor: Cursor): boolean {
    return this.bit <= this.bitmap.lastBit && this.bitmap.has(cursor, this.bit);
  }

  /** Generated code has looked at the undeclared bits with the bitmap. */
  emit(code: Emitter): string {
    return this.bitmap.emitHas(code, this.bit);
  }

  emitAdmits(code: WriteEmitter): string {
    return this.emit(code);
  }
}

/** The fields, and a look at the bits after the last. */
class BitmappedNode extends WrapperNode {
  constructor(
    struct: Node,
    private readonly tail: HasBit,
    type: Class | undefined,
  ) {
    super(struct, {}, type?.name ?? 'bitmapped');
  }

  read(reader: Reader): unknown {
    const record = this.content.read(reader);
    try {
      this.tail.holds(reader);
    } catch (thrown) {
      throw locate(thrown, '', reader.pos);
    }
    return record;
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, value);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    return code.read(this.content, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.content, value);
  }
}

/** There are up to `most` bitmaps of `bits` each. */
function checkMembers(planner: Planner, members: readonly NumberedMember[], bits: number, most: number): void {
  const names = new Map<number, string>();
  for (const { id, property, options } of members) {
    planner.at(property.name, () => {
      if (id === 1 && most > 1)
        throw new LayoutError('with extend, bit 1 says that a second bitmap follows, and is no field');
      if (id === bits + 1 && most > 2)
        throw new LayoutError(
          `with a field beyond ${2 * bits}, bit ${id} says that a third bitmap follows, and is no field`,
        );
      if (most === 1 && (id as number) > bits && (id as number) <= MOST_BITMAPS * bits)
        throw new LayoutError(`the bitmap has ${bits} bits, so field ${id} needs extend: true`);
      claimNumber(
        names,
        checkCount("a field's number", id, Math.min(most, 2), bits * most),
        property.name,
        'number',
      );
      planner.checkOptions('a field of a bitmap', options, LAYOUT_OPTIONS);
    });
  }
}

/** It is a struct whose fields each have a bit as their condition, so a size or a choice may name an earlier one. */
export function planBitmapped(
  planner: Planner,
  declared: readonly NumberedMember[],
  options: BitmapOptions,
  type?: Class,
): Node {
  planner.checkOptions(type ? '@Bitmapped' : 'bitmapped()', options, ['bytes', 'extend', 'hex', ...LAYOUT_OPTIONS]);
  const bytes = checkCount('bytes', options.bytes ?? 8, 1, LARGEST_BITMAP);
  const extend = planner.newOption(
    'extend',
    options.extend,
    "true, false or 'always'",
    (value) => isBoolean(value) || value === 'always',
  );
  const hex = planner.newOption('hex', options.hex, 'true or false', isBoolean);
  const most = !extend ? 1 : declared.some(({ id }) => (id as number) > 2 * 8 * bytes) ? MOST_BITMAPS : 2;
  checkMembers(planner, declared, 8 * bytes, most);
  const numbered = (declared as NumberedMember<number>[]).toSorted((a, b) => a.id - b.id);
  const bitmap = new Bitmap(
    planner,
    bytes,
    extend === 'always' ? 2 : 1,
    most,
    numbered.map(({ id }) => id),
  );
  const before = (index: number): number => numbered[index - 1]?.id ?? 0;
  return planner.with(options, () => {
    const { pack } = planner.layout;
    const fields = new Map<number, Field>();
    const head = new BitmapNode(bitmap, fields, hex ? new HexText(planner.charset) : undefined);
    const members = numbered.map(({ id, property, type: own, options: layout }, i): Member => ({
      property,
      // Each takes whole bytes, and has no other condition.
      type: define((inner) => inner.node(own)),
      options: { ...layout, pack: layout.pack ?? pack, ignorable: false },
      condition: new HasBit(bitmap, before(i), id),
    }));
    const first = { property: new WholeRecord('bitmap'), type: define(() => head), options: {} };
    const struct = planner.with({ pack: 1 }, () => planStruct(planner, [first, ...members], type));
    const [, ...planned] = fieldsOf(unwrap(struct))!;
    numbered.forEach(({ id }, i) => fields.set(id, planned[i]));
    return new BitmappedNode(struct, new HasBit(bitmap, before(numbered.length), bitmap.lastBit + 1), type);
  });
}

/**
 * A bitmap, then the fields that it says are present, as in ISO 8583. Each is `name: [number, type]`, numbered from 1, and all are
 * optional. Encoding always works the bitmap out.
 */
export function bitmapped<const F extends Record<string, readonly [number, Type, LayoutOptions?]>>(
  fields: F,
  options: BitmapOptions = {},
): Codec<{ -readonly [K in keyof F]?: Infer<F[K][1]> }> &
  Traits<{ readonly [K in keyof F]?: InferInput<F[K][1]> | undefined }, SizesOf<F[keyof F][1]>> {
  return define((planner) => planBitmapped(planner, membersOfEntries(planner, 'bitmapped()', fields), options));
}
