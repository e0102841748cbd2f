import { asciiOrDot, plural, toHex } from '../errors/show.js';
import type { Charset } from '../text/charset.js';
import { PAGE_SCRIPT } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import type { Row } from './rows.js';
import { textView } from './text-view.js';

/** Without scripts, the page shows the text view of this many rows. */
const ROWS_WITHOUT_SCRIPT = 2000;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** What each byte is on its own, for the column beside the hex. */
function glyphsOf(charset: Charset | undefined): string[] {
  return Array.from({ length: 256 }, (_, byte) => {
    const char = charset?.maxBytes === 1 ? charset.decode(Uint8Array.of(byte), 0, 1) : undefined;
    return char === undefined ? asciiOrDot(byte) : /[\p{C}\p{M}]/u.test(char) ? '.' : char;
  });
}

export function htmlView(
  title: string,
  rows: readonly Row[],
  bytes: Uint8Array,
  error: Error | undefined,
  charset: Charset | undefined,
): string {
  // Names and kinds repeat, so each is stored once.
  const words = new Map<string, number>();
  const word = (text: string): number => words.get(text) ?? words.set(text, words.size).size - 1;
  const table = rows.flatMap((row) => [
    word(row.role),
    row.parent,
    word(row.label),
    word(row.kind),
    row.start,
    row.end - row.start,
    word(row.text),
  ]);
  const data = JSON.stringify({ hex: toHex(bytes), glyphs: glyphsOf(charset), words: [...words.keys()], table });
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
<main>
<div id="hex" class="pane" tabindex="0" role="group" aria-label="Bytes"><div></div></div>
<div id="tree" class="pane" tabindex="0" role="tree" aria-label="Fields"><div></div></div>
</main>
<footer id="status" aria-live="polite">Point at a byte or a field, or use Tab and the arrow keys.</footer>
<script id="data" type="application/json">${data.replaceAll('<', '\\u003c')}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}
