import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hex, toHex } from '../support/helpers.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
let count = 0;
const moduleOf = (source) =>
  scratch.write(
    `layout-${count++}.ts`,
    `import { ConvertData, array, bytes, checksum, constant, f64, i64, matching, oneOf, packed, rest, string, struct, sum8, switchOn, text, u8, u64 } from 'byteplan';
     import { json } from 'byteplan/json';
     import { Transform } from 'class-transformer';
     ${source}`,
  );
const layoutOf = (codec) => moduleOf(`export default ${codec};`);

describe('numbers in JSON', () => {
  const encodeAs = (codec, number, more = '') =>
    byteplan(['encode', '-l', layoutOf(`struct({ n: ${codec} })`)], `{"n":${number}${more}}\n`);

  test.for([
    ['text(17, Number)', '90071992547409.93'],
    ['text({ value: 16, scale: 2 }, Number)', '90071992547409.91'],
    ['text(17, Number)', '9007199254740993'],
    ['f64', '1e400'],
    ['f64', '9007199254740993'],
    ['f64.map(Number, Number)', '-1e400'],
    ['json(u8)', '[1e400]'],
    ['json(u8)', '{"a":90071992547409.93}'],
    ['u64', '12345678901234567.5'],
    ['text({ value: 8, scale: 2 }, String)', '1e999999999'],
  ])('%s refuses %s', async ([codec, number]) => {
    expect(await encodeAs(codec, number)).toMatchObject({
      code: 1,
      out: '',
      err: expect.stringMatching(/^byteplan: n \(record 1, line 1\)/),
    });
  });

  test.for([
    ['text({ value: 18, scale: 2 }, String)', '19.9', '000000000000001990'],
    ['text({ value: 18, scale: 2 }, String)', '1234567890123456.78', '123456789012345678'],
    ['text({ value: 18, scale: 2 }, String)', '1.5e3', '000000000000150000'],
    ['text(20, BigInt)', '12345678901234567891', '12345678901234567891'],
    ['text({ value: 4, scale: 2 }, Number)', '0.30000000000000004', '0030'],
    ['text({ value: 4, scale: 2 }, Number)', '9.949999999999999', '0995'],
    ['text(4, Number)', '9.9499999999999993', '9.95'],
  ])('%s writes %s', async ([codec, number, written]) => {
    expect(await encodeAs(codec, number)).toMatchObject({ code: 0, out: written });
  });

  test('a float takes the nearest value', async () => {
    expect((await encodeAs('f64', '3.14159265358979323846264338327950288')).bytes.readDoubleBE()).toBe(Math.PI);
  });

  test('two amounts that are one double stay two', async () => {
    const { out } = await encodeAs(
      'array(text({ value: 19, scale: 2 }, String), 2)',
      '[12345678901234567.01,12345678901234567.02]',
    );
    expect(out).toBe('12345678901234567011234567890123456702');
  });

  test('one under an unknown key, or in a string, is no matter', async () => {
    expect(toHex((await encodeAs('u8', '7', ',"x":[123456789012345678901,1e400],"y":"\\"1e400"')).bytes)).toBe(
      '07',
    );
  });

  test('a @Transform gets a number, and none that has lost a digit', async () => {
    const layout = moduleOf(
      `export class Row { @ConvertData(6) @Transform(({ value }) => typeof value) n: string; }`,
    );
    expect((await byteplan(['encode', '-l', layout], '{"n":0.10000000000000001,"x":1e400}')).out).toBe('number');
    expect((await byteplan(['encode', '-l', layout], '{"n":9007199254740993}')).code).toBe(1);
  });
});

test('--fields under --resync checks the whole record', async () => {
  const layout = layoutOf('struct({ sync: constant([0xaa]), v: u8, sum: checksum(u8, sum8) })');
  const { out } = await byteplan(
    ['decode', '-l', layout, '--fields', 'v', '--resync'],
    hex('aa01ab 555555 aa02ac'),
  );
  expect(out).toBe('{"v":1}\n{"v":2}\n');
});

describe('the parts give what the whole does', () => {
  async function expectAsWhole(args, content, expected) {
    const file = scratch.write(`input-${count++}`, content);
    const whole = await byteplan([...args, file]);
    expect(whole.bytes.toString('latin1')).toBe(expected);
    for (const parts of [1, 2, 5]) {
      const runs = [];
      for (let k = 1; k <= parts; k++) runs.push(await byteplan([...args, file, '--part', `${k}/${parts}`]));
      expect(Buffer.concat(runs.map(({ bytes }) => bytes))).toEqual(whole.bytes);
      expect(Math.max(...runs.map(({ code }) => code))).toBe(whole.code);
    }
  }

  test('where a skipped line is too long', () =>
    expectAsWhole(
      [
        'decode',
        '-l',
        layoutOf('string(rest)'),
        '--framing',
        'lines',
        '--skip',
        '2',
        '--keep-going',
        '--max-record-bytes',
        '8',
      ],
      'a title that is too long\nnames\na\nb\n',
      '"a"\n"b"\n',
    ));

  test('for records that run to the end', () =>
    expectAsWhole(
      ['encode', '-l', layoutOf('string(rest)'), '--keep-going'],
      '"first"\n' + '"later"\n'.repeat(500),
      'first',
    ));

  test('for a record that the one before it would take', () =>
    expectAsWhole(
      ['encode', '-l', layoutOf('struct({ id: u8, more: array(constant([1]), matching) })'), '--keep-going'],
      [2, 1, 1, 1, 3].map((id) => `{"id":${id},"more":[]}\n`).join(''),
      '\x02\x03',
    ));

  test('where a later part starts with ff fe', () =>
    expectAsWhole(
      ['encode', '-l', layoutOf('bytes(2)'), '--framing', 'lines'],
      '"4142"\n"fffe"\n"fffe"\n',
      'AB\n\xff\xfe\n\xff\xfe\n',
    ));
});

