/** How an item is stored. */
export type Usage =
  | 'display'
  | 'national'
  | 'dbcs'
  | 'utf-8'
  | 'packed'
  | 'unsigned-packed'
  | 'binary'
  | 'native'
  | 'compact'
  | 'comp-1'
  | 'comp-2'
  | 'float'
  | 'double'
  | 'int8'
  | 'int16'
  | 'int32'
  | 'int64'
  | 'address'
  | 'long-address';

const BY_WORD = new Map<string, Usage>(
  Object.entries({
    DISPLAY: 'display',
    NATIONAL: 'national',
    'DISPLAY-1': 'dbcs',
    'UTF-8': 'utf-8',
    'COMP-3': 'packed',
    'PACKED-DECIMAL': 'packed',
    'COMP-6': 'unsigned-packed',
    COMP: 'binary',
    'COMP-0': 'binary',
    'COMP-4': 'binary',
    BINARY: 'binary',
    'COMP-5': 'native',
    'COMP-X': 'compact',
    'COMP-1': 'comp-1',
    'COMP-2': 'comp-2',
    'FLOAT-SHORT': 'float',
    'FLOAT-LONG': 'double',
    'BINARY-CHAR': 'int8',
    'BINARY-SHORT': 'int16',
    'BINARY-LONG': 'int32',
    'BINARY-DOUBLE': 'int64',
    INDEX: 'address',
    POINTER: 'address',
    'POINTER-32': 'address',
    'FUNCTION-POINTER': 'address',
    OBJECT: 'address',
    'PROCEDURE-POINTER': 'long-address',
  } as const),
);

export function usageNamed(word: string | undefined): Usage | undefined {
  return BY_WORD.get(word?.replace(/^COMPUTATIONAL/, 'COMP') ?? '');
}
