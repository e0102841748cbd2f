// A codec that is used in several places means, in each, what it would mean if it stood there alone.
import { bytes, either, lazy, struct, u8 } from 'byteplan';
import { test } from 'vitest';
import { expectBothWays, hex } from '../support/helpers.js';

test('a size function sees its record, though its codec was first used outside any', () => {
  const Data = bytes((record) => record.n ?? 0);
  const Counted = struct({ n: u8, d: Data });
  const value = { n: 2, d: hex('0a0b') };
  expectBothWays(either(Data, Counted), { right: value }, '01 02 0a0b');
  expectBothWays(either(Counted, Data), { left: value }, '00 02 0a0b');
  expectBothWays(either(Counted, Data), { right: hex('') }, '01');
});

test('a recursive type names the field of the record that it is used in', () => {
  const Link = struct({ next: lazy(() => Chain).nullable() });
  const Chain = struct({ d: bytes('n'), link: Link });
  const type = struct({ a: struct({ n: u8, chain: Chain }), b: struct({ n: u8, chain: Chain }) });
  const chainOf = (d) => ({ d, link: { next: { d, link: { next: null } } } });
  const value = { a: { n: 1, chain: chainOf(hex('0a')) }, b: { n: 2, chain: chainOf(hex('0b0b')) } };
  expectBothWays(type, value, '01 0a 01 0a 00  02 0b0b 01 0b0b 00');
});
