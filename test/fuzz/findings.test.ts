// Faults that fuzzing has found.
import {
  aligned,
  array,
  bits,
  ByteEntity,
  ByteProperty,
  constant,
  DecodeError,
  flag,
  oneOf,
  string,
  struct,
  text,
  u8,
} from 'byteplan';
import { expect, test } from 'vitest';
import { decodeInChunks, expectBothWays, expectEncodes, expectFailure, hex, MODES } from '../support/helpers.js';
import { block, messageOf } from '../xml/documents.js';

const messagesInChunks = (type, written, expected) =>
  new Set(
    MODES.flatMap((mode) =>
      [1, 100].map(
        (size) =>
          expectFailure(DecodeError, () => decodeInChunks(type, hex(written), size, mode), expected).message,
      ),
    ),
  );

test('whole bytes at the start of an optional XML sequence that ends inside a byte', () => {
  const inner = block('a', 'UInt') + block('b', 'UInt', 'size="1" sizeUnit="bit"');
  const message = messageOf(
    `${block('n', 'UInt')}<BlockSeq name="s" className="S" optionBlock="n" optionValue="1">${inner}</BlockSeq>`,
  );
  expectBothWays(message, { n: 1, s: { a: 5, b: 1 } }, '01 05 80');
});

test('an unknown tag is shown whole, however it arrives', () => {
  expect(
    messagesInChunks(oneOf(constant([7, 0]), constant([7, 1])), '0100', { message: 'no case matches 01 00' }).size,
  ).toBe(1);
});

test('a count that no record could hold is a limit, however it arrives', () => {
  @ByteEntity(1)
  class Entity {
    @ByteProperty(1, u8) n;
  }
  expect(messagesInChunks(Entity, '00000001 7f000000 00', 'limit').size).toBe(1);
});

test('an excerpt ends where reading did, however the rest arrives', () => {
  const type = struct({ name: string(u8), n: aligned(4, text(1, Number)) });
  expect(messagesInChunks(type, '00 78 000000', 'invalid-value').size).toBe(1);
});

test('a negative number of 33 bits is written by generated code', () => {
  expectBothWays(bits(33, { signed: true }), -10, 'fffffffb00');
});

test('a count of bit fields is worked out by generated code', () => {
  expectEncodes(struct({ n: u8, flags: array(flag, 'n') }), { flags: [true, false, true] }, '03 a0');
});
