import { ByValue } from '../codecs/choices/one-of/by-value.js';
import type { ValueCase } from '../codecs/choices/one-of/cases.js';
import { isRecord } from '../plan/property.js';
import type { Mark } from '../plan/values/value-shape.js';
import { describe } from './description.js';
import { SCALARS } from './json-value.js';
import { formOf } from './record-form.js';

const choosers = new WeakMap<object, ByValue>();

/** A constant as it stands in JSON. */
function plainMark(option: ValueCase, mark: Mark): Mark {
  const { core, shape } = describe(option.node);
  const rules = shape.is === 'record' ? formOf(core, shape, 'fromPlain').transformer?.rules : undefined;
  return {
    ...mark,
    value: SCALARS[mark.node.facts.valueType]?.toJson(mark.value) ?? mark.value,
    path: mark.path?.map((name, depth) => (depth === 0 && rules ? rules.keyOf(name) : name)),
  };
}

/** The case that JSON shows by its constants or its keys. `undefined` if a `.map` hides those. */
export function caseOfPlain(cases: readonly ValueCase[], plain: unknown): ValueCase | undefined {
  if (!choosers.has(cases)) {
    const options = cases.map((option) => ({
      ...option,
      marks: option.marks.map((mark) => plainMark(option, mark)),
    }));
    choosers.set(cases, new ByValue(options, true));
  }
  const candidates = choosers.get(cases)!.candidates(plain);
  return candidates.length === 1 ? candidates[0] : undefined;
}

export function namesItsCase(plain: unknown): plain is { $case: unknown; value: unknown } {
  return isRecord(plain) && Object.hasOwn(plain, '$case');
}