test.for([
  "let held; Object.defineProperty(this, 'name', { enumerable: true, get: () => held, set: (v) => { held = v.toUpperCase(); } });",
  'return new Proxy(this, { set: (target, key, v) => Reflect.set(target, key, v.toUpperCase()) });',
])('every record goes through what a constructor sets up: %#', async (body) => {
  const layout = moduleOf(`export class Row { @ConvertData(2) name: string; constructor() { ${body} } }`);
  const { out } = await byteplan(['decode', '-l', layout, '--framing', 'lines'], 'ab\ncd\nef\n');
  expect(out).toBe('{"name":"AB"}\n{"name":"CD"}\n{"name":"EF"}\n');
});

describe('CSV', () => {
  const csvOf = async (codec, input) =>
    (await byteplan(['decode', '-l', layoutOf(codec), '--format', 'csv'], input)).out;

  test('a number gets no apostrophe, though its column has text too', async () => {
    const codec =
      "struct({ k: text(1), v: switchOn('k', { n: text(2, BigInt), d: text({ value: 2, scale: 1 }, String), t: text(2) }) })";
    expect(await csvOf(codec, 'n-5d-5t-5')).toBe(`k,v\nn,-5\nd,-0.5\nt,"'-5"\n`);
    expect(await csvOf('struct({ v: text(2).map(BigInt, String) })', '-5')).toBe('v\n-5\n');
  });

  test("a payload keeps keys that look like byteplan's own", async () => {
    expect(await csvOf('struct({ v: json(19) })', '{"$undefined":true}')).toBe('v\n"{""$undefined"":true}"\n');
    expect(await csvOf('struct({ v: json(19).optional() })', '\x01{"$undefined":true}')).toBe(
      'v\n"{""$undefined"":true}"\n',
    );
  });
});

test('--keep-going keeps the good records where the next cannot be found', async () => {
  const output = scratch.write('kept', 'old');
  const args = ['decode', '-l', layoutOf('u8'), '--framing', 'rdw', '-o', output];
  const input = hex('00050000 07 00050001 08 00050000 09');
  await byteplan(args, input);
  expect(readFileSync(output, 'utf8')).toBe('old');
  expect(await byteplan([...args, '--keep-going'], input)).toMatchObject({
    code: 1,
    err: expect.stringContaining('stopped at byte 5'),
  });
  expect(readFileSync(output, 'utf8')).toBe('7\n');
});

describe('explain', () => {
  test.for([[], ['--skip', '9000000'], ['--framing', 'lines']])(
    'stops reading an endless input: %j',
    async (flags) => {
      async function* endless() {
        for (const chunk = Buffer.from('ab\n'.repeat(1 << 18)); ;) yield chunk;
      }
      const { code, out } = await byteplan(
        ['explain', '-l', layoutOf('struct({ name: text(3) })'), ...flags],
        endless(),
      );
      expect([code, out]).toEqual([0, expect.stringContaining('"ab')]);
    },
  );

  test('still takes a long message whole', async () => {
    const { code, out } = await byteplan(
      ['explain', '-l', layoutOf('struct({ body: bytes(16_999_999), last: u8 })')],
      Buffer.alloc(17_000_000),
    );
    expect([code, out]).toEqual([0, expect.stringContaining('16999999')]);
  });
});

test.for([
  ['"', 'csv', 2 * 16e6 + 5],
  ['\x7f', 'jsonl', 6 * 16e6 + 9],
])('16 MB of %j go to %s in a heap of 256 MB', { tags: 'process' }, ([char, format, size]) => {
  const output = openSync(scratch.path('large'), 'w');
  const args = [
    'decode',
    scratch.write('text', char.repeat(16e6)),
    '-l',
    layoutOf('struct({ v: string(rest) })'),
    '--format',
    format,
  ];
  const { status } = spawnSync(process.execPath, ['--max-old-space-size=256', 'dist/esm/cli.js', ...args], {
    stdio: ['ignore', output, 'inherit'],
  });
  closeSync(output);
  expect([status, statSync(scratch.path('large')).size]).toEqual([0, size]);
});
