import assert from 'node:assert/strict';
import {
  ByteBuf,
  DecodeError,
  EncodeError,
  decode,
  encode,
  sizeOf,
  sized,
  struct,
  u32,
  u8,
  varint,
} from 'byteplan';
import { CompositeByteBuf } from 'byteplan/buffer';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { createDecoder, encodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { planOf } from '../../src/engine/plan-cache.js';
import { decodedByCode, encodedByCode, withTightScratch } from '../support/probes.js';
import { commandProperties } from './layers/command.js';
import { hostTextsIn } from './host-values.js';
import { layouts } from './layouts.js';
import { all, between, charsets, leaves, maybe, textsIn } from './leaves.js';
import { agreedOutcome, damage, edits, essence, outcomeOf, snapshot, spoil, wrongValues } from './outcomes.js';
import { files, withStaleOffsets } from './offsets.js';
import { importProperties } from './imports.js';
import { parserProperties } from './parsers.js';
import { dateProperties } from './layers/dates.js';
import { deviceProperties } from './layers/devices.js';
import { editedProperties } from './layers/edited.js';
import { feedProperties } from './layers/feeds.js';
import { playgroundProperties } from './layers/playground.js';
import { patchProperties, salvageProperties } from './layers/patches.js';
import { schemaProperties } from './layers/schemas.js';
import { tableProperties } from './layers/tables.js';
import { generatedProperties } from './layers/generated.js';
import { holdingProperties } from './layers/holdings.js';
import { ownTypeProperties } from './layers/own-types.js';
import { pickProperties } from './layers/picks.js';
import { readBackProperties } from './layers/read-back.js';
import { viewProperties } from './layers/views.js';
import { recursionProperties } from './layers/recursion.js';
import { ESCAPED, groupsOfText } from './record-groups.js';
import { structOf } from './records.js';
import { redactionProperties } from './redaction.js';
import { transformerProperties } from './transformer.js';

const withValue = layouts.chain((drawn) => all(fc.constant(drawn), drawn.values));
const withValues = (arbitrary) =>
  arbitrary.chain((drawn) => all(fc.constant(drawn), fc.array(drawn.values, { maxLength: 4 })));
const routes = fc.array(fc.nat(), { maxLength: 6, size: 'max' });
const chunkSizes = fc.array(between(1, 40), { minLength: 1, maxLength: 5 });

/** Everything that a stream reports: records, bad records and the error that ends it. */
function readStream(type, bytes, sizes, options, countsAfterPushes = []) {
  const records = [];
  const reports = [];
  const onError = options.goOn ? (error, raw) => reports.push([error.message, raw]) : undefined;
  const decoder = createDecoder(type, { ...options, onError });
  try {
    for (let at = 0, i = 0; at < bytes.length; i++) {
      const chunk = bytes.slice(at, (at += sizes[i % sizes.length]));
      records.push(...decoder.push(chunk));
      countsAfterPushes.push([records.length, reports.length]);
      chunk.fill(0xee);
    }
    return { records: [...records, ...decoder.end()], reports };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return {
      records: [...records, ...(error.records ?? [])],
      reports,
      error: { ...error, message: error.message },
    };
  }
}

function checkStream(type, values, options, sizes, changes) {
  const written = agreedOutcome(EncodeError, (mode) => encodeAll(type, values, { ...options, ...mode }));
  if (written.error)
    return assert.match(
      written.error.message,
      /would split the record|empty line|maxRecordBytes|byte-order mark|prefix cannot count|blockSize/,
    );
  const bytes = changes ? damage(written.value, changes) : written.value;
  const whole = readStream(type, bytes, [bytes.length], { ...options, compile: false });
  if (!changes) assert.deepEqual(essence(whole), { records: essence(values), reports: [] });
  const [compiled, walked] = [true, false].map((compile) => {
    const counts = [];
    assert.deepEqual(readStream(type, bytes, sizes, { ...options, compile }, counts), whole);
    return counts;
  });
  // Where it seeks a record, generated code can tell a wrong tag before the walker has all that its message shows.
  if (!(options.resync && options.goOn))
    assert.deepEqual(compiled, walked, 'each record and each error comes at the same push');
}

const streamOptions = (framings) =>
  fc.record({
    framing: framings,
    goOn: fc.boolean(),
    resync: fc.boolean(),
    limits: fc.record({ maxRecordBytes: fc.constantFrom(60, 1e6, 1e6) }),
  });
const framings = fc.constantFrom(
  'none',
  'none',
  'rdw',
  'bdw',
  'slip',
  'cobs',
  ESCAPED,
  { prefix: varint },
  { prefix: u32, inclusive: true },
  { delimiter: Uint8Array.of(0xfe, 0xfd, 0xfe) },
);

const textRecords = charsets.chain((charset) =>
  fc
    .array(fc.oneof(textsIn(charset), hostTextsIn(charset)), { minLength: 1, maxLength: 4 })
    .map((fields) =>
      structOf(
        Object.fromEntries(fields.map((field, i) => [`f${i}`, field])),
        fc.record(Object.fromEntries(fields.map(({ values }, i) => [`f${i}`, values]))),
        { charset },
      ),
    ),
);

export const properties = {
  'decoding what was encoded gives the value, and encoding changes nothing': fc.property(
    withValue,
    ([{ codec }, value]) => {
      const before = snapshot(value);
      const bytes = agreedOutcome([], (mode) => encode(codec, value, mode)).value;
      assert.equal(snapshot(value), before);
      assert.equal(sizeOf(codec) ?? bytes.length, bytes.length);
      const decoded = agreedOutcome([], (mode) => decode(codec, bytes, mode)).value;
      assert.deepEqual(essence(decoded), essence(value));
      assert.deepEqual(agreedOutcome([], (mode) => encode(codec, decoded, mode)).value, bytes);
    },
  ),

  'a file of offsets that is decoded, changed and encoded reads back as changed': fc.property(
    files(leaves).chain((drawn) => all(fc.constant(drawn), drawn.values, drawn.values)),
    ([{ codec }, first, second]) => {
      const edited = withStaleOffsets(second, decode(codec, encode(codec, first)));
      const bytes = agreedOutcome([], (mode) => encode(codec, edited, mode)).value;
      assert.deepEqual(essence(agreedOutcome([], (mode) => decode(codec, bytes, mode)).value), essence(second));
    },
  ),

  'no output holds bytes of an earlier message': fc.property(
    withValue,
    fc.boolean(),
    ([{ codec }, value], compile) => {
      const after = (byte) => {
        encode(u8.list(), Array(3000).fill(byte));
        return encode(codec, value, { compile });
      };
      assert.deepEqual(after(0xff), after(0));
    },
  ),

  'a scratch buffer that is tiny and full of junk changes no byte': fc.property(
    withValue,
    fc.nat(9),
    ([{ codec }, value], slack) => {
      const expected = encode(codec, value, { compile: false });
      for (const compile of [true, false])
        assert.deepEqual(
          withTightScratch(slack, () => encode(codec, value, { compile })),
          expected,
        );
    },
  ),

  'valid data never falls back to the walker': fc.property(withValue, ([{ codec }, value]) => {
    const bytes = encodedByCode(codec, undefined, () => encode(codec, value));
    decodedByCode(codec, undefined, () => decode(codec, bytes));
  }),

  'damaged bytes give a value or a DecodeError, whatever lies around them': fc.property(
    withValue,
    edits,
    ([{ codec }, value], changes) => {
      const bytes = damage(encode(codec, value), changes);
      const outcome = agreedOutcome(DecodeError, (mode) => decode(codec, bytes, mode));
      const surrounded = new Uint8Array(bytes.length + 32).fill(0x31).subarray(16, -16);
      surrounded.set(bytes);
      assert.deepEqual(
        agreedOutcome(DecodeError, (mode) => decode(codec, surrounded, mode)),
        outcome,
      );
      assert.ok(!outcome.error || outcome.error.offset <= bytes.length);

      const explanation = explain(codec, bytes);
      assert.equal(explanation.error?.message, outcome.error?.message);
      assert.ok(explanation.spans.every(({ offset, length }) => offset + length <= bytes.length));
      assert.doesNotMatch(explanation.toString().replaceAll('\n', ''), /\p{Cc}/u);

      const pieces = new CompositeByteBuf().addComponents(true, bytes.subarray(0, 3), bytes.subarray(3));
      const [whole, composite] = [ByteBuf.wrap(bytes), pieces].map((buf) => [
        outcomeOf(DecodeError, () => decode(codec, buf)).value,
        buf.readerIndex,
      ]);
      assert.deepEqual(composite, whole);
    },
  ),

  // `resync` takes generated code at its word.
  'generated code reads all that the walker reads': fc.property(withValue, edits, ([{ codec }, value], changes) => {
    const bytes = damage(encode(codec, value), changes);
    if (!outcomeOf(DecodeError, () => decode(codec, bytes, { compile: false })).error)
      decodedByCode(codec, undefined, () => decode(codec, bytes));
  }),

  'a wrong value gives bytes or an EncodeError': fc.property(
    withValue,
    routes,
    wrongValues,
    ([{ codec }, value], route, wrong) => {
      const spoiled = spoil(value, route, wrong);
      agreedOutcome(EncodeError, (mode) => encode(codec, spoiled, mode));
      outcomeOf(EncodeError, () => toPlain(codec, spoiled));
    },
  ),

  'JSON text loses nothing': fc.property(withValue, ([{ codec }, value]) => {
    const bytes = encode(codec, value);
    const text = JSON.stringify(toPlain(codec, decode(codec, bytes)));
    assert.deepEqual(encode(codec, fromPlain(codec, JSON.parse(text))), bytes);
    assert.ok(layoutOf(codec).length > 0);
  }),

  'JSON of the wrong shape gives a value or a DecodeError': fc.property(
    withValue,
    routes,
    fc.jsonValue({ maxDepth: 2 }),
    ([{ codec }, value], route, wrong) => {
      const plain = spoil(toPlain(codec, decode(codec, encode(codec, value))), route, wrong);
      const { value: read } = outcomeOf(DecodeError, () => fromPlain(codec, plain));
      agreedOutcome(EncodeError, (mode) => encode(codec, read, mode));
    },
  ),

  'any chunks of a stream give the same records and errors': fc.property(
    withValues(layouts),
    streamOptions(framings),
    chunkSizes,
    maybe(edits),
    ([{ codec }, values], options, sizes, changes) => {
      const needsSize = options.framing === 'none' && planOf(codec, undefined).node.facts.needsFraming;
      checkStream(
        struct({ lead: u8, value: needsSize ? sized(varint, codec) : codec }),
        values.map((value) => ({ lead: 7, value })),
        options,
        sizes,
        changes,
      );
    },
  ),

  'any chunks of a text file give the same records and errors': fc.property(
    withValues(textRecords),
    streamOptions(fc.constant('lines')),
    fc.constantFrom('\n', '\r\n', '\r'),
    chunkSizes,
    maybe(edits),
    ([{ codec }, values], options, newline, sizes, changes) =>
      checkStream(codec, values, { ...options, newline }, sizes, changes),
  ),

  'any chunks of a file of groups give the same groups and errors': fc.property(
    withValues(groupsOfText),
    streamOptions(fc.constant('none')),
    chunkSizes,
    maybe(edits),
    ([{ codec }, values], options, sizes, changes) => checkStream(codec, values, options, sizes, changes),
  ),

  ...dateProperties,
  ...deviceProperties,
  ...editedProperties,
  ...generatedProperties,
  ...holdingProperties,
  ...ownTypeProperties,
  ...pickProperties,
  ...readBackProperties,
  ...recursionProperties,
  ...schemaProperties,
  ...viewProperties,
  ...patchProperties,
  ...playgroundProperties,
  ...salvageProperties,
  ...commandProperties,
  ...feedProperties,
  ...tableProperties,
  ...redactionProperties,
  ...parserProperties,
  ...importProperties,
  ...transformerProperties,
};
