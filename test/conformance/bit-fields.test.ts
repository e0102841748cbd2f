// Random C structs with bit fields, beside what gcc makes of them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { array, bits, bool, i16, i32, i64, i8, sizeOf, struct, u16, u32, u64, u8 } from 'byteplan';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectBothWays } from '../support/helpers.js';

const UNITS = [
  ...Object.entries({ u8, u16, u32, u64, i8, i16, i32, i64 }).map(([name, codec]) => ({
    codec,
    width: Number(name.slice(1)),
    signed: name[0] === 'i',
    cType: `${name[0] === 'u' ? 'u' : ''}int${name.slice(1)}_t`,
  })),
  { codec: bool, width: 1, signed: false, cType: '_Bool' },
];

/** Each member has its declaration, its initialiser and its codec, and the value that those two stand for. */
const scalar = fc
  .record({
    unit: fc.constantFrom(...UNITS),
    form: fc.constantFrom('bits', 'bits', 'bits', 'bits', 'plain', 'array', 'break'),
    share: fc.nat(63),
    seed: fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)),
  })
  .map(({ unit: { codec, width: full, signed, cType }, form, share, seed }) => {
    if (form === 'break') return { declare: () => `${cType} : 0;`, codec: bits(0, { unit: codec }) };
    const width = form === 'bits' ? 1 + (share % full) : full;
    const number = signed ? BigInt.asIntN(width, seed) : BigInt.asUintN(width, seed);
    const value = full === 64 ? number : full === 1 ? number === 1n : Number(number);
    const initial = `(${cType}) ${BigInt.asUintN(64, number)}ULL`;
    if (form === 'array')
      return {
        declare: (name) => `${cType} ${name}[3];`,
        initial: `{ ${initial}, ${initial}, ${initial} }`,
        codec: array(codec, 3),
        value: [value, value, value],
      };
    if (form === 'plain') return { declare: (name) => `${cType} ${name};`, initial, codec, value };
    return {
      declare: (name) => `${cType} ${name} : ${width};`,
      initial,
      codec: bits(width, { unit: codec }),
      value,
    };
  });

const structOf = (member) =>
  fc
    .array(member, { minLength: 1, maxLength: 9 })
    .filter((members) => members.some(({ initial }) => initial))
    .map((members) => ({
      declare: (name) => `struct { ${members.map(({ declare }, i) => declare(`m${i}`)).join(' ')} } ${name};`,
      initial: `{ ${members.flatMap(({ initial }) => initial ?? []).join(', ')} }`,
      codec: struct(Object.fromEntries(members.map(({ codec }, i) => [`m${i}`, codec]))),
      value: Object.fromEntries(members.flatMap(({ initial, value }, i) => (initial ? [[`m${i}`, value]] : []))),
    }));

const nested = structOf(fc.oneof({ arbitrary: scalar, weight: 8 }, { arbitrary: structOf(scalar), weight: 1 }));

/** The bytes of each struct in hex. Static storage has zeros wherever C leaves a gap. */
function byGcc(structs, pragmas) {
  const folder = mkdtempSync(join(tmpdir(), 'byteplan-'));
  try {
    writeFileSync(
      join(folder, 'main.c'),
      `#include <stdint.h>
#include <stdio.h>
${pragmas.join('\n')}
${structs.map(({ declare, initial }, i) => `static ${declare(`s${i}`).slice(0, -1)} = ${initial};`).join('\n')}
static void dump(const void *start, size_t size) {
  for (size_t i = 0; i < size; i++) printf("%02x", ((const unsigned char *) start)[i]);
  puts("");
}
int main(void) { ${structs.map((_, i) => `dump(&s${i}, sizeof s${i});`).join('\n')} }`,
    );
    execFileSync('gcc', ['-w', '-o', 'main', 'main.c'], { cwd: folder });
    return execFileSync(join(folder, 'main'), { encoding: 'utf8' }).split('\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.for(['natural', 1, 2, 4, 8].flatMap((pack) => ['little', 'big'].map((endian) => ({ pack, endian }))))(
  '300 random structs under %o',
  (options) => {
    const { pack, endian } = options;
    const structs = fc.sample(nested, { numRuns: 300, seed: (Number(pack) || 0) + endian.length * 100 });
    const dumps = byGcc(structs, [
      `#pragma scalar_storage_order ${endian}-endian`,
      pack === 'natural' ? '' : `#pragma pack(${pack})`,
    ]);
    structs.forEach(({ declare, codec, value }, i) => {
      expect(sizeOf(codec, options), declare('s')).toBe(dumps[i].length / 2);
      expectBothWays(codec, value, dumps[i], options);
    });
  },
);
