// Sizes here are those that gcc 12 gives on x86-64, unless a test names another ABI.
// @module-tag process
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { decode } from 'byteplan';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { hex, toHex } from '../support/helpers.js';
import { importedModules } from '../support/imported.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const layoutOf = (source, ...flags) => byteplan(['layout', scratch.write('a.h', source), ...flags]);

async function sizeOf(source, ...flags) {
  const { out, err } = await layoutOf(source, ...flags);
  return err || Number(/(\d+) bytes? in all/.exec(out)?.[1]);
}

const SIZES = [
  ['struct s { char a[(1 ? 2 : 1 / 0) + (7 % 4 << 1) + (0 && 1 / 0) + !0 + (1 || 0) + (2 && 3)]; };', 11],
  ["struct s { char a['B' - 'A' + '\\n' + '\\x01' + sizeof \"ab\" \"c\"]; };", 16],
  [
    'struct s { char a[-1 < 1u ? 1 : 2], b[(unsigned char)258], c[~0u >> 31], d[0x100000000 >> 32], e[0b11], f[(_Bool)7]; };',
    10,
  ],
  [
    'enum { N = 5 }; typedef int word; struct s { char a[(N) - 1], b[(word) -1 + 2], c[sizeof(word) * 2], d[sizeof(word *)], e[sizeof(1LL)]; };',
    29,
  ],
  [
    'typedef struct { char k; int n[3]; union { long u; }; } t; struct s { char a[sizeof(((t *)0)->n[0])], b[__builtin_offsetof(t, u)], c[sizeof(*(t *)0)], d[_Alignof(t)]; };',
    52,
  ],
  [
    'struct s { char a; _Alignas(double) char b; char c __attribute__((aligned)); char d __attribute__((aligned(sizeof(long)))); };',
    32,
  ],
  [
    'typedef int small __attribute__((mode(HI))); struct s { small a; __extension__ __signed__ char b;; _Static_assert(1, ""); small : 3 };',
    4,
  ],
  [
    'enum big { B = 1ULL << 40 }; struct s { enum big a; struct t { int unused; }; enum { INNER = 3 }; char b[INNER]; };',
    16,
  ],
  ['struct __attribute__((ms_struct)) s { char a : 1; int b : 1; };', 8],
  [
    '#pragma pack(push, outer, 1)\n#pragma pack(push, 4)\n#pragma pack(pop, outer)\nstruct s { char a; long b; };',
    16,
  ],
  ['_Pragma("pack(2)") struct s { char a; long b; };', 10],
  ['int table[] = { 1, 2 }, f(void) __asm__("g"); extern "C" { struct s { char a; } one = { 1 }; }', 1],
  ['struct s {};', 0],
  [`struct s { char a[${'('.repeat(40)}3${' ?: 2)'.repeat(40)}], b[0 ?: 2]; };`, 5],
  ['struct s { char größe[2]; };', 2],
];

test.for(SIZES)('%s', async ([source, size]) => expect(await sizeOf(source, '--type', 's')).toBe(size));

test("the system's headers are read, and the sizes of its integers are the target's", async () => {
  const source =
    '#include <stdio.h>\n#include <stdlib.h>\n#include <stdint.h>\n#include <limits.h>\nstruct s { uint64_t a; size_t b; intptr_t c; int_fast16_t d; wchar_t e; char f[CHAR_BIT]; };';
  const sizes = [];
  for (const abi of ['x86-64', 'i386', 'arm32', 'win64']) sizes.push(await sizeOf(source, '--abi', abi));
  expect(sizes).toEqual([48, 32, 32, 40]);
  expect(await sizeOf('#include <time.h>\nstruct s { time_t a; };', '--abi', 'win64')).toContain(
    'another size under win64',
  );
  expect(
    await sizeOf(
      '#include <pshpack2.h>\nstruct s { char a; __declspec(align(2)) __int64 b; };\n#include <poppack.h>',
      '--abi',
      'win64',
    ),
  ).toBe(10);
});

test("the preprocessor has the target's macros, and those of -D and -I", async () => {
  mkdirSync(scratch.path('inc'));
  scratch.write('inc/more.h', '#define MORE 100');
  const source =
    '#include <more.h>\nstruct s {\n#ifdef _WIN32\nchar a[1000];\n#endif\nchar b[__SIZEOF_POINTER__ + MORE + N + ON + F(1)]; };';
  const flags = ['-I', scratch.path('inc'), '-DN=10', '-D', 'ON', '-D', 'F(x)=x'];
  expect([
    await sizeOf(source, ...flags, '--abi', 'i386'),
    await sizeOf(source, ...flags, '--abi', 'win64'),
  ]).toEqual([116, 1120]);
});

test('no argument reaches a shell', async () => {
  const mark = scratch.path('mark');
  const odd = scratch.write('$(touch mark) ; b.h', 'struct s { char a; };');
  expect((await byteplan(['layout', odd, '-D', `A=$(touch ${mark})`, '-I', `; touch ${mark}`])).code).toBe(0);
  expect((await byteplan(['layout', odd, '--cc', `cc; touch ${mark}`])).err).toContain('there is no such program');
  expect([existsSync(mark), existsSync('mark')]).toEqual([false, false]);
});

