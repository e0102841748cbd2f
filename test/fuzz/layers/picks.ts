import assert from 'node:assert/strict';
import { DecodeError, decode, encode, pick, struct, u8 } from 'byteplan';
import { explain } from 'byteplan/inspect';
import { toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { planOf } from '../../../src/engine/plan-cache.js';
import { unwrap } from '../../../src/plan/node.js';
import { decodedByCode } from '../../support/probes.js';
import { layouts } from '../layouts.js';
import { all } from '../leaves.js';
import { agreedOutcome, damage, edits, outcomeOf } from '../outcomes.js';

/** The paths to a layout's fields, and to the fields of those. */
function pathsIn(node, depth = 3) {
  const shape = unwrap(node).shape();
  if (shape.is !== 'record' || depth === 0) return [];
  return shape.fields
    .filter(({ assigned }) => assigned)
    .flatMap(({ property: { name }, node: inner }) => [
      [name],
      ...pathsIn(inner, depth - 1).map((path) => [name, ...path]),
    ]);
}

const at = (value, path) => path.reduce((record, name) => record?.[name], value);

export const pickProperties = {
  'pick gives the fields that the whole record has': fc.property(
    layouts.chain((drawn) => all(fc.constant(drawn), drawn.values)),
    fc.array(fc.nat(), { maxLength: 3 }),
    edits,
    ([{ codec }, value], choices, changes) => {
      const whole = struct({ lead: u8, inner: codec, last: u8 });
      const known = pathsIn(planOf(whole, undefined).node);
      const paths = [['last'], ...choices.map((choice) => known[choice % known.length])];
      const picked = pick(
        whole,
        paths.map((path) => path.join('.')),
      );
      const bytes = encode(whole, { lead: 1, inner: value, last: 2 });

      for (const input of [bytes, damage(bytes, changes)]) {
        const expected = outcomeOf(DecodeError, () => decode(whole, input));
        const found = agreedOutcome(DecodeError, (mode) => decode(picked, input, mode));
        assert.equal(explain(picked, input).error?.message, found.error?.message);
        if (expected.error) continue;
        assert.equal(found.error, undefined);
        for (const path of paths) assert.deepEqual(at(found.value, path), at(expected.value, path));
        assert.deepEqual(Object.keys(found.value), [...new Set(paths.map(([name]) => name))]);
      }
      const record = decodedByCode(picked, undefined, () => decode(picked, bytes));
      const [plain, wholePlain] = [toPlain(picked, record), toPlain(whole, decode(whole, bytes))];
      for (const path of paths) assert.deepEqual(at(plain, path), at(wholePlain, path));
      if (!planOf(whole, undefined).node.facts.needsFraming) assert.deepEqual(decodeAll(picked, bytes), [record]);
    },
  ),
};
