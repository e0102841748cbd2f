import {
  ByteBuf,
  ByteProperty,
  DecodeError,
  array,
  byteOrder,
  bytes,
  checksum,
  computed,
  constant,
  cstring,
  decode,
  ignorable,
  matching,
  oneOf,
  padding,
  rest,
  sizeOf,
  sized,
  string,
  struct,
  sum8,
  trailer,
  u16,
  u8,
  when,
} from 'byteplan';
import { explain } from 'byteplan/inspect';
import { decodeAll, framed } from 'byteplan/stream';
import { expect, test } from 'vitest';
import {
  MODES,
  classOf,
  decodeInChunks,
  expectBadBytes,
  expectBadLayout,
  expectBadValue,
  expectBothWays,
  expectDecodes,
  expectEncodes,
  expectFailure,
  hex,
  utf8,
} from '../../support/helpers.js';

const End = struct({ magic: constant('END'), note: string(u8) });
const noted = struct({ body: bytes(rest), end: trailer(End, { within: 12 }) });
const END = '454e44';

test('one of fixed size is the last bytes', () => {
  const type = struct({ id: u8, items: array(u16, rest), sum: trailer(checksum(u8, sum8)) });
  expectBothWays(type, { id: 1, items: [2, 3], sum: 6 }, '01 0002 0003 06');
  expectBadBytes(type, '01', { code: 'short-input', path: 'sum', offset: 1 });
  expect(sizeOf(struct({ end: trailer(u8) }))).toBeUndefined();
});

test('one of varying size is the last place where it matches and ends with the input', () => {
  expectBothWays(noted, { body: utf8('END\x09'), end: { magic: 'END', note: 'hi' } }, `${END}09 ${END}02 6869`);
  expectBothWays(noted, { body: hex(''), end: { magic: 'END', note: 'END\x01' } }, `${END}04 ${END}01`);
  expectDecodes(noted, `${END}04 ${END}00`, { body: utf8('END\x04'), end: { magic: 'END', note: '' } });
  expectBothWays(
    struct({ body: bytes(rest), end: trailer(string(u8)) }),
    { body: hex('07'), end: 'ab' },
    '07 026162',
  );
});

test('where there is none, the error says what was sought, or what is wrong with the nearest', () => {
  expectBadBytes(noted, '00'.repeat(20), {
    code: 'constant-mismatch',
    path: 'end',
    message: 'expected "END" in the last 12 bytes',
  });
  expectBadBytes(noted, `${END}09${'61'.repeat(9)}`, { code: 'constant-mismatch', path: 'end' });
  expectBadBytes(noted, `00 ${END}03 6162`, { code: 'short-input', path: 'end.note', offset: 4 });
  expectBadBytes(noted, `00 ${END}01 6162`, { code: 'trailing-bytes', path: 'end', offset: 6 });
  expectBadBytes(noted, END, { code: 'short-input', path: 'end', offset: 0 });
  expectBadBytes(struct({ body: bytes(rest), end: trailer(string(u8)) }), '0909', {
    code: 'invalid-value',
    path: 'end',
  });
  expect(explain(noted, hex(`00 ${END}03 6162`)).toString()).toMatch(/\n +4 .* end .*!! needs 3 bytes/);
});

test('encoding refuses a trailer that would not be found again', () => {
  expectBadValue(
    noted,
    { body: hex(''), end: { note: 'END\x00' } },
    { code: 'invalid-value', path: 'end', message: 'its last 4 bytes' },
  );
  expectBadValue(noted, { body: hex(''), end: { note: '123456789' } }, { code: 'overflow', path: 'end' });
});

