import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { LayoutError } from '../../errors/errors.js';
import { MOST_SOURCE_BYTES, TOO_LONG } from '../../imported/limits.js';
import { type Flags, flagOf } from '../flags.js';
import { UsageError, cannot } from '../terminal.js';

export type LayoutKind = 'xml' | 'module' | 'copybook' | 'header';

export const EXTENSIONS: Record<LayoutKind, readonly string[]> = {
  xml: ['.xml'],
  module: ['.js', '.cjs', '.mjs', '.ts', '.cts', '.mts'],
  copybook: ['.cpy', '.cbl', '.cob', '.copy', '.cpb'],
  header: ['.h'],
};

/** The flags that are for some kinds of layout only. */
const OWN_FLAGS: [flags: (keyof Flags)[], kinds: LayoutKind[], what: string][] = [
  [['javaResults'], ['xml'], 'an .xml layout; in a module, pass javaResults to loadXml'],
  [['replacing', 'float', 'absent', 'select', 'variableLength', 'keepFillers'], ['copybook'], 'a copybook'],
  [['lenient', 'signs', 'decimalComma', 'fixedTables', 'shortRecords', 'names'], ['copybook'], 'a copybook'],
  [['abi', 'cc', 'define'], ['header'], 'a C header'],
  [['include', 'as'], ['copybook', 'header'], 'a copybook or a C header'],
];

export const LAYOUT_FILES = 'an .xml, .js or .ts file, a copybook (.cpy, .cbl, .cob) or a C header (.h)';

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

/** A copybook or a header. It reads no more than it takes to know that the file is too long. */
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
