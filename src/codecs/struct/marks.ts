import { InPlaceNode, type Node } from '../../plan/node.js';
import type { Mark } from '../../plan/values/value-shape.js';
import { MappedNode } from '../mapped.js';
import { StructNode } from './struct-node.js';

export function shiftMarks(marks: Mark[], bits: number | undefined): Mark[] {
  return marks.map((mark) => {
    const isKnown = bits !== undefined && mark.bitOffset !== undefined && (bits === 0 || !mark.frame);
    return { ...mark, bitOffset: isKnown ? bits + mark.bitOffset! : undefined };
  });
}

/** The constants in a node. The nodes of every bundle are answered for here, so that only a bundle with choices pays for it. */
export function marksOf(node: Node): Mark[] {
  if (node.marks) return node.marks();
  if (node instanceof InPlaceNode) return marksOf(node.content);
  if (node instanceof MappedNode) return marksOf(node.source).map((mark) => ({ ...mark, path: undefined }));
  if (!(node instanceof StructNode)) return [];
  return node.layout.placements.flatMap(({ field, bitOffset }) => {
    const marks = field.conditional ? [] : shiftMarks(marksOf(field.node), bitOffset);
    return marks.map((mark) => ({ ...mark, path: mark.path && [field.name, ...mark.path] }));
  });
}
