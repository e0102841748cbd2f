import { bytes, pick, struct, u8 } from 'byteplan';
import { layoutOf } from 'byteplan/inspect';
import { expect, test } from 'vitest';
import { planOf } from '../../src/engine/plan-cache.js';
import { fieldsOf } from '../../src/plan/field.js';
import { expectDecodes } from '../support/helpers.js';

test('the fields of a plan cannot be changed', () => {
  const [field] = fieldsOf(planOf(struct({ n: u8, data: bytes('n') }), undefined).node);
  expect(() => field.change({ assigned: false })).toThrow(TypeError);
  expect(() => field.links.uses++).toThrow(TypeError);
});

test('a struct that is picked from in one place is whole in another', () => {
  const Pair = struct({ a: u8, b: u8 });
  const type = struct({ first: pick(Pair, ['b']), whole: Pair, last: pick(Pair, ['a']), data: bytes('whole.b') });
  expectDecodes(type, '0102 0301 0506 ff', {
    first: { b: 2 },
    whole: { a: 3, b: 1 },
    last: { a: 5 },
    data: Uint8Array.of(255),
  });
});

test('a field that pick passes over is one row of its layout', () => {
  const Pair = () => struct({ a: u8, b: struct({ c: u8 }) });
  const rows = layoutOf(pick(struct({ passed: Pair(), part: Pair(), whole: Pair() }), ['part.a', 'whole']));
  expect(rows.map(({ path }) => path).join(' ')).toBe('passed part part.a part.b whole whole.a whole.b whole.b.c');
});
