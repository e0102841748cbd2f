import * as bp from 'byteplan';
import { array, struct, text, u16, u32, u8 } from 'byteplan';
import 'byteplan/charsets';
import { binary, dbcs, edited, filler, occurs } from 'byteplan/cobol';
import { specOf } from 'byteplan/schema';
import { describe, expect, it } from 'vitest';
import { csvOf, markdownOf } from '../../src/cli/spec/documents.js';
import { toText } from '../support/helpers.js';

describe('specOf', () => {
  it('gives offsets, sizes, formats, ranges and conditions as plain data', () => {
    const type = struct(
      {
        kind: u8.doc('1 for a sale'),
        amount: bp.packed({ digits: 5, scale: 2, signed: true }),
        items: array(u16.le, u8),
        name: bp.when('kind == 1', text(4)),
      },
      { charset: 'ibm037' },
    );
    const spec = specOf(type);
    expect(JSON.parse(JSON.stringify(spec))).toEqual(spec);
    expect(spec.size).toBeUndefined();
    expect(spec.fields).toMatchObject([
      { name: 'kind', doc: '1 for a sale', offset: 0, size: 1, min: '0', max: '255' },
      {
        offset: 1,
        size: 3,
        formats: [{ type: 'packed', digits: 5, scale: 2, signed: true }],
        min: '-999.99',
        max: '999.99',
      },
      {
        offset: 4,
        formats: [{ type: 'array', count: { prefix: { size: 1 } } }],
        element: { offset: 5, size: 2, formats: [{ type: 'integer', bits: 16, signed: false, endian: 'little' }] },
      },
      { when: ['kind == 1'], formats: [{ type: 'text', charset: 'ibm037', align: 'left', pad: ' ' }] },
    ]);
  });

  it('has the gaps of a C struct, and the places of bit fields', () => {
    // gcc on x86-64 gives this struct 12 bytes, with `b` at 4 and `c` at 8.
    expect(specOf(struct({ a: u8, b: u32, c: u8 }, { pack: 'natural' }))).toMatchObject({
      size: 12,
      tailGap: 3,
      fields: [{ offset: 0 }, { offset: 4, gap: 3 }, { offset: 8 }],
    });
    expect(specOf(struct({ a: bp.bits(3), b: bp.bits(13) })).fields[1]).toMatchObject({
      offset: 0,
      bitOffset: 3,
      bitLength: 13,
    });
  });

  it('shows a recursive type once', () => {
    const Tree = bp.lazy(() => struct({ children: array(Tree, u8) }));
    expect(specOf(Tree).fields[0].element.formats).toContainEqual({ type: 'recursive', of: '' });
  });
});

