// Offsets can lead to the same bytes again and again, so a small input can fill the heap with small values.

import type { ValueType } from '../../../plan/facts.js';
import type { Node } from '../../../plan/node.js';

/** The heap that one byte may take before it counts as several. */
const HEAP_PER_BYTE = 16;
/** Roughly, in bytes. */
const HEAP_BY_TYPE: Partial<Record<ValueType, number>> = {
  bytes: 200,
  date: 100,
  other: 40,
  string: 16,
  bigint: 16,
};
const HEAP_OF_SLOT = 8;

/** The heap of one value, without the elements of its arrays, and the most heap that a byte of such elements takes. */
function heapOf(node: Node, known: Map<Node, [number, number]>): [own: number, perByte: number] {
  if (known.has(node)) return known.get(node)!;
  const { is } = node.shape();
  const children = node.children().map((child) => child.node);
  const parts = children.map((child) => heapOf(child, known));
  let own = is === 'same' || is === 'optional' ? 0 : (HEAP_BY_TYPE[node.facts.valueType] ?? 0);
  let perByte = 0;
  parts.forEach(([heap, inner], i) => {
    const ofElement = is === 'array' ? (8 * (HEAP_OF_SLOT + heap)) / (children[i].facts.minBits || 8) : 0;
    perByte = Math.max(perByte, inner, ofElement);
    if (is === 'record') own += HEAP_OF_SLOT + heap;
    else if (is !== 'array') own = Math.max(own, heap);
  });
  return known.set(node, [own, perByte]).get(node)!;
}

/** How many bytes each byte of a target counts as. Following its offset counts as `jumpCost` more of them. */
export function densityOf(target: Node, jumpCost: number): number {
  const [own, perByte] = heapOf(target, new Map());
  return Math.max(1, Math.max(perByte, own / (jumpCost + target.facts.minBits / 8)) / HEAP_PER_BYTE);
}
