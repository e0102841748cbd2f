// The flags that several commands have, under the headings of `--help`. The playground makes its form of them.
import { Option } from 'commander';
import type { LayoutOptions } from '../../plan/options.js';
import { parseContext, parseCount, parseFraming, parseWord } from '../flags.js';

export const HEADINGS = {
  layout: 'The layout:',
  fields: 'How fields are stored:',
  records: 'Where the records are:',
  chosen: 'What to write:',
  output: 'The output:',
  dirty: 'For bad data:',
  large: 'For a large file:',
  csv: 'For CSV:',
  xml: 'For an XML layout:',
  copybook: 'For a copybook:',
  header: 'For a C header:',
  described: 'For a copybook or a C header:',
  help: 'Help:',
} as const;

export const under = (heading: keyof typeof HEADINGS, ...options: Option[]): Option[] =>
  options.map((option) => option.helpGroup(HEADINGS[heading]));

export const countFlag = (flags: string, description: string): Option =>
  new Option(flags, description).argParser(parseCount);

const FRAMINGS =
  'none (default), lines, rdw[:le][:exclusive], bdw, slip, hdlc, cobs, prefix:CODEC[:inclusive] (u8, u16, u16.le, u32, varint, text4 for four digits, …), ' +
  'delimiter:TEXT, delimiter:0xHEX, or with an escape as in delimiter:0x7e:escape:7d:7e=5e,7d=5d';

export const layoutFlags = (): Option[] => [
  ...under(
    'fields',
    new Option('--charset <name>', 'of text, such as cp949, shift_jis or ibm037 (default: utf-8)'),
    new Option('--endian <order>', 'the byte order (default: big)').choices(['big', 'little']),
    new Option('--bit-order <order>', 'the bit order (default: msb)').choices(['msb', 'lsb']),
    new Option('--time-zone <zone>', 'of dates: an IANA name or an offset (default: UTC)'),
    new Option('--pack <n>', 'C alignment: 1 (default), 2, 4, 8 or natural').argParser(
      parseWord<LayoutOptions['pack']>({ 1: 1, 2: 2, 4: 4, 8: 8, natural: 'natural' }),
    ),
    new Option('--width-unit <unit>', 'what widths count (default: bytes)').choices(['bytes', 'chars']),
  ),
  ...under('csv', new Option('--csv-charset <name>', 'of a CSV input or table, unless it is UTF-8 or UTF-16')),
  ...under(
    'xml',
    new Option('--java-results', "give uia-message's result where it differs"),
    new Option('--no-java-results', "keep byteplan's result there, without a warning"),
  ),
];

export const recordFlags = (): Option[] => [
  ...under(
    'fields',
    new Option('--context <name=value>', 'a value that sizes may name; repeat it, or give a JSON object').argParser(
      parseContext,
    ),
  ),
  ...under(
    'records',
    new Option('--framing <kind>', FRAMINGS).argParser(parseFraming),
    countFlag('--record-size <bytes>', 'every record takes this many bytes, whatever its layout leaves'),
    countFlag('--max-record-bytes <count>', 'the largest record (default: 16 MiB)'),
    countFlag('--skip <count>', 'pass over leading records'),
    countFlag('--skip-bytes <count>', 'pass over a file header when reading bytes'),
  ),
];

export const trailerFlags = (): Option[] =>
  under(
    'records',
    countFlag('--skip-last <count>', 'pass over the last records'),
    countFlag('--skip-last-bytes <count>', 'pass over a file trailer'),
  );

/** Each command does something else with such bytes, and so has words of its own. */
export const allowTrailingFlag = (
  description = 'ignore bytes left in a frame; without a framing, all after the first record',
): Option[] => under('records', new Option('--allow-trailing', description));

export const resyncFlag = (description: string): Option[] => under('dirty', new Option('--resync', description));
