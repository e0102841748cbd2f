// `byteplan/schema`, over the random layouts.
import assert from 'node:assert/strict';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import { DecodeError, EncodeError, decode, encode } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { jsonSchemaOf, sample, specOf, standardSchema, validate } from 'byteplan/schema';
import fc from 'fast-check';
import { markdownOf } from '../../../src/cli/spec/documents.js';
import { layouts } from '../layouts.js';
import { all } from '../leaves.js';
import { outcomeOf, snapshot, spoil, wrongValues } from '../outcomes.js';

const withValue = layouts.chain((drawn) => all(fc.constant(drawn), drawn.values));
const routes = fc.array(fc.nat(), { maxLength: 6, size: 'max' });
const spoilAll = (value, changes) =>
  changes.reduce((spoiled, [route, wrong]) => spoil(spoiled, route, wrong), value);

/** Ajv's strict mode also refuses a schema that has an unknown or a useless keyword. */
export function checkerOf(schema) {
  return addFormats(
    new Ajv({ strict: true, strictRequired: false, validateSchema: false, code: { optimize: false } }),
  ).compile(schema);
}
const metaSchema = new Ajv();

export const schemaProperties = {
  'Ajv accepts all that toPlain gives': fc.property(withValue, fc.nat(), ([{ codec }, value], seed) => {
    const schema = jsonSchemaOf(codec);
    assert.ok(metaSchema.validateSchema(schema), metaSchema.errorsText());
    const accepts = checkerOf(schema);
    for (const one of [decode(codec, encode(codec, value)), sample(codec, { seed })]) {
      const plain = JSON.parse(JSON.stringify(toPlain(codec, one)));
      assert.ok(accepts(plain), JSON.stringify([plain, accepts.errors]));
    }
  }),

  'validate is empty exactly when encode succeeds, and has its error': fc.property(
    withValue,
    fc.array(all(routes, wrongValues), { maxLength: 3 }),
    ([{ codec }, value], changes) => {
      const spoiled = spoilAll(value, changes);
      const { error } = outcomeOf(EncodeError, () => encode(codec, spoiled));
      const issues = validate(codec, spoiled);
      assert.equal(issues.length === 0, error === undefined);
      assert.equal(new Set(issues.map(({ path }) => path)).size, issues.length);
      if (error)
        assert.ok(
          issues.some(
            ({ path, code, message }) =>
              path === error.path && code === error.code && error.message.endsWith(message),
          ),
        );
    },
  ),

  'the Standard Schema gives a value that encodes, or issues': fc.property(
    withValue,
    fc.array(all(routes, fc.jsonValue({ maxDepth: 1 })), { maxLength: 3 }),
    ([{ codec }, value], changes) => {
      const plain = spoilAll(toPlain(codec, decode(codec, encode(codec, value))), changes);
      const expected = outcomeOf([DecodeError, EncodeError], () => encode(codec, fromPlain(codec, plain)));
      const result = standardSchema(codec)['~standard'].validate(plain);
      if (expected.error) assert.ok(result.issues.length > 0);
      else assert.deepEqual(encode(codec, result.value), expected.value);
    },
  ),

  'every sample encodes and reads back, and is the same for its seed': fc.property(
    layouts,
    fc.nat(),
    ({ codec }, seed) => {
      const value = sample(codec, { seed });
      assert.equal(snapshot(sample(codec, { seed })), snapshot(value));
      assert.deepEqual(decode(codec, encode(codec, value)), value);
    },
  ),

  'a spec is plain data, and its table has whole rows': fc.property(layouts, ({ codec }) => {
    const spec = specOf(codec);
    assert.deepEqual(JSON.parse(JSON.stringify(spec)), spec);
    const markdown = markdownOf(spec, 'Layout');
    const widths = markdown.match(/^\|.*/gm).map((row) => row.split(/(?<!\\)\|/).length);
    assert.equal(new Set(widths).size, 1);
    assert.doesNotMatch(markdown.replace(/read by .*/g, ''), /undefined|\[object /);
  }),
};
