// A spec as the document that is handed to the other party.
import { plural, printable } from '../../errors/show.js';
import type { Spec } from '../../schema/spec/spec.js';
import { Column } from '../../rows/columns.js';
import { CsvRows } from '../formats/csv.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { COLUMNS, specRows } from './rows.js';
import { Wording, commonIn } from './wording.js';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

/** Text that Markdown takes as it is, on one line. An underscore inside a word, and brackets without a link's mark, mean nothing there. */
function asMarkdown(text: string): string {
  return printable(text.trim().replace(/\s*[\r\n]\s*|\t/g, ' '))
    .replace(
      /[\\`*|~$@]|\](?=[(:[])|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|!(?=\[)|:(?=\/\/)|(?<=www)\.|(?<= ) /giu,
      (mark) => (mark === ' ' ? '&nbsp;' : `\\${mark}`),
    )
    .replace(/<|&(?=#?\w+;)(?!nbsp;)/g, (mark) => ENTITIES[mark]);
}

/** At the start of a line, more characters mean something. */
const asParagraph = (text: string): string => asMarkdown(text).replace(/^[#>+=[-]|(?<=^\d+)[.)]/, '\\$&');

export function markdownOf(spec: Spec, title: string): string {
  const wording = new Wording(commonIn(spec));
  const rows = specRows(spec, wording);
  const columns = COLUMNS.filter((column) => rows.some((row) => row[column] !== ''));
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const facts = [
    spec.size === undefined ? 'The size varies.' : `${plural(spec.size, 'byte')} in all.`,
    ...wording.sentences(),
    'Offsets and sizes are in bytes, and offsets count from 0.',
    rows.some(({ offset }) => offset[0] === '+') &&
      'An offset with a plus counts from the start of its record or array.',
    rows.some(({ offset }) => offset.includes('.')) && 'After a point comes the bit.',
    rows.some(({ field }) => field.includes('[0]')) && 'An array shows its first element.',
  ];
  return (
    [
      `# ${asMarkdown(title).replaceAll('#', '\\#')}`,
      ...(spec.doc === undefined ? [] : [asParagraph(spec.doc)]),
      asMarkdown(facts.filter(Boolean).join(' ')),
      [
        line(columns.map((column) => column[0].toUpperCase() + column.slice(1))),
        line(columns.map((column) => (column === 'offset' || column === 'size' ? '--:' : '---'))),
        ...rows.map((row) => line(columns.map((column) => asMarkdown(row[column])))),
      ].join('\n'),
    ].join('\n\n') + '\n'
  );
}

/** Each row stands alone, so it says its own charset and byte order. */
export function csvOf(spec: Spec, toTerminal: boolean): Uint8Array {
  const output = new OutputBuffer();
  const csv = new CsvRows(output, new Column(), { rawText: false, toTerminal });
  for (const cells of [
    COLUMNS,
    ...specRows(spec, new Wording({})).map((row) => COLUMNS.map((column) => row[column])),
  ]) {
    csv.beginRow();
    for (const cell of cells) csv.cell(cell, true);
    output.text('\n');
    output.keep();
  }
  return output.take();
}
