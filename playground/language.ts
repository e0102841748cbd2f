// Which kind of layout a text is. What it shows of itself counts for more than its name, since users paste over a file.
import { isHeading } from '../src/table/headings.js';
import type { LayoutFile, LayoutKind } from './messages.js';

export const LANGUAGES: Record<LayoutKind, { readonly title: string; readonly endings: readonly string[] }> = {
  module: { title: 'TypeScript', endings: ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'] },
  copybook: { title: 'COBOL copybook', endings: ['cpy', 'cbl', 'cob', 'copy', 'cpb'] },
  xml: { title: 'XML layout', endings: ['xml'] },
  table: { title: 'Table', endings: ['csv', 'tsv'] },
  header: { title: 'C header', endings: ['h'] },
};

const HEAD_LENGTH = 1 << 16;
const MOST_TITLE_ROWS = 100;

/** The first line that is one of these tells the language. */
const SIGNS: readonly (readonly [LayoutKind | undefined, RegExp])[] = [
  // A comment in COBOL, or the inside of one in the others.
  [undefined, /^(?:[\w ]{6}\*|\s*\*|\s*\/\/|\s*\/\*)/],
  ['header', /^\s*(?:#\s*(?:include|define|pragma|if)|typedef\s|(?:struct|union)\s+\w+\s*(?:\{|$))/],
  ['module', /^\s*(?:(?:import|export|const|let|var|class|function)\s|@\w|[\w$.]+\()|^[^,;\t]*`/],
  // A level, a name, and a period or a clause; perhaps after a sequence number.
  ['copybook', /^(?:\w{6})?\s*\d{1,2}\s+[\w:()-]+\s*(?:\.|\s(?:PIC|PICTURE|OCCURS|REDEFINES|USAGE|COMP)\b)/i],
];

const isHeaderRow = (line: string): boolean =>
  !line.includes('{') && line.split(/[,;\t|]/).filter(isHeading).length >= 2;

/** `undefined` if nothing in the text tells. */
export function kindOfText(text: string): LayoutKind | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  if (head.trimStart().startsWith('<')) return 'xml';
  for (const [i, whole] of head.split(/\r\n?|\n/).entries()) {
    const line = whole.slice(0, 400);
    const sign = SIGNS.find(([, pattern]) => pattern.test(line));
    if (sign?.[0]) return sign[0];
    if (!sign && i < MOST_TITLE_ROWS && isHeaderRow(line)) return 'table';
  }
  return undefined;
}

export function kindOfName(name: string): LayoutKind | undefined {
  const ending = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return (Object.keys(LANGUAGES) as LayoutKind[]).find((kind) => LANGUAGES[kind].endings.includes(ending));
}

/** A file that is as it was opened goes by its name, as it does for the command. */
export function kindOfFile({ name, text, bytes }: LayoutFile): LayoutKind {
  return (bytes && kindOfName(name)) ?? kindOfText(text) ?? kindOfName(name) ?? 'module';
}

export const stemOf = (name: string): string => name.replace(/(?<=.)\.\w+$/, '');
