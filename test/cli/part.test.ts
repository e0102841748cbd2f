import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'layout.ts',
  `import { rest, string, struct, text } from 'byteplan';
  export default struct({ id: text(2, Number), name: text(3) });
  export const Varying = string(rest);`,
);
const LINES = ['01Ann', '02Bo ', '03C  ', '04Dee', '05Eve', '06Flo', '07Gus'];
const JSON_LINES = LINES.map((line, i) => `{"id":${i + 1},"name":"${line.slice(2).trim()}"}\n`).join('');
const LINED = ['--framing', 'lines'];

let files = 0;
const fileOf = (content) => scratch.write(`input-${files++}`, content);
const partsOf = async (count, args) => {
  const results = [];
  for (let k = 1; k <= count; k++) results.push(await byteplan([...args, '-l', layout, '--part', `${k}/${count}`]));
  return results;
};
const joined = (results) => results.map(({ out, err }) => out + err).join('');

describe('the parts joined are the whole', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const ebcdic = (text) => Buffer.from(Array.from(text, (char) => (char === '\n' ? 0x15 : 0xf0 + Number(char))));
  test.for([
    ['LF', `${LINES.join('\n')}\n`, LINED],
    ['CRLF, with no last one', LINES.join('\r\n'), LINED],
    [
      'CR, trimmed, with empty lines and an end mark',
      `\r${LINES.map((line) => line.trim()).join('\r\r')}\r\x1a`,
      LINED,
    ],
    ['a byte-order mark on each line', LINES.map((line) => `\ufeff${line}\n`).join(''), LINED],
    ['a long title', `${'A title. '.repeat(20)}\nand more\n${LINES.join('\n')}`, [...LINED, '--skip', '2']],
    ['a header', `a\nb${LINES.join('\n')}`, [...LINED, '--skip-bytes', '3']],
    ['lines without line ends', `${LINES.join('')}\n`, LINED],
    ['UTF-16', utf16(LINES.join('\r\n')), [...LINED, '--charset', 'utf-16le', '--width-unit', 'chars']],
    ['fixed records', LINES.join(''), []],
    [
      'fixed records after a header and a title',
      `headTITLE${LINES.join('')}`,
      ['--skip-bytes', '4', '--skip', '1'],
    ],
    ['--record-size', LINES.map((line) => `${line}..`).join(''), ['--record-size', '7']],
  ])('$0', async ([, content, flags]) => {
    const args = ['decode', fileOf(content), ...flags];
    for (const count of [1, 2, 3, 11]) expect(joined(await partsOf(count, args))).toBe(JSON_LINES);
  });

  test('EBCDIC lines, and runs of records that were joined', async () => {
    const lines = await partsOf(3, [
      'decode',
      fileOf(ebcdic('1\n22\n333\n4\n')),
      ...LINED,
      '--charset',
      'ibm037',
      '-t',
      'Varying',
    ]);
    expect(joined(lines)).toBe('"1"\n"22"\n"333"\n"4"\n');
    const runs = `${LINES.join('').repeat(40)}\r\n`.repeat(3);
    expect(joined(await partsOf(7, ['decode', fileOf(runs), ...LINED]))).toBe(JSON_LINES.repeat(120));
  });

  test('each part has its share, and only the first has the header of CSV', async () => {
    const parts = await partsOf(3, [
      'decode',
      fileOf(LINES.slice(0, 6).join('')),
      '--format',
      'csv',
      '--fields',
      'id',
    ]);
    expect(parts.map(({ out }) => out)).toEqual(['id\n1\n2\n', '3\n4\n', '5\n6\n']);
    expect(joined(await partsOf(2, ['decode', fileOf(''), ...LINED, '--format', 'csv']))).toBe('id,name\n');
  });

  test('of JSON Lines to encode', async () => {
    for (const content of [JSON_LINES, utf16(JSON_LINES)])
      expect(joined(await partsOf(4, ['encode', fileOf(content), ...LINED]))).toBe(`${LINES.join('\n')}\n`);
  });
});

test('an error has its place in the whole file', async () => {
  const bad = LINES.with(5, 'xxFlo');
  const [, lines] = await partsOf(2, ['decode', fileOf(`\n${bad.join('\r\n')}`), ...LINED]);
  expect(lines).toMatchObject({ code: 1, err: expect.stringContaining('id at byte 36 (line 7): expected digits') });
  const [good, fixed] = await partsOf(2, ['decode', fileOf(bad.join(''))]);
  expect([good.code, fixed.err]).toEqual([0, expect.stringContaining('id at byte 25 (record 6)')]);
  const [, cut] = await partsOf(2, ['decode', fileOf(`${LINES.join('')}08`)]);
  expect(cut.err).toContain('(record 8): needs 3 bytes, but 0 remain; the data has 37 bytes');
  const [, json] = await partsOf(2, ['encode', fileOf(JSON_LINES.replace('"Flo"', '5'))]);
  expect(json.err).toContain('name (line 6): expected a string');
});

test.for([
  [['decode', '--part', '1/2'], 'needs a file'],
  [['decode', '/dev/null', '--part', '1/2'], 'needs a plain file'],
  [['decode', 'FILE', '--part', '0/2'], 'K is from 1 to N'],
  [['decode', 'FILE', '--part', '3/2'], 'K is from 1 to N'],
  [
    ['decode', 'FILE', '--part', '1/2', '-t', 'Varying'],
    'needs --framing lines, lengths such as rdw, or records of one size',
  ],
  [['decode', 'FILE', '--part', '1/2', '--framing', 'slip'], 'needs --framing lines, lengths such as rdw'],
  [['decode', 'FILE', '--part', '1/2', '--resync'], 'cannot go with --resync'],
  [['encode', 'FILE', '--part', '1/2', '--framing', 'bdw'], 'cannot write blocks'],
])('$0 is refused', async ([args, message]) => {
  const result = await byteplan([...args.map((arg) => (arg === 'FILE' ? fileOf('01Ann') : arg)), '-l', layout]);
  expect(result).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
});
