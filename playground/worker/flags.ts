// The command's flags, as the page offers them.
import { InvalidArgumentError } from 'commander';
import {
  allowTrailingFlag,
  layoutFlags,
  recordFlags,
  resyncFlag,
  trailerFlags,
} from '../../src/cli/options/groups.js';
import type { Flags } from '../../src/cli/flags.js';
import { quoted } from '../../src/cli/guess/guess.js';
import { isFlagFor } from '../../src/cli/layouts/files.js';
import { sourceFlags } from '../../src/cli/options/source.js';
import { UsageError } from '../../src/cli/terminal.js';
import type { Bag } from '../../src/plan/property.js';
import type { FlagControl, LayoutKind, Options } from '../messages.js';

const KINDS: readonly LayoutKind[] = ['module', 'copybook', 'xml', 'table'];
const REPEATED = ['--context', '--replacing', '--absent', '--select', '--as'];

const OPTIONS = [
  ...layoutFlags(),
  ...recordFlags(),
  ...trailerFlags(),
  ...allowTrailingFlag(),
  ...resyncFlag('after a bad record, seek the next good one'),
  ...sourceFlags(),
].filter(({ long }) => long !== '--include');

export const CONTROLS: readonly FlagControl[] = OPTIONS.map((option) => ({
  flag: option.long!,
  description: option.description.replace('repeat it', 'add a line'),
  heading: option.helpGroupHeading!.replace(/( or a C header)?:$/, ''),
  form: !option.required
    ? 'switch'
    : option.argChoices
      ? 'choice'
      : REPEATED.includes(option.long!)
        ? 'lines'
        : 'line',
  choices: option.argChoices ?? [],
  kinds:
    option.long === '--csv-charset'
      ? ['table']
      : KINDS.filter((kind) => isFlagFor(kind, option.attributeName() as keyof Flags)),
}));

/** Those for another kind of layout are passed over, as the form hides them. `words` are for a shell. */
export function parseOptions(options: Options, kind: LayoutKind): { flags: Partial<Flags>; words: string[] } {
  const flags: Bag = {};
  const words: string[] = [];
  for (const [i, option] of OPTIONS.entries()) {
    const { flag, kinds } = CONTROLS[i];
    const name = option.attributeName();
    for (const text of kinds.includes(kind)
      ? (options[flag] ?? '').split('\n').filter((line) => line.trim())
      : []) {
      words.push(flag, ...(option.required ? [quoted(text)] : []));
      try {
        flags[name] = option.required ? (option.parseArg?.(text, flags[name]) ?? text) : !option.negate;
      } catch (error) {
        throw error instanceof InvalidArgumentError ? new UsageError(`${flag}: ${error.message}`) : error;
      }
    }
  }
  return { flags, words };
}
