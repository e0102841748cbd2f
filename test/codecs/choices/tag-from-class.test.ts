import {
  ByteProperty,
  array,
  bool,
  bytes,
  checksum,
  enumeration,
  lengthOf,
  sized,
  string,
  struct,
  sum8,
  switchOn,
  text,
  u16,
  u64,
  u8,
  when,
} from 'byteplan';
import { toPlain } from 'byteplan/json';
import { expect, test } from 'vitest';
import { classOf, expectBadValue, expectEncodes } from '../../support/helpers.js';

const Ping = classOf({ id: ByteProperty(u8) }, 'Ping', { id: 1 });
const Pong = classOf({ note: ByteProperty(string(u8)) }, 'Pong', { note: 'a' });

test.for([
  ['a number', u8, { 1: Ping, 2: Pong }, '02'],
  ['a bigint', u64, { 1: Ping, 2: Pong }, '0000000000000002'],
  ['a boolean', bool, { true: Ping, false: Pong }, '00'],
  ['an enum', enumeration(u8, { A: 4, B: 5 }), { 4: Ping, 5: Pong }, '05'],
  ['text of digits', text(4), { '0200': Ping, '0210': Pong }, '30323130'],
  ['padded text', text(3), { 'a  ': Ping, 'b  ': Pong }, '622020'],
  ['a number as text', text(2, Number), { '01': Ping, '02': Pong }, '3032'],
  ['bytes', bytes(1), { A: Ping, B: Pong }, '42'],
])('a tag of %s that is left out follows from the class', ([, tag, cases, written]) => {
  const type = struct({ tag, body: switchOn('tag', cases) });
  expectEncodes(type, { body: new Pong() }, `${written} 0161`);
  expectEncodes(type, { tag: null, body: new (class extends Pong {})() }, `${written} 0161`);
});

test('also through sized, for a dotted tag, and for each of several messages', () => {
  const Header = classOf({ length: ByteProperty(lengthOf(u8)), kind: ByteProperty(u8) }, 'Header');
  const Message = struct({
    header: Header,
    extra: when('header.kind == 2', u8),
    body: sized(u16, switchOn('header.kind', { 1: Ping, 2: sized(2, Pong) })),
    sum: checksum(u8, sum8),
  });
  const messages = [
    { header: new Header(), extra: 9, body: new Pong() },
    { header: {}, body: new Ping() },
  ];
  expectEncodes(array(Message, 2), messages, '0802 09 0002 0161 77 0601 0001 01 09');
  expect(toPlain(Message, messages[0])).toEqual({ header: { kind: 2 }, extra: 9, body: { note: 'a' } });
});

test('a tag that is given wins, and one that no class settles is missing', () => {
  const type = struct({ tag: u8, body: switchOn('tag', { 1: Ping, 2: Ping, 3: Pong }, u8) });
  expectEncodes(type, { tag: 2, body: new Ping() }, '02 01');
  expectEncodes(type, { body: new Pong() }, '03 0161');
  for (const body of [new Ping(), { note: 'a' }, 5])
    expectBadValue(type, { body }, { code: 'missing-value', path: 'tag' });
});

test('a tag that may be absent stays so', () => {
  const type = struct({ tag: text({ value: 1, optional: true }), body: switchOn('tag', { A: Ping }, Ping) });
  expectEncodes(type, { body: new Ping() }, '20 01');
});
