// uia-message's data types, each as the core's nodes for a block of some number of bits.
import { IntegerRange, checkInteger } from '../../codecs/ground/integer-range.js';
import { BigIntegerNode } from '../../codecs/numbers/big-integer.js';
import { BitsNode } from '../../codecs/numbers/bits/bits-node.js';
import { BooleanNode } from '../../codecs/numbers/boolean.js';
import { BcdNode } from '../../codecs/numbers/decimal/bcd.js';
import { FloatNode } from '../../codecs/numbers/float.js';
import { IntegerNode } from '../../codecs/numbers/integer.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid, unexpected } from '../../errors/fault.js';
import { isDate } from '../../errors/realms.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { Node } from '../../plan/node.js';
import { parseBoolean } from '../blocks.js';
import { BYTE_ARRAY } from './byte-array.js';
import { type BlockSpec, type DataType, converted, wholeBytes } from './data-type.js';
import { STRING } from './string-type.js';
import { DATE_TIME_STRING, INT_STRING } from './text-types.js';

const LATEST_DATE = 8_640_000_000_000_000n;
const WIDEST_NUMBER = 32;

function bigInteger(spec: BlockSpec, signed = true, little = false): Node {
  if (spec.bits % 8 === 0 && spec.bits <= WIDEST_NUMBER * 8)
    return new BigIntegerNode(spec.bits / 8, signed, little);
  if (spec.bits > 53 || little)
    throw new LayoutError(
      `its size must be whole bytes, up to ${WIDEST_NUMBER}${little ? '' : ', or at most 53 bits'}`,
    );
  const toNumber = (value: unknown): number => {
    if (typeof value !== 'bigint') throw unexpected('a bigint', value);
    return Number(value);
  };
  return converted(new BitsNode(spec.bits, signed, 'msb'), 'bigint', BigInt, toNumber);
}

/** The whole bytes come first, lowest first, and then the highest bits. */
function littleEndianBits(bits: number, signed: boolean): Node {
  const range = IntegerRange.ofBits(bits, signed);
  const widths = [...Array<number>(bits >> 3).fill(8), bits % 8];
  const reversed = (value: number, order: readonly number[]): number => {
    let left = value;
    return order.reduce((result, width) => {
      const part = left % 2 ** width;
      left = (left - part) / 2 ** width;
      return result * 2 ** width + part;
    }, 0);
  };
  const toNumber = (stored: number): number => {
    const value = reversed(stored, widths.toReversed());
    return signed && value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  };
  const toStored = (given: unknown): number => {
    const value = range.check(given);
    return reversed(value < 0 ? value + 2 ** bits : value, widths);
  };
  return converted(new BitsNode(bits, false, 'msb'), 'number', toNumber, toStored);
}

export function numberOfLong(value: bigint): number {
  if (!Number.isSafeInteger(Number(value)))
    throw invalid(say`a Number cannot hold ${value} exactly; use the type Long`);
  return Number(value);
}

export const longOfNumber = (value: unknown): bigint =>
  BigInt(checkInteger(value, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER));

function integer(spec: BlockSpec, signed: boolean, little = false): Node {
  const { bits, aligned } = spec;
  if (bits % 8 === 0 && bits <= 48 && (aligned || little)) return new IntegerNode(bits / 8, signed, little);
  if (bits <= 53 && (!little || bits < 8)) return new BitsNode(bits, signed, 'msb');
  if (bits <= 53 && bits % 8 !== 0) return littleEndianBits(bits, signed);
  return converted(bigInteger(spec, signed, little), 'number', numberOfLong, longOfNumber);
}

function integerType(signed: boolean, little: boolean): DataType {
  const node = (spec: BlockSpec): Node =>
    integer(spec, !parseBoolean('unsigned', spec.properties.get('unsigned') ?? String(!signed)), little);
  return { typeScript: 'number', zero: () => 0, node };
}

function floatType(widths: number[]): DataType {
  function node({ bits }: BlockSpec): Node {
    if (!widths.includes(bits / 8)) throw new LayoutError(`its size must be ${widths.join(' or ')} bytes`);
    return new FloatNode((bits / 8) as 4 | 8, false);
  }
  return { typeScript: 'number', zero: () => 0, node };
}

