// The option `redact`. A reason is taken to quote data wherever it has quotes or a number, unless that part is marked as `known`.
// So a message that nobody has marked says less than it could, and never more.

const [OPEN, CLOSE] = ['\x02', '\x03'];
const HIDDEN = '…';

/** What `configure` has set. */
export const redaction = { byDefault: false };

/** Marks a part of a fault's reason that comes from the layout or the options, and not from the data. */
export function known(part: string | number): string {
  return OPEN + part + CLOSE;
}

/** A reason in full. Data in it cannot have the marks, since `show` escapes them. */
export function unmarked(reason: string): string {
  return reason.replaceAll(OPEN, '').replaceAll(CLOSE, '');
}

/** A marked part; what was expected, and perhaps only the kind of what was found; quoted text; a word. */
const PARTS = new RegExp(
  [
    `${OPEN}([^${CLOSE}]*)${CLOSE}`,
    'expected (.+?), found (undefined|null|an? \\w+|no bytes)?',
    '"(?:[^"\\\\]|\\\\.)*"?…?',
    '([-+]?\\w(?:[\\w+-]|[.:](?=\\w))*)',
  ].join('|'),
  'g',
);

/** Numbers, dates, bytes in hex, and booleans. Few words are all hex digits. */
function isData(word: string, followsData: boolean): boolean {
  return (
    /^[-+\d]|^U\+|^(true|false|NaN|Infinity)$/.test(word) ||
    (/^[\da-f]+$/.test(word) && (followsData || !/^(a|be|add|bad)$/.test(word)))
  );
}

/** A reason without data. What was expected stays, unless it is `computed` from the data. */
export function redacted(reason: string, isComputed: boolean): string {
  // After "found" or other data, even "be" is a byte.
  let dataAt = -1;
  const text = reason.replace(
    PARTS,
    (part: string, marked?: string, expected?: string, nothing?: string, word?: string, at = 0) => {
      if (marked !== undefined || (word !== undefined && !isData(word, at === dataAt))) return marked ?? part;
      dataAt = at + part.length + (expected === undefined ? 1 : 0);
      return expected === undefined ? HIDDEN : `expected ${isComputed ? HIDDEN : expected}, found ${nothing ?? ''}`;
    },
  );
  return unmarked(text).replace(/…(?: …)+/g, HIDDEN);
}