test('a header may be saved on Windows', async () => {
  const source = '\ufeff#include "beside.h"\r\nstruct s {\r\n  word a; oops b;\r\n};\r\n';
  scratch.write('beside.h', 'typedef short word;');
  for (const encoding of ['utf8', 'utf16le']) {
    expect(await sizeOf(Buffer.from(source, encoding))).toMatch(/a\.h: line 3: the type oops is not defined/);
    expect(await sizeOf(Buffer.from(source, encoding), '-Doops=char')).toBe(4);
  }
});

const nested = (depth) => `struct s { ${'struct { '.repeat(depth)}int a;${' } m;'.repeat(depth)} };`;
const chain = (length, link) => Array.from({ length }, (_, i) => link(`t${i}`, `t${i + 1}`)).join(' ');

test.for([
  ['#include "missing.h"', 1, 'the #include missing.h is not found'],
  ['\n#error not for this board', 2, 'not for this board'],
  ['struct s {\n u32 a; };', 2, 'the type u32 is not defined'],
  ['struct s {\n char a[LEN]; };', 2, 'LEN is not defined'],
  ['struct t;\nstruct s { struct t a; };', 2, 'struct t is not defined'],
  ['struct s {\n struct s a; };', 1, 'contains itself'],
  ['struct s { int a; };\nstruct s { char a; };', 2, 'defined twice'],
  ['struct s { int a;\n union { char a; }; };', 2, 'two members called a'],
  ['struct s {\n long double a; };', 2, 'the type long double has no codec'],
  ['struct s {\n int a __attribute__((vector_size(16))); };', 2, 'the attribute vector_size is not understood'],
  ['struct s { char a; int b; }\n__packed;', 2, '__packed is not defined'],
  ['\ntypedef __packed struct { int b; } s;', 2, 'is not understood'],
  ['\nstruct ALIGNED(4) { int b; } s;', 2, 'is not understood'],
  ['struct s {\n int a\n int b; };', 2, 'is not understood'],
  ['\nstruct s { int a;', 2, 'never closed'],
  ['\nstruct s { int a; }', 2, 'does not end with a semicolon'],
  ['#pragma pack(3)\nstruct s { int a; };', 2, '#pragma pack(3) is in force'],
  ['#pragma scalar_storage_order big-endian\nstruct s { int a; };', 2, 'scalar_storage_order'],
  ['struct s {\n char a : 9; };', 2, 'from 0 to 8, not 9'],
  ['struct s {\n float a : 9; };', 2, 'must be an integer'],
  ['struct s {\n char a[-1]; };', 2, 'not -1'],
  ['struct s {\n char a[1.5]; };', 2, 'no whole number'],
  ['struct s {\n char a[1 << 40]; };', 2, 'cannot be shifted'],
  ['struct s {\n char a __attribute__((aligned(3))); };', 2, 'a power of two'],
  ['struct s {\n int f(void); };', 2, 'a function has no bytes'],
  ['struct t { int a; };\nstruct s { struct t; };', 2, 'without a name'],
  [nested(70), 1, 'deeper than 64 levels'],
  [
    `typedef int t0; ${chain(5000, (from, to) => `typedef struct { ${from} a; } ${to};`)} typedef t5000 s;`,
    1,
    'deeper than 64 levels',
  ],
  [
    `typedef char t0; ${chain(21, (from, to) => `typedef struct { ${from} a, b; } ${to};`)} typedef t21 s;`,
    1,
    'more than a million fields',
  ],
  [`struct s { char ${'a,'.repeat(1_000_000)}b; };`, 1, 'more than a million fields'],
])('refusal %#', async ([source, line, cause]) => {
  const { code, err } = await layoutOf(source, '--type', 's');
  expect([code, err]).toEqual([2, expect.stringContaining(cause)]);
  expect(err).toContain(`a.h: line ${line}: `);
});

test('macros that grow without end are stopped', async () => {
  const macros = Array.from({ length: 40 }, (_, i) => `#define t${i + 1} t${i} t${i}\n`).join('');
  expect(await sizeOf(`#define t0 ${'a'.repeat(1000)}\n${macros}t40`)).toContain('larger than 8 MiB');
});

test('--type takes a tag or a typedef, and only that type must be understood', async () => {
  const source =
    'typedef struct tag { char a; } name_t; union other { short b; }; struct odd { long double c; }; class c { public: int d; };';
  for (const type of ['tag', 'struct tag', 'name_t']) expect(await sizeOf(source, '--type', type)).toBe(1);
  expect(await sizeOf(source.replace(/class.*/, ''), '--type', 'none')).toContain(
    'one of: name_t, tag, other, odd',
  );
  expect(await sizeOf('int f(void);')).toContain('defines no struct or union');
  expect(await sizeOf(source, '--pack', '1')).toContain('do not apply');
});

