import type { Abi } from './abis.js';
import type { CType, IntegerType } from './types.js';

export function integerType(size: number, signed: boolean, abi: Abi): IntegerType {
  return {
    is: 'integer',
    size,
    signed,
    alignment: Math.min(size, abi.widestAlignment),
    use: size === 1 && !signed ? 'byte' : undefined,
  };
}

/** The type that C's keywords name, in any order. `undefined` for one that has no codec, such as `long double`. */
export function builtInType(keywords: string, abi: Abi): CType | undefined {
  const words = keywords.split(' ').map((word) => word.replace(/^__(signed)(__)?$/, '$1'));
  const signs = words.filter((word) => word.endsWith('signed'));
  const base = words
    .filter((word) => !word.endsWith('signed'))
    .toSorted()
    .join(' ');
  const sizes: Record<string, number> = {
    '': 4,
    int: 4,
    char: 1,
    short: 2,
    'int short': 2,
    long: abi.long,
    'int long': abi.long,
    'long long': 8,
    'int long long': 8,
    __int64: 8,
  };
  const floats: Record<string, number> = { _Float16: 2, __fp16: 2, float: 4, _Float32: 4, double: 8, _Float64: 8 };
  if (signs.length === 0 && base === 'char') return { ...integerType(1, abi.isCharSigned, abi), use: 'char' };
  if (signs.length === 0 && base === '_Bool') return { ...integerType(1, false, abi), use: 'bool' };
  if (signs.length === 0 && base in floats)
    return { is: 'float', size: floats[base], alignment: Math.min(floats[base], abi.widestAlignment) };
  return signs.length <= 1 && base in sizes ? integerType(sizes[base], signs[0] !== 'unsigned', abi) : undefined;
}
