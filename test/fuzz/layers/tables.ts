// Arrow, Parquet's footer, CSV on its way back, layouts that are tables, and files that are cut for `--part` and `--jobs`.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  DecodeError,
  EncodeError,
  LayoutError,
  bytes,
  decode,
  encode,
  rest,
  sizeOf,
  struct,
  text,
  u32,
  varint,
} from 'byteplan';
import { toArrow } from 'byteplan/arrow';
import { toPlain } from 'byteplan/json';
import { decodeAll, encodeAll } from 'byteplan/stream';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { decodeBy } from '../../../src/cli/convert/decode.js';
import { encodeCsv } from '../../../src/cli/csv/encode-csv.js';
import {
  i64Of,
  listOfStructs,
  readInteger,
  readList,
  readStruct,
  structOf,
} from '../../../src/cli/formats/thrift.js';
import { readTable } from '../../../src/cli/layouts/table.js';
import { codecOfPart } from '../../../src/imported/codec.js';
import { onTerminal } from '../../cli/terminal.js';
import { assertRows, rowsOfArrow } from '../../support/tables.js';
import { all, between, maybe } from '../leaves.js';
import { damage, edits, outcomeOf } from '../outcomes.js';
import { framed, recordFiles } from './command.js';

const framing = { prefix: u32 };
const NO_COLUMN = /does not fit its column|has half a character/;

async function arrowOf(codec, input, options) {
  const [chunks, errors] = [[], []];
  for await (const chunk of toArrow(codec, input, { framing, ...options, onError: (error) => errors.push(error) }))
    chunks.push(chunk);
  return { bytes: Buffer.concat(chunks), errors };
}

/** The result of a run, or the message of the error that ends it. */
const outcomeOfRun = (work, input?) =>
  onTerminal(
    (terminal) =>
      work(terminal).catch((error) => {
        if (!(error instanceof DecodeError || error instanceof EncodeError)) throw error;
        return error.message;
      }),
    input,
  );

const ENTRY = struct({ id: text(3, Number), name: text(2), day: text({ value: 4, format: 'MMdd' }, Date) });
const entries = all(
  fc.constantFrom('001', '042', '999', '007', ' 12', '1x3'),
  fc.constantFrom('ab', 'c ', '  ', 'é'),
  fc.constantFrom('0101', '1231', '0704', '0230'),
).map((parts) => Buffer.from(parts.join('')));
const cutFiles = fc
  .record({
    framing: fc.constantFrom('none', 'lines', 'lines', 'rdw', 'bdw', { prefix: varint }),
    newline: fc.constantFrom('\n', '\r\n', '\r', '\n\n', ''),
    records: fc.array(entries, { maxLength: 30, size: 'max' }),
    // A trailer is looked for in the last 4 KB.
    copies: fc.constantFrom(1, 1, 1, 40),
    changes: maybe(edits),
    skip: maybe(between(0, 3)),
    skipBytes: maybe(between(0, 3)),
    skipLast: maybe(between(0, 3)),
    skipLastBytes: maybe(between(0, 3)),
  })
  .map(({ records, copies, changes, newline, ...flags }) => {
    const many = Array.from({ length: copies }, () => records).flat();
    const body =
      flags.framing === 'lines'
        ? Buffer.concat(many.flatMap((record) => [record, Buffer.from(newline)]))
        : encodeAll(bytes(flags.framing === 'none' ? 9 : rest), many, { framing: flags.framing, blockSize: 50 });
    const [head, tail] = [flags.skipBytes, flags.skipLastBytes].map((count) => Buffer.alloc(count ?? 0, '#'));
    return { flags, content: Buffer.concat([head, changes ? damage(body, changes) : body, tail]) };
  });

async function withFile(content, work) {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  writeFileSync(join(folder, 'input'), content);
  return work((name) => join(folder, name)).finally(() => rmSync(folder, { recursive: true }));
}

const cells = (...words) =>
  fc.oneof({ arbitrary: fc.constantFrom(...words), weight: 8 }, fc.string({ maxLength: 4 }));
