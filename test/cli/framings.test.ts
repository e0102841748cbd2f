import { expect, test } from 'vitest';
import { hex, toHex } from '../support/helpers.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const layout = scratchFolder().write(
  'layout.js',
  "import { constant, struct, u8 } from 'byteplan'; export default struct({ sync: constant(170, u8), n: u8 });",
);
const run = (command, input, ...flags) => byteplan([command, '-l', layout, ...flags], input);
const LINES = '{"sync":170,"n":126}\n{"sync":170,"n":0}\n';

test.for([
  ['slip', 'c0aa7ec0 c0aa00c0'],
  ['cobs', '03aa7e00 02aa0100'],
  ['bdw', '00100000 00060000aa7e 00060000aa00'],
  ['delimiter:0x7e:escape:7d:7e=5e,7d=5d', '7eaa7d5e7e 7eaa007e'],
])('--framing %s', async ([framing, file]) => {
  expect(toHex((await run('encode', LINES, '--framing', framing)).bytes)).toBe(toHex(hex(file)));
  expect(await run('decode', hex(file), '--framing', framing)).toMatchObject({ code: 0, out: LINES });
  expect((await run('explain', hex(file), '--framing', framing)).out).toMatch(/\bn +u8 +126/);
});

test('--block-size, and the good records before a bad one', async () => {
  const { code, bytes } = await run('encode', `${LINES}{}\n`, '--framing', 'bdw', '--block-size', '10');
  expect([code, toHex(bytes)]).toEqual([1, '000a000000060000aa7e000a000000060000aa00']);
});

test('--skip-bytes and --resync', async () => {
  const { code, out, err } = await run('decode', hex('aaaa aa7e 010203 aa00'), '--skip-bytes', '2', '--resync');
  expect([code, out]).toEqual([1, LINES]);
  expect(err).toMatch(/sync at byte 4 \(record 2\)[^]*1 bad record/);
});

test.for([
  ['decode', hex('4111'), /41 11|found 65/],
  ['encode', '{"n":4111}\n', /4111/],
  ['encode', '{"n":x4111}\n', /4111/],
  ['encode', hex('34313131ff0a'), /34 31/],
])('--redact keeps the data out of what %s reports (%#)', async ([command, input, quoted]) => {
  for (const flags of [[], ['--keep-going']]) {
    expect((await run(command, input, ...flags)).err).toMatch(quoted);
    expect(await run(command, input, ...flags, '--redact')).toMatchObject({
      code: 1,
      err: expect.not.stringMatching(quoted),
    });
  }
});
