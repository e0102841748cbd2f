import { decode, string, rest, u16 } from 'byteplan';
import { DataExFactory, loadXml } from 'byteplan/xml';
import { expect, test } from 'vitest';
import {
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  hex,
  toHex,
  utf8,
} from '../support/helpers.js';
import { block, documentOf, messageOf } from './documents.js';

const n = block('n', 'UInt');
const bit = (size) => `size="${size}" sizeUnit="bit"`;

test.for([
  ['Boolean', '', {}, true, '01'],
  ['Boolean', '', { trueValue: 89, falseValue: 78 }, false, '4e'],
  ['Bit', bit(1), {}, true, '80'],
  ['Byte', '', {}, -1, 'ff'],
  ['Byte', '', { unsigned: true }, 255, 'ff'],
  ['ByteArray', bit(12), {}, hex('abc0'), 'abc0'],
  ['Double', 'size="8"', {}, 1.5, '3ff8000000000000'],
  ['Float', 'size="4"', {}, 1.5, '3fc00000'],
  ['Bcd', 'size="2"', {}, 1234, '1234'],
  ['Bcd', bit(12), {}, 123, '1230'],
  ['BcdL', 'size="2"', {}, 1234, '3412'],
  ['Int', bit(5), {}, -1, 'f8'],
  ['Int', 'size="8"', {}, -2, 'fffffffffffffffe'],
  ['IntL', 'size="3"', {}, -2, 'feffff'],
  ['UIntL', 'size="2"', {}, 0xff01, '01ff'],
  ['IntString', 'size="4"', {}, -12, '2d303132'],
  ['Long', 'size="3"', {}, -2n, 'fffffe'],
  ['Long', bit(9), {}, 1n, '0080'],
  ['String', 'size="4"', { encoding: 'Big5' }, '中', 'a4a42020'],
  ['String', 'size="3"', { emptyByte: '00' }, 'a', '610000'],
  ['String', 'size="3"', { emptyByte: 'ff' }, 'a', '61ffff'],
  ['String', 'size="-1"', {}, 'abc', '616263'],
  ['DateTime', 'size="8"', {}, new Date(1000), '00000000000003e8'],
  ['DateTimeString', 'size="14"', {}, new Date('2024-02-29T01:02:03Z'), toHex(utf8('20240229010203'))],
  ['DateTimeString', 'size="4"', { format: 'yyyy', nullable: true, nullByte: '30' }, null, '30303030'],
  ['DateTimeString', 'size="4"', { format: 'yyyy', nullable: true }, new Date('2024'), '32303234'],
  ['Color', 'size="3"', {}, '#0a0b0c', '0a0b0c'],
])('$0 $1 $2, aligned and shifted', ([type, size, properties, value, written]) => {
  expectBothWays(messageOf(block('v', type, size, properties)), { v: value }, written);
  const shifted = messageOf(block('lead', 'UInt', bit(4)) + block('v', type, size, properties));
  if (!size.includes('bit')) expectBothWays(shifted, { lead: 7, v: value }, `7${written}0`);
});

test("a block of size 0 is its type's zero", () => {
  const zeros = {
    Boolean: false,
    Bit: false,
    Int: 0,
    Float: 0,
    Bcd: 0,
    IntString: 0,
    Long: 0n,
    String: '',
    ByteArray: hex(''),
    Color: '#000000',
    DateTime: new Date(0),
    DateTimeString: new Date(0),
  };
  const message = messageOf(
    Object.keys(zeros)
      .map((type) => block(type, type, 'size="0"'))
      .join(''),
  );
  expectBothWays(message, zeros, '');
  expectBadValue(message, { ...zeros, Int: 1 }, { code: 'overflow', path: 'Int' });
});

test('a String is trimmed on both sides, and never cut', () => {
  expectDecodes(messageOf(block('v', 'String', 'size="6"', { emptyByte: '2a' })), '2a 00 61 20 0a 2a', { v: 'a' });
  for (const emptyByte of ['20', 'ff'])
    expectBadValue(messageOf(block('v', 'String', '', { emptyByte })), { v: 'ab' }, 'overflow');
});

test.for([
  ['Int', 'size="8"', '7fffffffffffffff', 'use the type Long'],
  ['DateTime', 'size="8"', '7fffffffffffffff', 'range of a Date'],
  ['Bcd', bit(4), 'a0', 'BCD digits'],
  ['Boolean', '', '02', 'for true'],
])('bad bytes in a $0', ([type, size, written, message]) =>
  expectBadBytes(messageOf(block('v', type, size)), written, { path: 'v', message }),
);

