import type { Binary } from '../buffer/binary.js';
import { type AbsentForms, isAbsentForms } from '../codecs/ground/absent.js';
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import { unknownOptions } from '../plan/option-names.js';
import { checkChoice, isBoolean } from '../plan/options.js';
import { isRecord } from '../plan/property.js';

/** Says which one of a set of REDEFINES a record has. */
export interface Selection {
  /** The item that tells, as in `'SEGMENT-ID'` or `'KIND OF HEADER'`. */
  field: string;
  /** For each of its values, the item that is read. */
  cases: Readonly<Record<string, string>>;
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
}

const isTextMap = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).every((item) => typeof item === 'string');
const isSelection = (value: unknown): boolean =>
  isRecord(value) &&
  typeof value.field === 'string' &&
  isTextMap(value.cases) &&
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
};

export function checkOptions(options: CopybookOptions): void {
  if (!isRecord(options))
    throw new LayoutError(`the options of loadCopybook() must be an object, not ${show(options)}`);
  if ('charset' in options) warn('loadCopybook() takes no charset; give it to decode() and encode()');
  for (const text of unknownOptions('loadCopybook()', options, [...Object.keys(WANTED), 'float', 'charset']))
    warn(text);
  checkChoice('float', options.float ?? 'ibm', ['ibm', 'ieee']);
  for (const [name, [wanted, isValid]] of Object.entries(WANTED))
    if (options[name] !== undefined && !isValid(options[name]))
      throw new LayoutError(`${name} must be ${wanted}, not ${show(options[name])}`);
}
