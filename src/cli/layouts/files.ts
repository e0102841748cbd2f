import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { LayoutError } from '../../errors/errors.js';
import { MOST_SOURCE_BYTES, TOO_LONG } from '../../imported/limits.js';
import { type Flags, flagOf } from '../flags.js';
import { UsageError, cannot } from '../terminal.js';

/** These are read into a description, which can be loaded or imported. */
export type DescribedKind = 'copybook' | 'header' | 'table';
export type LayoutKind = 'xml' | 'module' | DescribedKind;

export const isDescribed = (kind: LayoutKind): kind is DescribedKind => kind !== 'xml' && kind !== 'module';

export const EXTENSIONS: Record<LayoutKind, readonly string[]> = {
  xml: ['.xml'],
  module: ['.js', '.cjs', '.mjs', '.ts', '.cts', '.mts'],
  copybook: ['.cpy', '.cbl', '.cob', '.copy', '.cpb'],
  header: ['.h'],
  table: ['.csv', '.tsv'],
};

/** The flags that are for some kinds of layout only. */
const OWN_FLAGS: [flags: (keyof Flags)[], kinds: LayoutKind[], what: string][] = [
  [['javaResults'], ['xml'], 'an .xml layout; in a module, pass javaResults to loadXml'],
  [
    ['replacing', 'select', 'variableLength', 'keepFillers', 'fixedTables', 'shortRecords'],
    ['copybook'],
    'a copybook',
  ],
  [
    ['float', 'absent', 'lenient', 'signs', 'decimalComma', 'names'],
    ['copybook', 'table'],
    'a copybook or a table',
  ],
  [['abi', 'cc', 'define'], ['header'], 'a C header'],
  [['include', 'as'], ['copybook', 'header'], 'a copybook or a C header'],
];

export const LAYOUT_FILES =
  'an .xml, .js or .ts file, a copybook (.cpy, .cbl, .cob), a C header (.h) or a table (.csv)';

export const isFlagFor = (kind: LayoutKind, name: keyof Flags): boolean =>
  OWN_FLAGS.every(([names, kinds]) => kinds.includes(kind) || !names.includes(name));

/** Also refuses the flags that are for another kind. */
export function kindOf(file: string, flags: Flags): LayoutKind {
  const kind = (Object.keys(EXTENSIONS) as LayoutKind[]).find((one) =>
    EXTENSIONS[one].includes(extname(file).toLowerCase()),
  );
  if (kind === undefined) throw new UsageError(`the layout ${file} must be ${LAYOUT_FILES}`);
  for (const [names, kinds, what] of OWN_FLAGS) {
    const given = kinds.includes(kind) ? undefined : names.find((name) => flags[name] !== undefined);
    if (given) throw new UsageError(`${flagOf(given)} is for ${what}`);
  }
  return kind;
}

export async function readLayoutFile(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => {
    throw cannot(`read the layout ${file}`, error);
  });
}

/** A copybook, a header or a table. It reads no more than it takes to know that the file is too long. */
export async function readSource(file: string): Promise<Buffer> {
  const pieces: Buffer[] = [];
  try {
    for await (const piece of createReadStream(file, { end: MOST_SOURCE_BYTES })) pieces.push(piece);
  } catch (error) {
    throw cannot(`read the layout ${file}`, error);
  }
  const source = Buffer.concat(pieces);
  if (source.length > MOST_SOURCE_BYTES) throw new LayoutError(`${file}: ${TOO_LONG}`);
  return source;
}