test('sizes name any block read so far, at any depth, and are worked out', () => {
  const message = messageOf(
    `<BlockSeq name="head" className="a.Head">${n}</BlockSeq><BlockList name="list" dataType="Int" countBlock="2 * n - 1"/>`,
  );
  expectBothWays(message, { head: { n: 2 }, list: [1, 2, 3] }, '02 010203');
  expectEncodes(message, { head: {}, list: [1] }, '01 01');
  expectBothWays(
    messageOf(n + block('v', 'UInt', 'sizeBlock="n ^ 2 / 3" sizeUnit="bit"')),
    { n: 4, v: 31 },
    '04 f8',
  );
  expectBadBytes(messageOf(n + block('v', 'Float', 'sizeBlock="n"')), '01 00', {
    path: 'v',
    message: '4 or 8 bytes',
  });
});

test('a sequence without a class joins its parent, and a reference is its target under another name', () => {
  const shared = `<BlockSpace><BlockSeq name="pair" className="a.Pair">${n}</BlockSeq></BlockSpace>`;
  const message = messageOf(
    `<BlockSeq name="g">${block('a', 'UInt')}</BlockSeq><BlockRef name="p" reference="pair"/><BlockSeqList name="all" className="T" count="-1">${n}</BlockSeqList>`,
    {},
    shared,
  );
  expectBothWays(message, { a: 1, p: { n: 2 }, all: [{ n: 3 }, { n: 4 }] }, '01020304');
});

test('options compare text, and bytes as hex', () => {
  const option = (name, equal) => block(name, 'UInt', `optionBlock="tag" optionValue="0A" optionEq="${equal}"`);
  const message = messageOf(block('tag', 'ByteArray') + option('yes', true) + option('no', false));
  expectBothWays(message, { tag: hex('0a'), yes: 1 }, '0a01');
  expectBothWays(message, { tag: hex('0b'), no: 2 }, '0b02');
});

test('a bound class gives instances, without its readonly blocks', () => {
  class Root {}
  const body = block('n', 'UInt', 'readonly="true"') + block('v', 'String', 'sizeBlock="n"');
  const bound = messageOf(body, { classes: { 'a.Root': Root } });
  expect(decode(bound, hex('0161'))).toStrictEqual(Object.assign(new Root(), { v: 'a' }));
  expectEncodes(bound, { v: 'a' }, '0161');
  expect(decode(messageOf(body), hex('0161'))).toStrictEqual({ n: 1, v: 'a' });
});

test('custom types and functions are bound by name', () => {
  const codecs = {
    Word: u16.le,
    Raw: { read: (buf) => buf.readByte(), write: (buf, value) => buf.writeByte(value) },
    Text: ({ charset }) => string(rest, { charset }),
  };
  const body =
    block('w', 'Word', 'size="2"') + block('r', 'Raw') + block('t', 'Text', 'sizeFx="sum"', { charset: 'latin1' });
  expectBothWays(
    messageOf(body, { codecs, fx: { sum: ({ w, extra }) => w + extra } }),
    { w: 1, r: -1, t: 'éé' },
    '0100 ff e9e9',
    { context: { extra: 1 } },
  );
});

test('an unbound name fails only the messages that use it', () => {
  const other = (name, body) => `<Message><Name>${name}</Name><Body>${body}</Body></Message>`;
  const { M, Typed, Sized } = loadXml(
    documentOf(
      n,
      `<MessageSpace>${other('Typed', block('v', 'constructor'))}${other('Sized', block('v', 'Int', 'sizeFx="toString"'))}</MessageSpace>`,
    ),
  );
  expectDecodes(M, '01', { n: 1 });
  expectBadLayout(Typed, 'the data type "constructor" is not bound');
  expectBadLayout(Sized, 'the function "toString" is not bound');
});

test('names that look like code stay data', () => {
  const name = '&quot;];globalThis.pwned=1;//';
  const value = decode(
    messageOf(`${block(name, 'UInt')}<BlockSeq name="__proto__" className="node:fs">${n}</BlockSeq>`),
    hex('0102'),
  );
  expect([Object.keys(value), value.n, globalThis.pwned]).toEqual([
    ['"];globalThis.pwned=1;//', '__proto__'],
    undefined,
    undefined,
  ]);
});

test('DataExFactory keeps layouts by domain', () => {
  DataExFactory.register('test', documentOf(block('v', 'String', 'sizeBlock="k"')));
  expect(DataExFactory.deserialize('test', 'M', utf8('abcd'), { k: 2 })).toEqual({ v: 'ab' });
  expect(DataExFactory.serialize('test', 'M', { v: 'a' }, { k: 2 })).toEqual(utf8('a '));
  expect(() => DataExFactory.deserialize('other', 'M', hex(''))).toThrow('call DataExFactory.register');
  expect(() => DataExFactory.deserialize('test', 'N', hex(''))).toThrow('it has "M"');
});
