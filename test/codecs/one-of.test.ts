import { constant, f32, oneOf, struct, u8 } from 'byteplan';
import { test } from 'vitest';
import { expectBothWays } from '../support/helpers.js';

test('one codec in two byte orders is two tags', () => {
  for (const tag of [
    f32,
    f32.map(
      (n) => n,
      (n) => n,
    ),
  ]) {
    const type = oneOf(struct({ t: constant(1, tag) }), struct({ t: constant(2, tag) }, { endian: 'little' }));
    expectBothWays(type, { t: 1 }, '3f800000');
    expectBothWays(type, { t: 2 }, '00000040');
  }
});

test('NaN is a tag like any other', () => {
  const type = oneOf(struct({ t: constant(NaN, f32), a: u8 }), struct({ n: f32, b: u8 }));
  expectBothWays(type, { t: NaN, a: 1 }, '7fc00000 01');
});
