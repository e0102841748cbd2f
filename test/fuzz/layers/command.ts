// The command's fast ways to and from JSON, beside the platform's JSON and the interpreted conversion.
import assert from 'node:assert/strict';
import { DecodeError, EncodeError, configure, decode, encode, u32, u8 } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { columnsOf } from '../../../src/rows/columns.js';
import { decodeBy } from '../../../src/cli/convert/decode.js';
import { FromJsonLine } from '../../../src/cli/convert/from-json-line.js';
import { toFault } from '../../../src/errors/fault.js';
import { JsonReader } from '../../../src/cli/convert/json-reader.js';
import { JsonWriter, jsonText } from '../../../src/cli/formats/json-writer.js';
import { OutputBuffer } from '../../../src/cli/convert/output-buffer.js';
import { planOf } from '../../../src/engine/plan-cache.js';
import { onTerminal } from '../../cli/terminal.js';
import { hostTextsIn } from '../host-values.js';
import { layouts } from '../layouts.js';
import { all, between, charsets, layout, maybe, textsIn } from '../leaves.js';
import { agreedOutcome, damage, edits, spoil, wrongValues } from '../outcomes.js';
import { structOf } from '../records.js';

const decimals = all(fc.integer(), between(0, 1e6), between(0, 22)).map(([high, low, scale]) =>
  Number(`${high}${low}e-${scale}`),
);
const texts = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.nat(0xffff).map((unit) => String.fromCharCode(unit)) }),
);
const plains = fc.oneof(
  fc.jsonValue({ stringUnit: 'binary' }),
  fc.dictionary(fc.constantFrom('a', 'b', '__proto__', '0', 'é"'), fc.oneof(decimals, texts, fc.array(decimals)), {
    noNullPrototype: true,
  }),
);

const fieldsOf = (items) => Object.fromEntries(items.map((item, i) => [`f${i}`, item]));
const recordOf = (items, options?) =>
  structOf(fieldsOf(items), fc.record(fieldsOf(items.map(({ values }) => values))), options);
const records = fc.oneof(
  layouts,
  layouts.map((item) => recordOf([layout('u8', u8, fc.nat(255)), item])),
  charsets.chain((charset) =>
    fc
      .array(fc.oneof(textsIn(charset), hostTextsIn(charset)), { minLength: 1, maxLength: 4 })
      .map((items) => recordOf(items, { charset })),
  ),
);

export const recordFiles = records.chain((drawn) =>
  all(fc.constant(drawn), fc.array(drawn.values, { minLength: 1, maxLength: 3 })),
);

export function framed(codec, values, changes) {
  const pieces = values
    .map((value) => encode(codec, value))
    .map((bytes) => (changes ? damage(bytes, changes) : bytes));
  return Buffer.concat(pieces.flatMap((piece) => [encode(u32, piece.length), piece]));
}

export const commandProperties = {
  'the command writes what JSON.stringify makes of toPlain': fc.asyncProperty(
    recordFiles,
    maybe(edits),
    async ([{ codec }, values], changes) => {
      const framing = { prefix: u32 };
      const bytes = framed(codec, values, changes);
      const errors = [];
      const walked = decodeAll(codec, bytes, { framing, compile: false, onError: (error) => errors.push(error) });
      const expected = walked.map((value) => `${jsonText(toPlain(codec, value, { compile: false }))}\n`).join('');
      const { out, code } = await onTerminal(
        (terminal) => decodeBy(codec, terminal, undefined, { framing, keepGoing: true }),
        bytes,
      );
      assert.deepEqual([out, code], [expected, Math.sign(errors.length)]);
    },
  ),

  "the command's sinks write what the walker and toPlain do, in each format and for chosen fields":
    fc.asyncProperty(
      recordFiles,
      maybe(edits),
      fc.constantFrom('csv', 'arrow', undefined),
      maybe(fc.array(fc.nat(), { minLength: 1, maxLength: 3 })),
      async ([{ codec }, values], changes, format, choices) => {
        const keys = [...columnsOf(planOf(codec, undefined).node).keys.keys()];
        const fields = keys.length > 0 ? choices?.map((choice) => keys[choice % keys.length]) : undefined;
        const flags = { framing: { prefix: u32 }, keepGoing: true, format, fields };
        const run = () =>
          onTerminal((terminal) => decodeBy(codec, terminal, undefined, flags), framed(codec, values, changes));
        const bySink = await run();
        configure({ compile: false });
        assert.deepEqual(bySink, await run().finally(() => configure({ compile: true })));
      },
    ),

  'a record straight from a line is what fromPlain makes of it': fc.property(
    records.chain((drawn) => all(fc.constant(drawn), drawn.values)),
    fc.array(fc.nat(), { maxLength: 4 }),
    maybe(fc.jsonValue({ maxDepth: 1 })),
    maybe(edits),
    fc.boolean(),
    ([{ codec }, given], route, wrong, changes, isSpaced) => {
      const plain = toPlain(codec, decode(codec, encode(codec, given)));
      const text = JSON.stringify(wrong === undefined ? plain : spoil(plain, route, wrong), null, Number(isSpaced));
      const whole = Buffer.from(text?.replace(/\n */g, ' ') ?? '');
      const line = changes ? damage(whole, changes) : whole;
      const fromJson = new FromJsonLine(planOf(codec, undefined).node, {});
      const [straight, general] = [true, false].map((compile) => {
        try {
          return { value: fromJson.valueOf(decode(fromJson.line, line, { compile })) };
        } catch (thrown) {
          return toFault(thrown).text;
        }
      });
      assert.deepEqual(straight, general);
    },
  ),

  'generated conversions agree with the interpreted ones': fc.property(
    layouts.chain((drawn) => all(fc.constant(drawn), drawn.values)),
    fc.array(fc.nat(), { maxLength: 4 }),
    maybe(all(wrongValues, fc.jsonValue({ maxDepth: 1 }))),
    ([{ codec }, given], route, wrong) => {
      const value = decode(codec, encode(codec, given));
      const plain = toPlain(codec, value, { compile: false });
      agreedOutcome(EncodeError, (mode) => toPlain(codec, wrong ? spoil(value, route, wrong[0]) : value, mode));
      agreedOutcome(DecodeError, (mode) => fromPlain(codec, wrong ? spoil(plain, route, wrong[1]) : plain, mode));
    },
  ),

  "the command's JSON writer agrees with JSON.stringify": fc.property(fc.array(plains), (values) => {
    const output = new OutputBuffer();
    const writer = new JsonWriter(output);
    for (const value of values) {
      writer.write(value);
      output.keep();
      assert.equal(Buffer.from(output.take()).toString(), jsonText(value));
    }
  }),

  "the command's JSON reader agrees with JSON.parse, or gives up": fc.property(
    fc.array(all(plains, fc.boolean(), maybe(edits))),
    (lines) => {
      const reader = new JsonReader(() => undefined);
      for (const [value, spaced, changes] of lines) {
        const whole = Buffer.from(JSON.stringify(value, null, Number(spaced)).replaceAll('\n', ' '));
        const line = changes ? damage(whole, changes) : whole;
        const found = reader.read(Uint8Array.from([0x5b, ...line, ...Buffer.from('1"}')]), 1, 1 + line.length);
        if (found === undefined) continue;
        const expected = JSON.parse(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(line));
        assert.deepEqual(found, expected);
        assert.equal(JSON.stringify(found), JSON.stringify(expected));
      }
    },
  ),
};
