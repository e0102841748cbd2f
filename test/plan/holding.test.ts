import 'byteplan/charsets/ebcdic-cjk';
import * as bp from 'byteplan';
import { binary, dbcs, edited } from 'byteplan/cobol';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { planOf } from '../../src/engine/plan-cache.js';
import { holdingOf } from '../../src/plan/values/holding.js';

const { text, u8 } = bp;
const inBytes = (is, width) => ({ is, width, unit: 'byte' });
const integers = (min, max) => ({ is: 'integer', signed: min < 0, min: BigInt(min), max: BigInt(max) });

test.for([
  ['i16', bp.i16, integers(-32768, 32767)],
  ['u64', bp.u64, integers(0, 18446744073709551615n)],
  ['bits', bp.bits(3, { signed: true }), integers(-4, 3)],
  ['varint', bp.varint, integers(-2147483648, 2147483647)],
  ['zigzag', bp.zigzag, integers(-9007199254740991, 9007199254740991)],
  ['f16', bp.f16, inBytes('float', 2)],
  ['bool', bp.bool, { is: 'boolean' }],
  [
    'packed',
    bp.packed({ digits: 7, scale: 2, absent: 0x40 }),
    { is: 'decimal', digits: 7, scale: 2, signed: true },
  ],
  ['zoned', bp.zoned({ digits: 3 }), { is: 'decimal', digits: 3, scale: 0, signed: false }],
  ['scaled', bp.scaled(u8, 1), { is: 'decimal', min: 0n, max: 255n, digits: 3, scale: 1, signed: false }],
  ['binary', binary({ digits: 4, scale: 2 }), expect.objectContaining({ is: 'decimal', scale: 2 })],
  ['edited', edited('Z,ZZ9.99-'), { is: 'decimal', digits: 6, scale: 2, signed: true, pattern: 'Z,ZZ9.99-' }],
  [
    'a Number as text',
    text({ value: 7, scale: 2 }, Number),
    { ...inBytes('decimal', 7), digits: 7, scale: 2, signed: true },
  ],
  ['text', text({ value: 5, widthUnit: 'chars' }), { is: 'text', width: 5, unit: 'character' }],
  ['a string', bp.string(u8), { is: 'text', unit: 'byte' }],
  ['dbcs', dbcs(2, { charset: 'ibm930' }), { is: 'text', width: 2, unit: 'character' }],
  [
    'digits',
    bp.digits(3, { packed: true, counts: 'bytes', fill: 0xf }),
    { is: 'text', name: 'digits', width: 6, unit: 'character' },
  ],
  ['uuid', bp.uuid, { is: 'text', name: 'uuid', width: 36, unit: 'character' }],
  ['bytes', bp.bytes(4), inBytes('bytes', 4)],
  ['a Date', text({ value: 6, format: 'yyMMdd' }, Date), { ...inBytes('date', 6), pattern: 'yyMMdd' }],
  ['a Temporal class', text(10, Temporal.PlainDate), { ...inBytes('date', 10), name: 'Temporal.PlainDate' }],
  ['an enum as text', text(1, ['B', 'S']), { ...inBytes('text', 1), members: ['B', 'S'] }],
  ['an enumeration', bp.enumeration(u8, { On: 1, Off: 7 }), { is: 'integer', members: [1, 7] }],
  ['a constant', bp.constant('AB'), { is: 'text', members: ['AB'] }],
  ['a leaf in wrappers', bp.sized(u8, bp.aligned(2, u8)).nullable(), integers(0, 255)],
  ['an own type', u8.map(String, Number), { is: 'own' }],
  ['a record', bp.struct({ a: u8 }), undefined],
  ['padding', bp.padding(1), undefined],
])('what %s holds', ([, type, holding]) => expect(holdingOf(planOf(type, undefined).node)).toEqual(holding));
