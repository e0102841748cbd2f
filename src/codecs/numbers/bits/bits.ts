import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { isCodec } from '../../../plan/declaration.js';
import { planFormula } from '../../../plan/expressions/formula.js';
import { onBytesOf } from '../../../plan/facts.js';
import { type Details, Node } from '../../../plan/node.js';
import { checkCount, isBoolean } from '../../../plan/options.js';
import { Planner } from '../../../plan/planner.js';
import type { Role, Traits, Typed } from '../../../plan/types.js';
import type { BitOrder } from '../../../runtime/cursor.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { Codec, define } from '../../codec.js';
import { BigIntegerNode } from '../big-integer.js';
import { BooleanNode } from '../boolean.js';
import { IntegerNode } from '../integer.js';
import { BigBitsNode } from './big-bits.js';
import { BIT_CHECKS } from './bit-runs.js';
import { BitsNode, MOST_BITS } from './bits-node.js';
import { VaryingBitsNode } from './varying-bits.js';

interface BitsOptions {
  /** Two's complement. By default a field is unsigned, or as its `unit` is. */
  signed?: boolean;
  bitOrder?: BitOrder;
}

/** A bit field of a C struct. Where it stands is for `layOut` to say, by the facts that it gets here. */
function planInUnit(planner: Planner, width: unknown, unit: Node, options: BitsOptions): Node {
  const integer = unit instanceof BooleanNode ? unit.number : unit;
  const { size, alignment, valueType, storedAs } = integer.facts;
  if (!(integer instanceof IntegerNode || integer instanceof BigIntegerNode) || size !== alignment)
    throw new LayoutError(
      `the unit of bits() must be bool or an integer of 8, 16, 32 or 64 bits, not ${unit.kind}`,
    );
  const bits = checkCount(`the width of a bit field in ${unit.kind}`, width, 0, integer === unit ? size * 8 : 1);
  // C fills a unit from its first byte, and so from its low end on a little-endian machine.
  const little = size === 1 ? planner.layout.endian === 'little' : integer.little;
  const order = options.bitOrder ?? (little ? 'lsb' : planner.layout.bitOrder);
  const signed = options.signed ?? storedAs === 'signed';
  const facts = { unitBytes: size };
  if (bits === 0) return new UnitBreakNode(order, size);
  if (valueType === 'bigint') return new BigBitsNode(bits, signed, order, facts);
  return integer === unit
    ? new BitsNode(bits, signed, order, facts)
    : new BooleanNode('flag', new BitsNode(1, false, order, facts));
}

/** C's `int : 0`, which has no value, and sends the next field to a new unit. */
export class UnitBreakNode extends Node<undefined> {
  constructor(bitOrder: BitOrder, unitBytes: number) {
    super('bits(0)', { bits: 0, bitOrder, unitBytes, valueType: 'none', omittable: true });
  }

  override details(): Details {
    return { type: 'unitBreak' };
  }

  read(): undefined {
    return undefined;
  }

  write(): void {}

  override emitRead(): string {
    return 'undefined';
  }

  override emitWrite(): void {}
}

/** Bits that are skipped on decoding and written as zeros. */
export class UnusedBitsNode extends Node<undefined> {
  private readonly zero: 0 | 0n;

  constructor(private readonly field: Node) {
    super('padding', { ...onBytesOf(field), valueType: 'none', omittable: true });
    this.zero = field.facts.valueType === 'bigint' ? 0n : 0;
  }

  override details(): Details {
    return { type: 'padding', fill: Uint8Array.of(0) };
  }

  read(reader: Reader): undefined {
    this.field.read(reader);
  }

  write(writer: Writer): void {
    this.field.write(writer, this.zero);
  }

  override emitRead(code: ReadEmitter): string {
    code.read(this.field);
    return 'undefined';
  }

  override emitWrite(code: WriteEmitter): void {
    code.write(this.field, code.local(code.literal(this.zero)));
  }
}

/** Bits that are skipped on decoding and written as zeros. The field is not in the record. */
export function bits(
  width: number,
  options: { unused: true; bitOrder?: BitOrder },
): Codec<undefined> & Traits<undefined, Role<'padding'>>;
/** C's `int : 0`: the next field starts in a new `unit`. It is not in the record. */
export function bits(
  width: 0,
  options: BitsOptions & { unit: Typed<number | bigint | boolean> },
): Codec<undefined> & Traits<undefined, Role<'padding'>>;
/** A C bit field of the type `unit`, placed as gcc places it under `pack`. With `u64` or `i64` it is a bigint. */
export function bits<T extends number | bigint | boolean>(
  width: number,
  options: BitsOptions & { unit: Typed<T> },
): Codec<T>;
/** An integer of 54 to 64 bits, as a bigint. */
export function bits(
  width: 54 | 55 | 56 | 57 | 58 | 59 | 60 | 61 | 62 | 63 | 64,
  options?: BitsOptions,
): Codec<bigint>;
/**
 * An integer of 1 to 53 bits, or of as many as an earlier field or an expression says.
 * Neighbouring bit fields share bytes, and zeros fill the last byte of the run.
 */
export function bits(width: number | string, options?: BitsOptions): Codec<number>;
export function bits(
  width: number | string,
  options: BitsOptions & { unit?: Typed; unused?: boolean } = {},
): Codec {
  return define((planner) => {
    planner.bitChecks = BIT_CHECKS;
    planner.checkOptions('bits()', options, ['signed', 'bitOrder', 'unit', 'unused']);
    const unit = planner.newOption('unit', options.unit, 'the codec of an integer', isCodec);
    const unused = planner.newOption('unused', options.unused, 'true or false', isBoolean);
    if (unused && (unit || typeof width === 'string'))
      throw new LayoutError('unused bits take a number as their width, and no unit');
    const { signed = false } = options;
    return planner.with(options, () => {
      const { bitOrder } = planner.layout;
      if (unit) {
        const under = (endian: 'big' | 'little'): Node =>
          planner.with({ endian }, () => planInUnit(planner, width, planner.node(unit), options));
        return planner.byMark?.(under('little'), under('big')) ?? under(planner.layout.endian);
      }
      if (typeof width === 'string')
        return new VaryingBitsNode(planFormula(planner, width, 'width'), signed, bitOrder);
      const count = checkCount('the width of bits()', width, 1, 64);
      const node =
        count > MOST_BITS ? new BigBitsNode(count, signed, bitOrder) : new BitsNode(count, signed, bitOrder);
      return unused ? new UnusedBitsNode(node) : node;
    });
  });
}
