/** What differs between the targets of a C compiler. */
export interface Abi {
  readonly name: string;
  readonly pointer: number;
  readonly long: number;
  /** The most that a type is aligned by unless it says otherwise, and what a bare `aligned` means. */
  readonly widestAlignment: number;
  readonly bareAlignment: number;
  readonly isCharSigned: boolean;
  /** `microsoft` starts a unit for each size of type. On ARM, a bit field without a name aligns its struct too. */
  readonly bitFields: 'gcc' | 'arm' | 'microsoft';
  readonly wchar: Pinned;
  /** The sizes of `int_fast16_t` and `int_fast32_t`. */
  readonly fast: readonly [number, number];
  /** What its compiler defines, beyond the sizes above. */
  readonly macros: readonly string[];
}

export type Pinned = readonly [size: number, signed: boolean];

const LINUX = ['__linux__', '__linux', '__gnu_linux__', '__unix__', '__unix', '__ELF__'];
const WINDOWS = ['WIN32', 'WIN64', 'WINNT'].flatMap((name) => [name, `__${name}`, `__${name}__`]);
const X86_64 = ['__x86_64__', '__x86_64', '__amd64__', '__amd64'];
/** What a compiler for x86-64 defines of its processor, and one for the 32-bit targets does not. */
const OF_64_BITS = ['__SIZEOF_INT128__', '__SSE__', '__SSE2__', '__MMX__', '__k8', '__k8__'];

export const DEFAULT_ABI = 'x86-64';

export const ABIS: Readonly<Record<string, Abi>> = {
  'x86-64': {
    name: 'x86-64',
    pointer: 8,
    long: 8,
    widestAlignment: 8,
    bareAlignment: 16,
    isCharSigned: true,
    bitFields: 'gcc',
    wchar: [4, true],
    fast: [8, 8],
    macros: [...X86_64, '__LP64__', '_LP64', ...LINUX],
  },
  i386: {
    name: 'i386',
    pointer: 4,
    long: 4,
    widestAlignment: 4,
    bareAlignment: 16,
    isCharSigned: true,
    bitFields: 'gcc',
    wchar: [4, true],
    fast: [4, 4],
    macros: ['__i386__', '__i386', 'i386', '__ILP32__', '_ILP32', ...LINUX],
  },
  arm32: {
    name: 'arm32',
    pointer: 4,
    long: 4,
    widestAlignment: 8,
    bareAlignment: 8,
    isCharSigned: false,
    bitFields: 'arm',
    wchar: [4, false],
    fast: [4, 4],
    macros: ['__arm__', '__ARM_EABI__', '__ARM_PCS_VFP', '__CHAR_UNSIGNED__', ...LINUX],
  },
  win64: {
    name: 'win64',
    pointer: 8,
    long: 4,
    widestAlignment: 8,
    bareAlignment: 16,
    isCharSigned: true,
    bitFields: 'microsoft',
    wchar: [2, false],
    fast: [2, 4],
    macros: [...X86_64, ...WINDOWS, '_WIN32', '_WIN64', '__MINGW32__', '__MINGW64__'],
  },
};

/** The integer types whose size the ABI gives, whatever the headers of the machine at hand say. */
export function pinnedType(name: string, abi: Abi): Pinned | undefined {
  const [, unsigned, kind, bits] =
    /^(u?)int(_least|_fast|)(8|16|32|64)_t$/.exec(name) ?? /^(?:__)?(u?)_?int()(8|16|32|64)_t$/.exec(name) ?? [];
  if (bits !== undefined)
    return [
      kind === '_fast' && (bits === '16' || bits === '32') ? abi.fast[Number(bits === '32')] : Number(bits) / 8,
      unsigned === '',
    ];
  if (/^(s?size|ptrdiff|u?intptr)_t$/.test(name)) return [abi.pointer, /^(ss|p|i)/.test(name)];
  if (/^u?intmax_t$/.test(name)) return [8, name[0] === 'i'];
  if (/^char(16|32)_t$/.test(name)) return [Number(name.slice(4, 6)) / 8, false];
  return name === 'wchar_t' ? abi.wchar : undefined;
}

/** The integer types that a compiler describes by macros such as `__UINT64_TYPE__` and `__UINT64_MAX__`. */
const DESCRIBED_TYPES = ['INT64', 'INT_LEAST64', 'INT_FAST16', 'INT_FAST32', 'INT_FAST64', 'INTMAX', 'INTPTR']
  .flatMap((name) => [name, `U${name}`])
  .concat('SIZE', 'PTRDIFF', 'WCHAR');