describe('the documents of a layout', () => {
  const number = (options) => text({ value: 8, ...options }, Number);
  const date = (options) => text({ value: 8, format: 'yyMMddHH', ...options }, Date);
  const crc = (options) =>
    bp.checksum(u16, bp.crc({ width: 16, poly: 0x1021, init: 0, reflect: false, xorOut: 0, ...options }));
  const pair = (options?) => struct({ x: u8, y: u16 }, options);
  const nibbles = (options?) => struct({ x: bp.bits(4), y: bp.bits(4) }, options);
  const records = (options, id = 1) => bp.sized(u8, bp.tlv({ x: [id, u8] }, { tag: u8, length: u8, ...options }));
  // No two of these have the same bytes for the same values.
  const fields = [
    ...[
      u8,
      bp.i8,
      u16,
      u16.le,
      bp.i16,
      u32,
      bp.f32,
      bp.f32.le,
      bp.hfp32,
      bp.f16,
      bp.swapWords(u32),
      bp.bool,
      bp.char,
    ],
    ...[
      bp.varint,
      bp.uvarint,
      bp.zigzag,
      bp.vlq,
      bp.varlong,
      bp.berLength,
      bp.berTag,
      bp.uuid,
      bp.uuid.le,
      bp.ipv6,
    ],
    ...[bp.ipv4, bp.mac, bp.bytes(4), bp.bytes(u8), bp.bytes(u16), bp.bytes('a'), bp.bytes('a - 1'), bp.bytes('b')],
    ...[
      bp.string(4),
      bp.string(u8),
      bp.cstring(),
      bp.cstring({ size: 4 }),
      bp.javaUtf,
      bp.string(u16),
      bp.hexed(8, u32),
    ],
    ...[
      {},
      { align: 'right' },
      { pad: '*' },
      { charset: 'cp949' },
      { charset: 'ibm037' },
      { optional: true },
      { widthUnit: 'chars' },
    ].map((options) => text({ value: 4, ...options })),
    ...[
      {},
      { scale: 1 },
      { scale: 2 },
      { scale: -1 },
      { pad: ' ' },
      { align: 'left', pad: ' ' },
      { plus: '+' },
      { sign: 'trailing' },
    ].map(number),
    ...[
      { point: ',' },
      { format: '0.00' },
      { format: '0.000' },
      { group: ',' },
      { absent: 'N/A' },
      { absent: 'NONE' },
      { absent: 0xff },
    ].map(number),
    ...[{}, { format: 'ddMMyyHH' }, { baseYear: 1930 }, { timeZone: 'Asia/Seoul' }].map(date),
    ...[{}, { signed: false }, { scale: 2 }, { digits: 4 }].map((options) =>
      bp.packed({ digits: 5, signed: true, ...options }),
    ),
    ...['trailing', 'leading', 'leading-separate', 'trailing-separate'].map((sign) =>
      bp.zoned({ digits: 4, sign }),
    ),
    ...[
      bp.bcd(2),
      bp.digits(4),
      bp.digits(3, { packed: true }),
      bp.digits(3, { packed: true, align: 'left', fill: 0xf }),
    ],
    ...[
      binary({ digits: 4, scale: 1 }),
      edited('ZZ9-'),
      edited('-ZZ9'),
      edited('ZZ9-', { blankWhenZero: true }),
      dbcs(2, { charset: 'utf-16be' }),
    ],
    ...[
      bp.scaled(u16, 2),
      bp.linear(u16, { factor: 0.5 }),
      bp.linear(u16, { factor: 0.5, offset: -40 }),
      bp.linear(u16, { factor: 0.5, offset: 40 }),
    ],
    ...[{}, { unit: 'ms' }, { unit: 'days' }, { epoch: '2000-01-01' }].map((options) => bp.timestamp(u32, options)),
    ...[bp.sentinel(u16, 0), bp.sentinel(u16, 0xffff), u16.optional(), bp.atMost(9, u16)],
    ...[
      bp.flags(u8, { x: 1, y: 2 }),
      bp.flags(u8, { x: 2, y: 1 }),
      bp.flags(u8, { x: 1, y: 2 }, { others: 'rest' }),
    ],
    ...[
      bp.enumeration(u8, { X: 1, Y: 2 }),
      bp.enumeration(u8, { X: 2, Y: 1 }),
      bp.enumeration(u8, { X: 1, Y: 2 }, { open: true }),
    ],
    ...[
      bp.ordinal(['x', 'y']),
      bp.ordinal(['y', 'x']),
      bp.constant('AB'),
      bp.constant('AC'),
      bp.constant([1, 2]),
      bp.constant(1, u16),
      bp.constant(2, u16),
    ],
    ...[
      bp.padding(2),
      bp.padding(2, { fill: 0xff }),
      filler(text(2), 'AB', 1),
      bp.aligned(4, bp.bytes(u8)),
      bp.aligned(8, bp.bytes(u8)),
    ],
    ...[{}, { poly: 0x8005 }, { init: 0xffff }, { reflect: true }, { xorOut: 0xffff }].map(crc),
    ...[
      bp.checksum(u8, bp.sum8),
      bp.checksum(u8, bp.xor8),
      bp.checksum(u8, bp.sum8, { from: 'b' }),
      bp.checksum(u8, bp.sum8, { to: 'a' }),
    ],
    ...[bp.lengthOf(u8), bp.lengthOf(u8, { from: 'b' }), bp.computed(u8, 'a + 1'), bp.computed(u8, 'a + 2')],
    ...[
      array(u8, 2),
      array(u8, 3),
      array(u8, u8),
      array(u8, 'a'),
      array(u8, u8, { slots: 3 }),
      occurs(u8, 'a', { max: 3 }),
    ],
    ...[
      array(u8, { until: (x) => x === 0 }),
      array(u8, { until: (x) => x === 1 }),
      bp.map(u8, u8, u8),
      bp.sized(u8, u16),
      bp.sized(3, u16),
    ],
    ...[
      bp.when('a == 1', u8),
      bp.when('a == 2', u8),
      bp.when(({ a }) => a > 2, u8),
      bp.redefines('a', u8),
      bp.redefines('b', u8),
    ],
    ...[
      bp.switchOn('a', { 1: u8, 2: u16 }),
      bp.switchOn('a', { 2: u8, 1: u16 }),
      bp.switchOn('b', { 1: u8, 2: u16 }),
      bp.either(u8, u16),
    ],
    ...[pair(), pair({ pack: 2 }), pair({ endian: 'little' }), nibbles(), nibbles({ bitOrder: 'lsb' })],
    ...[
      records({}),
      records({}, 2),
      records({ inclusive: true }),
      records({ lengthFirst: true }),
      records({ length: u16 }),
    ],
    ...[bp.bitmapped({ x: [2, u8] }), bp.bitmapped({ x: [3, u8] }), bp.bitmapped({ x: [2, u8] }, { hex: true })],
    ...[
      u16.map(
        (raw) => raw * 2,
        (value) => value / 2,
      ),
      u16.map(
        (raw) => raw * 4,
        (value) => value / 4,
      ),
    ],
  ];

  it.each([
    ['Markdown', (spec) => markdownOf(spec, 'Layout')],
    ['CSV', (spec) => toText(csvOf(spec, false))],
  ])('differ in %s wherever the meaning of a byte does', (_, documentOf) => {
    const documents = fields.map((field) => documentOf(specOf(struct({ a: u8, b: u8, field }))));
    expect(documents.filter((document, i) => documents.indexOf(document) !== i)).toEqual([]);
    expect(documents.filter((document) => /undefined|\[object|NaN/.test(document))).toEqual([]);
  });

  const withDoc = (doc) => specOf(struct({ a: u8.doc(doc) }).doc(doc));

  it.each([
    ['a | b', String.raw`a \| b`],
    ['one\ntwo', 'one two'],
    ['<img src=x onerror=alert(1)>', '&lt;img src=x onerror=alert(1)>'],
    ['see [here](javascript:x)', String.raw`see [here\](javascript:x)`],
    ['*1* _2_ `3` a_b', String.raw`\*1\* \_2\_ ${'\\`3\\`'} a_b`],
    ['&amp; C:\\', '&amp;amp; C:\\\\'],
  ])('keep %j as text in Markdown', (doc, written) => {
    const lines = markdownOf(withDoc(doc), 'Layout').trimEnd().split('\n');
    expect(lines[2]).toBe(written);
    expect(lines.at(-1)).toBe(`| 0 | 1 | a | unsigned 8-bit integer | 0 to 255 | ${written} |`);
  });

  it('keep a description from becoming a heading or a list', () => {
    expect(['# big', '- item', '1. first'].map((doc) => markdownOf(withDoc(doc), 'Layout').split('\n')[2])).toEqual(
      ['\\# big', '\\- item', '1\\. first'],
    );
  });

  it.each([
    ['=1+1', `"'=1+1"`],
    ['say "a", b\nc', '"say ""a"", b\nc"'],
  ])('keep %j as text in CSV', (doc, written) => {
    expect(toText(csvOf(withDoc(doc), false))).toContain(`0 to 255,,${written}\n`);
  });
});
