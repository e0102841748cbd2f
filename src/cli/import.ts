// The command `import`, which writes decorated classes for a copybook, a C header or a table.
import { basename } from 'node:path';
import { DEFAULT_ABI } from '../c/abis.js';
import { sourceOf } from '../imported/source.js';
import { DEFAULT_LAYOUT, type LayoutOptions } from '../plan/options.js';
import { charsetNamed } from '../text/registry.js';
import { type Flags, layoutFileOf } from './flags.js';
import { describe } from './layouts/described.js';
import { isDescribed, kindOf } from './layouts/files.js';
import { withOutput } from './output.js';
import { type Terminal, UsageError } from './terminal.js';

/** The entry point that brings a charset, unless `byteplan` has it. */
function modulesOf(charset: string | undefined): string[] {
  const found = charset === undefined ? undefined : charsetNamed(charset);
  if (found === undefined || /^(utf-|ascii$|iso-8859-1$)/.test(found.name)) return [];
  return [found.charStarts ? 'byteplan/charsets/ebcdic-cjk' : 'byteplan/charsets'];
}

export async function importCommand(
  terminal: Terminal,
  argument: string | undefined,
  flags: Flags,
): Promise<number> {
  const file = layoutFileOf(argument, flags);
  const kind = kindOf(file, flags);
  if (!isDescribed(kind))
    throw new UsageError(
      'import takes a copybook, a C header or a table; for an .xml layout, use the command types',
    );
  const effects = modulesOf(flags.charset);
  const described = await describe(file, kind, flags);
  const { roots, enums } = flags.type === undefined ? described.all() : { roots: [described.chosen()], enums: [] };
  const layout: LayoutOptions = Object.fromEntries(
    Object.entries(flags).filter(([name]) => name in DEFAULT_LAYOUT),
  );
  const title = `Made by byteplan import from ${basename(file)}${kind === 'header' ? `, for ${flags.abi ?? DEFAULT_ABI}` : ''}.`;
  await withOutput(terminal, flags.output, (write) => write(sourceOf(roots, { title, layout, effects, enums })));
  return 0;
}
