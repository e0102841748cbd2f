import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'row.cpy',
  `01 ROW. 05 ID PIC 9(4). 05 NAME PIC X(8). 05 AMOUNT PIC S9(4)V99. 05 SHOWN PIC ZZ9.99.`,
);
const table = scratch.write(
  'table.cpy',
  '01 R. 05 N PIC 9. 05 T PIC 9(3) OCCURS 0 TO 4 DEPENDING ON N. 05 NAME PIC X(5).',
);
const NAMES = ['ADA', 'Grace', 'Linus', 'Margaret'];
const many = (make) => Array.from({ length: 60 }, (_, i) => `${JSON.stringify(make(i))}\n`).join('');
const rows = many((i) => ({ id: i, name: NAMES[i % 4], amount: (i % 3 ? 1 : -1) * (i + 1.25), shown: i + 0.5 }));
const written = async (flags, copybook = layout, json = rows) =>
  (await byteplan(['encode', '-l', copybook, ...flags], json)).bytes;
const guess = (input, copybook = layout, ...flags) => byteplan(['guess', '-l', copybook, ...flags], input);
const firstLine = ({ out }) => out.split('\n')[0];

test.for([
  '--charset utf-8',
  '--charset ibm037 --framing bdw',
  '--charset utf-8 --framing lines',
  '--charset utf-8 --framing prefix:u16.le',
  '--charset ibm037 --record-size 80',
  '--charset utf-8 --framing rdw --signs fujitsu',
  '--charset utf-8 --framing lines --signs ascii',
])('a file written with %s', async (flags) => {
  expect(firstLine(await guess(await written(flags.split(' '))))).toBe(flags);
});

test('a decimal comma, and tables that keep their room', async () => {
  const german = scratch.write('german.cpy', '01 R. 05 NAME PIC X(8). 05 SHOWN PIC ZZ9,99.');
  const json = many((i) => ({ name: NAMES[i % 4], shown: i + 0.5 }));
  const bytes = await written(['--decimal-comma'], german, json);
  expect((await guess(bytes, german)).out).toContain('--decimal-comma');
  const tables = many((i) => ({ t: Array(i % 5).fill(i), name: NAMES[i % 3] }));
  expect(firstLine(await guess(await written(['--fixed-tables'], table, tables), table))).toBe(
    '--charset utf-8 --fixed-tables',
  );
});

test('the byte order that gives small numbers', async () => {
  const module = scratch.write(
    'm.mjs',
    "import { struct, u16, u32 } from 'byteplan';\nexport default struct({ a: u16, b: u32 });",
  );
  const bytes = await written(
    ['--endian', 'little'],
    module,
    many((i) => ({ a: i, b: 1000 + i })),
  );
  expect(firstLine(await guess(bytes, module))).toBe('--charset utf-8 --endian little');
});

test('gzip, a header, and flags that are given', async () => {
  const file = gzipSync(Buffer.concat([Buffer.from('TITLE\n'), await written(['--framing', 'lines'])]));
  const found = await guess(file, layout, '--skip', '1', '--charset', 'latin1', '--absent', 'N A');
  expect(firstLine(found)).toBe("--skip 1 --charset latin1 --absent 'N A' --gunzip --framing lines");
  expect((await guess(file)).out).toContain('If it is a header, add --skip 1');
});

test('it says when two answers fit equally', async () => {
  const bytes = await written(['--charset', 'ibm037'], layout, rows.replaceAll('ADA', '[1]'));
  expect((await guess(bytes)).out).toMatch(/fit equally well, but give other values.*\n(.*\n)*  --charset ibm1047/);
});

test('where nothing fits, it says how far the best came', async () => {
  const noise = Uint8Array.from({ length: 5000 }, (_, i) => (i * i * 31 + i) % 251);
  expect(await guess(noise)).toMatchObject({
    code: 1,
    out: '',
    err: expect.stringContaining('The best came this far'),
  });
  expect(await guess('')).toMatchObject({ code: 1, err: expect.stringContaining('empty') });
});

test('it reads a bounded start of the input', async () => {
  const bytes = await written([]);
  let given = 0;
  async function* endless() {
    for (;;) yield ((given += bytes.length), bytes);
  }
  expect(firstLine(await guess(endless()))).toBe('--charset utf-8');
  expect(given).toBeLessThan(400_000);
});

test('a dirty file fits, but not the layout of another', async () => {
  const bytes = await written([]);
  for (let at = 0; at < bytes.length; at += 48) bytes[at] = 0x78;
  expect(firstLine(await guess(bytes))).toBe('--charset utf-8 --salvage');
  const other = scratch.write('other.cpy', '01 R. 05 A PIC X(9). 05 B PIC 9(5). 05 C PIC X(9).');
  expect((await guess(bytes, other)).code).toBe(1);
});
