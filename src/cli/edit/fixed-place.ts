// `patch` reads and writes a whole record several times. Most edits need none of that: their field has one place, nothing
// depends on it, and so the bytes that `patch` gave it once are right for every record.
import { type Field, fieldsOf } from '../../plan/field.js';
import { type Node, contentOf, nodesIn } from '../../plan/node.js';
import { Property } from '../../plan/property.js';
import type { Step } from './assignment.js';

export interface FixedPlace {
  /** From the start of the record. */
  readonly offset: number;
  readonly size: number;
  /** Other views have its bytes too, and may refuse the new ones. */
  readonly isShared: boolean;
}

/** Whether it may look at other fields in a way that their links do not show, as a checksum or a function does. */
function looksAtOthers(node: Node): boolean {
  const { omittable, constant, needsFraming } = node.facts;
  const isWorkedOut = omittable && constant === undefined && contentOf(node)?.facts.omittable === false;
  const isNosy = ({ looksAround, seesRecord, governsOthers }: Field): boolean =>
    looksAround || seesRecord || governsOthers;
  return isWorkedOut || needsFraming || (fieldsOf(node)?.some(isNosy) ?? false);
}

/** Whether it is one value, whose bytes go by nothing else. */
function isPlain(node: Node): boolean {
  const isLeaf = (one: Node): boolean =>
    one.facts.bitOrder === undefined && one.children().every(({ key, isCase }) => key === undefined && !isCase);
  return node.facts.size !== undefined && nodesIn(node).every(isLeaf);
}

export function fixedPlaceOf(root: Node, steps: readonly Step[]): FixedPlace | undefined {
  if (nodesIn(root).some(looksAtOthers)) return undefined;
  let [node, bits, isShared] = [root, 0, false];
  for (const step of steps) {
    const key = step instanceof Property ? step.name : 0;
    const child = node.children().find((one) => one.key === key);
    if (child?.bitOffset === undefined) return undefined;
    bits += child.bitOffset;
    if (step instanceof Property) {
      const field = fieldsOf(node)?.find(({ name }) => name === key);
      if (!field?.links || field.tracked || (field.conditional && !field.view)) return undefined;
      isShared ||= field.view !== undefined;
      node = field.view ? child.node.children()[0].node : child.node;
    } else {
      const hasFixedCount = node.facts.lengthSize?.fixed !== undefined;
      if (typeof step !== 'number' || !hasFixedCount || step >= node.facts.lengthSize!.fixed!) return undefined;
      node = child.node;
      bits += step * (node.facts.bits ?? NaN);
    }
  }
  return bits % 8 === 0 && isPlain(node) ? { offset: bits / 8, size: node.facts.size!, isShared } : undefined;
}
