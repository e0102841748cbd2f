// Recursive types that use the same few names at each level, beside the same types written out level by level.
import assert from 'node:assert/strict';
import * as bp from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { decodeInChunks } from '../../support/helpers.js';
import { agreedOutcome, outcomeOf } from '../outcomes.js';
import { few } from '../records.js';

const { DecodeError, EncodeError, LayoutError, array, at, bytes, struct, switchOn, u8, varlong, when } = bp;
const LEVELS = 4;

const DEFINITIONS = {
  small: u8,
  big: varlong,
  shifted: u8.map(
    (n) => 2 - n,
    (n) => 2 - n,
  ),
};
const USES = {
  size: (name) => bytes(name),
  count: (name) => array(u8, `${name} + 1`),
  condition: (name) => when(`${name} == 1`, u8),
  tag: (name) => switchOn(name, { 0: u8, 1: bytes(2) }, bytes(1)),
  base: (name) => at(0, u8, { from: name[0] }),
};

const names = fc.constantFrom('n', 'n', 'm', 'h.n');
const keyOf = (table) => fc.constantFrom(...Object.keys(table));
const { fields: bodies } = fc.letrec((tie) => ({
  fields: few(
    fc.oneof(
      { maxDepth: 2, depthIdentifier: 'fields' },
      { weight: 3, arbitrary: fc.record({ use: keyOf(USES), name: names }) },
      { weight: 3, arbitrary: fc.record({ define: keyOf(DEFINITIONS), name: names }) },
      { weight: 2, arbitrary: fc.record({ inner: tie('fields') }) },
    ),
    0,
    3,
  ),
}));

function fieldsOf(parts, prefix) {
  return Object.fromEntries(
    parts.map(({ use, define, name, inner }, i) => {
      if (use) return [prefix + i, USES[use](name)];
      if (inner) return [prefix + i, struct(fieldsOf(inner, 'f'))];
      return name === 'h.n' ? ['h', struct({ n: DEFINITIONS[define] })] : [name, DEFINITIONS[define]];
    }),
  );
}

/** One level, with `next` wherever it holds another. */
function levelOf({ before, kids, after }, next) {
  const sites = kids.flatMap((kid, i) => [
    [`more${i}`, u8],
    [`kid${i}`, when(`more${i} == 1`, kid ? struct({ ...fieldsOf(kid, 'f'), next }) : next)],
  ]);
  return struct({ ...fieldsOf(before, 'a'), ...Object.fromEntries(sites), ...fieldsOf(after, 'z') });
}

const tooDeep = bp.custom({ read: () => assert.fail('too deep'), write: () => {} });
const context = { m: 1 };
const withNames = (type, hasM) => struct({ n: u8, ...(hasM && { m: u8 }), h: struct({ n: u8 }), type });

/** The same value, without the fields that encoding may work out. */
const withoutCounts = (value) =>
  value?.constructor === Object
    ? Object.fromEntries(
        Object.entries(value).flatMap(([key, item]) => (key === 'n' ? [] : [[key, withoutCounts(item)]])),
      )
    : value;

export const recursionProperties = {
  'a recursive type equals its unrolled form': fc.property(
    fc.record({ before: bodies, kids: few(fc.option(bodies, { freq: 4 }), 1, 2), after: bodies }),
    fc.boolean(),
    few(fc.uint8Array({ max: 2, minLength: 60, maxLength: 60 }), 4, 4),
    (form, hasM, inputs) => {
      const level = levelOf(
        form,
        bp.lazy(() => level),
      );
      const recursive = withNames(level, hasM);
      const unrolled = withNames(
        Array.from({ length: LEVELS }).reduce((next) => levelOf(form, next), tooDeep),
        hasM,
      );
      fc.pre(!outcomeOf(LayoutError, () => bp.sizeOf(unrolled)).error);
      const options = { context, allowTrailing: true };
      const both = (kinds, work) => {
        const expected = outcomeOf(kinds, () => work(unrolled, { ...options, compile: false }));
        if (expected.error?.message.includes('too deep')) return {};
        assert.deepEqual(
          agreedOutcome(kinds, (mode) => work(recursive, { ...options, ...mode })),
          expected,
        );
        return expected;
      };
      for (const input of inputs) {
        const { value } = both(DecodeError, (type, mode) => bp.decode(type, input, mode));
        if (value === undefined) continue;
        const written = both(EncodeError, (type, mode) => bp.encode(type, value, mode)).value;
        // Of several missing fields, either may be the one that is named.
        both([], (type, mode) => outcomeOf(EncodeError, () => bp.encode(type, withoutCounts(value), mode)).value);
        both([], (type, mode) => fromPlain(type, toPlain(type, value, mode), mode));
        if (written && !JSON.stringify(form).includes('base'))
          assert.deepEqual(
            decodeInChunks(recursive, written, 1, { context }),
            decodeAll(unrolled, written, { context }),
          );
      }
    },
  ),
};
