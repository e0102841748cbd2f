// Input that is made to exhaust time or memory, in a child process with a small heap.
// @module-tag process
import { expect, test } from 'vitest';
import { runScript } from '../../support/processes.js';

/** Gives the code and the path of the error, compiled and walked. A hang ends in the time limit of `runScript`. */
const outcomeOf = (setup) =>
  runScript(
    `import * as bp from 'byteplan';
    import { deflated } from 'byteplan/deflate';
    import { createDecoder } from 'byteplan/stream';
    import { deflateSync } from 'node:zlib';
    const { array, bytes, constant, cstring, firstOf, lazy, rest, struct, terminated, u8, valid } = bp;
    const noise = (length) => Uint8Array.from({ length }, (_, i) => (Math.imul(i + 1, 2654435761) >>> 13) & 255);
    let options = {}, run = (type, input, all) => bp.decode(type, input, all);
    ${setup}
    for (const compile of [true, false])
      try { run(type, input, { ...options, compile }); } catch (error) { console.log(error.name, error.code, error.path.slice(0, 9)); }`,
    ['--max-old-space-size=256'],
  );

test.for([
  [
    'a small input that expands to 4 GB',
    `const type = struct({ body: deflated(rest, deflated(rest, array(u8, rest), { format: 'gzip' })) });
    const member = bp.encode(deflated(rest, bytes(rest), { format: 'gzip' }), new Uint8Array(2 ** 22));
    const input = deflateSync(Buffer.concat(Array(1000).fill(member)));
    options = { limits: { maxExpandedBytes: 2 ** 24 } };`,
    'limit body',
  ],
  [
    'many regions that each stay under the limit',
    `const type = struct({ parts: array(deflated(bp.u16, bytes(rest)), rest) });
    const input = Buffer.concat(Array(5000).fill(bp.encode(deflated(bp.u16, bytes(rest)), new Uint8Array(2 ** 20))));
    options = { limits: { maxExpandedBytes: 2 ** 24 } };`,
    'limit parts[16]',
  ],
  [
    'a firstOf in itself, over noise that leads ever deeper',
    `const level = (mark) => struct({ a: u8, in: lazy(() => Term), b: constant(mark, u8) });
    const Term = firstOf(level(1), level(2), u8);
    const [type, input] = [struct({ term: Term }), noise(2 ** 22)];`,
    'limit term.in.i',
  ],
  [
    'a firstOf in itself, over noise that ends each try at 40 levels',
    `const level = (mark) => struct({ a: valid(u8, '$value > 0'), in: lazy(() => Term), b: constant(mark, u8) });
    const Term = firstOf(level(1), level(2), constant(3, u8));
    const [type, input] = [struct({ term: Term }), noise(2 ** 22).map((byte, i) => (i % 40 === 39 ? 0 : byte | 4))];`,
    'limit term.in.i',
  ],
  [
    'a search in vain at each byte',
    `const type = struct({ all: array(firstOf(terminated(0, bytes(rest)), cstring(), u8), rest) });
    const input = new Uint8Array(2 ** 18).fill(65);`,
    'limit all[128]',
  ],
  [
    'a mark that never comes',
    `const [type, input] = [struct({ line: terminated('\\r\\n', bytes(rest)) }), new Uint8Array(2 ** 25).fill(13)];`,
    'short-input line',
  ],
  [
    'a mark that never comes, in an endless stream',
    `const [type, input] = [struct({ line: terminated(0, bytes(rest)) }), new Uint8Array(512).fill(1)];
    run = (type, input, all) => { for (const decoder = createDecoder(type, all); ; ) decoder.push(input); };`,
    'limit line',
  ],
])('%s', ([, setup, expected]) => expect(outcomeOf(setup)).toBe(`DecodeError ${expected}\n`.repeat(2)));
