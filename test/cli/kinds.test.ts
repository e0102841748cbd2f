// Files with several kinds of record, and what the command says where a flag is missing.
import { describe, expect, test } from 'vitest';
import { hex } from '../support/helpers.js';
import { importedModules } from '../support/imported.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'kinds.cpy',
  '01 H. 05 K PIC X. 05 YEAR PIC 9(6).\n01 D. 05 K PIC X. 05 AMT PIC 99V99.',
);
const SELECT = ['--select', 'K:H=H,D=D'];
const decode = (input, ...flags) => byteplan(['decode', '-l', layout, ...flags], input);
const DETAIL = '{"k":"D","amt":1.5}\n';

describe('--select with --type', () => {
  test.for([
    ['H202412\nD0150\nH202501\nD0150  \n', '--framing', 'lines'],
    ['H202412D0150  H202501D0150\0\0'],
    ['H202412D0150H202501D0150', '--variable-length'],
    ['D0150  H202412D0150  H202501', '--record-size', '7'],
    ['\0\x0b\0\0H202412\0\x09\0\0D0150\0\x0b\0\0H202501\0\x0b\0\0D0150  ', '--framing', 'rdw'],
  ])('passes over the other kinds: %j', async ([input, ...flags]) => {
    const err = 'byteplan: passed over 2 records of other kinds\n';
    expect(await decode(input, ...SELECT, '-t', 'D', ...flags)).toMatchObject({
      code: 0,
      out: DETAIL.repeat(2),
      err,
    });
    expect(await decode(input, ...SELECT, '-t', 'D', '--format', 'csv', '--fields', 'amt', ...flags)).toMatchObject(
      { out: 'amt\n1.5\n1.5\n', err },
    );
  });

  test('keeps nothing of a bad record that stands before one of another kind', async () => {
    const flags = [...SELECT, '-t', 'D', '--framing', 'lines', '--keep-going'];
    expect(await decode('D0150\nD01x0\nH202412\nD0150\n', ...flags)).toMatchObject({
      code: 1,
      out: DETAIL.repeat(2),
    });
    const rdw = '\0\x09\0\0D01x0\0\x0b\0\0H202412\0\x09\0\0D0150';
    expect(await decode(rdw, ...flags.with(5, 'rdw'))).toMatchObject({ code: 1, out: DETAIL });
  });

  test('reads what encode writes under the same flags', async () => {
    const { out } = await byteplan(['encode', '-l', layout, ...SELECT, '-t', 'D'], DETAIL.repeat(3));
    expect(out).toBe('D0150'.repeat(3));
    expect(await decode(out, ...SELECT, '-t', 'D')).toMatchObject({ code: 0, out: DETAIL.repeat(3), err: '' });
  });

  test('refuses a kind that has no case, and explains no other kind as this one', async () => {
    expect(await decode('X0150', ...SELECT, '-t', 'D')).toMatchObject({
      code: 1,
      err: expect.stringContaining('d.k at byte 0'),
    });
    const { code, err } = await byteplan(['explain', '-l', layout, ...SELECT, '-t', 'D'], 'H202412');
    expect([code, err]).toEqual([2, expect.stringContaining('record 1 is of another kind')]);
  });
});

test.for(['H2024x2', 'Habcdef', 'X202412'])('a first line %j with one bad field is no title', async (line) => {
  expect((await decode(`${line}\nD0150\n`, ...SELECT, '--framing', 'lines')).err).not.toContain('--skip');
  expect((await decode('KIND AMOUNT\nD0150\n', ...SELECT, '--framing', 'lines')).err).toContain('--skip');
});

test('a record that is shorter than the longest kind', async () => {
  const { err } = await decode('\0\x09\0\0D0150', ...SELECT, '--framing', 'rdw');
  expect(err).toMatch(/shares 7 bytes with other fields, but 5 remain[^]*pass --variable-length/);
  const longer = await decode('D0150  x\n', ...SELECT, '--framing', 'lines', '--variable-length');
  expect(longer.err).toContain('drop --variable-length');
  expect(longer.err).not.toContain('padding(rest)');
});

test.for([
  ['00090000 4430313530', [], '--framing rdw'],
  ['00090000 4430313530', ['--framing', 'bdw'], '--framing rdw'],
  ['00000900 4430313530', ['--framing', 'rdw'], '--framing rdw:le'],
  ['00050000 4430313530', ['--framing', 'rdw'], '--framing rdw:exclusive'],
  ['00090000 4430313530', ['--framing', 'rdw:le'], '--framing rdw'],
  ['000d0000 00090000 4430313530', ['--framing', 'rdw'], '--framing bdw'],
  ['c4f0f1f5f0', [], '--charset ibm037'],
  ['4430313530', ['--charset', 'ibm037'], 'drop --charset'],
])('%s under %j names %s, which reads it', async ([data, flags, advice]) => {
  const bytes = hex(data.repeat(3));
  expect((await decode(bytes, '-t', 'D', ...flags)).err).toMatch(new RegExp(`${advice}[,\n]`));
  const advised = advice.startsWith('drop') ? [] : advice.split(' ');
  expect((await decode(bytes, '-t', 'D', ...advised)).out).toBe(DETAIL.repeat(3));
});

test('EBCDIC that is all letters is named too', async () => {
  expect((await decode(hex('e2d4c9e3c8 d1d6d5c5e2'), '-t', 'D')).err).toContain('--charset ibm037');
});

test('names that JavaScript has a use for are imported as a module that loads', { tags: 'process' }, async () => {
  const files = [
    scratch.write(
      'names.cpy',
      "01 R. 05 CONSTRUCTOR PIC X. 05 G. 10 PROTOTYPE PIC X. 88 CONSTRUCTOR VALUE 'b'. 05 FILLER OCCURS 2. 10 FILLER PIC X VALUE '-'.",
    ),
    scratch.write(
      'names.h',
      'struct constructor { char constructor, __proto__; }; struct __proto__ { struct constructor toString; char prototype[2]; };',
    ),
  ];
  await importedModules(
    scratch,
    files.map((file) => [file]),
  );
  for (const [i, type] of ['R', '__proto__'].entries()) {
    const [loaded, imported] = [files[i], scratch.path(`imported-${i}.ts`)];
    const { out, code } = await byteplan(['decode', '-l', loaded, '-t', type], 'ab--');
    expect([code, out]).toEqual([0, expect.stringContaining('"constructor":')]);
    expect(await byteplan(['decode', '-l', imported, '-t', type], 'ab--')).toMatchObject({ out, err: '' });
    expect((await byteplan(['encode', '-l', imported, '-t', type], out)).out).toBe('ab--');
  }
});
