import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeCopybook } from '../../cobol/describe/copybook.js';
import { COPYBOOK_OPTIONS } from '../../cobol/options.js';
import { LayoutError } from '../../errors/errors.js';
import type { Root } from '../../imported/description.js';
import { MOST_SOURCE_BYTES, TOO_LONG } from '../../imported/limits.js';
import type { Flags } from '../flags.js';
import { refuseToReplace } from '../output.js';
import { cannot } from '../terminal.js';
import { EXTENSIONS, readSource } from './files.js';

const ENDINGS = ['', ...EXTENSIONS.copybook];

/** Finds members by their names in any case. Only a folder's own files are looked at, so a name can lead nowhere else. */
function memberFinder(
  folders: readonly string[],
  output: string | undefined,
): (member: string) => Uint8Array | undefined {
  let listings: Map<string, string>[] | undefined;
  const listing = (folder: string): Map<string, string> => {
    try {
      return new Map(readdirSync(folder).map((name) => [name.toLowerCase(), join(folder, name)]));
    } catch (error) {
      throw cannot(`read the folder ${folder}`, error);
    }
  };
  return (member) => {
    listings ??= folders.map(listing);
    const paths = listings.flatMap((files) =>
      ENDINGS.flatMap((ending) => files.get(member.toLowerCase() + ending) ?? []),
    );
    const path = paths.find((one) => statSync(one, { throwIfNoEntry: false })?.isFile());
    if (path) refuseToReplace(path, output);
    if (path && statSync(path).size > MOST_SOURCE_BYTES) throw new LayoutError(TOO_LONG);
    return path === undefined ? undefined : readFileSync(path);
  };
}

/** Gives a function that describes it under any flags, since `guess` tries many. */
export async function readCopybook(
  file: string,
  { include = [], output }: Flags,
): Promise<(flags: Flags) => Root[]> {
  const source = await readSource(file);
  const copy = memberFinder([dirname(file), ...include], output);
  return (flags) => {
    const options = Object.fromEntries(
      COPYBOOK_OPTIONS.map((name) => [name, name === 'copy' ? copy : flags[name]]),
    );
    try {
      return describeCopybook(source, options, flags.charset);
    } catch (error) {
      throw error instanceof LayoutError ? new LayoutError(`${file}: ${error.message}`) : error;
    }
  };
}
