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

const LINUX = ['__linux__', '__unix__'];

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
    macros: ['__x86_64__', '__x86_64', '__amd64__', '__amd64', '__LP64__', '_LP64', ...LINUX],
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
    macros: ['__i386__', '__i386', '__ILP32__', '_ILP32', ...LINUX],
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
    macros: ['__x86_64__', '__x86_64', '__amd64__', '__amd64', '_WIN32', '_WIN64', '__MINGW32__', '__MINGW64__'],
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

/** The macros that make a preprocessor for any machine pass for this target's. One without a value is undefined. */
export function macrosOf(abi: Abi, big: boolean): Map<string, string | undefined> {
  const foreign = ['__aarch64__', '__ARMEL__', '__ARMEB__', ...Object.values(ABIS).flatMap(({ macros }) => macros)];
  const most = (size: number, signed: boolean): string =>
    `0x${(2n ** BigInt(size * 8 - Number(signed)) - 1n).toString(16)}${signed ? '' : 'U'}${size === abi.long ? 'L' : 'LL'}`;
  const sizes = {
    POINTER: abi.pointer,
    LONG: abi.long,
    SIZE_T: abi.pointer,
    PTRDIFF_T: abi.pointer,
    WCHAR_T: abi.wchar[0],
  };
  return new Map<string, string | undefined>([
    ...foreign.map((name) => [name, undefined] as const),
    ...[...abi.macros, ...(abi.bitFields === 'arm' ? [big ? '__ARMEB__' : '__ARMEL__'] : [])].map(
      (name) => [name, '1'] as const,
    ),
    ...Object.entries(sizes).map(([type, size]) => [`__SIZEOF_${type}__`, String(size)] as const),
    ['__LONG_MAX__', most(abi.long, true)],
    ['__SIZE_MAX__', most(abi.pointer, false)],
    ['__BYTE_ORDER__', big ? '__ORDER_BIG_ENDIAN__' : '__ORDER_LITTLE_ENDIAN__'],
  ]);
}
