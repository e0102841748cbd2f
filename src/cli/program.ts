import { join, relative } from 'node:path';
import { Command, CommanderError, Option } from 'commander';
import { evaluation } from '../compile/evaluate.js';
import { DataError } from '../errors/errors.js';
import { FLAGS_OF } from './options/by-command.js';
import { HEADINGS, under } from './options/groups.js';
import type { Flags } from './flags.js';
import { LAYOUT_FILES } from './layouts/files.js';
import { OutputClosed, refuseToReplace, withOutput } from './output.js';
import { ownFolder, ownVersion } from './own-package.js';
import { type Terminal, complain, withWarnings } from './terminal.js';

type CommandName = keyof typeof FLAGS_OF;
type Action = (terminal: Terminal, file: string | undefined, flags: Flags) => Promise<number>;

// Each command loads only its own code.
const decodeCommand: Action = async (...args) => (await import('./convert/decode.js')).decodeCommand(...args);
const encodeCommand: Action = async (...args) => (await import('./convert/encode.js')).encodeCommand(...args);
const editCommand: Action = async (...args) => (await import('./edit/edit.js')).editCommand(...args);
const guessCommand: Action = async (...args) => (await import('./guess/guess.js')).guessCommand(...args);
const explainCommand: Action = async (...args) => (await import('./describe.js')).explainCommand(...args);
const layoutCommand: Action = async (...args) => (await import('./describe.js')).layoutCommand(...args);
const typesCommand: Action = async (...args) => (await import('./describe.js')).typesCommand(...args);
const importCommand: Action = async (...args) => (await import('./import.js')).importCommand(...args);
const precompileCommand: Action = async (...args) => (await import('./precompile.js')).precompileCommand(...args);
const generateCommand: Action = async (...args) => (await import('./generate.js')).generateCommand(...args);

/** They name the package's own sample files, so they run as they are printed. */
function examplesFrom(folder: string): Record<CommandName, string> {
  const at = (name: string): string => {
    const path = relative(folder, join(ownFolder(), 'examples/files', name));
    return /\s/.test(path) ? `"${path}"` : path;
  };
  const payments = `--layout ${at('payment.ts')} --framing lines`;
  return {
    decode: `byteplan decode ${at('payments.txt')} ${payments} --output payments.jsonl`,
    encode: `byteplan encode ${at('payments.jsonl')} ${payments}`,
    edit: `byteplan edit ${at('payments.txt')} ${payments} --set payee=MASKED --output masked.txt`,
    guess: `byteplan guess ${at('accounts.dat')} --layout ${at('accounts.cpy')}`,
    explain: `byteplan explain ${at('meter.bin')} --layout ${at('meter.xml')} --html --output meter.html`,
    layout: `byteplan layout ${at('payment.ts')}`,
    import: `byteplan import ${at('accounts.cpy')} --charset ibm037 --output accounts.ts`,
    types: `byteplan types ${at('meter.xml')} --output messages.ts`,
    precompile: `byteplan precompile ${at('payment.ts')} --output payment.precompiled.js`,
    generate: `byteplan generate ${at('payment.ts')} --output payment.generated.ts`,
  };
}

const rankOf = ({ helpGroupHeading }: Option): number =>
  Object.values(HEADINGS).findIndex((heading) => heading === helpGroupHeading);

function noteTypedFlags(command: Command): void {
  const typed: NonNullable<Flags['typed']> = [];
  command.setOptionValue('typed', typed);
  for (const option of command.options)
    command.on(`option:${option.name()}`, (value?: string) => typed.push([option.long!, value]));
}

/** Commander would take the second flag of `--output --keep-going` for the name of a file. */
function refuseFlagsAsValues(command: Command, args: readonly string[]): void {
  const optionOf = (arg: string): Option | undefined =>
    command.options.find(({ long, short }) => arg === long || arg === short);
  for (let i = 0; i < args.length - 1 && args[i] !== '--'; i++) {
    const option = optionOf(args[i]);
    if (!option?.required) continue;
    const value = args[++i];
    if (value.startsWith('--') || value === '-h' || optionOf(value))
      command.error(
        `error: ${args[i - 1]} needs a value, but ${value} follows; if that is the value, write ${option.long}=${value}`,
      );
  }
}

/** What parsing the arguments and running their command comes to. */
interface Outcome {
  code: number;
  /** The help or the version, which is yet to be written. */
  text: string;
}

