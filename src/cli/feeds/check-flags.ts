// Flags of `decode` that cannot go together.
import { access, constants, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { type Flags, flagOf, hasJobs } from '../flags.js';
import { UsageError, cannot } from '../terminal.js';

const NEED_WHOLE_FILE = ['carry', 'gunzip'] as const;
const COUNTED = [
  'salvage',
  'rejects',
  'errors',
  'maxErrors',
  'where',
  'meta',
  'moreInputs',
  'skipLast',
  'skipLastBytes',
  ...NEED_WHOLE_FILE,
] as const;

export const endsWithCounts = (flags: Flags): boolean => COUNTED.some((name) => flags[name] !== undefined);

/** The same for all the names of a file, also of one that is yet to be made. `undefined` for a device. */
async function identityOf(path: string): Promise<string | undefined> {
  if (path === '-') return path;
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  if (stats) return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  return join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path));
}

async function refuseSharedFiles(inputs: readonly string[], flags: Flags): Promise<void> {
  const others = [
    ...inputs.filter((path) => path !== '-').map((path) => ['the input', path]),
    ['the layout', flags.layout],
    ['the output', flags.output ?? '-'],
  ];
  for (const name of ['rejects', 'errors'] as const) {
    const path = flags[name];
    if (path === undefined) continue;
    const own = await identityOf(path);
    for (const [what, other] of own === undefined ? [] : others)
      if ((await identityOf(other)) === own) throw new UsageError(`--${name} names ${what}; give another file`);
    others.push(['the file of --rejects', path]);
  }
}

export async function checkDecodeFlags(inputs: readonly string[], flags: Flags): Promise<void> {
  if (flags.rawText && flags.format !== 'csv') throw new UsageError('--raw-text is for --format csv');
  if (flags.salvage && flags.resync)
    throw new UsageError('--salvage cannot go with --resync, since it would take noise for records');
  if (flags.part || hasJobs(flags)) {
    const flag = flags.part ? '--part' : '--jobs';
    const needy = NEED_WHOLE_FILE.find((name) => flags[name] !== undefined);
    if (needy) throw new UsageError(`${flag} cannot go with ${flagOf(needy)}, which needs the whole file in order`);
    if (flags.part && inputs.length > 1) throw new UsageError('--part is for one input');
    if (flags.framing === 'lines' && flags.meta?.includes('record'))
      throw new UsageError(
        `under ${flag}, a part of lines does not know how many records come before it; use --meta offset`,
      );
  }
  if (inputs.filter((path) => path === '-').length > 1)
    throw new UsageError('standard input can be read only once');
  // A name that is mistyped should not show only after an hour.
  for (const path of inputs.slice(1).filter((one) => one !== '-'))
    await access(path, constants.R_OK).catch((error: unknown) => {
      throw cannot(`read ${path}`, error);
    });
  await refuseSharedFiles(inputs, flags);
}
