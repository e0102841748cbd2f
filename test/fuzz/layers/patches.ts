import assert from 'node:assert/strict';
import {
  DecodeError,
  EncodeError,
  checksum,
  crc32,
  decode,
  encode,
  patch,
  salvage,
  struct,
  u32,
  u8,
} from 'byteplan';
import { toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { layouts } from '../layouts.js';
import { all, maybe } from '../leaves.js';
import { agreedOutcome, damage, edits, essence, outcomeOf } from '../outcomes.js';

const withValue = layouts.chain((drawn) => all(fc.constant(drawn), drawn.values));
const withTwoValues = layouts.chain((drawn) => all(fc.constant(drawn), drawn.values, drawn.values));
const summaryOf = (error) => ({ ...error, message: error.message });

export const patchProperties = {
  'patch with no change gives the same bytes for any input that decodes': fc.property(
    withValue,
    maybe(edits),
    ([{ codec }, value], changes) => {
      const bytes = changes ? damage(encode(codec, value), changes) : encode(codec, value);
      const { error } = outcomeOf(DecodeError, () => decode(codec, bytes));
      const patched = outcomeOf(DecodeError, () => patch(codec, bytes, () => {}));
      assert.deepEqual(patched, error ? { error } : { value: bytes });
    },
  ),

  'a patched value reads back as changed': fc.property(
    withTwoValues,
    maybe(edits),
    ([{ codec }, first, second], changes) => {
      const whole = struct({ inner: codec });
      const clean = encode(whole, { inner: first });
      const dirty = changes && damage(clean, changes);
      const bytes = dirty && !outcomeOf(DecodeError, () => decode(whole, dirty)).error ? dirty : clean;
      const inner = decode(whole, encode(whole, { inner: second })).inner;
      const patched = patch(whole, bytes, (record) => void (record.inner = inner));
      assert.deepEqual(essence(decode(whole, patched)), essence({ inner: second }));
    },
  ),

  'patching a field of fixed size alters only its own bytes and the checksum': fc.property(
    withValue,
    maybe(edits),
    ([{ codec, source }, value], changes) => {
      const body = struct({ before: u8, inner: codec, after: u8 });
      const clean = encode(body, { before: 1, inner: value, after: 2 });
      // A damaged offset may lead to the field that is changed.
      const dirty = changes && !/\bat\(/.test(source) && damage(clean, changes);
      const content = dirty && !outcomeOf(DecodeError, () => decode(body, dirty)).error ? dirty : clean;
      const old = decode(body, content);
      const patched = patch(body, content, (record) => void (record.before ^= 0xff));
      assert.deepEqual(patched, content.with(0, old.before ^ 0xff));

      const summed = struct({ before: u8, inner: codec, after: u8, sum: checksum(u32, crc32) });
      const bytes = encode(summed, { before: 1, inner: value, after: 2 });
      const changed = patch(summed, bytes, (record) => void (record.before = 9));
      assert.deepEqual(changed, encode(summed, { before: 9, inner: value, after: 2 }));
    },
  ),
};

export const salvageProperties = {
  "salvage of good data equals decode, and its first error is decode's": fc.property(
    withValue,
    maybe(edits),
    ([{ codec }, value], changes) => {
      const bytes = changes ? damage(encode(codec, value), changes) : encode(codec, value);
      const expected = outcomeOf(DecodeError, () => decode(codec, bytes));
      const type = salvage(codec);
      const { value: found } = agreedOutcome([], (mode) => {
        const result = decode(type, bytes, mode);
        outcomeOf(EncodeError, () => toPlain(type, result, mode));
        return { value: result.value, errors: result.errors.map(summaryOf) };
      });
      if (expected.error) assert.deepEqual(found.errors[0], expected.error);
      else assert.deepEqual(found, { value: expected.value, errors: [] });
    },
  ),

  "in a stream, salvage's first error of each record is the one that onError gets": fc.property(
    withValue,
    edits,
    ([{ codec }, value], changes) => {
      const clean = encode(codec, value);
      const bytes = Buffer.concat([damage(clean, changes), clean].flatMap((one) => [encode(u32, one.length), one]));
      const [framing, expected] = [{ prefix: u32 }, []];
      decodeAll(codec, bytes, { framing, onError: (error) => expected.push(summaryOf(error)) });
      const found = decodeAll(salvage(codec), bytes, { framing }).flatMap(({ errors }) => errors.slice(0, 1));
      assert.deepEqual(found.map(summaryOf), expected);
    },
  ),
};
