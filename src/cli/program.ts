import { join, relative } from 'node:path';
import { Command, CommanderError, Option } from 'commander';
import { evaluation } from '../compile/evaluate.js';
import { DataError } from '../errors/errors.js';
import type { LayoutOptions } from '../plan/options.js';
import {
  type Flags,
  parseContext,
  parseCount,
  parseFraming,
  parseJobs,
  parseMeta,
  parseNames,
  parsePart,
  parseWord,
} from './flags.js';
import { LAYOUT_FILES } from './layouts/files.js';
import { withSourceFlags } from './layouts/source-flags.js';
import { OutputClosed, refuseToReplace, withOutput } from './output.js';
import { ownFolder, ownVersion } from './own-package.js';
import { type Terminal, complain, withWarnings } from './terminal.js';

type CommandName =
  'decode' | 'encode' | 'edit' | 'guess' | 'explain' | 'layout' | 'import' | 'types' | 'precompile' | 'generate';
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

const FRAMINGS =
  'none (default), lines, rdw[:le][:exclusive], bdw, slip, hdlc, cobs, prefix:CODEC[:inclusive] (u8, u16, u16.le, u32, varint, text4 for four digits, …), ' +
  'delimiter:TEXT, delimiter:0xHEX, or with an escape as in delimiter:0x7e:escape:7d:7e=5e,7d=5d';

function withLayoutFlags(command: Command): Command {
  return withSourceFlags(command)
    .option('--java-results', "for an XML layout: give uia-message's result where it differs")
    .option('--no-java-results', "keep byteplan's result there, without a warning")
    .option('--charset <name>', 'of text, such as cp949, shift_jis or ibm037 (default: utf-8)')
    .option('--csv-charset <name>', 'of a CSV input or table, unless it is UTF-8 or UTF-16')
    .addOption(new Option('--endian <order>', 'the byte order (default: big)').choices(['big', 'little']))
    .addOption(new Option('--bit-order <order>', 'the bit order (default: msb)').choices(['msb', 'lsb']))
    .option('--time-zone <zone>', 'of dates: an IANA name or an offset (default: UTC)')
    .option(
      '--pack <n>',
      'C alignment: 1 (default), 2, 4, 8 or natural',
      parseWord<LayoutOptions['pack']>({ 1: 1, 2: 2, 4: 4, 8: 8, natural: 'natural' }),
    )
    .addOption(new Option('--width-unit <unit>', 'what widths count (default: bytes)').choices(['bytes', 'chars']));
}

function withDataFlags(command: Command): Command {
  return withLayoutFlags(command)
    .option('--context <name=value>', 'a value that sizes may name; repeat it, or give a JSON object', parseContext)
    .option('--framing <kind>', FRAMINGS, parseFraming)
    .option('--record-size <bytes>', 'every record takes this many bytes, whatever its layout leaves', parseCount)
    .option('--skip <count>', 'pass over leading records', parseCount)
    .option('--skip-bytes <count>', 'pass over a file header when reading bytes', parseCount)
    .option('--max-record-bytes <count>', 'the largest record (default: 16 MiB)', parseCount)
    .option('--redact', 'quote no data in errors');
}

