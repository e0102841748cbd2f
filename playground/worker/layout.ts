import type { Flags } from '../../src/cli/flags.js';
import { quoted } from '../../src/cli/guess/guess.js';
import { loadAll, loadLayout, loadNamedLayout } from '../../src/cli/layouts/load-layout.js';
import { UsageError } from '../../src/cli/terminal.js';
import { textOf as copybookText } from '../../src/cobol/source/text.js';
import { LayoutError } from '../../src/errors/errors.js';
import type { Type } from '../../src/plan/types.js';
import { textOf as xmlText } from '../../src/xml/document.js';
import { LANGUAGES, kindOfFile, kindOfName, stemOf } from '../language.js';
import type { Setup } from '../messages.js';
import { parseOptions } from './flags.js';
import { DATA_FILE, disk } from './node.js';

export interface Layout {
  readonly type: Type;
  readonly name: string;
  readonly names: readonly string[];
  readonly flags: Flags;
  /** The flags for a shell. */
  readonly words: readonly string[];
}

/** Puts the files where the command finds them, and gives its flags. */
export function prepare({ files, main, options }: Setup): Pick<Layout, 'flags' | 'words'> {
  const file = files.find(({ name }) => name === main)!;
  const kind = kindOfFile(file);
  const layout = kindOfName(main) === kind ? main : `${stemOf(main)}.${LANGUAGES[kind].endings[0]}`;
  if (kind === 'header')
    throw new UsageError(
      `A C header needs a preprocessor, which a page lacks. Run this, and drop the result here:\nnpx byteplan import ${quoted(layout)} --output ${quoted(`${stemOf(main)}.ts`)}`,
    );
  for (const name of disk.keys()) if (name !== DATA_FILE) disk.delete(name);
  // The mark tells the encoding of edited text, whatever an XML declaration says.
  for (const { name, text, bytes } of [...files, { ...file, name: layout }])
    disk.set(
      name,
      bytes?.slice() ?? new TextEncoder().encode(kindOfFile({ name, text }) === 'xml' ? `\uFEFF${text}` : text),
    );
  const { flags, words } = parseOptions(options, kind);
  return { flags: { ...flags, layout }, words: ['--layout', quoted(layout), ...words] };
}

export async function load(setup: Setup): Promise<Layout> {
  const { flags, words } = prepare(setup);
  const all = (await loadAll(flags.layout, flags)).named.map(([name]) => name);
  const usual = await loadNamedLayout(flags.layout, flags).catch((error: unknown) => {
    if (error instanceof UsageError && all.length > 1) return undefined;
    throw error;
  });
  const usualName = usual && (all.includes(usual.name) ? usual.name : stemOf(flags.layout));
  const names = [...new Set([usualName ?? [], all].flat())];
  const name = names.includes(setup.type) ? setup.type : names[0];
  const chosen = name === usualName ? flags : { ...flags, type: name };
  const typeWords = names.length > 1 && name !== stemOf(flags.layout) ? ['--type', quoted(name)] : [];
  return {
    type: name === usualName ? usual!.type : await loadLayout(flags.layout, chosen),
    name,
    names,
    flags: chosen,
    words: [...words, ...typeWords],
  };
}

/** The text of a file that may be a layout, in whichever encoding its reader would find. */
export function textOfFile(name: string, bytes: Uint8Array): string {
  try {
    return (kindOfName(name) === 'xml' ? xmlText(bytes) : copybookText(bytes)[0]).replace(/^\uFEFF/, '');
  } catch (error) {
    // Loading it will say what is wrong.
    if (error instanceof LayoutError) return new TextDecoder().decode(bytes);
    throw error;
  }
}