test('whatever looks for the end of the input finds the trailer there', () => {
  const end = trailer(End);
  const empty = { magic: 'END', note: '' };
  expectBothWays(struct({ more: ignorable(u8), end }), { end: empty }, `${END}00`);
  expectBothWays(
    struct({ items: array(struct({ e: constant('E') }), matching), end }),
    { items: [{ e: 'E' }], end: empty },
    `45 ${END}00`,
  );
  expectBothWays(
    struct({ body: bytes(rest), sum: u8, end }),
    { body: hex('01'), sum: 2, end: empty },
    `01 02 ${END}00`,
  );
  expectBadBytes(struct({ name: cstring(), end }), `61 ${END}00`, { code: 'short-input', path: 'name' });
  expectBadBytes(struct({ id: u8, end }), `01 02 ${END}00`, {
    code: 'trailing-bytes',
    offset: 1,
    message: 'before the trailer',
  });
  expectBadValue(struct({ a: ignorable(u8), b: ignorable(u8), end }), { b: 1, end: empty }, { path: 'a' });
});

test('it may name earlier fields, follow their byte order, and count what comes before it', () => {
  const named = struct({ name: cstring(), n: u8, body: bytes(rest), end: trailer(bytes('n')) });
  expectBothWays(named, { name: 'a', n: 2, body: hex('07'), end: hex('0809') }, '6100 02 07 0809');
  const ordered = struct({
    order: byteOrder({ little: 'I', big: 'M' }),
    body: bytes(rest),
    end: trailer(string(u16)),
  });
  expectBothWays(ordered, { order: 'little', body: hex('07'), end: 'a' }, '49 07 0100 61');
  const counted = struct({
    items: array(u8, rest),
    end: trailer(
      struct({ magic: constant('E'), n: computed(u8, (_, { outer }) => outer.items.length), note: string(u8) }),
    ),
  });
  expectEncodes(counted, { items: [7, 8], end: { note: '' } }, '0708 45 02 00');
  expectDecodes(counted, '0708 45 02 00', { items: [7, 8], end: { magic: 'E', n: 2, note: '' } });
  expectBadBytes(counted, '0708 45 03 00', { code: 'checksum-mismatch', path: 'end.n', offset: 3 });
});

test('in a size, a choice, a frame, a stream and a class', () => {
  const value = { body: hex('07'), end: { magic: 'END', note: '' } };
  expectBothWays(array(sized(u8, noted), 2), [value, value], `05 07${END}00`.repeat(2));
  expectBothWays(struct({ noted, sum: u8 }), { noted: value, sum: 1 }, `07${END}00 01`);
  expectBothWays(oneOf(struct({ tag: constant('A'), noted }), u8), { tag: 'A', noted: value }, `41 07${END}00`);
  expectBothWays(framed('cobs', noted), value, `05 07${END} 01 00`);
  for (const mode of MODES) {
    expect(decodeInChunks(noted, hex(`07${END}00`), 1, mode)).toEqual([value]);
    expect(decodeAll(noted, hex(`00090000 07${END}00`.repeat(2)), { framing: 'rdw', ...mode })).toEqual([
      value,
      value,
    ]);
    expect(decode(noted, ByteBuf.wrap(hex(`07${END}00`)), mode)).toEqual(value);
  }
  const File = classOf({
    body: ByteProperty(padding(rest)),
    end: ByteProperty(
      trailer(End).map(
        ({ note }) => note,
        (note) => ({ note }),
      ),
    ),
  });
  expectBothWays(File, { end: 'a' }, `${END}01 61`);
});

test('a search that reads on from every byte is a limit', () => {
  const type = struct({ body: bytes(rest), end: trailer(struct({ name: cstring(), n: u8 })) });
  for (const mode of MODES)
    expectFailure(DecodeError, () => decode(type, new Uint8Array(100_000).fill(65), mode), 'limit');
});

test('mistakes', () => {
  expectBadLayout(trailer(u8), 'inside a struct');
  expectBadLayout(struct({ end: trailer(u8), more: u8 }), 'more comes after the trailer end');
  expectBadLayout(struct({ has: u8, end: when('has', trailer(u8)) }), 'without a condition');
  expectBadLayout(struct({ end: array(trailer(u8), 2) }), 'a whole field');
  expectBadLayout(struct({ end: trailer(bytes(rest)) }), 'cannot take all the bytes');
  expectBadLayout(struct({ end: trailer(End, { within: -1 }) }), 'within must be a whole number');
});