test('a typedef of another kind is a record of one field, and --endian is for a big-endian target', async () => {
  const flags = ['decode', '-l', scratch.write('t.h', 'typedef short pair[2];'), '--type', 'pair'];
  expect((await byteplan(flags, hex('0100 0200'))).out).toBe('{"value":[1,2]}\n');
  expect((await byteplan([...flags, '--endian', 'big'], hex('0001 0002'))).out).toBe('{"value":[1,2]}\n');
});

test('every member of a union is read, and any one is enough to write', async () => {
  const flags = [
    '-l',
    scratch.write(
      'u.h',
      'typedef union { struct { unsigned short on : 1, level : 9; }; unsigned short word; } reg;',
    ),
  ];
  const { out } = await byteplan(['decode', ...flags], hex('0302'));
  expect(out).toBe('{"on":1,"level":257,"word":515}\n');
  for (const json of [out, '{"on":1,"level":257}', '{"word":515}'])
    expect(toHex((await byteplan(['encode', ...flags], json)).bytes)).toBe('0302');
});

test('imported classes keep the names of C, with its enums and comments', async () => {
  const source = `enum mode { IDLE, RUN = 5 };
enum unused { NEVER };
struct tail { char n; short items[]; };
struct text {
  enum mode mode; /**< how it runs */
  enum { LED_OFF, LED_ON } led : 1; // */ throw 1; /*
  struct tail inner;
  char constructor, __proto__;
  struct { char class; } function;
};
typedef struct class { struct text text; struct tail last; } bits;`;
  const [module, one] = await importedModules(scratch, [
    [scratch.write('names.h', source)],
    [scratch.path('names.h'), '--type', 'tail'],
  ]);
  expect(module).toMatchObject({ mode: { RUN: 5 }, LED: { LED_ON: 1 }, unused: { NEVER: 0 } });
  const value = decode(module.bits, hex('07000000 0100 0200 03 04 05 00 06 00 0700 0800'));
  expect(value.text).toBeInstanceOf(module.text);
  expect(value).toMatchObject({
    text: { mode: 7, led: 1, inner: { n: 2, items: [] }, constructor: 3, function: { class: 5 } },
    last: { items: [7, 8] },
  });
  expect(Object.getOwnPropertyDescriptor(value.text, '__proto__').value).toBe(4);
  expect(Object.keys(one).toSorted()).toEqual(['default', 'tail']);
  expect(readFileSync(scratch.path('imported-0.ts'), 'utf8')).toContain('/** how it runs */');
});

describe('without a compiler', () => {
  afterEach(() => vi.unstubAllEnvs());
  const alone = (source, ...flags) => (vi.stubEnv('PATH', scratch.folder), sizeOf(source, ...flags));

  test('guards, constants and pragmas are understood', async () => {
    const source = `#ifndef _A_H /* a
guard */
#define _A_H
#include <stdint.h>
#define LEN (N + \\
  1) // "
#ifdef __cplusplus
extern "C" {
#endif
#if 0
#if SOME(thing)
#endif
#else
#pragma pack(1)
#endif
struct s { char a[LEN]; uint32_t b; oops c; };
#endif`;
    expect(await alone(source, '-DN=2')).toContain('a.h: line 16: the type oops');
    expect(await alone(source, '-DN=2', '-Doops=bool')).toBe(8);
  });

  test.for([
    '#include "b.h"',
    '#if N > 1\n#endif',
    '#ifdef __GNUC__\n#endif',
    '#define F(x) x\nstruct s { char a[F(1)]; };',
    '#if 0\n#elif 1\n#endif',
  ])('%j is refused', async (source) => {
    expect(await alone(source)).toMatch(/a\.h: line \d: .* needs a C preprocessor/);
  });
});

describe('an array whose length is a member', () => {
  const own = scratchFolder();
  test('is counted by that member, so the next record follows it', async () => {
    const file = scratch.write(
      'counted.h',
      `struct s { unsigned char length; unsigned char data[] __attribute__((counted_by(length))); };
       struct t { unsigned char n; short data[] __attribute__((__counted_by__(n))); };`,
    );
    const lines = '{"length":2,"data":"aabb"}\n{"length":1,"data":"cc"}\n';
    expect((await byteplan(['decode', '-l', file, '-t', 's'], hex('02aabb 01cc'))).out).toBe(lines);
    expect(toHex((await byteplan(['encode', '-l', file, '-t', 't'], '{"data":[1,2]}')).bytes)).toBe('020001000200');
    const [imported] = await importedModules(own, [[file]]);
    expect(decode(imported.t, hex('0100 0700'))).toMatchObject({ n: 1, data: [7] });
  });

  test('is refused in any other form', async () => {
    expect(await sizeOf('struct s { int len; char s[len]; };')).toMatch(
      /a member cannot size an array.*counted_by\(len\)/,
    );
    expect(await sizeOf('struct s { float f; char s[] __attribute__((counted_by(f))); };')).toContain(
      'no integer member',
    );
  });
});
