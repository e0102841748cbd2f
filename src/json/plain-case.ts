import { ByValue } from '../codecs/choices/one-of/by-value.js';
import { type Case, valueOfMark } from '../codecs/choices/one-of/cases.js';
import type { OneOfNode } from '../codecs/choices/one-of/one-of.js';
import { type Mark, unwrap } from '../plan/node.js';
import { isRecord } from '../plan/property.js';
import { SCALARS } from './json-value.js';
import { shapeOf } from './record-shape.js';

const choosers = new WeakMap<OneOfNode, ByValue>();

/** A constant as it stands in JSON. */
function plainMark(option: Case, mark: Mark): Mark {
  const rules = shapeOf(unwrap(option.node), 'fromPlain')?.transformer?.rules;
  const value = SCALARS[mark.node.valueType]?.toJson(valueOfMark(mark)) ?? valueOfMark(mark);
  return {
    ...mark,
    node: Object.create(mark.node, { value: { value } }),
    path: mark.path?.map((name, depth) => (depth === 0 && rules ? rules.keyOf(name) : name)),
  };
}

/** The case that JSON shows by its constants or its keys. `undefined` if a `.map` hides those. */
export function caseOfPlain(node: OneOfNode, plain: unknown): Case | undefined {
  if (!choosers.has(node)) {
    const options = node.options.map((option) => ({
      ...option,
      marks: option.marks.map((mark) => plainMark(option, mark)),
    }));
    choosers.set(node, new ByValue(options, true));
  }
  const candidates = choosers.get(node)!.candidates(plain);
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function namesItsCase(plain: unknown): plain is { $case: unknown; value: unknown } {
  return isRecord(plain) && Object.hasOwn(plain, '$case');
}
