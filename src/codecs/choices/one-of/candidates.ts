// The cases of a `oneOf` that a value may belong to.
import { Fault, unexpected } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { getPath, isRecord } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Mark, RecordField } from '../../../plan/values/value-shape.js';
import type { Writer } from '../../../runtime/writer.js';
import type { TagTable, ValueCase } from './cases.js';
import { writeAsFirstFitting } from './mapped-cases.js';

export interface Choices {
  readonly cases: readonly ValueCase[];
  readonly table: TagTable<readonly string[], ValueCase> | undefined;
  /** By the index of a case that is a struct. */
  readonly fieldsByCase: readonly (readonly RecordField[] | undefined)[];
  /** The one case that has the value's class. */
  caseOfClass?(value: unknown): ValueCase | undefined;
  /** Leaves out the mapped cases that have only some other value. */
  withoutOthers?(possible: ValueCase[], value: unknown): ValueCase[];
}

/** Whether a record has all that a case requires, and nothing that it lacks. */
function fits(fields: readonly RecordField[] | undefined, value: unknown): boolean {
  if (fields === undefined) return true;
  if (!isRecord(value)) return false;
  const isField = (key: string): boolean =>
    value[key] === undefined || fields.some(({ property }) => property.name === key);
  return (
    Object.keys(value).every(isField) &&
    fields.every(({ required, property }) => !required || property.get(value) !== undefined)
  );
}

/** By class, then by the constants given, then by the fields. There are several only if `.map` hides their fields. */
export function candidatesFor(choices: Choices, value: unknown): readonly ValueCase[] {
  const { cases, table, fieldsByCase } = choices;
  const ofClass = choices.caseOfClass?.(value);
  if (ofClass !== undefined) return [ofClass];
  const given = (mark: Mark): unknown => (mark.path === undefined ? undefined : getPath(value, mark.path));
  const tag = table && getPath(value, table.tag);
  const narrowed =
    tag === undefined || typeof tag === 'object' ? cases : (table!.byValue.get(tag) ?? table!.others);
  let possible = narrowed.filter(({ marks }) =>
    marks.every((mark) => given(mark) === undefined || sameValue(mark.value, given(mark))),
  );
  possible = choices.withoutOthers?.(possible, value) ?? possible;
  const named = possible.find(({ marks }) => marks.length > 0 && marks.every((mark) => given(mark) !== undefined));
  if (named !== undefined) return [named];
  const hasFields = ({ index }: ValueCase): boolean => fits(fieldsByCase[index], value);
  for (const prefer of [
    ({ type }: ValueCase) => type !== undefined && value instanceof type,
    ({ marks }: ValueCase) => marks.some((mark) => given(mark) !== undefined),
    hasFields,
  ]) {
    if (possible.some(prefer)) possible = possible.filter(prefer);
  }
  if (possible.length === 1 || possible.some(({ index }) => fieldsByCase[index] === undefined)) return possible;
  if (!isRecord(value)) throw unexpected('an object', value);
  // Cases that differ only in size are tried in turn.
  if (possible.length > 0 && possible.every((option) => option.marks.length === 0 && hasFields(option)))
    return possible;
  const name = table?.tag.join('.') || 'a constant field';
  throw new Fault(
    'no-case',
    possible.length === 0
      ? say`no case has ${known(name)} = ${show(tag)}`
      : say`the value does not show which case it is; give ${known(possible[0].marks.length > 0 ? name : 'the fields of one case, and no others')}`,
  );
}

/** The index of the value's case, or -1 if only trying can tell. */
export function onlyCandidate(choices: Choices, value: unknown): number {
  const options = candidatesFor(choices, value);
  return options.length === 1 ? options[0].index : -1;
}

/** Writes a value for which there are several candidates, and returns the index of the case that took it. */
export function writeAsCandidate(writer: Writer, choices: Choices, value: unknown): number {
  return writeAsFirstFitting(writer, candidatesFor(choices, value), value).index;
}