const numbers = cells('', '0', '1', '2', '5', '8', '9', '12', '1-4', '3.0', '99999999');
const tableRows = all(
  cells('a', 'B c', 'FILLER', '__proto__', '7', '#x', 'constructor', '名', ''),
  numbers,
  numbers,
  cells(
    '',
    'AN',
    'N',
    'date',
    'X(5)',
    'S9(7)V99 COMP-3',
    'NUMBER(9,2)',
    'YYYYMMDD',
    'X. 05 B PIC X',
    'COMP-2',
    'Z9.99',
  ),
  cells('', '', '0', '2', '70'),
  cells('', '', 'YYMMDD', 'dd/mm/yyyy', '0.00', '9V9', "'", 'HHMMSS'),
);
const thriftStructs = fc.letrec((tie) => ({
  struct: fc.uniqueArray(
    all(
      between(1, 40),
      fc.oneof(
        { maxDepth: 2 },
        fc.maxSafeNat().map((n) => Math.floor(n / 2)),
        fc.array(tie('struct'), { maxLength: 17 }),
      ),
    ),
    {
      selector: ([id]) => id,
      maxLength: 3,
    },
  ),
})).struct;
const written = (fields) =>
  structOf(
    new Map(
      fields.map(([id, value]) => [id, Array.isArray(value) ? listOfStructs(value.map(written)) : i64Of(value)]),
    ),
  );
const read = (value, like) =>
  Array.from(readStruct(value.bytes), ([id, inner], i) => [
    id,
    Array.isArray(like[i][1]) ? readList(inner).map((item, k) => read(item, like[i][1][k])) : readInteger(inner),
  ]);

