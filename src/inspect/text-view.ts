import { glyphsOf } from '../errors/glyphs.js';
import { plural, toHex } from '../errors/show.js';
import type { Row } from './rows.js';
import { tableLines } from './table.js';

const BYTES_SHOWN = 8;
const UNREAD_SHOWN = 256;

/** Marks a line by its role, for a terminal. */
export type Paint = (line: string, role: Row['role'] | 'heading') => string;

/** A bit field shows its own bits, and dots for its neighbours'. */
function bytesColumn({ start, end, lsbFirst }: Row, bytes: Uint8Array): string {
  const first = Math.floor(start / 8);
  const own = bytes.subarray(first, end === start ? first : Math.ceil(end / 8));
  if ((start % 8 === 0 && end % 8 === 0) || own.length > 3) {
    return toHex(own.subarray(0, BYTES_SHOWN), ' ') + (own.length > BYTES_SHOWN ? ' …' : '');
  }
  const bitsOf = (byte: number, index: number): string =>
    byte
      .toString(2)
      .padStart(8, '0')
      .replace(/./g, (digit, column: number) => {
        const place = (first + index) * 8 + (lsbFirst ? 7 - column : column);
        return place >= start && place < end ? digit : '.';
      });
  return Array.from(own, bitsOf).join(' ');
}

function dumpLines(bytes: Uint8Array, { start: firstBit, end: lastBit, charset }: Row, indent: number): string[] {
  const start = firstBit / 8;
  const lines: string[] = [];
  const end = Math.min(lastBit / 8, start + UNREAD_SHOWN);
  const glyphs = glyphsOf(bytes.subarray(start, end), charset);
  for (let at = start; at < end; at += 16) {
    const row = bytes.subarray(at, Math.min(at + 16, end));
    lines.push(
      `${String(at).padStart(indent)}  ${toHex(row, ' ').padEnd(49)}${glyphs.slice(at - start, at - start + 16).join('')}`,
    );
  }
  return end < lastBit / 8
    ? [...lines, `${' '.repeat(indent)}  … and ${plural(lastBit / 8 - end, 'byte')} more`]
    : lines;
}

export function offsetText(bits: number): string {
  return bits % 8 === 0 ? String(bits / 8) : `${Math.floor(bits / 8)}.${bits % 8}`;
}

export function textView(
  allRows: readonly Row[],
  bytes: Uint8Array,
  error: Error | undefined,
  paint: Paint = (line) => line,
): string {
  const rows = allRows.filter(({ role }) => role !== 'container');
  const cells = rows.map((row) => [
    offsetText(row.start),
    row.role === 'unread' ? '' : bytesColumn(row, bytes),
    row.path,
    row.kind,
    row.role === 'failed' ? `!! ${row.text}` : row.text,
  ]);
  const lines = tableLines([['offset', 'bytes', 'field', 'kind', 'value'], ...cells]).map((line, i) =>
    paint(line, rows[i - 1]?.role ?? 'heading'),
  );
  const last = rows.at(-1);
  if (last?.role === 'unread')
    lines.push(
      ...dumpLines(bytes, last, Math.max(6, cells.at(-1)![0].length)).map((line) => paint(line, 'unread')),
    );
  if (error) lines.push('', paint(`${error.name}: ${error.message}`, 'failed'));
  return lines.join('\n');
}
