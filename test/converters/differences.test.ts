// Where the manual says that byteplan differs from a Java original, on purpose.
import 'byteplan/charsets';
import { ByteEntity, ByteProperty, ConvertData, Iteration, bool, rest, string, u8 } from 'byteplan';
import { test } from 'vitest';
import {
  classOf,
  expectBadBytes,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  utf8,
} from '../support/helpers.js';
import { block, messageOf } from '../xml/documents.js';

test('from uia-message, even with javaResults', () => {
  const of = (body) => messageOf(body, { javaResults: true });
  expectBothWays(of(block('v', 'Byte', 'size="2"')), { v: 0x0102 }, '0102');
  expectBothWays(of(block('v', 'Int', '', { unsigned: 1 })), { v: 255 }, 'ff');
  const option = block('k', 'ByteArray') + block('v', 'UInt', 'optionBlock="k" optionValue="0A"');
  expectBothWays(of(option), { k: Uint8Array.of(10), v: 1 }, '0a01');
  for (const type of ['Bcd', 'Int']) expectBadValue(of(block('v', type)), { v: 1000 }, 'overflow');
});

test('from byte-to-object-converter', () => {
  const Row = classOf({ name: ConvertData(2, String), n: ConvertData(2, Number) });
  expectDecodes(Row, utf8('  01'), { name: '', n: 1 });
  expectBadBytes(Row, utf8('ab  '), 'invalid-value');
  expectBadBytes(Row, utf8('ab'), 'short-input');
  const List = classOf({ n: ConvertData(1, Number), items: Iteration({ value: 3, countField: 'n' }, u8) });
  expectDecodes(List, '31 070809', { n: 1, items: [7] });
});

test('from byte-mapper', () => {
  const Parent = classOf({ flag: ByteProperty(1, bool) }, 'Parent');
  class Child extends Parent {}
  ByteProperty(2, u8)(Child.prototype, 'n');
  ByteEntity(901)(Child);
  expectBothWays(
    Child,
    Object.assign(new Child(), { flag: true, n: 7 }),
    '00000385 00000002 00000001 01 00000002 07',
  );
});

test.for([
  ['utf-16', 'A', '0041'],
  ['shift_jis', '\uff5e', '8160'],
  ['ibm037', '\n\x85', '2515'],
  ['gbk', '€', '80'],
])("from Java's $0", ([charset, text, bytes]) => expectBothWays(string(rest), text, bytes, { charset }));
