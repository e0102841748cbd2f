import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import 'byteplan/charsets';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { hex, toHex } from '../support/helpers.js';
import { plainEnv, runTsc, scratchFolder } from '../support/processes.js';
import { block, documentOf } from '../xml/documents.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const classes = scratch.write(
  'rows.ts',
  `import { ConvertData, Iteration, bytes, rest, struct, text, u16 } from 'byteplan';
  export class Row {
    @ConvertData(2) id!: number;
    @ConvertData(4) name!: string;
  }
  export class Batch {
    @Iteration(1, () => Later) rows!: Later[];
  }
  class Later extends Row {}
  export const Raw = bytes(rest);
  export const Mixed = struct({ n: u16, day: text({ value: 2, format: 'dd' }, Date), name: text({ lengthField: 'size' }) });`,
);
const xml = scratch.write('layout.xml', documentOf(block('n', 'UInt') + block('text', 'String', 'sizeBlock="n"')));
const rows = ['--layout', classes, '--type', 'Row', '--framing', 'lines'];
const JSON_ROWS = '{"id":1,"name":"Al"}\n{"id":2,"name":"Bea"}\n';

afterEach(() => vi.useRealTimers());

describe('decode and encode', () => {
  test('a file or standard input becomes JSON Lines, and back', async () => {
    const file = scratch.write('rows.txt', 'title\r\n01Al\r\n02Bea\r\n');
    expect(await byteplan(['decode', file, ...rows, '--skip', '1'])).toMatchObject({
      code: 0,
      out: JSON_ROWS,
      err: '',
    });
    for (const input of [JSON_ROWS, Buffer.from(`\ufeff${JSON_ROWS.replaceAll('\n', '\r\n\r\n')}`, 'utf16le')]) {
      expect(await byteplan(['encode', ...rows, '--newline', 'crlf'], input)).toMatchObject({
        code: 0,
        out: '01Al  \r\n02Bea \r\n',
      });
    }
  });

  test('flags reach the layout', async () => {
    const flags = [
      '-l',
      classes,
      '-t',
      'Mixed',
      '--endian',
      'little',
      '--charset',
      'ibm037',
      '--time-zone',
      '+09:00',
      '--context',
      'size=1',
      '--context',
      '{"other":2}',
    ];
    const { out } = await byteplan(['decode', ...flags], hex('0100 f0f2 c1'));
    expect(out).toBe('{"n":1,"day":"1970-01-01T15:00:00.000Z","name":"A"}\n');
    expect(toHex((await byteplan(['encode', ...flags], out)).bytes)).toBe('0100f0f2c1');
  });

  test.for([
    ['rdw', '00050000ab'],
    ['prefix:u16.le', '0100ab'],
    ['prefix:text2:inclusive', '3033ab'],
    ['delimiter:;', 'ab3b'],
    ['delimiter:0x0d0a', 'ab0d0a'],
  ])('--framing $0', async ([framing, written]) => {
    expect((await byteplan(['decode', '-l', classes, '-t', 'Raw', '--framing', framing], hex(written))).out).toBe(
      '"ab"\n',
    );
  });

  test('layouts in XML and JavaScript, and classes that are declared later', async () => {
    expect((await byteplan(['decode', '-l', xml, '--allow-trailing'], '\x01a and more')).out).toBe(
      '{"n":1,"text":"a"}\n',
    );
    const module = scratch.write('one.mjs', "import { u8 } from 'byteplan'; export default u8;");
    const common = scratch.write('one.cjs', "module.exports = { Byte: require('byteplan').u8 };");
    for (const layout of [module, common])
      expect(await byteplan(['decode', '-l', layout], 'ab')).toMatchObject({ out: '97\n98\n', err: '' });
    expect((await byteplan(['decode', '-l', classes, '-t', 'Batch'], '01Al  ')).out).toBe(
      '{"rows":[{"id":1,"name":"Al"}]}\n',
    );
  });

  test('a TypeScript layout may use any kind of field, and import other files', async () => {
    const layout = scratch.write(
      'kinds.ts',
      `import { ByteProperty, ConvertData, Embeddable, Layout, u16, u8 } from 'byteplan';
      import { Row } from './rows.js';
      enum Side { Buy = 'B' }
      @Layout({ endian: 'little' })
      export default class Kinds {
        @ByteProperty(u8) #length = 0;
        @ByteProperty(u16) accessor level = 0;
        @ConvertData({ lengthField: '#length' }, Side) private readonly 'the side'!: Side;
        @Embeddable row!: Row;
        @Embeddable(() => Later) later?: Later;
      }
      class Later {
        @ConvertData(1) declare last: string;
      }`,
    );
    expect(await byteplan(['decode', '-l', layout], '\x01\x05\x00B01Al  z')).toMatchObject({
      err: '',
      out: '{"#length":1,"level":5,"the side":"B","row":{"id":1,"name":"Al"},"later":{"last":"z"}}\n',
    });
  });

  test('--java-results chooses between two readings of an XML block', async () => {
    const dated = documentOf(block('v', 'DateTimeString', 'size="2"', { format: 'SS' }));
    const args = ['decode', '-l', scratch.write('dated.xml', dated)];
    const reading = (ms) => `{"v":"1970-01-01T00:00:00.${ms}Z"}\n`;
    expect(await byteplan([...args, '--java-results'], '12')).toMatchObject({ out: reading('012'), err: '' });
    expect(await byteplan([...args, '--no-java-results'], '12')).toMatchObject({ out: reading('120'), err: '' });
    const err = expect.stringMatching(/warning: .* pass --java-results .* --no-java-results /);
    expect(await byteplan(args, '12')).toMatchObject({ code: 0, out: reading('120'), err });
  });

  test('bad data exits with 1, after the good records', async () => {
    const input = '01Al\nxxNo\n02Bea\n';
    expect(await byteplan(['decode', ...rows], input)).toMatchObject({
      code: 1,
      out: '{"id":1,"name":"Al"}\n',
      err: expect.stringContaining('Row.id at byte 5 (record 2, line 2)'),
    });
    expect(await byteplan(['decode', ...rows, '--keep-going'], input)).toMatchObject({
      code: 1,
      out: JSON_ROWS,
      err: expect.stringContaining('1 bad record left out'),
    });
    expect((await byteplan(['decode', ...rows], 'title\n')).err).toContain('pass over it with --skip');

    const { code, out, err } = await byteplan(
      ['encode', ...rows, '--keep-going'],
      `{\n\n{"id":"x"}\n{"id":100,"name":""}\n${JSON_ROWS}`,
    );
    expect([code, out, err.match(/line \d\)/g)]).toEqual([
      1,
      '01Al  \n02Bea \n',
      ['line 1)', 'line 3)', 'line 4)'],
    ]);
  });

  test('a failed run leaves an existing output as it was, and nothing beside it', async () => {
    const output = scratch.write('out.jsonl', 'old');
    expect((await byteplan(['decode', ...rows, '-o', output], '01Al\nxx\n')).code).toBe(1);
    expect([
      readFileSync(output, 'utf8'),
      readdirSync(scratch.folder).filter((name) => name.startsWith('out.')),
    ]).toEqual(['old', ['out.jsonl']]);
    expect(await byteplan(['decode', ...rows, '-o', output], '01Al\n02Bea')).toMatchObject({ code: 0, out: '' });
    expect(readFileSync(output, 'utf8')).toBe(JSON_ROWS);
  });

  test('a long run shows progress on a terminal only', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    async function* slow() {
      for (const line of ['01Al\n', '02Bea\n']) yield (vi.advanceTimersByTime(1000), Buffer.from(line));
    }
    expect((await byteplan(['decode', ...rows], slow(), { tty: { stderr: true } })).err).toContain('0.0 MB');
    expect((await byteplan(['decode', ...rows], slow())).err).toBe('');
  });
});