function withTrailerFlags(command: Command): Command {
  return command
    .option('--skip-last <count>', 'pass over the last records', parseCount)
    .option('--skip-last-bytes <count>', 'pass over a file trailer', parseCount);
}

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
    return program
      .command(name)
      .description(description)
      .argument(
        name === 'decode' ? '[files...]' : '[file]',
        readsData ? 'the input; standard input by default' : 'the layout, in place of --layout',
      )
      .addOption(new Option('-l, --layout <file>', LAYOUT_FILES).makeOptionMandatory(readsData))
      .option('-t, --type <name>', 'the export, XML message, 01 record or C type, if there are several')
      .option('-o, --output <file>', 'write here, not to standard output; a failed run leaves it as it was')
      .addHelpText('after', `\nExample:\n  ${examples[name]}`)
      .action(async (files: string | string[] | undefined, flags: Flags) => {
        const [file, ...moreInputs] = [files].flat() as string[];
        if (moreInputs.length > 0) flags.moreInputs = moreInputs;
        const layout = flags.layout ?? file;
        if (layout !== undefined) refuseToReplace(layout, flags.output);
        outcome.code = await withWarnings(terminal, () => action(terminal, file, flags));
      });
  }

  const part = [
    '--part <k/n>',
    'only the k-th of n parts of a file of lines, of descriptor words or of fixed-size records',
    parsePart,
  ] as const;
  const jobs = ['--jobs <n>', 'convert such a file on n cores, or with auto on all', parseJobs] as const;
  const keepGoing = ['--keep-going', 'report bad records, write the good ones, and exit with 1'] as const;
  const where = ['--where <expression>', `only the records for which it holds, as in "kind == 'D'"`] as const;
  const gunzip = ['--gunzip', 'the input is a gzip file'] as const;
  const csv = 'For CSV:';
  const dirty = 'For bad data:';
  const goesOn = (option: Option): Option => option.implies({ keepGoing: true }).helpGroup(dirty);
  withTrailerFlags(withDataFlags(add('decode', 'bytes to JSON Lines, CSV, Arrow or Parquet', decodeCommand)))
    .option(...gunzip)
    .option(...where)
    .option('--meta <file,record,offset>', 'add _file, _record or _offset to each row', parseMeta)
    .option('--carry <a.b>', 'add _a.b: that field of this record, or of the last that had it', parseNames)
    .option('--fields <a,b>', 'only these fields, in this order; a nested one is a.b', parseNames)
    .addOption(
      new Option('--format <name>', 'of the output (default: jsonl)').choices(['jsonl', 'csv', 'arrow', 'parquet']),
    )
    .option('--raw-text', "in CSV: put no ' before text that a spreadsheet would run")
    .option(...part)
    .option(...jobs)
    .option('--allow-trailing', 'ignore bytes left in a frame; without a framing, all after the first record')
    .addOption(new Option(...keepGoing).helpGroup(dirty))
    .addOption(goesOn(new Option('--resync', 'after a bad record, seek the next good one; as --keep-going')))
    .addOption(goesOn(new Option('--salvage', 'write a record without its bad fields; as --keep-going')))
    .addOption(
      goesOn(new Option('--rejects <file>', 'keep the records that are not written here; as --keep-going')),
    )
    .addOption(new Option('--errors <file>', 'write each error here, as a line of JSON').helpGroup(dirty))
    .addOption(
      goesOn(
        new Option('--max-errors <count>', 'go on, and exit with 0, for up to so many errors').argParser(
          parseCount,
        ),
      ),
    );
  withDataFlags(add('encode', 'JSON Lines or CSV to bytes', encodeCommand))
    .addOption(new Option('--format <name>', 'of the input (default: jsonl)').choices(['jsonl', 'csv']))
    .addOption(
      new Option('--csv-decimal <mark>', 'point or comma, for a number such as 1,234')
        .argParser(parseWord({ point: '.', comma: ',', '.': '.', ',': ',' }))
        .helpGroup(csv),
    )
    .addOption(
      new Option('--date-format <pattern>', 'of the dates that are not ISO, such as dd/MM/yyyy').helpGroup(csv),
    )
    .addOption(
      new Option('--raw-text', "take text as it is, also a ' before a formula, and 1.2E+11").helpGroup(csv),
    )
    .option(...part)
    .option(...jobs)
    // So that the flags of a `decode` serve for the way back.
    .addOption(new Option('--allow-trailing').hideHelp())
    .addOption(new Option('--resync').hideHelp())
    .option(
      '--newline <end>',
      'lf (default), crlf, cr, nel or none',
      parseWord({ lf: '\n', crlf: '\r\n', cr: '\r', nel: '\x85', none: '' }),
    )
    .option('--block-size <bytes>', 'the largest block of --framing bdw (default: 27998)', parseCount)
    .option(...keepGoing);
  withTrailerFlags(withDataFlags(add('edit', 'change fields of a file, and no other byte', editCommand)))
    .requiredOption(
      '--set <path=value>',
      'as in name=ADA or items[*].price=0; repeat it for more',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option(...where)
    .option('--allow-trailing', 'keep bytes left in a frame; without a framing, all after the first record');
  noteTypedFlags(
    withTrailerFlags(withDataFlags(add('guess', 'the flags with which a layout reads a file', guessCommand)))
      .option(...gunzip)
      .option('--allow-trailing', 'ignore bytes left in a frame'),
  );
  withDataFlags(add('explain', "each field's offset, bytes and value, for one record", explainCommand))
    .option('--allow-trailing', 'leftover bytes are no error')
    .option('--html', 'write a page with a hex view');
  withLayoutFlags(add('layout', "each field's offset, size and kind", layoutCommand)).addOption(
    new Option(
      '--format <name>',
      'the whole specification, or the JSON Schema, in place of the short table',
    ).choices(['markdown', 'csv', 'json', 'json-schema']),
  );
  withLayoutFlags(add('import', 'decorated classes from a copybook, a C header or a table', importCommand));
  add('types', 'TypeScript interfaces from an XML layout', typesCommand);
  withLayoutFlags(
    add('precompile', "a module of the layout's generated code, for where eval is forbidden", precompileCommand),
  );
  withLayoutFlags(add('generate', 'a small typed module that needs no library', generateCommand)).option(
    '--check',
    'write nothing, and exit with 1 if --output is out of date',
  );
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
