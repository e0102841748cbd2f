// JSON has one word for nothing, and values have two.

import { EitherNode } from '../codecs/choices/either.js';
import { UnionNode } from '../codecs/choices/union-node.js';
import { ArrayNode } from '../codecs/collections/array-node.js';
import { MapNode } from '../codecs/collections/map.js';
import { FlaggedNode } from '../codecs/flagged.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import { EntityNode } from '../codecs/tagged/entity.js';
import type { Node } from '../plan/node.js';
import { temporalFormatOf } from './opaque.js';

/** The node and those that it wraps, flags included, outermost first. */
function layersOf(node: Node): Node[] {
  const layers: Node[] = [];
  for (
    let at: Node | undefined = node;
    at && !layers.includes(at);
    at = at instanceof FlaggedNode ? at.present : at.inner
  )
    layers.push(at);
  return layers;
}

export function allowsNull(node: Node): boolean {
  return layersOf(node).some((layer) => layer.nullable || (layer instanceof FlaggedNode && layer.absent === null));
}

/** A choice is left out: its case decides. */
export function allowsUndefined(node: Node): boolean {
  const layers = layersOf(node);
  return layers.some((layer) =>
    layers.at(-1) instanceof UnionNode ? layer instanceof FlaggedNode && layer.omittable : layer.omittable,
  );
}

/** Whether `null` is no value of the node, and so can stand for `undefined`. */
export function nullIsFree(node: Node): boolean {
  const core = layersOf(node).at(-1)!;
  const known = [StructNode, ArrayNode, MapNode, EitherNode, EntityNode].some((kind) => core instanceof kind);
  return !allowsNull(node) && (known || core.valueType !== 'other' || temporalFormatOf(core) !== undefined);
}
