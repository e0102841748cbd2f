// The command on dirty files: every record is accounted for, and no byte changes that was not meant to.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  DecodeError,
  EncodeError,
  LayoutError,
  bytes,
  configure,
  decode,
  encode,
  patch,
  rest,
  struct,
  u16,
  u32,
  u8,
  varint,
} from 'byteplan';
import { toPlain } from 'byteplan/json';
import { decodeAll, encodeAll } from 'byteplan/stream';
import fc from 'fast-check';
import { decodeBy } from '../../../src/cli/convert/decode.js';
import { Assignment } from '../../../src/cli/edit/assignment.js';
import { editBy } from '../../../src/cli/edit/edit.js';
import { Filter } from '../../../src/cli/feeds/json-paths.js';
import { UsageError } from '../../../src/cli/terminal.js';
import { planOf } from '../../../src/engine/plan-cache.js';
import { columnsOf } from '../../../src/rows/columns.js';
import { onTerminal } from '../../cli/terminal.js';
import { layouts } from '../layouts.js';
import { all, between, maybe } from '../leaves.js';
import { damage, edits, outcomeOf } from '../outcomes.js';

const framings = fc.constantFrom(
  'rdw',
  'bdw',
  'slip',
  'hdlc',
  'cobs',
  { prefix: varint },
  { prefix: u32, inclusive: true },
);
/** Records, some of them damaged. */
const files = layouts.chain((drawn) =>
  all(fc.constant(drawn), fc.array(all(drawn.values, maybe(edits)), { minLength: 1, maxLength: 5 })),
);

const BLOCK_SIZE = 32_000;

function fileOf(codec, records, options) {
  const type = struct({ lead: u8, inner: codec, last: u16 });
  const pieces = records.map(([inner, changes], lead) => {
    const clean = encode(type, { lead, inner, last: 7 });
    return Uint8Array.of(lead, ...(changes ? damage(clean.subarray(1), changes) : clean.subarray(1)));
  });
  // A tree can outgrow a block, which has two descriptor words.
  fc.pre(pieces.every(({ length }) => length + 8 <= BLOCK_SIZE));
  return { type, pieces, file: encodeAll(bytes(rest), pieces, { ...options, blockSize: BLOCK_SIZE }) };
}

