// The flags that say how a copybook or a C header is read.
import { SIGN_DIALECTS } from '../../codecs/numbers/decimal/zoned.js';
import { READINGS, type Readings, isReadings } from '../../imported/readings.js';
import { sameValue } from '../../plan/values/same-value.js';
import { getOwn } from '../../plan/property.js';
import { InvalidArgumentError, Option } from 'commander';
import { ABIS, DEFAULT_ABI } from '../../c/abis.js';
import type { Selection } from '../../cobol/options.js';
import { parseJson } from '../../json/json-value.js';
import { under } from './groups.js';

/** `undefined` unless the text is a JSON object or array. */
function asJson(text: string): object | undefined {
  try {
    return /^\s*[[{]/.test(text) ? (parseJson(text) as object) : undefined;
  } catch {
    throw new InvalidArgumentError('It starts as JSON does, but is none.');
  }
}

function parseReplacing(text: string, earlier: object = {}): object {
  const pair =
    /^(.*==.*==)\s+BY\s+(.*)$/is.exec(text) ?? /^((?:(?:LEADING|TRAILING)\s+)?==.+?==|[^=]+)=(.*)$/is.exec(text);
  const given = asJson(text) ?? (pair && { [pair[1]]: pair[2] });
  if (given) return { ...earlier, ...given };
  throw new InvalidArgumentError('Give OLD=NEW, as in :TAG:=CUST.');
}

const NAMED_FORMS = new Map<string, string | number>([
  ['spaces', ' '],
  ['zeros', '0'],
  ['low-values', 0],
  ['high-values', 0xff],
]);

function parseAbsent(text: string, earlier: unknown[] = []): unknown[] {
  return [
    ...earlier,
    asJson(text) ?? NAMED_FORMS.get(text.toLowerCase()) ?? (/^0x[\da-f]{1,2}$/i.test(text) ? Number(text) : text),
  ].flat();
}

function parseSelect(text: string, earlier: Selection[] = []): Selection[] {
  const json = asJson(text);
  if (json) return [...earlier, json as Selection].flat();
  const [, field, list, otherwise] = /^([^:=]+):((?:[^=]*=[^,=]+(?:,|$))+)([^,=]+)?$/s.exec(text) ?? [];
  if (field === undefined)
    throw new InvalidArgumentError(
      'Give FIELD:VALUE=ITEM,VALUE=ITEM, as in SEGMENT-ID:C=COMPANY,P=PERSON, and last any ITEM for all other values.',
    );
  const cases = Array.from(list.matchAll(/([^=]*)=([^,=]+),?/g), ([, value, item]) => [value, item]);
  const selection = { field, otherwise, cases: Object.fromEntries(cases) };
  // `guess` prints the flags that it was given, so they may come twice.
  return earlier.some((one) => sameValue(one, selection)) ? earlier : [...earlier, selection];
}

function parseAs(text: string, earlier: Readings = {}): Readings {
  const [, name, reading] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const given =
    asJson(text) ?? (name === undefined ? undefined : { [name]: [getOwn(earlier, name) ?? [], reading].flat() });
  if (isReadings(given)) return { ...earlier, ...given };
  throw new InvalidArgumentError(`Give FIELD=READING, as in ZIP=digits. A reading is ${READINGS}.`);
}

function parseDefine(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, name, value = '1'] = /^([A-Za-z_]\w*(?:\([\w\s,.]*\))?)(?:=(.*))?$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Give NAME or NAME=VALUE.');
  return earlier.set(name, value);
}

export const sourceFlags = (): Option[] => [
  ...under(
    'copybook',
    new Option('--replacing <old=new>', 'as COPY REPLACING; repeat it for more').argParser(parseReplacing),
    new Option('--float <kind>', 'what COMP-1 and COMP-2 are (default: ibm)').choices(['ibm', 'ieee']),
    new Option(
      '--absent <form>',
      'a number that is not there: spaces, zeros, low-values, high-values, 0xHH or its text; repeat it for more',
    ).argParser(parseAbsent),
    new Option(
      '--select <field:value=item,…>',
      'which REDEFINES a record has, as in SEGMENT-ID:C=COMPANY,P=PERSON',
    ).argParser(parseSelect),
    new Option('--variable-length', 'a record ends with its selected REDEFINES'),
    new Option('--keep-fillers', 'FILLERs are fields of bytes'),
    new Option('--lenient', 'also read numbers with blanks or low-values around their digits'),
    new Option('--signs <dialect>', 'how a digit carries a sign in ASCII (default: overpunch)').choices(
      SIGN_DIALECTS,
    ),
    new Option('--decimal-comma', 'as DECIMAL-POINT IS COMMA'),
    new Option('--fixed-tables', 'a DEPENDING ON table keeps the room of its maximum'),
    new Option('--short-records', 'a framed record may end early'),
    new Option('--names <style>', 'of fields (default: camel)').choices(['camel', 'snake', 'original']),
  ),
  ...under(
    'header',
    new Option('--abi <name>', `the target (default: ${DEFAULT_ABI})`).choices(Object.keys(ABIS)),
    new Option('--cc <program>', 'the compiler whose preprocessor is run (default: cc)'),
    new Option('-D, --define <name[=value]>', 'a macro').argParser(parseDefine),
  ),
  ...under(
    'described',
    new Option('--as <field=reading>', `read a field, or * for each that it fits, as ${READINGS}`).argParser(
      parseAs,
    ),
    new Option('-I, --include <folder>', 'where else to look for an #include or a COPY').argParser(
      (folder, earlier: string[] = []) => [...earlier, folder],
    ),
  ),
];
