import { isBytes } from '../buffer/binary.js';
import { type Fault, joinPath } from '../errors/fault.js';
import { isDate } from '../errors/realms.js';
import { plural, printable, show } from '../errors/show.js';
import type { Charset } from '../text/charset.js';
import type { NamedVisit } from './spans.js';

/** What both views list: a field, a container, the field that failed, or bytes that no field took. */
export interface Row {
  readonly role: 'field' | 'container' | 'failed' | 'gap' | 'unread';
  /** The index of its container's row; -1 at the top. */
  readonly parent: number;
  readonly label: string;
  readonly path: string;
  readonly kind: string;
  /** In bits. */
  readonly start: number;
  end: number;
  readonly lsbFirst: boolean;
  /** Its own, or that of the record around it. */
  readonly charset: Charset;
  /** Its value or its fault, safe to print. */
  readonly text: string;
}

function textOf({ node, value }: NamedVisit): string {
  if (node.facts.valueType === 'none') return '';
  if (Array.isArray(value)) return plural(value.length, 'element');
  if (typeof value !== 'object' || value === null || isDate(value) || isBytes(value)) return show(value);
  try {
    const text = String(value);
    return printable(text.startsWith('[object ') ? JSON.stringify(value) : text).slice(0, 80);
  } catch {
    return show(value);
  }
}

/** `fault` ended the reading, if anything did. */
export function rowsOf(
  visits: readonly NamedVisit[],
  length: number,
  fault: Fault | undefined,
  charset: Charset,
): Row[] {
  const rows: Row[] = [];
  const rowOfVisit: number[] = [];
  let covered = 0;
  const charsetIn = (parent: number): Charset => rows[parent]?.charset ?? charset;

  function fillTo(byte: number, parent: number, role: 'gap' | 'unread'): void {
    const from = Math.ceil(covered / 8);
    if (byte <= from) return;
    const label = role === 'gap' ? '(prefix or padding)' : '(unread)';
    rows.push({
      role,
      parent,
      label,
      path: label,
      kind: '',
      start: from * 8,
      end: byte * 8,
      lsbFirst: false,
      charset: charsetIn(parent),
      text: plural(byte - from, 'byte'),
    });
    covered = byte * 8;
  }

  function add(row: Row): number {
    fillTo(Math.floor(row.start / 8), row.parent, 'gap');
    if (row.role !== 'container') covered = Math.max(covered, row.end);
    return rows.push(row) - 1;
  }

  const failing = visits.findLast((visit) => !visit.done);
  for (const visit of visits) {
    const { key, node, start, done, hasChildren } = visit;
    const role = hasChildren ? 'container' : done ? 'field' : 'failed';
    const end =
      role === 'failed' ? Math.min(length * 8, Math.max(visit.end, start + (node.facts.bits ?? 8))) : visit.end;
    const text =
      role === 'failed'
        ? printable(fault!.reason)
        : !done || (hasChildren && !Array.isArray(visit.value))
          ? ''
          : textOf(visit);
    const label = printable(typeof key === 'number' ? `[${key}]` : key || 'value');
    const path = printable(visit.path || 'value');
    rowOfVisit.push(
      add({
        role,
        parent: rowOfVisit[visit.parent] ?? -1,
        label,
        path,
        kind: printable(node.kind),
        start,
        end,
        lsbFirst: node.facts.bitOrder === 'lsb',
        charset: node.facts.charset ?? charsetIn(rowOfVisit[visit.parent]),
        text,
      }),
    );
  }

  // A fault can lie between fields: in a tag, a count, or what is left over.
  if (fault && (failing === undefined || failing.hasChildren)) {
    const path = printable(
      fault.keys.reduceRight(joinPath, '') || (fault.code === 'trailing-bytes' ? '(left over)' : 'value'),
    );
    const start = Math.min(length, Math.max(Math.ceil(covered / 8), fault.offset));
    const end = Math.min(length, Math.max(start, fault.offset + Math.max(1, fault.length)));
    add({
      role: 'failed',
      parent: -1,
      label: path,
      path,
      kind: '',
      start: start * 8,
      end: end * 8,
      lsbFirst: false,
      charset,
      text: printable(fault.reason),
    });
  }
  fillTo(length, -1, 'unread');
  return rows;
}