function buildProgram(args: readonly string[], terminal: Terminal, outcome: Outcome): Command {
  const examples = examplesFrom(process.cwd());
  const program = new Command('byteplan')
    .description(`Decodes, encodes and explains bytes by a layout: ${LAYOUT_FILES}.`)
    .version(ownVersion())
    .exitOverride()
    .hook('preSubcommand', (_, command) => refuseFlagsAsValues(command, args))
    .showHelpAfterError('(see --help)')
    .configureOutput({
      writeOut: (text) => void (outcome.text += text),
      writeErr: (text) => terminal.stderr.write(text),
    })
    .addHelpText(
      'after',
      `\nExamples:\n  ${Object.values(examples).join('\n  ')}\n\nExit codes: 0 done, 1 bad data, 2 a bad call or layout.`,
    );

  function add(name: CommandName, description: string, action: Action): Command {
    const readsData = ['decode', 'encode', 'edit', 'guess', 'explain'].includes(name);
    const options = [
      ...under(
        'layout',
        new Option('-l, --layout <file>', LAYOUT_FILES).makeOptionMandatory(readsData),
        new Option('-t, --type <name>', 'the export, XML message, 01 record or C type, if there are several'),
      ),
      ...under(
        'output',
        new Option('-o, --output <file>', 'write here, not to standard output; a failed run leaves it as it was'),
      ),
      ...FLAGS_OF[name](),
    ];
    const command = program.command(name);
    // Commander prints the headings in the order in which it meets them.
    for (const option of options.toSorted((a, b) => rankOf(a) - rankOf(b))) command.addOption(option);
    return command
      .description(description)
      .argument(
        name === 'decode' ? '[files...]' : '[file]',
        readsData ? 'the input; standard input by default' : 'the layout, in place of --layout',
      )
      .addHelpOption(under('help', new Option('-h, --help', 'show this'))[0])
      .addHelpText('after', `\nExample:\n  ${examples[name]}`)
      .action(async (files: string | string[] | undefined, flags: Flags) => {
        const [file, ...moreInputs] = [files].flat() as string[];
        if (moreInputs.length > 0) flags.moreInputs = moreInputs;
        const layout = flags.layout ?? file;
        if (layout !== undefined) refuseToReplace(layout, flags.output);
        outcome.code = await withWarnings(terminal, () => action(terminal, file, flags));
      });
  }

  program.commandsGroup('With data:');
  add('decode', 'bytes to JSON Lines, CSV, Arrow or Parquet', decodeCommand);
  add('encode', 'JSON Lines or CSV to bytes', encodeCommand);
  add('edit', 'change fields of a file, and no other byte', editCommand);
  noteTypedFlags(add('guess', 'the flags with which a layout reads a file', guessCommand));
  add('explain', "each field's offset, bytes and value, for one record", explainCommand);
  program.commandsGroup('With a layout alone:');
  add('layout', "each field's offset, size and kind", layoutCommand);
  add('import', 'decorated classes from a copybook, a C header or a table', importCommand);
  add('types', 'TypeScript interfaces from an XML layout', typesCommand);
  add('precompile', "a module of the layout's generated code, for where eval is forbidden", precompileCommand);
  add('generate', 'a small typed module that needs no library', generateCommand);
  program.commandsGroup(HEADINGS.help).helpCommand(true);
  return program;
}

/** Runs the command and returns its exit code. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  // A failed write is also passed to its callback, which is where it is handled.
  for (const screen of [terminal.stdout, terminal.stderr]) screen.on('error', () => {});
  const outcome: Outcome = { code: 0, text: '' };
  // A layout may import its precompiled module, which was not written for this run's flags.
  evaluation.fillsGaps = true;
  try {
    await buildProgram(args, terminal, outcome)
      .parseAsync(args, { from: 'user' })
      .catch((error: unknown) => {
        if (!(error instanceof CommanderError)) throw error;
        outcome.code = error.exitCode === 0 ? 0 : 2;
      });
    if (outcome.text !== '') await withOutput(terminal, undefined, (write) => write(outcome.text));
    return outcome.code;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    complain(terminal, error instanceof Error ? error.message : String(error));
    return error instanceof DataError ? 1 : 2;
  } finally {
    evaluation.fillsGaps = false;
  }
}