async function decodeWithFiles(type, input, flags) {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  const [rejects, errors] = ['rejects', 'errors'].map((name) => join(folder, name));
  try {
    const run = await onTerminal(
      (terminal) => decodeBy(type, terminal, undefined, { ...flags, keepGoing: true, rejects, errors }),
      input,
    );
    const lines = readFileSync(errors, 'utf8').split('\n').filter(Boolean);
    return {
      ...run,
      rejects: new Uint8Array(readFileSync(rejects)),
      errors: lines.map((line) => JSON.parse(line)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const causesOf = ({ errors }) => errors.map(({ path, code, bytes: field }) => [path, code, field]);
const tokens = (...words) =>
  fc
    .array(fc.oneof(fc.constantFrom(...words), fc.string({ maxLength: 2 })), { maxLength: 7 })
    .map((some) => some.join(''));
const NAMED = planOf(struct({ a: u8, 'b-c': u8, list: struct({ d: u8 }).list() }), undefined).node;

export const feedProperties = {
  'the rejects, read again, fail as they did, and each record is counted': fc.asyncProperty(
    files,
    framings,
    between(0, 2),
    async ([{ codec }, records], framing, skipLast) => {
      const { type, pieces, file } = fileOf(codec, records, { framing });
      const wanted = pieces.slice(0, Math.max(0, pieces.length - skipLast));
      const bad = wanted.filter((piece) => outcomeOf(DecodeError, () => decode(type, piece)).error);
      const first = await decodeWithFiles(type, file, { framing, skipLast });
      assert.deepEqual(decodeAll(bytes(rest), first.rejects, { framing }), bad);
      assert.equal(first.out.split('\n').length - 1, wanted.length - bad.length);
      const counts = `${wanted.length - bad.length} written, ${bad.length} rejected, 0 filtered, ${pieces.length - wanted.length} skipped\n`;
      assert.ok(first.err.endsWith(counts), first.err);
      const again = await decodeWithFiles(type, first.rejects, { framing });
      assert.deepEqual([again.out, causesOf(again), again.rejects], ['', causesOf(first), first.rejects]);
    },
  ),

  'under --salvage a good record is written as always, and a bad one is written or rejected': fc.asyncProperty(
    files,
    fc.constantFrom('csv', undefined),
    async ([{ codec }, records], format) => {
      const flags = { framing: 'rdw', format, meta: ['record'] };
      const { type, pieces, file } = fileOf(codec, records, flags);
      const [strict, loose] = [
        await decodeWithFiles(type, file, flags),
        await decodeWithFiles(type, file, { ...flags, salvage: true }),
      ];
      for (const line of strict.out.split('\n')) assert.ok(loose.out.includes(line), line);
      const firsts = loose.errors.filter(({ record }, i) => record !== loose.errors[i - 1]?.record);
      assert.deepEqual(firsts, strict.errors);
      assert.ok(loose.err.includes(`: ${pieces.length} written, 0 rejected`), loose.err);
    },
  ),

  'the code that notes bad fields salvages as the walker does': fc.asyncProperty(
    files,
    fc.constantFrom('csv', 'arrow', undefined),
    async ([{ codec }, records], format) => {
      const flags = { framing: 'rdw', format, salvage: true };
      // The code learns of a field from an earlier record in which it was bad.
      const { type, file } = fileOf(codec, [...records, ...records, ...records], flags);
      const byCode = await decodeWithFiles(type, file, flags);
      configure({ compile: false });
      assert.deepEqual(
        byCode,
        await decodeWithFiles(type, file, flags).finally(() => configure({ compile: true })),
      );
    },
  ),

  'edit is patch for each record': fc.asyncProperty(
    files.chain(([drawn, records]) => all(fc.constant(drawn), fc.constant(records), maybe(drawn.values))),
    framings,
    async ([{ codec }, records, given], framing) => {
      const { type, pieces } = fileOf(codec, records, { framing });
      const good = pieces.filter((piece) => !outcomeOf(DecodeError, () => decode(type, piece)).error);
      const { inner } = given === undefined ? {} : decode(type, encode(type, { lead: 0, inner: given, last: 0 }));
      const plain = inner === undefined ? undefined : toPlain(type, { lead: 0, inner, last: 0 }).inner;
      const change = (record) => void Object.assign(record, plain === undefined ? { lead: 1 } : { inner });
      const set = [plain === undefined ? 'lead=1' : `inner=${JSON.stringify(plain)}`];
      const expected = outcomeOf(EncodeError, () => good.map((piece) => patch(type, piece, change)));
      const isResized = expected.value?.some((piece, i) => piece.length !== good[i].length);
      const file = encodeAll(bytes(rest), good, { framing });
      const run = await onTerminal((terminal) => editBy(type, terminal, undefined, { framing, set }), file).catch(
        (error) => ({ error }),
      );
      // JSON does not show that such a number is a float's.
      fc.pre(!run.error?.message.includes('a Number cannot hold'));
      if (expected.error || (isResized && framing === 'bdw'))
        assert.ok(run.error instanceof EncodeError, run.error);
      else
        assert.deepEqual(
          run.error ?? new Uint8Array(run.bytes),
          encodeAll(bytes(rest), expected.value, { framing }),
        );
    },
  ),

  'edit refuses just the records that decode does': fc.asyncProperty(files, async ([{ codec }, records]) => {
    const { type, file } = fileOf(codec, [[records[0][0]], ...records], { framing: 'rdw' });
    const expected = outcomeOf(DecodeError, () => decodeAll(type, file, { framing: 'rdw' })).error;
    const edit = (terminal) => editBy(type, terminal, undefined, { framing: 'rdw', set: ['lead=9'] });
    const error = await onTerminal(edit, file).then(
      () => undefined,
      (thrown) => thrown,
    );
    assert.deepEqual([error?.path, error?.offset, error?.code], [expected?.path, expected?.offset, expected?.code]);
  }),

  'any --where or --set is read, or refused in plain words': fc.property(
    tokens(
      'a',
      'b-c',
      'list',
      'd',
      '.',
      '[',
      ']',
      '*',
      '0',
      '=',
      '==',
      "'",
      '`',
      '-',
      'null',
      '(',
      ')',
      ' ',
      '{',
      '"',
    ),
    (text) => {
      outcomeOf([UsageError, LayoutError], () => new Filter(text, columnsOf(NAMED)).holds({ a: 1, list: [] }));
      outcomeOf(UsageError, () => new Assignment(NAMED, text, {}).applyTo({ a: 1, list: [{ d: 1 }] }));
    },
  ),
};
