import { glyphsOf } from '../errors/glyphs.js';
import { plural, toHex } from '../errors/show.js';
import { PAGE_SCRIPT } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import type { Row } from './rows.js';
import { textView } from './text-view.js';

/** Without scripts, the page shows the text view of this many rows. */
const ROWS_WITHOUT_SCRIPT = 2000;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** The column beside the hex: one character for each byte, in the charset of the field that holds it. */
function textColumn(rows: readonly Row[], bytes: Uint8Array): string {
  const column = new Array<string>(bytes.length).fill('.');
  // As with the colours, the shortest of the fields that share a byte is the one that shows.
  for (const { role, start, end, charset } of rows
    .toReversed()
    .toSorted((a, b) => b.end - b.start - (a.end - a.start))) {
    if (role === 'container') continue;
    const first = Math.floor(start / 8);
    glyphsOf(bytes.subarray(first, Math.ceil(end / 8)), charset).forEach(
      (glyph, i) => (column[first + i] = glyph || ' '),
    );
  }
  return column.join('');
}

/** The rows as the page's script takes them. Names and kinds repeat, so each is stored once. */
export function packRows(rows: readonly Row[]): { words: string[]; table: number[] } {
  const words = new Map<string, number>();
  const word = (text: string): number => words.get(text) ?? words.set(text, words.size).size - 1;
  const table = rows.flatMap((row) => [
    word(row.role),
    row.parent,
    word(row.label),
    word(row.kind),
    row.start,
    row.end - row.start,
    word(row.wholeText ?? row.text),
  ]);
  return { words: [...words.keys()], table };
}

export const PANES = `<div class="panes">
<div id="hex" class="pane" tabindex="0" role="group" aria-label="Bytes"><div></div></div>
<div id="tree" class="pane" tabindex="0" role="tree" aria-label="Fields"><div></div></div>
</div>
<footer id="status" aria-live="polite">Point at a byte or a field, or use Tab and the arrow keys.</footer>`;

export function htmlView(title: string, rows: readonly Row[], bytes: Uint8Array, error: Error | undefined): string {
  const data = JSON.stringify({ hex: toHex(bytes), text: textColumn(rows, bytes), ...packRows(rows) });
  const fields = rows.filter(({ role }) => role === 'field').length;

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · byteplan</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<header>
<h1>${escapeHtml(title)} <small>${plural(bytes.length, 'byte')}, ${plural(fields, 'field')}</small></h1>
${error ? `<p class="error" role="alert">${escapeHtml(error.message.split('\n')[0])}</p>` : ''}
</header>
<noscript><pre>${escapeHtml(textView(rows.slice(0, ROWS_WITHOUT_SCRIPT), bytes, undefined))}</pre></noscript>
${PANES}
<script id="data" type="application/json">${data.replaceAll('<', '\\u003c')}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}
