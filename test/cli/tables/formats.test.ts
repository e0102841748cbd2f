import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { readParquet } from 'parquet-wasm';
import { describe, expect, test } from 'vitest';
import { loadParquet } from '../../../src/cli/formats/parquet.js';
import { scratchFolder } from '../../support/processes.js';
import { assertRows, rowsOfArrow, typesOfArrow } from '../../support/tables.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'layout.ts',
  `import { array, struct, text, when } from 'byteplan';
  const whole = (value) => text({ value, scale: 0 }, Number);
  export default struct({
    kind: text(1),
    key: when("kind == 'H'", whole(3)),
    item: when("kind == 'D'", struct({ amount: text({ value: 3, scale: 2 }, Number), counts: array(whole(1), 2) })),
  });`,
);
const CLEAN = 'H001\nD15012\nD00734\nH002\nD99900\n';
const DIRTY = CLEAN.replace('D007', 'D0x7').replace('900', '9?0');
const [clean, dirty] = [scratch.write('clean', CLEAN), scratch.write('dirty', DIRTY)];
const decode = (...args) => byteplan(['decode', '-l', layout, '--framing', 'lines', ...args]);
const asArrow = { arrow: (bytes) => bytes, parquet: (bytes) => readParquet(bytes).intoIPCStream() };

describe.for(['arrow', 'parquet'])('--format %s', (format) => {
  test.for([
    [clean],
    [clean, '--fields', 'item.amount,kind'],
    [clean, '--where', "kind == 'D'", '--carry', 'key'],
    [clean, dirty, '--meta', 'file,record,offset', '--keep-going'],
    [dirty, dirty, '--salvage'],
    [dirty, '--salvage', '--fields', 'item', '--max-errors', '2'],
    [clean, '--skip', '1', '--skip-last', '1'],
    [clean, '--part', '2/2'],
    [clean, '--jobs', '2'],
    [clean, '--where', "kind == 'none'"],
  ])('has the rows and the errors of JSON under %$', async (flags) => {
    const [json, table] = [await decode(...flags), await decode(...flags, '--format', format)];
    expect([table.code, table.err]).toEqual([json.code, json.err]);
    assertRows(rowsOfArrow(asArrow[format](table.bytes)), json.out);
  });

  test('has the types of the layout, and of what is added', async () => {
    const { bytes } = await decode(clean, '--format', format, '--meta', 'file,offset', '--carry', 'item.amount');
    expect(typesOfArrow(asArrow[format](bytes))).toEqual({
      kind: 'Utf8',
      key: 'Int32?',
      item: '{ amount: Decimal(3, 2)?, counts: List<Int32>? }?',
      _file: 'Utf8',
      _offset: 'Int64',
      '_item.amount': 'Decimal(3, 2)?',
    });
  });

  test('is refused on a terminal', async () => {
    const result = await byteplan(['decode', clean, '-l', layout, '--format', format], '', {
      tty: { stdout: true },
    });
    expect(result).toMatchObject({ code: 2, out: '', err: expect.stringContaining('give --output') });
  });
});

test('a failed run leaves no Parquet file that looks whole', async () => {
  const { bytes, code } = await decode(dirty, '--format', 'parquet');
  expect(code).toBe(1);
  expect(() => readParquet(bytes)).toThrow(/footer/i);
  await decode(dirty, '--format', 'parquet', '-o', scratch.path('failed.parquet'));
  expect(existsSync(scratch.path('failed.parquet'))).toBe(false);
});

test('a row group has the range of text that is sorted, and not of other text', async () => {
  const two = scratch.write(
    'two.ts',
    "import { struct, text } from 'byteplan'; export default struct({ key: text(4), name: text(4) });",
  );
  const input = Array.from({ length: 900 }, (_, i) => `k${100 + i}n${100 + ((i * 397) % 900)}`).join('');
  const { bytes } = await byteplan(['decode', '-l', two, '--format', 'parquet'], input);
  const footer = bytes.subarray(-8 - bytes.readUInt32LE(bytes.length - 8)).toString('latin1');
  expect(['k100', 'k999', 'n100', 'n999'].map((end) => footer.includes(end))).toEqual([true, true, false, false]);
});

test('a value that no column holds is a reject with its place', async () => {
  const wide = scratch.write(
    'wide.ts',
    "import { struct, zoned } from 'byteplan'; export default struct({ n: zoned({ digits: 39, as: String }) });",
  );
  const [fits, large] = ['0', '1'].map((first) => first + '9'.repeat(38));
  const rejects = scratch.path('rejects');
  const result = await byteplan(
    ['decode', '-l', wide, '--format', 'arrow', '--rejects', rejects],
    fits + large + fits,
  );
  expect(result.err).toMatch(/n at byte 39 \(record 2\): "19+" does not fit its column of Decimal128\(38, 0\)/);
  expect([rowsOfArrow(result.bytes).length, readFileSync(rejects, 'utf8')]).toEqual([2, large]);
});

test('without its library, Parquet names the command that installs it', () => {
  expect(() => loadParquet([tmpdir()])).toThrow('install it with: npm install parquet-wasm');
});

test('an output that is named as another format gets a warning', async () => {
  const { err, code } = await decode(clean, '-o', scratch.path('out.parquet'));
  expect([code, err]).toEqual([0, expect.stringContaining('pass --format parquet')]);
});
