import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { decode, encode, sizeOf } from 'byteplan';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readHeader } from '../../../src/cli/layouts/header.js';
import { codecOfPart } from '../../../src/imported/codec.js';
import { PRELUDE, structsOf } from '../../fuzz/structs.js';
import { MODES, toHex } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';

const scratch = scratchFolder();
const SEEDS = (process.env.SEEDS ?? '1').split(',').map(Number);
const TARGETS = [
  { abi: 'x86-64', compiler: ['gcc', '-m64'], long: 8, pointer: 8, isCharSigned: true },
  { abi: 'i386', compiler: ['gcc', '-m32'], long: 4, pointer: 4, isCharSigned: true },
  { abi: 'arm32', compiler: ['arm-linux-gnueabihf-gcc'], long: 4, pointer: 4, isCharSigned: false },
  {
    abi: 'arm32',
    endian: 'big',
    compiler: ['arm-linux-gnueabihf-gcc', '-mbig-endian'],
    long: 4,
    pointer: 4,
    isCharSigned: false,
  },
  { abi: 'win64', compiler: ['x86_64-w64-mingw32-gcc-win32'], long: 4, pointer: 8, isCharSigned: true },
];

/** Nothing is run: each value is found in the object file, after a mark and its own size and distance. */
function bytesByCompiler({ compiler: [program, ...flags], endian }, header, cases) {
  const probes = cases.map(
    ({ name, initialiser }) =>
      `struct probe_${name} { char mark[16]; unsigned size, at; ${name} value; } probe_${name} = { "<${name}>", sizeof(${name}), __builtin_offsetof(struct probe_${name}, value), ${initialiser} };`,
  );
  const source = scratch.write('probe.c', `#include "${header}"\n${probes.join('\n')}\n`);
  execFileSync(program, [
    ...flags,
    '-w',
    '-Wno-packed-bitfield-compat',
    '-c',
    '-o',
    scratch.path('probe.o'),
    source,
  ]);
  const object = readFileSync(scratch.path('probe.o'));
  return cases.map(({ name }) => {
    const mark = object.indexOf(`<${name}>`);
    const [size, at] = [16, 20].map((distance) =>
      object[endian ? 'readUInt32BE' : 'readUInt32LE'](mark + distance),
    );
    return new Uint8Array(object.subarray(mark + at, mark + at + size));
  });
}

test.for(TARGETS.flatMap((target) => SEEDS.map((seed) => [target.compiler.join(' '), seed, target])))(
  'random structs lie as under %s, from the seed %i',
  async ([, seed, target]) => {
    const cases = fc
      .sample(structsOf(target), { seed, numRuns: 300 })
      .map((one, i) => ({ ...one, name: `type${i}`, text: one.declaration.replace('@', `type${i}`) }));
    const file = scratch.write('random.h', PRELUDE + cases.map(({ text }) => text).join(''));
    const expected = bytesByCompiler(target, file, cases);
    const header = await readHeader(file, { abi: target.abi, endian: target.endian });
    cases.forEach(({ name, text, value }, i) => {
      expect
        .soft(() => {
          const type = codecOfPart(header.named(name).part, name);
          expect(sizeOf(type)).toBe(expected[i].length);
          for (const mode of MODES) {
            const options = { charset: 'latin1', ...mode };
            expect(toHex(encode(type, value, options))).toBe(toHex(expected[i]));
            expect(decode(type, expected[i], options)).toMatchObject(value);
          }
        }, text)
        .not.toThrow();
    });
  },
);
