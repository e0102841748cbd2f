import { type DataErrorDetails, DecodeError, EncodeError, type ErrorCode } from './errors.js';
import { type Fault, type PathKey, joinPath } from './fault.js';
import { type DumpCharset, glyphsOf } from './glyphs.js';
import { redaction } from './redaction.js';
import { printable, shortHex } from './show.js';

const ROW = 16;
const LONGEST_PATH = 200;

/** Where a record stands in a longer input or output. */
export interface Place {
  /** Added to the fault's offset. */
  base?: number;
  record?: number;
  line?: number;
  /** The fault is in a value, where bytes mean nothing. */
  offsetless?: boolean;
  /** The options of the call. */
  options?: { readonly redact?: boolean };
}

/** The row of a hex dump in which a field starts, with the field marked. `bytes[0]` is at offset `base`. */
function excerpt(
  bytes: Uint8Array,
  base: number,
  offset: number,
  length: number,
  charset: DumpCharset | undefined,
): string {
  if (bytes.length === 0) return '';
  const anchor = Math.max(base, Math.min(offset, base + bytes.length - 1));
  const rowStart = anchor - (anchor % ROW);
  const indent = Math.max(0, base - rowStart);
  const row = bytes.subarray(rowStart + indent - base, rowStart + ROW - base);
  const label = `  0x${rowStart.toString(16).padStart(4, '0')}  `;
  const hex = ('   '.repeat(indent) + shortHex(row, ' ')).padEnd(ROW * 3 + 2);
  const column = Math.max(0, Math.min(offset - rowStart, ROW));
  const marks = ' ^^'.repeat(Math.max(1, Math.min(length, ROW - column)));
  // A character starts where the field does, whatever lies before it.
  const pieces = [row.subarray(0, column - indent), row.subarray(column - indent)];
  const text = ' '.repeat(indent) + pieces.flatMap((piece) => glyphsOf(piece, charset)).join('');
  return `\n${label}${hex}${text}\n${' '.repeat(label.length + column * 3 - 1)}${marks}`;
}

function redacts({ options }: Place): boolean {
  return typeof options?.redact === 'boolean' ? options.redact : redaction.byDefault;
}

function reasonOf(fault: Fault, redact: boolean): string {
  return redact && fault.cause !== undefined
    ? 'a function refused it, and its error is left out (redact)'
    : fault.reason.text(redact);
}

export function describe(fault: Fault, root: string, place: Place): [string, DataErrorDetails] {
  const { base = 0, record, line, offsetless } = place;
  const redact = redacts(place);
  const keys = redact ? fault.keys.slice(fault.valueKeys) : fault.keys;
  const path = keys.reduceRight(joinPath, '');
  const offset = base + Math.max(0, fault.offset);
  let subject = keys.reduceRight(joinPath, root) || 'value';
  if (subject.length > LONGEST_PATH) subject = `${subject.slice(0, 60)} … ${subject.slice(-120)}`;
  const counts = [record && `record ${record}`, line && `line ${line}`].filter(Boolean).join(', ');
  const { inside } = fault;
  if (inside && !offsetless) subject += ` at byte ${inside.offset} of ${inside.name}, in the field`;
  const within = counts && ` (${counts})`;
  return [
    printable(`${subject}${offsetless ? '' : ` at byte ${offset}`}${within}: ${reasonOf(fault, redact)}`),
    {
      code: fault.code,
      path,
      offset: inside?.offset ?? offset,
      cause: redact ? undefined : fault.cause,
      record,
      line,
    },
  ];
}

/** A fault's parts, for a list of several. */
export function partsOfFault(
  fault: Fault,
  options: Place['options'],
): { keys: PathKey[]; code: ErrorCode; message: string } {
  const redact = redacts({ options });
  const keys = fault.keys.slice(redact ? fault.valueKeys : 0).toReversed();
  return { keys, code: fault.code, message: printable(reasonOf(fault, redact)) };
}

/** `bytes` is what the fault's offset counts in; only `bytes[from..]` is shown. */
export function decodeError(
  fault: Fault,
  plan: { readonly title: string; readonly charset: DumpCharset },
  bytes: Uint8Array,
  place: Place = {},
  from = 0,
): DecodeError {
  const [message, details] = describe(fault, plan.title, place);
  if (redacts(place) || bytes.length === 0) return new DecodeError(message, details);
  const { inside } = fault;
  const dump = excerpt(
    inside?.bytes ?? bytes.subarray(from),
    inside ? 0 : (place.base ?? 0) + from,
    details.offset,
    (inside ?? fault).length,
    fault.charset ?? plan.charset,
  );
  return new DecodeError(message + dump, details);
}

export function encodeError(fault: Fault, root: string, place: Place = {}): EncodeError {
  return new EncodeError(...describe(fault, root, place));
}
