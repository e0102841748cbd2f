import type { Binary } from '../buffer/binary.js';
import { type AbsentForms, isAbsentForms } from '../codecs/ground/absent.js';
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import { unknownOptions } from '../plan/option-names.js';
import { SIGN_DIALECTS, type SignDialect } from '../codecs/numbers/decimal/zoned.js';
import { READINGS, type Readings, isReadings } from '../imported/readings.js';
import { checkChoice, isBoolean } from '../plan/options.js';
import { isRecord } from '../plan/property.js';

/** Says which one of a set of REDEFINES a record has. */
export interface Selection {
  /** The item that tells, as in `'SEGMENT-ID'` or `'KIND OF HEADER'`. */
  field: string;
  /** For each of its values, the item that is read. */
  cases: Readonly<Record<string, string>>;
  /** The item for all other values. Without it, they are errors. */
  otherwise?: string;
}

/** The options of `loadCopybook`. */
export interface CopybookOptions {
  /** As COPY REPLACING: `{ ':TAG:': 'OLD' }`. */
  replacing?: Readonly<Record<string, string>>;
  /** Gives the text of a member that a COPY names, or `undefined` if there is none. */
  copy?: (member: string) => string | Binary | undefined;
  /** What COMP-1 and COMP-2 are. `'ibm'` by default. */
  float?: 'ibm' | 'ieee';
  /** What stands for `undefined` in a number: a character or a byte that fills it, its digits, or a list of these. */
  absent?: AbsentForms;
  select?: readonly Selection[];
  /** A record ends with its selected REDEFINES, not with the longest. */
  variableLength?: boolean;
  /** FILLERs are fields of bytes, so that nothing in them is lost. */
  keepFillers?: boolean;
  /** How single fields are read, as in `{ ZIP: 'digits' }`. `*` stands for each field that the reading fits. */
  as?: Readings;
  /** Also reads blanks before a number's digits, blanks or low-values after them, and a zero in the place of an edited sign. */
  lenient?: boolean;
  /** How a digit carries a sign in ASCII. `'overpunch'` by default. */
  signs?: SignDialect;
  /** As DECIMAL-POINT IS COMMA. */
  decimalComma?: boolean;
  /** A DEPENDING ON table keeps the room of its maximum. */
  fixedTables?: boolean;
  /** A framed record may end early. Text is read as far as it goes, and later fields are absent. */
  shortRecords?: boolean;
  /** What `CUST-ID` becomes: `custId` (the default), `cust_id` or `CUST-ID`. */
  names?: 'camel' | 'snake' | 'original';
}

const isTextMap = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).every((item) => typeof item === 'string');
const isSelection = (value: unknown): boolean =>
  isRecord(value) &&
  typeof value.field === 'string' &&
  isTextMap(value.cases) &&
  ['string', 'undefined'].includes(typeof value.otherwise) &&
  Object.keys(value.cases!).length > 0;

const WANTED: Record<string, [wanted: string, isValid: (value: unknown) => boolean]> = {
  replacing: ["an object such as { ':TAG:': 'OLD' }", isTextMap],
  copy: ['a function', (value) => typeof value === 'function'],
  absent: ['a text, a byte or a list of these', isAbsentForms],
  select: [
    "a list such as [{ field: 'KIND', cases: { C: 'COMPANY' } }]",
    (value) => Array.isArray(value) && value.every(isSelection),
  ],
  variableLength: ['true or false', isBoolean],
  keepFillers: ['true or false', isBoolean],
  as: [`an object of ${READINGS}, such as { ZIP: 'digits' }`, isReadings],
  lenient: ['true or false', isBoolean],
  signs: ["'overpunch', 'ascii' or 'fujitsu'", (value) => SIGN_DIALECTS.includes(value as SignDialect)],
  decimalComma: ['true or false', isBoolean],
  fixedTables: ['true or false', isBoolean],
  shortRecords: ['true or false', isBoolean],
  names: ["'camel', 'snake' or 'original'", (value) => ['camel', 'snake', 'original'].includes(value as string)],
};

export const COPYBOOK_OPTIONS = [...Object.keys(WANTED), 'float'] as (keyof CopybookOptions)[];

export function checkOptions(options: CopybookOptions): void {
  if (!isRecord(options))
    throw new LayoutError(`the options of loadCopybook() must be an object, not ${show(options)}`);
  if ('charset' in options) warn('loadCopybook() takes no charset; give it to decode() and encode()');
  for (const text of unknownOptions('loadCopybook()', options, [...COPYBOOK_OPTIONS, 'charset'])) warn(text);
  checkChoice('float', options.float ?? 'ibm', ['ibm', 'ieee']);
  for (const [name, [wanted, isValid]] of Object.entries(WANTED))
    if (options[name] !== undefined && !isValid(options[name]))
      throw new LayoutError(`${name} must be ${wanted}, not ${show(options[name])}`);
}
