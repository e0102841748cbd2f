import { EitherNode } from '../codecs/choices/either.js';
import { valueOfMark } from '../codecs/choices/one-of/cases.js';
import { SwitchNode } from '../codecs/choices/switch-on.js';
import { UnionNode } from '../codecs/choices/union-node.js';
import { ArrayNode } from '../codecs/collections/array-node.js';
import { FlaggedNode } from '../codecs/flagged.js';
import { MappedNode } from '../codecs/mapped.js';
import { SizedNode } from '../codecs/regions/sized.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import { EntityBodyNode } from '../codecs/tagged/entity-body.js';
import { EntityNode } from '../codecs/tagged/entity.js';
import { planOf } from '../engine/plan-cache.js';
import { LayoutError } from '../errors/errors.js';
import { joinPath } from '../errors/fault.js';
import { show } from '../errors/show.js';
import type { Node } from '../plan/node.js';
import type { LayoutOptions } from '../plan/options.js';
import { RecursionNode } from '../plan/recursion.js';
import type { Type } from '../plan/types.js';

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

type Part = [path: string, node: Node, bitOffset: number | undefined];

function caseName(node: UnionNode, index: number): string {
  if (node instanceof SwitchNode) return node.keys[index] ?? 'other';
  const { kind } = node.cases[index];
  const [mark] = node.cases[index].marks();
  return kind !== 'struct' && /^\p{Lu}/u.test(kind) ? kind : mark ? show(valueOfMark(mark)) : 'other';
}

/** What a node holds, each with its distance from the node's start. A wrapper's content has the wrapper's path. */
function partsOf(node: Node, path: string): Part[] {
  if (node instanceof StructNode)
    return node.layout.placements.map(({ field, bitOffset }) => [
      joinPath(path, field.name),
      field.node,
      bitOffset,
    ]);
  if (node instanceof EntityBodyNode)
    return node.properties.map(({ property, node: held }) => [joinPath(path, property.name), held, undefined]);
  if (node instanceof ArrayNode) return [[joinPath(path, 0), node.element, node.prefixBits]];
  if (node instanceof EitherNode)
    return (['left', 'right'] as const).map((side) => [joinPath(path, side), node[side], 8]);
  if (node instanceof UnionNode)
    return node.cases.map((held, i) => [
      `${path}(${caseName(node, i)})`,
      held,
      node instanceof EntityNode ? 32 : 0,
    ]);
  if (node instanceof FlaggedNode) return [[path, node.present, 8]];
  if (node instanceof MappedNode) return [[path, node.source, 0]];
  if (node.inner === undefined || node instanceof RecursionNode) return [];
  return [[path, node.inner, node instanceof SizedNode ? node.length.prefixBits : 0]];
}

function rowOf(path: string, node: Node, start: number | undefined): LayoutRow {
  const { bits, kind } = node;
  const bitOffset = start === undefined ? undefined : start % 8;
  const offset = start === undefined ? undefined : Math.floor(start / 8);
  if (bits === undefined || (bits % 8 === 0 && !bitOffset)) return { path, offset, size: node.size, kind };
  return { path, offset, size: Math.ceil(((bitOffset ?? 0) + bits) / 8), kind, bitOffset, bitLength: bits };
}

/** Each field's offset, size and kind, to compare with a specification. A record or an array comes before its parts. */
export function layoutOf(type: Type, options?: LayoutOptions): LayoutRow[] {
  const rows: LayoutRow[] = [];
  function addParts(node: Node, path: string, start: number | undefined): void {
    for (const [partPath, part, distance] of partsOf(node, path)) {
      const at = start === undefined || distance === undefined ? undefined : start + distance;
      if (partPath !== path && rows.push(rowOf(partPath, part, at)) > MOST_ROWS)
        throw new LayoutError(`the layout has more than ${MOST_ROWS} fields`);
      addParts(part, partPath, at);
    }
  }
  const { node } = planOf(type, options);
  addParts(node, '', 0);
  return rows.length > 0 ? rows : [rowOf('', node, 0)];
}
