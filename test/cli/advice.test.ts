// What the command says to someone whose call or file is nearly right.
import { describe, expect, test } from 'vitest';
import { hex } from '../support/helpers.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'rows.ts',
  `import { array, constant, struct, switchOn, text, u16, u8 } from 'byteplan';
  export const Row = struct({ id: text(3, Number), name: text(4), note: text({ value: 2, optional: true }) });
  export const Nested = struct({ rows: array(Row, 1) });
  export const Binary = struct({ magic: constant(7, u8), n: u16 });
  export const Tagged = struct({ kind: u8, body: switchOn('kind', { 1: u16 }) });`,
);
const run = (command, input, ...flags) => byteplan([command, '-l', layout, '-t', 'Row', ...flags], input);

describe('a flag that is missing is named', () => {
  test.for([
    ['001Al    \n002Bea   \n', '--framing lines'],
    ['001Al\r\n002Bea\r\n', '--framing lines'],
    [hex('f0f0f1 c1934040 4040'), '--charset ibm037'],
  ])('%j', async ([input, flag]) => {
    for (const [command, ...flags] of [['decode'], ['decode', '--keep-going'], ['explain']])
      expect((await run(command, input, ...flags)).err.split(flag)).toHaveLength(2);
  });

  test('but not where the data shows nothing of it', async () => {
    const errors = [
      await run('decode', '00xAl    '),
      await run('decode', '00xAl    \n', '--framing', 'lines'),
      await run('decode', hex('303078 b1e8c0cc 2020')),
      await run('decode', hex('08000a 0a0a0a'), '-t', 'Binary'),
    ];
    for (const { code, err } of errors)
      expect([code, err]).toEqual([1, expect.not.stringMatching(/--framing|EBCDIC/)]);
  });
});

describe('JSON that is nearly right', () => {
  test('in another charset', async () => {
    for (const flags of [[], ['--charset', 'windows-1252'], ['--keep-going']]) {
      const { code, err } = await run('encode', Buffer.from('{"id":1,"name":"Zoë"}\n', 'latin1'), ...flags);
      expect([code, err]).toEqual([
        1,
        expect.stringContaining('line 1): the JSON is not UTF-8 text; save it as UTF-8'),
      ]);
      expect(err).not.toContain('--charset');
    }
    expect((await run('encode', Buffer.from('{"id":1}\n', 'utf16le'))).err).toContain('save it as UTF-8');
  });

  const row = { id: 1, name: 'Al' };
  test.for([
    [[row], 2],
    [[row], 0],
    [row, 2],
  ])('%j, indented by %i', async ([value, indent]) => {
    const { code, out, err } = await run('encode', JSON.stringify(value, null, indent));
    expect([code, out, err]).toEqual([1, '', expect.stringContaining('give each record on a line of its own')]);
  });

  test('with a key that is nearly that of a field', async () => {
    const line = (key) => `{"rows":[{"id":1,"name":"Al","${key}":"x"}]}\n`;
    expect(await run('encode', line('Note').repeat(2) + line('comment'), '-t', 'Nested')).toMatchObject({
      code: 0,
      out: '001Al    '.repeat(3),
      err: 'byteplan: warning: the key "Note" is no field, so it is ignored; did you mean note?\n',
    });
  });
});

test("the page has the export's and the files' names, and the kind of a choice's case", async () => {
  const args = ['explain', scratch.write('message.bin', hex('01 0002')), '-l', layout, '-t', 'Tagged'];
  expect((await byteplan([...args, '--html'])).out).toContain(
    '<title>Tagged of rows.ts on message.bin · byteplan</title>',
  );
  expect((await byteplan(args)).out).toMatch(/body +u16 +2/);
});
