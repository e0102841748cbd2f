import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { hex, toHex } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const layout = scratch.write('row.cpy', '01 ROW. 05 KIND PIC X. 05 CUST-ID PIC 99. 05 AMOUNT PIC S99.');
const family = scratch.write(
  'family.cpy',
  '01 R. 05 K PIC X. 05 PARENT. 10 ID PIC 99. 05 CHILD REDEFINES PARENT. 10 AGE PIC 99.',
);
const DIRTY = 'D0110\r\nDxx20\r\nH0330\r\nDyyzz\r\n';
const [rejects, errors, output] = ['rejects', 'errors', 'output'].map(scratch.path);
const textOf = (path) => readFileSync(path, 'latin1');
const rowsOf = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const lines = (input, ...flags) => byteplan(['decode', '-l', layout, '--framing', 'lines', ...flags], input);

describe('bad data', () => {
  test('--salvage writes each record without its bad fields, and reports each of those', async () => {
    const { out, err, code } = await lines(DIRTY, '--salvage');
    expect(rowsOf(out)).toEqual([
      { kind: 'D', custId: 1, amount: 10 },
      { kind: 'D', amount: 20 },
      { kind: 'H', custId: 3, amount: 30 },
      { kind: 'D' },
    ]);
    expect(err.match(/row\.\w+ at byte \d+/g)).toEqual([
      'row.custId at byte 8',
      'row.custId at byte 22',
      'row.amount at byte 24',
    ]);
    expect(err).toMatch(
      /4 records: 4 written, 0 rejected, 0 filtered, 0 skipped; 2 of those written had bad fields\n$/,
    );
    expect(code).toBe(1);
    expect((await lines(DIRTY, '--salvage', '--format', 'csv', '--fields', 'amount,kind')).out).toBe(
      'amount,kind\n10,D\n20,D\n30,H\n,D\n',
    );
  });

  test('--rejects has the records as they came, and --errors a line for each', async () => {
    const { out, code } = await lines(DIRTY, '--rejects', rejects, '--errors', errors);
    expect([rowsOf(out).length, code, textOf(rejects)]).toEqual([2, 1, 'Dxx20\r\nDyyzz\r\n']);
    expect(rowsOf(textOf(errors))[0]).toEqual({
      file: '-',
      record: 2,
      line: 2,
      offset: 8,
      path: 'custId',
      code: 'invalid-value',
      message: expect.stringMatching(/^row.custId at byte 8 .*78 78$/),
      bytes: '7878',
    });
  });

  test('where the chunks end changes no reject', async () => {
    async function* bytewise() {
      for (const byte of Buffer.from(`${DIRTY}END`)) yield Uint8Array.of(byte);
    }
    await lines(bytewise(), '--rejects', rejects, '--skip-last', '1');
    expect(textOf(rejects)).toBe('Dxx20\r\nDyyzz\r\n');
  });

  test('--redact covers --errors', async () => {
    await lines(DIRTY, '--salvage', '--errors', errors, '--redact');
    expect(rowsOf(textOf(errors))).toHaveLength(3);
    expect(textOf(errors)).not.toMatch(/78|xx|bytes/);
  });

  test('--errors alone stays strict, and has the error that ended the run', async () => {
    const { code, err } = await lines(DIRTY, '--errors', errors);
    expect([code, rowsOf(textOf(errors)).length]).toEqual([1, 1]);
    expect(err).toContain('stopped after 2 records: 1 written, 1 rejected');
  });

  test('--max-errors counts fields under --salvage, and one more leaves the files as they were', async () => {
    expect((await lines(DIRTY, '--max-errors', '2')).code).toBe(0);
    expect((await lines(DIRTY, '--max-errors', '3', '--salvage')).code).toBe(0);
    for (const name of ['output', 'rejects']) scratch.write(name, 'old');
    const { code, err } = await lines(DIRTY, '--max-errors', '2', '--salvage', '-o', output, '--rejects', rejects);
    expect([code, textOf(output), textOf(rejects)]).toEqual([1, 'old', 'old']);
    expect(err).toContain('more than 2 errors (--max-errors)');
  });

  test('where the next record cannot be found, the rest of the file is a reject', async () => {
    const input = hex('00090000 4430313130 00020000 aabbcc');
    const flags = ['decode', '-l', layout, '--framing', 'rdw', '--rejects', rejects];
    const { out, err } = await byteplan(flags, input);
    expect([rowsOf(out).length, toHex(readFileSync(rejects))]).toEqual([1, '00020000aabbcc']);
    expect(err).toContain('1 written, 1 rejected');
    expect((await byteplan([...flags, '--max-errors', '9'], input)).code).toBe(1);
  });

  test('under --resync the rejects are the noise', async () => {
    await byteplan(['decode', '-l', layout, '--resync', '--rejects', rejects], 'D0110??D0220');
    expect(textOf(rejects)).toBe('??');
  });

  test('a spanned record is rejected whole', async () => {
    const flags = ['decode', '-l', layout, '--rejects', rejects, '--framing'];
    await byteplan([...flags, 'rdw'], hex('00060100 4478 00070200 783130 00090000 4430313130'));
    expect(toHex(readFileSync(rejects))).toBe('00060100447800070200783130');
    await byteplan([...flags, 'bdw'], hex('000a0000 00060100 4478 000b0000 00070200 783130'));
    expect(toHex(readFileSync(rejects))).toBe('000d0000000900004478783130');
  });

  test.for([
    [['--rejects', layout], 'names the layout'],
    [['--errors', output, '-o', output], 'names the output'],
    [['--errors', rejects, '--rejects', rejects], 'names the file of --rejects'],
    [['--errors', '-'], 'names the output'],
    [['--salvage', '--resync'], 'noise'],
    [['--gunzip', '--part', '1/2'], 'needs the whole file'],
    [['--meta', 'line'], 'file,record,offset'],
    [['--where', 'kind == D'], 'put it in quotes'],
    [['--where', 'amout > 1'], 'did you mean amount?'],
    [['--where', 'amount >'], 'found the end'],
    [['--carry', 'cust'], 'there is no field'],
  ])('%j is refused', async ([flags, message]) => {
    expect(await lines(DIRTY, ...flags)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
  });
});

test.for([
  ['D 110', 'can be read with --lenient'],
  ['D011P', undefined],
  ['D011S', 'can be read with --signs fujitsu'],
  ['D  10', 'can be read with --absent spaces'],
  ['D 1  ', 'can be read with --lenient --absent spaces'],
  ['Dxx10', 'pass --salvage'],
])('the error for %j names the flag that would read it', async ([record, advice]) => {
  const { err } = await byteplan(['decode', '-l', layout], `D0110${record}D0110`);
  expect(err).toMatch(advice ?? /^$/);
});

test('the error for a trailer, or for gzip, names its flag', async () => {
  expect((await lines('D0110\nTOTAL')).err).toContain('pass --skip-last 1');
  expect((await byteplan(['decode', '-l', layout], 'D0110END')).err).toContain('pass --skip-last-bytes 3');
  expect((await lines(gzipSync('D0110\n'))).err).toContain('pass --gunzip');
});

describe('choosing and marking rows', () => {
  const CLEAN = 'HEAD\nD0110\nH0220\nD0330\nEND\n';
  const inner = ['--skip', '1', '--skip-last', '1'];

  test('--where, with the counts', async () => {
    const { out, err, code } = await lines(
      CLEAN,
      ...inner,
      '--where',
      "kind == 'D' && amount > 10",
      '--fields',
      'custId',
    );
    expect([out, err, code]).toEqual([
      '{"custId":3}\n',
      'byteplan: 5 records: 1 written, 0 rejected, 2 filtered, 2 skipped\n',
      0,
    ]);
  });

  test('--where takes the names of the JSON, with their hyphens', async () => {
    const { out } = await lines(CLEAN, ...inner, '--names', 'original', '--where', 'CUST-ID == 2');
    expect(out).toBe('{"KIND":"H","CUST-ID":2,"AMOUNT":20}\n');
  });

  test('a record whose bad field --where needs is rejected, not filtered', async () => {
    const { err } = await lines(DIRTY, '--salvage', '--where', 'amount >= 20', '--rejects', rejects);
    expect(err).toContain('2 written, 1 rejected, 1 filtered');
    expect(textOf(rejects)).toBe('Dyyzz\r\n');
  });

  test('several inputs make one output, and each counts and skips by itself', async () => {
    const files = [scratch.write('a.txt', 'HEAD\nD0110\nDxx10'), scratch.write('b.txt', 'HEAD\nDyy20\nD0220\n')];
    const { out, err } = await lines(
      '',
      ...files,
      '--skip',
      '1',
      '--meta',
      'file,record,offset',
      '--format',
      'csv',
      '--rejects',
      rejects,
    );
    expect(out).toBe(`kind,custId,amount,_file,_record,_offset\nD,1,10,${files[0]},2,5\nD,2,20,${files[1]},3,11\n`);
    expect(err).toContain(`${files[1]}: row.custId at byte 6`);
    expect(err).toContain('6 records: 2 written, 2 rejected, 0 filtered, 2 skipped');
    expect(textOf(rejects)).toBe('Dxx10\nDyy20\n');
    expect(await lines('', files[0], scratch.path('none'))).toMatchObject({ code: 2, out: '' });
  });

  test("--carry gives a child its parent's key, and never that of the parent before a bad one", async () => {
    const flags = ['--select', 'K:P=PARENT,CHILD', '--carry', 'parent.id', '--where', "k != 'P'", '--keep-going'];
    const { out } = await byteplan(['decode', '-l', family, ...flags], 'C05P01C06CxxC07PxxC08P02C09');
    expect(rowsOf(out).map((row) => [row.child.age, row['_parent.id']])).toEqual([
      [5, undefined],
      [6, 1],
      [7, 1],
      [8, undefined],
      [9, 2],
    ]);
  });

  test('--meta on a record of which nothing is left', async () => {
    const only = scratch.write('only.cpy', '01 R. 05 N PIC 9.');
    expect((await byteplan(['decode', '-l', only, '--salvage', '--meta', 'record'], 'x')).out).toBe(
      '{"_record":1}\n',
    );
  });
});

describe('--gunzip', () => {
  const zipped = gzipSync('D0110\n'.repeat(50_000));

  test('reads one member or several, and zeros behind them', async () => {
    const { out, code } = await lines(Buffer.concat([zipped, zipped, Buffer.alloc(9)]), '--gunzip');
    expect([out.split('\n').length, code]).toEqual([100_001, 0]);
  });

  test.for([
    ['cut short', zipped.subarray(0, -5)],
    ['damaged', Buffer.concat([zipped.subarray(0, -8), Buffer.alloc(8)])],
    ['other data follows', Buffer.concat([zipped, Buffer.from('\0\0more')])],
    ['no gzip file', Buffer.from('D0110\n')],
    ['empty', Buffer.alloc(0)],
  ])('a file that is "%s" fails, whatever the flags', async ([message, input]) => {
    const path = scratch.path('unzipped');
    const { code, err } = await lines(
      '',
      scratch.write('in.gz', input),
      '--gunzip',
      '--max-errors',
      '9',
      '-o',
      path,
    );
    expect([code, existsSync(path)]).toEqual([1, false]);
    expect(err).toContain(message);
  });
});
