import { planOf } from '../engine/plan-cache.js';
import { LayoutError } from '../errors/errors.js';
import { joinPath } from '../errors/fault.js';
import type { Child, Node, Unread } from '../plan/node.js';
import type { LayoutOptions } from '../plan/options.js';
import type { Type } from '../plan/types.js';
import { nameOfCase } from '../codecs/struct/case-names.js';

/** One line of a layout's table. */
export interface LayoutRow {
  /** An array shows its first element; the cases of a choice stand in brackets, as in `body(1).id`. */
  readonly path: string;
  /** In bytes. Each is `undefined` if it depends on the data. */
  readonly offset: number | undefined;
  readonly size: number | undefined;
  readonly kind: string;
  /** Only for a bit field: the bits of its first byte that come before it, and its own. */
  readonly bitOffset?: number;
  readonly bitLength?: number;
}

/** Shared types can multiply. */
const MOST_ROWS = 200_000;

function pathOf(child: Child, outer: string): string {
  if (child.isCase) return `${outer}(${nameOfCase(child)})`;
  return child.key === undefined ? outer : joinPath(outer, child.key);
}

function rowOf(
  path: string,
  { kind, facts }: Node,
  start: number | undefined,
  { bits }: { bits?: number } = facts,
): LayoutRow {
  const bitOffset = start === undefined ? undefined : start % 8;
  const offset = start === undefined ? undefined : Math.floor(start / 8);
  if (bits === undefined || (bits % 8 === 0 && !bitOffset)) return { path, offset, size: bits && bits / 8, kind };
  return { path, offset, size: Math.ceil(((bitOffset ?? 0) + bits) / 8), kind, bitOffset, bitLength: bits };
}

/** Each field's offset, size and kind, to compare with a specification. A record or an array comes before its parts. */
export function layoutOf(type: Type, options?: LayoutOptions): LayoutRow[] {
  const rows: LayoutRow[] = [];
  function addParts(node: Node, path: string, start: number | undefined, unread?: Unread): void {
    for (const child of node.children()) {
      const { node: part, bitOffset: distance } = child;
      const partPath = pathOf(child, path);
      const at = start === undefined || distance === undefined ? undefined : start + distance;
      if (partPath !== path && rows.push(rowOf(partPath, part, at, child.view)) > MOST_ROWS)
        throw new LayoutError(`the layout has more than ${MOST_ROWS} fields`);
      const inner = child.key === undefined ? (child.unread ?? unread) : unread?.unreadIn(child.key);
      if (inner !== 'all') addParts(part, partPath, at, inner);
    }
  }
  const { node } = planOf(type, options);
  addParts(node, '', 0);
  return rows.length > 0 ? rows : [rowOf('', node, 0)];
}
