// Which flags each command has.
import { Option } from 'commander';
import {
  allowTrailingFlag,
  countFlag,
  layoutFlags,
  recordFlags,
  resyncFlag,
  trailerFlags,
  under,
} from './groups.js';
import { parseJobs, parseMeta, parseNames, parsePart, parseWord } from '../flags.js';
import { sourceFlags } from './source.js';

const describingFlags = (): Option[] => [...layoutFlags(), ...sourceFlags()];

const dataFlags = (): Option[] => [
  ...describingFlags(),
  ...recordFlags(),
  ...under('dirty', new Option('--redact', 'quote no data in errors')),
];

const largeFileFlags = (): Option[] =>
  under(
    'large',
    new Option(
      '--part <k/n>',
      'only the k-th of n parts of a file of lines, of descriptor words or of fixed-size records',
    ).argParser(parsePart),
    new Option('--jobs <n>', 'convert such a file on n cores, or with auto on all').argParser(parseJobs),
  );

const keepGoingFlag = (): Option[] =>
  under('dirty', new Option('--keep-going', 'report bad records, write the good ones, and exit with 1'));

const whereFlag = (): Option[] =>
  under('chosen', new Option('--where <expression>', `only the records for which it holds, as in "kind == 'D'"`));

const gunzipFlag = (): Option[] => under('records', new Option('--gunzip', 'the input is a gzip file'));

const decodeFlags = (): Option[] => [
  ...dataFlags(),
  ...trailerFlags(),
  ...allowTrailingFlag(),
  ...gunzipFlag(),
  ...whereFlag(),
  ...under(
    'chosen',
    new Option('--fields <a,b>', 'only these fields, in this order; a nested one is a.b').argParser(parseNames),
    new Option('--meta <file,record,offset>', 'add _file, _record or _offset to each row').argParser(parseMeta),
    new Option('--carry <a.b>', 'add _a.b: that field of this record, or of the last that had it').argParser(
      parseNames,
    ),
  ),
  ...under(
    'output',
    new Option('--format <name>', 'of the output (default: jsonl)').choices(['jsonl', 'csv', 'arrow', 'parquet']),
  ),
  ...under('csv', new Option('--raw-text', "put no ' before text that a spreadsheet would run")),
  ...largeFileFlags(),
  ...keepGoingFlag(),
  ...under(
    'dirty',
    ...resyncFlag('after a bad record, seek the next good one; as --keep-going'),
    new Option('--salvage', 'write a record without its bad fields; as --keep-going'),
    new Option('--rejects <file>', 'keep the records that are not written here; as --keep-going'),
    countFlag('--max-errors <count>', 'go on, and exit with 0, for up to so many errors'),
  ).map((option) => option.implies({ keepGoing: true })),
  ...under('dirty', new Option('--errors <file>', 'write each error here, as a line of JSON')),
];

const encodeFlags = (): Option[] => [
  ...dataFlags(),
  ...under(
    'csv',
    new Option('--format <name>', 'of the input (default: jsonl)').choices(['jsonl', 'csv']),
    new Option('--csv-decimal <mark>', 'point or comma, for a number such as 1,234').argParser(
      parseWord({ point: '.', comma: ',', '.': '.', ',': ',' }),
    ),
    new Option('--date-format <pattern>', 'of the dates that are not ISO, such as dd/MM/yyyy'),
    new Option('--raw-text', "take text as it is, also a ' before a formula, and 1.2E+11"),
  ),
  ...under(
    'output',
    new Option('--newline <end>', 'lf (default), crlf, cr, nel or none').argParser(
      parseWord({ lf: '\n', crlf: '\r\n', cr: '\r', nel: '\x85', none: '' }),
    ),
    countFlag('--block-size <bytes>', 'the largest block of --framing bdw (default: 27998)'),
  ),
  ...largeFileFlags(),
  ...keepGoingFlag(),
  // So that the flags of a `decode` serve for the way back.
  new Option('--allow-trailing').hideHelp(),
  new Option('--resync').hideHelp(),
];

const editFlags = (): Option[] => [
  ...dataFlags(),
  ...trailerFlags(),
  ...allowTrailingFlag('keep bytes left in a frame; without a framing, all after the first record'),
  ...under(
    'chosen',
    new Option('--set <path=value>', 'as in name=ADA or items[*].price=0; repeat it for more')
      .argParser((text, earlier: string[] = []) => [...earlier, text])
      .makeOptionMandatory(),
  ),
  ...whereFlag(),
];

export const FLAGS_OF = {
  decode: decodeFlags,
  encode: encodeFlags,
  edit: editFlags,
  guess: (): Option[] => [
    ...dataFlags(),
    ...trailerFlags(),
    ...allowTrailingFlag('ignore bytes left in a frame'),
    ...gunzipFlag(),
  ],
  explain: (): Option[] => [
    ...dataFlags(),
    ...allowTrailingFlag('leftover bytes are no error'),
    ...under('output', new Option('--html', 'write a page with a hex view')),
  ],
  layout: (): Option[] => [
    ...describingFlags(),
    ...under(
      'output',
      new Option(
        '--format <name>',
        'the whole specification, or the JSON Schema, in place of the short table',
      ).choices(['markdown', 'csv', 'json', 'json-schema']),
    ),
  ],
  import: describingFlags,
  types: (): Option[] => [],
  precompile: describingFlags,
  generate: (): Option[] => [
    ...describingFlags(),
    ...under('output', new Option('--check', 'write nothing, and exit with 1 if --output is out of date')),
  ],
};
