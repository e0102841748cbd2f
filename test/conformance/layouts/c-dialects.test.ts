// Where compilers and their targets differ. Each size is judged by the compiler that the case is about.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { decode, sizeOf } from 'byteplan';
import { expect, test } from 'vitest';
import { readHeader } from '../../../src/cli/layouts/header.js';
import { codecOfPart } from '../../../src/imported/codec.js';
import { hex } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';

const scratch = scratchFolder();
const COMPILERS = {
  'x86-64': ['gcc', '-m64', '-ffreestanding'],
  i386: ['gcc', '-m32', '-ffreestanding'],
  arm32: ['arm-linux-gnueabihf-gcc', '-ffreestanding'],
  win64: ['x86_64-w64-mingw32-gcc-win32'],
};
const MICROSOFT = ['clang', '--target=x86_64-pc-windows-msvc'];
const typeIn = async (file, name, flags) => codecOfPart((await readHeader(file, flags)).named(name).part, name);

/** The compiler refuses the program if a size is wrong. */
async function expectSizes([program, ...args], flags, source, names, file = 'a.h') {
  const path = scratch.write(file, source);
  const header = await readHeader(path, flags);
  const claims = names.map((name) => {
    const size = sizeOf(codecOfPart(header.named(name).part, name));
    return `_Static_assert(sizeof(${name}) == ${size}, "${name} is not ${size}");\n`;
  });
  const probe = scratch.write('probe.c', `#include "${path}"\n${claims.join('')}`);
  expect(() => execFileSync(program, [...args, '-w', '-fsyntax-only', probe], { stdio: 'pipe' })).not.toThrow();
}

const TYPES = 'INT64 UINT64 INT_LEAST64 UINT_FAST16 INT_FAST32 INTMAX UINTPTR SIZE PTRDIFF WCHAR'.split(' ');
const MACROS =
  'WIN32 WIN64 __WIN32__ _WIN32 __linux linux __gnu_linux__ __unix unix i386 __ELF__ __SIZEOF_INT128__'.split(' ');
const DECLARATIONS = [
  ...TYPES.map(
    (name) =>
      `typedef struct { char c; __${name}_TYPE__ a; char b[__${name}_MAX__ % 251 + sizeof(__${name}_MAX__)]; } @;`,
  ),
  ...MACROS.map((name) => `typedef struct { char c;\n#ifdef ${name}\nchar d;\n#endif\n} @;`),
  ...[
    'UINT64_C(1) << 40 >> 39',
    'sizeof(INT64_C(1))',
    'sizeof(UINTMAX_C(1))',
    'SIZE_MAX % 251',
    'INTPTR_MAX % 251',
    'UINT64_MAX % 251',
    '-(INT64_MIN % 251)',
  ].map((length) => `typedef struct { char c[${length}]; } @;`),
];

test.for(
  Object.keys(COMPILERS).flatMap((abi) => [
    [abi, 'gcc'],
    [abi, 'clang'],
  ]),
)("the macros are those of %s, under %s's preprocessor", async ([abi, cc]) => {
  const source = `#include <stdint.h>\n${DECLARATIONS.map((text, i) => text.replace('@', `t${i}`)).join('\n')}\n`;
  await expectSizes(
    COMPILERS[abi],
    { abi, cc },
    source,
    DECLARATIONS.map((_, i) => `t${i}`),
  );
});

test.for(['netinet/ip.h', 'linux/ip.h'])('the bit fields of %s are in the order of the target', async (name) => {
  const file = scratch.write('ip.h', `#include <${name}>\n`);
  // RFC 791: the version is the first four bits.
  for (const endian of ['big', 'little'])
    expect(decode(await typeIn(file, 'iphdr', { endian }), hex(`45${'00'.repeat(19)}`))).toMatchObject({
      version: 4,
      ihl: 5,
    });
});

test("__declspec(align) is as under Microsoft's compiler", async () => {
  const source = `
    __declspec(align(32)) struct A { int a, b, c, d, e; };
    __declspec(align(32)) typedef struct B { int a; } B2;
    struct C { int a; } __declspec(align(32)) variable;
    typedef __declspec(align(2)) int low;
    typedef __declspec(align(8)) int high;
    struct D { char c; low a; };
    #pragma pack(1)
    struct E { char c; __declspec(align(32)) int a; };
    struct F { char c; struct A a; };
    struct G { char c; high a; };
    struct H { char c; struct E a[1]; };
    struct I { char c; __declspec(align(2)) int a; };
    struct J { char c; __declspec(align(8)) struct { int z; } a; };
    #pragma pack()
  `;
  await expectSizes(MICROSOFT, { abi: 'win64' }, source, [
    'B2',
    ...[...'ABCDEFGHIJ'].map((tag) => `struct ${tag}`),
  ]);
});

test.for(['gcc', 'clang'])('a macro in #pragma pack, in a folder with an accent, under %s', async (cc) => {
  mkdirSync(scratch.path('donnée'), { recursive: true });
  const source = `#define ONE 1
    #define PACKING ONE
    #pragma pack(push, PACKING)
    struct A { char c; int a; /* the count */ };
    #pragma pack(pop)
    #undef PACKING
    #pragma pack(push, PACKING)
    struct B { char c; int a; };
    #pragma pack(pop)
    struct C { long double a; };\n`;
  await expectSizes([cc], { cc }, source, ['struct A', 'struct B'], 'donnée/a.h');
  await expect(typeIn(scratch.path('donnée/a.h'), 'C', { cc })).rejects.toThrow('donnée/a.h: line 10');
});
