// What a leaf says that it holds, beside the values that it reads.
import assert from 'node:assert/strict';
import { decode, encode } from 'byteplan';
import fc from 'fast-check';
import { planOf } from '../../../src/engine/plan-cache.js';
import { holdingOf } from '../../../src/plan/values/holding.js';
import { leaves } from '../layouts.js';
import { all } from '../leaves.js';

const IS = {
  integer: (value) => typeof value === 'bigint' || Number.isInteger(value),
  decimal: (value) => Number.isFinite(Number(value)),
  float: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  text: (value) => typeof value === 'string',
  bytes: (value) => value instanceof Uint8Array,
  date: (value) => typeof value.toJSON() === 'string',
  own: () => true,
};

export const holdingProperties = {
  'a value is what its leaf says that it holds': fc.property(
    leaves.chain((drawn) => all(fc.constant(drawn), drawn.values)),
    ([{ codec }, given]) => {
      const holding = holdingOf(planOf(codec, undefined).node);
      const value = decode(codec, encode(codec, given));
      if (holding === undefined || value === undefined) return;
      const {
        is,
        min = -Infinity,
        max = Infinity,
        digits = Infinity,
        scale = 0,
        signed,
        width = Infinity,
        members,
      } = holding;
      assert.ok(IS[is](value));
      assert.ok(members?.some((member) => String(member) === String(value)) ?? true);
      assert.ok(signed !== false || value >= 0);
      if (is === 'integer') assert.ok(value >= min && value <= max);
      if (is === 'decimal')
        assert.ok(Math.abs(Number(value)) <= (digits === Infinity ? digits : Number(`1e${digits - scale}`)));
      if (is === 'text' || is === 'bytes') assert.ok([...value].length <= width);
    },
  ),
};