export const tableProperties = {
  'apache-arrow reads toArrow to the values of the JSON, and the walker writes the same bytes': fc.asyncProperty(
    recordFiles,
    maybe(edits),
    maybe(between(1, 3)),
    async ([{ codec }, values], changes, batchRows) => {
      // Bad records stand between good ones, and must leave nothing behind.
      const input = Buffer.concat([framed(codec, values), framed(codec, values, changes), framed(codec, values)]);
      const [compiled, walked] = [
        await arrowOf(codec, input, { batchRows }),
        await arrowOf(codec, input, { batchRows, compile: false }),
      ];
      const messagesOf = ({ errors }) => errors.map(({ message }) => message);
      assert.deepEqual([compiled.bytes, messagesOf(compiled)], [walked.bytes, messagesOf(walked)]);
      const bad = [];
      const records = decodeAll(codec, input, {
        framing,
        compile: false,
        onError: (error) => bad.push(error.record),
      });
      const unfit = compiled.errors.filter(({ record }) => !bad.includes(record));
      for (const { message } of unfit) assert.match(message, NO_COLUMN);
      const places = Array.from({ length: 3 * values.length }, (_, i) => i + 1).filter(
        (number) => !bad.includes(number),
      );
      const kept = records.filter((_, i) => !unfit.some(({ record }) => record === places[i]));
      assertRows(
        rowsOfArrow(compiled.bytes),
        kept.map((record) => JSON.stringify(toPlain(codec, record))).join('\n'),
      );
    },
  ),

  'CSV that decode has written is encoded to the same CSV, or refused with its row': fc.asyncProperty(
    recordFiles,
    async ([{ codec, source }, values]) => {
      const flags = { framing, format: 'csv' };
      const csvOf = (input) => outcomeOfRun((terminal) => decodeBy(codec, terminal, undefined, flags), input);
      const first = await csvOf(framed(codec, values));
      // A record without fields has no column to be named.
      fc.pre(first.code === 0 && !first.out.startsWith('""'));
      const back = await outcomeOfRun((terminal) => encodeCsv(codec, terminal, undefined, flags), first.bytes);
      const rows = parse(first.out);
      // The row of an `either` whose side is empty is left out, with a warning.
      fc.pre(!source.includes('either') || rows.every((row) => row.join('') !== ''));
      // What is optional and empty comes back absent, which changes sizes, checksums and the bytes that views share.
      const mayChange =
        rows.flat().includes('') &&
        /optional|nullable|redefines|tlv|bitmapped|entity|"none"|either|oneOf/.test(source);
      if (back.code !== 0)
        return assert.match(
          back.code,
          mayChange ? /\(row \d+.*(only JSON can tell|disagree)/ : /only JSON can tell/,
        );
      const again = await csvOf(back.bytes);
      if (mayChange) assert.equal(parse(again.out).length, rows.length);
      else assert.equal(again.out, first.out);
    },
  ),

  'damaged CSV gives bytes or an error of the data': fc.asyncProperty(
    recordFiles,
    edits,
    async ([{ codec }, values], changes) => {
      const flags = { framing, format: 'csv' };
      const csv = await outcomeOfRun(
        (terminal) => decodeBy(codec, terminal, undefined, flags),
        framed(codec, values),
      );
      const { code, bytes: output } = await outcomeOfRun(
        (terminal) => encodeCsv(codec, terminal, undefined, flags),
        damage(csv.bytes, changes),
      );
      if (code === 0) decodeAll(codec, output, { framing });
      else assert.match(code, /row \d|line \d|no row is a header/);
    },
  ),

  'a table gives a layout of its length or a LayoutError': fc.asyncProperty(
    fc.array(tableRows, { maxLength: 3 }),
    fc.constantFrom(',', ';', '\t'),
    maybe(edits),
    async (rows, delimiter, changes) => {
      const lines = [['name', 'start', 'length', 'type', 'decimals', 'format'], ...rows].map((row) =>
        row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter),
      );
      const source = Buffer.from(lines.join('\n'));
      const root = await readTable('t.csv', changes ? damage(source, changes) : source, {}).catch((error) =>
        assert.ok(error instanceof LayoutError, error),
      );
      if (!root) return;
      const codec = codecOfPart(root.part, 't');
      const size = sizeOf(codec);
      const ends = rows
        .filter((row) => /^\d+,\d+$/.test(String(row.slice(1, 3))))
        .map(([, start, length]) => Number(start) + Number(length));
      if (!changes && ends.length === rows.length)
        assert.equal(size, Math.max(...ends) - Number(rows.every(([, start]) => Number(start) > 0)));
      const { value } = outcomeOf(DecodeError, () => decode(codec, Buffer.alloc(size, '1')));
      const again = value && outcomeOf(EncodeError, () => encode(codec, value)).value;
      if (again) assert.deepEqual(decode(codec, again), value);
    },
  ),

  "a footer's structs read back as they were written, and damage is a RangeError": fc.property(
    thriftStructs,
    edits,
    (fields, changes) => {
      const value = written(fields);
      assert.deepEqual(read(value, fields), fields);
      outcomeOf(RangeError, () => readStruct(damage(value.bytes, changes)));
    },
  ),

  'jobs give the rows, the errors and the counts of one run': fc.asyncProperty(
    cutFiles,
    fc.constantFrom({}, { keepGoing: true }, { keepGoing: true, salvage: true }, { keepGoing: true, maxErrors: 4 }),
    fc.constantFrom('csv', undefined),
    ({ flags, content }, policy, format) =>
      withFile(content, async (path) => {
        const runWith = async (jobs) => {
          const own = { ...flags, ...policy, format, jobs, meta: ['offset'], errors: path('errors') };
          const { out, err, code } = await outcomeOfRun((terminal) =>
            decodeBy(ENTRY, terminal, path('input'), own),
          );
          return { out, err, code, errors: outcomeOf(Error, () => readFileSync(path('errors'), 'utf8')).value };
        };
        assert.deepEqual(await runWith(2), await runWith(1));
      }),
  ),

  'the parts of a file have each of its records once': fc.asyncProperty(
    cutFiles,
    between(1, 5),
    ({ flags, content }, count) =>
      withFile(content, async (path) => {
        const runWith = (part) =>
          outcomeOfRun((terminal) =>
            decodeBy(ENTRY, terminal, path('input'), { ...flags, keepGoing: true, meta: ['offset'], part }),
          );
        const whole = await runWith(undefined);
        const parts = [];
        for (let number = 1; number <= count; number++) parts.push(await runWith({ number, count }));
        assert.equal(parts.map(({ out }) => out).join(''), whole.out);
        assert.equal(
          parts.some(({ code }) => code !== 0),
          whole.code !== 0,
        );
      }),
  ),
};
