import { isBytes, isList } from '../buffer/binary.js';
import { type Fault, joinPath } from '../errors/fault.js';
import { isDate } from '../errors/realms.js';
import { plural, printable, show } from '../errors/show.js';
import type { Node } from '../plan/node.js';
import { holdingOf } from '../plan/values/holding.js';
import type { Charset } from '../text/charset.js';
import { Coverage } from './coverage.js';
import type { NamedVisit } from './spans.js';

/** What both views list: a field, a container, a view that is not valid, the field that failed, or bytes that no field took. */
export interface Row {
  readonly role: 'field' | 'container' | 'invalid' | 'failed' | 'gap' | 'unread';
  /** The index of its container's row; -1 at the top. */
  readonly parent: number;
  readonly label: string;
  readonly path: string;
  readonly kind: string;
  /** In bits. */
  readonly start: number;
  readonly end: number;
  readonly lsbFirst: boolean;
  /** Its own, or that of the record around it. */
  readonly charset: Charset;
  /** Its value or its fault, safe to print. */
  readonly text: string;
  /** For a string that `text` has cut short. */
  readonly wholeText?: string;
  readonly visit?: NamedVisit;
}

/** A longer string would make the page slow. */
const LONGEST_WHOLE = 1 << 16;

/** JSON has no form for a bigint, and would show a `Set` or a `Map` as `{}`. */
function withMembers(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return show(value);
  return typeof value === 'object' && value !== null && Symbol.iterator in value
    ? [...(value as Iterable<unknown>)]
    : value;
}

/** The JSON form of a user's own type, if it has one. */
function ownTextOf(node: Node, value: unknown): string | undefined {
  try {
    const plain = value === undefined || value === null ? undefined : holdingOf(node)?.json?.to?.(value);
    return typeof plain === 'string' ? plain : JSON.stringify(plain);
  } catch {
    return undefined;
  }
}

function textOf({ node, value, note }: NamedVisit): string {
  if (node.facts.valueType === 'none' || note !== undefined) return printable(note ?? '');
  const own = ownTextOf(node, value);
  if (own !== undefined) return printable(own).slice(0, 80);
  if (Array.isArray(value) || (isList(value) && !isBytes(value))) return plural(value.length, 'element');
  if (typeof value !== 'object' || value === null || isDate(value) || isBytes(value)) return show(value);
  try {
    const text = String(value);
    return printable(text.startsWith('[object ') ? JSON.stringify(value, withMembers) : text).slice(0, 80);
  } catch {
    return show(value);
  }
}

function roleOf({ hasChildren, done, invalid }: NamedVisit): Row['role'] {
  return hasChildren ? 'container' : !done ? 'failed' : invalid === undefined ? 'field' : 'invalid';
}

/** A row for bytes that are no field's value. */
function plainRow(
  role: Row['role'],
  parent: number,
  path: string,
  start: number,
  end: number,
  charset: Charset,
  text: string,
): Row {
  return { role, parent, label: path, path, kind: '', start, end, lsbFirst: false, charset, text };
}

function rowOf(
  visit: NamedVisit,
  parent: number,
  outerCharset: Charset,
  length: number,
  fault: Fault | undefined,
): Row {
  const { key, node, start, done, hasChildren, lies } = visit;
  const role = roleOf(visit);
  let { end } = visit;
  let text = !done || (hasChildren && !Array.isArray(visit.value)) ? '' : textOf(visit);
  if (role === 'invalid') text = printable(`not valid: ${visit.invalid}`);
  if (role === 'failed') {
    const bits = lies ? (fault!.length || 1) * 8 : (node.facts.bits ?? 8);
    end = Math.min(length * 8, Math.max(end, start + bits));
    text = printable(fault!.text);
  }
  const isCut = typeof visit.value === 'string' && text.endsWith('"…') && visit.value.length <= LONGEST_WHOLE;
  return {
    role,
    parent,
    label: printable(typeof key === 'number' ? `[${key}]` : key || 'value'),
    path: printable(visit.path || 'value'),
    kind: printable(visit.kind ?? node.kind),
    start,
    end,
    lsbFirst: node.facts.bitOrder === 'lsb',
    charset: node.facts.charset ?? outerCharset,
    text,
    wholeText: isCut ? printable(JSON.stringify(visit.value)) : undefined,
    visit,
  };
}

/** The bytes of the offsets that lead to a row. */
function pointerRows({ pointers = [] }: NamedVisit, row: Row): Row[] {
  return pointers.map(({ start, end, offset }) => ({
    ...row,
    role: 'field',
    label: `${row.label} (offset)`,
    path: `${row.path} (offset)`,
    kind: 'offset',
    start,
    end,
    text: String(offset),
    wholeText: undefined,
    visit: undefined,
  }));
}

/** A fault can lie between fields: in a tag, a count, or what is left over. `reached` is the end of the last field. */
function rowOfFault(fault: Fault, reached: number, length: number, charset: Charset): Row {
  const path = printable(
    fault.keys.reduceRight(joinPath, '') || (fault.code === 'trailing-bytes' ? '(left over)' : 'value'),
  );
  const start = Math.min(length, Math.max(reached, fault.offset));
  const end = Math.min(length, Math.max(start, fault.offset + Math.max(1, fault.length)));
  return plainRow('failed', -1, path, start * 8, end * 8, charset, printable(fault.text));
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
  const coverage = new Coverage(length);
  const charsetIn = (parent: number): Charset => rows[parent]?.charset ?? charset;
  let reached = 0;

  function addFree(role: 'gap' | 'unread', parent: number, start: number, end: number): void {
    const label = role === 'gap' ? '(prefix or padding)' : '(unread)';
    if (end > start)
      rows.push(plainRow(role, parent, label, start * 8, end * 8, charsetIn(parent), plural(end - start, 'byte')));
  }

  /** What lies before a target says nothing of it. */
  function add(row: Row, isTarget = false): number {
    const first = Math.floor(row.start / 8);
    if (!isTarget) addFree('gap', row.parent, coverage.takeBefore(first), first);
    if (row.role !== 'container') {
      coverage.add(row.start, row.end);
      reached = Math.ceil(row.end / 8);
    }
    return rows.push(row) - 1;
  }

  // A later row may cover what seems to be a gap before an earlier one.
  for (const visit of visits) if (visit.done && !visit.hasChildren) coverage.add(visit.start, visit.end);
  for (const visit of visits) {
    const parent = rowOfVisit[visit.parent] ?? -1;
    const row = rowOf(visit, parent, charsetIn(parent), length, fault);
    for (const pointer of pointerRows(visit, row)) add(pointer);
    rowOfVisit.push(add(row, visit.lies === 'apart'));
  }
  if (fault && visits.findLast((visit) => !visit.done)?.hasChildren !== false)
    add(rowOfFault(fault, reached, length, charset));
  for (const [start, end] of coverage.free()) addFree('unread', -1, start, end);
  return rows;
}