describe('explain, layout and types', () => {
  test('explain shows one record, in colour on a terminal unless NO_COLOR is set', async () => {
    const args = ['explain', ...rows, '--skip', '1'];
    expect(await byteplan(args, '01Al\n02Bea\n')).toMatchObject({
      code: 0,
      out: expect.stringMatching(/2 +42 65 61 +name .* "Bea"\n$/),
    });
    expect(await byteplan(args, '01Al\nxx\n', { tty: { stdout: true } })).toMatchObject({
      code: 1,
      out: expect.stringContaining('\x1b[31m'),
    });
    expect(
      (await byteplan(args, '01Al\nxx\n', { tty: { stdout: true }, env: { NO_COLOR: '1' } })).out,
    ).not.toContain('\x1b');
    expect((await byteplan(['explain', '-l', xml, '--html'], '\x01a')).out).toMatch(/^<!doctype html>/);
  });

  test('explain takes the first of several records, and --skip chooses another', async () => {
    const args = ['explain', '-l', classes, '-t', 'Row'];
    const showing = (value) => ({ code: 0, err: '', out: expect.stringMatching(`"${value}"\n$`) });
    expect(await byteplan(args, '01Al  02Bea xxBad ')).toMatchObject(showing('Al'));
    expect(await byteplan([...args, '--skip', '1'], '01Al  02Bea ')).toMatchObject(showing('Bea'));
    expect(await byteplan([...args, '--skip', '0'], '01Al  02')).toMatchObject(showing('Al'));
    expect(await byteplan(['explain', '-l', xml], '\x01a\x02bc')).toMatchObject(showing('a'));
  });

  test('explain still reports bytes that are no further records', async () => {
    const leftOver = { code: 1, err: expect.stringContaining('left over') };
    expect(await byteplan(['explain', '-l', classes, '-t', 'Row'], '01Al  02')).toMatchObject(leftOver);
    expect(await byteplan(['explain', '-l', xml], '\x01a\x05bc')).toMatchObject(leftOver);
  });

  test('layout prints the table', async () => {
    expect((await byteplan(['layout', classes, '-t', 'Row'])).out).toBe(
      'offset  size  field  kind\n     0  2     id     text(Number)\n     2  4     name   text(String)\n\n6 bytes in all.\n',
    );
  });

  test('types gives interfaces that compile', { tags: 'process' }, async () => {
    const body = `<BlockSeq name="g" optionBlock="k" optionValue="1">${block('a b', 'Long')}</BlockSeq>
      <BlockSeqList name="list" className="x.Outer$Date">${block('at', 'DateTimeString', '', { nullable: true })}${block('own', 'Mine')}</BlockSeqList>`;
    const { out } = await byteplan(['types', '--layout', scratch.write('types.xml', documentOf(body))]);
    expect(out.replace(/\s+/g, ' ')).toBe(
      'export interface M { "a b"?: bigint; list: Date2[]; } export interface Date2 { at: Date | null; own: unknown; } export interface Messages { M: M; } ',
    );
    expect(runTsc([scratch.write('types.ts', out), '--noEmit'])).toBe('');
  });
});