function typeMacrosOf(name: string, abi: Abi): [string, string][] {
  const [size, signed] = name === 'LONG' ? [abi.long, true] : pinnedType(`${name.toLowerCase()}_t`, abi)!;
  const longs = name === 'LONG' || (size === 8 && abi.long === 8) ? 1 : size === 8 ? 2 : 0;
  const suffix = (signed || size < 4 ? '' : 'U') + 'L'.repeat(longs);
  const type = `${size === 2 ? 'short ' : 'long '.repeat(longs)}${signed ? '' : 'unsigned '}int`;
  const macros: [string, string][] = [
    [`__${name}_MAX__`, `0x${(2n ** BigInt(size * 8 - Number(signed)) - 1n).toString(16)}${suffix}`],
    [`__${name}_WIDTH__`, String(size * 8)],
  ];
  if (name !== 'LONG') macros.push([`__${name}_TYPE__`, type]);
  if (/INT(64|MAX)$/.test(name)) macros.push([`__${name}_C(c)`, `c ## ${suffix}`]);
  if (name === 'WCHAR') macros.push(['__WCHAR_MIN__', signed ? '(-__WCHAR_MAX__ - 1)' : `0${suffix}`]);
  return macros;
}

/** The macros that make a preprocessor for any machine pass for this target's. One without a value is undefined. */
export function macrosOf(abi: Abi, big: boolean): Map<string, string | undefined> {
  const foreign = [
    '__aarch64__',
    '__ARMEL__',
    '__ARMEB__',
    ...Object.values(ABIS).flatMap(({ macros }) => macros),
    ...(abi.macros.includes('__linux__') ? [] : ['linux', 'unix']),
    ...(abi.pointer === 8 ? [] : OF_64_BITS),
    ...(big ? ['__LITTLE_ENDIAN__'] : []),
  ];
  const own = [
    ...abi.macros,
    ...(abi.bitFields === 'arm' ? (big ? ['__ARMEB__', '__ARM_BIG_ENDIAN'] : ['__ARMEL__']) : []),
  ];
  const sizes = {
    POINTER: abi.pointer,
    LONG: abi.long,
    SIZE_T: abi.pointer,
    PTRDIFF_T: abi.pointer,
    WCHAR_T: abi.wchar[0],
  };
  const order = big ? '__ORDER_BIG_ENDIAN__' : '__ORDER_LITTLE_ENDIAN__';
  return new Map<string, string | undefined>([
    ...foreign.map((name) => [name, undefined] as const),
    ...own.map((name) => [name, '1'] as const),
    ...Object.entries(sizes).map(([type, size]) => [`__SIZEOF_${type}__`, String(size)] as const),
    ...['LONG', ...DESCRIBED_TYPES].flatMap((name) => typeMacrosOf(name, abi)),
    ['__BIGGEST_ALIGNMENT__', String(abi.bareAlignment)],
    ['__BYTE_ORDER__', order],
    ['__FLOAT_WORD_ORDER__', order],
  ]);
}

const redefined = (name: string, value: string): string =>
  `#undef ${name.split('(')[0]}\n#define ${name} ${value}\n`;

/** Headers of the C library that describe the machine at hand. These come before them, and go by the macros above. */
export const TARGET_HEADERS: Readonly<Record<string, string>> = {
  'bits/endianness.h': `#include_next <bits/endianness.h>\n${redefined('__BYTE_ORDER', '__BYTE_ORDER__')}`,
  'asm/byteorder.h':
    '#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__\n#include <linux/byteorder/big_endian.h>\n#else\n#include <linux/byteorder/little_endian.h>\n#endif\n',
  'stdint.h': [
    '#include_next <stdint.h>\n',
    // glibc gives the names `__INT64_C` and `__UINT64_C` a meaning of its own.
    ...['INT64', 'UINT64', 'INTMAX', 'UINTMAX'].map((name) =>
      redefined(`${name}_C(c)`, `__${name.replace('64', 'MAX')}_C(c)`),
    ),
    ...DESCRIBED_TYPES.map((name) => redefined(`${name}_MAX`, `__${name}_MAX__`)),
    ...DESCRIBED_TYPES.filter((name) => /^[IP]/.test(name)).map((name) =>
      redefined(`${name}_MIN`, `(-${name}_MAX - 1)`),
    ),
  ].join(''),
};