function bcdType(little: boolean): DataType {
  function node(spec: BlockSpec): Node {
    if (little || spec.bits % 8 !== 4 || spec.bits > 52)
      return new BcdNode(wholeBytes(spec, WIDEST_NUMBER), little);
    const toNumber = (packed: number): number => {
      if (/\D/.test(packed.toString(16))) throw invalid(say`expected BCD digits, found ${packed.toString(16)}`);
      return Number(packed.toString(16));
    };
    const range = new IntegerRange(0, Number('9'.repeat(spec.bits / 4)));
    return converted(new BitsNode(spec.bits, false, 'msb'), 'number', toNumber, (value) =>
      parseInt(String(range.check(value)), 16),
    );
  }
  return { typeScript: 'number', zero: () => 0, node };
}

function boolean(spec: BlockSpec): Node {
  const [yes, no] = ['trueValue', 'falseValue'].map((name) => {
    const text = spec.properties.get(name);
    if (text !== undefined && !(/^\d+$/.test(text) && Number(text) < 2 ** spec.bits)) {
      throw new LayoutError(`${name} must be a decimal number that fits the block, not ${show(text)}`);
    }
    return text === undefined ? undefined : Number(text);
  });
  if (yes !== undefined && yes === no) throw new LayoutError('trueValue and falseValue must differ');
  return new BooleanNode('Boolean', integer(spec, false), yes ?? (no === 1 ? 0 : 1), no ?? (yes === 0 ? 1 : 0));
}

export function dateOfMs(ms: bigint): Date {
  if (ms > LATEST_DATE || ms < -LATEST_DATE) throw invalid(say`${ms} milliseconds is outside the range of a Date`);
  return new Date(Number(ms));
}

export function msOfDate(value: unknown): bigint {
  if (!isDate(value) || Number.isNaN(value.getTime())) throw unexpected('a valid Date', value);
  return BigInt(value.getTime());
}

const dateTime = (spec: BlockSpec): Node => converted(bigInteger(spec), 'date', dateOfMs, msOfDate);

export const colorOfRgb = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

export function rgbOfColor(value: unknown): number {
  if (typeof value !== 'string' || !/^#[\da-f]{6}$/i.test(value)) throw unexpected("a colour as '#rrggbb'", value);
  return parseInt(value.slice(1), 16);
}

function color(spec: BlockSpec): Node {
  if (spec.bits !== 24) throw new LayoutError('its size must be 3 bytes');
  return converted(integer(spec, false), 'string', colorOfRgb, rgbOfColor);
}

/** Each type by its name, after the Java class that implements it, if that has a type to itself. */
const TYPES: [driver: string | undefined, name: string, type: DataType][] = [
  ['BooleanCodec', 'Boolean', { typeScript: 'boolean', zero: () => false, node: boolean }],
  [
    'BitCodec',
    'Bit',
    {
      typeScript: 'boolean',
      zero: () => false,
      node: (spec) => new BooleanNode('Bit', integer(spec, false), 2 ** (spec.bits - 1)),
    },
  ],
  ['ByteCodec', 'Byte', integerType(true, false)],
  ['ByteArrayCodec', 'ByteArray', BYTE_ARRAY],
  ['DoubleCodec', 'Double', floatType([8])],
  ['FloatCodec', 'Float', floatType([4, 8])],
  ['IntegerBCDCodec', 'Bcd', bcdType(false)],
  ['IntegerBCDLSBCodec', 'BcdL', bcdType(true)],
  ['IntegerCodec', 'Int', integerType(true, false)],
  ['IntegerLSBCodec', 'IntL', integerType(true, true)],
  [undefined, 'UInt', integerType(false, false)],
  [undefined, 'UIntL', integerType(false, true)],
  ['IntegerStringCodec', 'IntString', INT_STRING],
  [
    'LongCodec',
    'Long',
    {
      typeScript: 'bigint',
      zero: () => 0n,
      node: (spec) => bigInteger(spec, !parseBoolean('unsigned', spec.properties.get('unsigned') ?? 'false')),
    },
  ],
  ['StringCodec', 'String', STRING],
  ['DateTimeCodec', 'DateTime', { typeScript: 'Date', zero: () => new Date(0), node: dateTime }],
  ['DateTimeStringCodec', 'DateTimeString', DATE_TIME_STRING],
  ['ColorCodec', 'Color', { typeScript: 'string', zero: () => '#000000', node: color }],
];

/** The built-in type of this name or, if `BlockCodecSpace` gives the name a driver, of that driver. */
export function builtInType(name: string, driver: string | undefined): DataType | undefined {
  return TYPES.find((row) =>
    driver === undefined ? row[1] === name : driver === `uia.message.codec.${row[0]}`,
  )?.[2];
}