test.for([
  [[], 'Usage:'],
  [['decode'], '--layout'],
  [['decode', ...rows, '--nope'], 'unknown option'],
  [['decode', ...rows, '--output', '--keep-going'], '--output needs a value, but --keep-going follows'],
  [['decode', '-l', '-t', 'Row'], '-l needs a value, but -t follows'],
  [['decode', ...rows, '--framing', 'csv'], 'Give none, lines'],
  [['decode', ...rows, '--skip', 'x'], 'whole number'],
  [['decode', ...rows, '--pack', '3'], 'Give one of'],
  [['decode', ...rows, '--context', '[]'], 'name=value'],
  [['decode', ...rows, '--charset', 'klingon'], 'unknown charset'],
  [['decode', 'missing.txt', ...rows], 'cannot read missing.txt: no such file'],
  [['decode', scratch.folder, ...rows], 'cannot read'],
  [['decode', ...rows, '-o', scratch.path('no/folder')], 'cannot write'],
  [['decode', '-l', classes], 'give --type with one of: Batch, Mixed, Raw, Row'],
  [['decode', '-l', classes, '-t', 'Mixed'], 'pass it in --context'],
  [['decode', '-l', 'missing.ts'], 'cannot read the layout'],
  [['decode', '-l', 'layout.json'], 'must be an .xml'],
  [['decode', '-l', scratch.write('broken.ts', 'export const = ;')], 'cannot load the layout'],
  [['decode', '-l', scratch.write('empty.ts', 'export const n = 1;')], 'exports no codec'],
  [['explain', ...rows, '--skip', '5'], 'no record 6'],
  [['layout'], 'give one layout file'],
  [['decode', ...rows, '--java-results'], 'is for an .xml layout'],
  [['types', classes], 'needs an .xml'],
  [['types', xml, '-t', 'N'], 'has no message "N"'],
])('a bad call exits with 2 and says: $1', async ([args, message]) => {
  const { code, err } = await byteplan(args);
  expect([code, err]).toEqual([2, expect.stringContaining(message)]);
  expect(err).not.toMatch(/\n\s+at /);
});

test.for(['decode', 'encode', 'edit', 'guess', 'explain', 'layout', 'import', 'generate'])(
  'the help of %s has each flag under its job',
  async (command) => {
    const { out } = await byteplan([command, '--help']);
    expect(out).not.toContain('Options:');
    expect(out).toMatch(
      /\nThe layout:\n +-l, --layout[^]*\nHow fields are stored:\n +--charset[^]*\nFor a copybook:/,
    );
  },
);

describe('as a process', () => {
  test('--version and --help', { tags: 'process' }, () => {
    const output = (flag) =>
      spawnSync(process.execPath, ['dist/esm/cli.js', flag], { encoding: 'utf8', env: plainEnv });
    expect(output('--version')).toMatchObject({
      status: 0,
      stdout: `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
    });
    expect(output('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  });

  test('a closed pipe is quiet', { tags: 'process' }, async () => {
    const child = spawn(
      process.execPath,
      ['dist/esm/cli.js', 'decode', scratch.write('many.txt', '01Al\n'.repeat(300_000)), ...rows],
      { env: plainEnv },
    );
    const errors = child.stderr.toArray();
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], await errors]).toEqual([0, []]);
  });
});
