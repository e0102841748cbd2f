import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { Fault, unexpected } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { fieldsOf } from '../../../plan/field.js';
import { unwrap } from '../../../plan/node.js';
import { Property, getPath, isRecord, notRecord } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Mark } from '../../../plan/values/value-shape.js';
import { MappedNode } from '../../mapped.js';
import { type TagTable, type ValueCase, buildTagTable } from './cases.js';
import { onlyValueOf, resembles } from './mapped-cases.js';

/** Whether a record has all that a case requires, and nothing that it lacks. */
function fits({ node }: ValueCase, value: unknown): boolean {
  const fields = fieldsOf(unwrap(node));
  if (fields === undefined) return true;
  if (!isRecord(value)) return false;
  const isField = (key: string): boolean => value[key] === undefined || fields.some((field) => field.name === key);
  return (
    Object.keys(value).every(isField) &&
    fields.every((field) => !field.required || field.property.get(value) !== undefined)
  );
}

/** Chooses the case of a `oneOf` that a value belongs to. */
export class ByValue {
  private readonly byClass = new Map<unknown, ValueCase>();
  /** The mapped cases that have one value only. */
  private readonly onlyValues = new Map<ValueCase, () => unknown>();
  private readonly table: TagTable<readonly string[], ValueCase> | undefined;

  /** `asJson`: the values are JSON, which a `.map` has never seen. */
  constructor(
    private readonly cases: readonly ValueCase[],
    asJson = false,
  ) {
    for (const option of cases) {
      const only =
        !asJson &&
        option.marks.some(({ path }) => path === undefined) &&
        unwrap(option.node) instanceof MappedNode &&
        onlyValueOf(option.node);
      if (only) this.onlyValues.set(option, only);
      const alone = cases.every((other) => other === option || other.type !== option.type);
      if (option.type && alone) this.byClass.set(option.type, option);
    }
    this.table = buildTagTable(cases, ({ marks }) =>
      marks.flatMap((mark) => (mark.path ? [[JSON.stringify(mark.path), mark.path, mark.value]] : [])),
    );
  }

  /** Returns source for the index of a value's case, which is -1 if only trying can tell. */
  emitIndex(code: WriteEmitter, value: string): string {
    const lookUp = (cases: Iterable<[unknown, ValueCase]>, key: string): string =>
      `${code.bind(new Map(Array.from(cases, ([label, { index }]) => [label, index])))}.get(${key})`;
    const ways = [`${code.bind(this)}.indexFor(${value})`];
    const { tag = [], byValue = [], others = [] as readonly ValueCase[] } = this.table ?? {};
    // A tag settles the case if it is that case's only constant.
    const settled = [...byValue].flatMap(([label, [first]]): [unknown, ValueCase][] =>
      first.marks.length === 1 && !others.includes(first) ? [[label, first]] : [],
    );
    if (tag.length === 1) ways.unshift(lookUp(settled, new Property(tag[0]).emitGet(code, value)));
    if (this.byClass.size > 0) {
      const type = code.local(`${value}?.constructor`);
      ways.unshift(`(${type} === Object ? undefined : ${lookUp(this.byClass, type)})`);
    }
    return `${notRecord(value)} ? ${ways.at(-1)} : ${ways.join(' ?? ')}`;
  }

  indexFor(value: unknown): number {
    const options = this.candidates(value);
    return options.length === 1 ? options[0].index : -1;
  }

  /** By class, then by the constants given, then by the fields. There are several only if `.map` hides their fields. */
  candidates(value: unknown): readonly ValueCase[] {
    const ofClass = this.byClass.get((value as object | undefined)?.constructor);
    if (ofClass !== undefined) return [ofClass];
    const given = (mark: Mark): unknown => (mark.path === undefined ? undefined : getPath(value, mark.path));
    const tag = this.table && getPath(value, this.table.tag);
    const narrowed =
      tag === undefined || typeof tag === 'object'
        ? this.cases
        : (this.table!.byValue.get(tag) ?? this.table!.others);
    let possible = narrowed.filter(({ marks }) =>
      marks.every((mark) => given(mark) === undefined || sameValue(mark.value, given(mark))),
    );
    if (value !== undefined && value !== null && this.onlyValues.size > 0) {
      possible = possible.filter(
        (option) => !this.onlyValues.has(option) || resembles(value, this.onlyValues.get(option)!()),
      );
      if (possible.length === 0) throw new Fault('no-case', say`no case has the value ${show(value)}`);
    }
    const named = possible.find(
      ({ marks }) => marks.length > 0 && marks.every((mark) => given(mark) !== undefined),
    );
    if (named !== undefined) return [named];
    for (const prefer of [
      ({ type }: ValueCase) => type !== undefined && value instanceof type,
      ({ marks }: ValueCase) => marks.some((mark) => given(mark) !== undefined),
      (option: ValueCase) => fits(option, value),
    ]) {
      if (possible.some(prefer)) possible = possible.filter(prefer);
    }
    if (possible.length === 1 || possible.some(({ node }) => fieldsOf(unwrap(node)) === undefined)) return possible;
    if (!isRecord(value)) throw unexpected('an object', value);
    // Cases that differ only in size are tried in turn.
    if (possible.length > 0 && possible.every((option) => option.marks.length === 0 && fits(option, value)))
      return possible;
    const name = this.table?.tag.join('.') || 'a constant field';
    throw new Fault(
      'no-case',
      possible.length === 0
        ? say`no case has ${known(name)} = ${show(tag)}`
        : say`the value does not show which case it is; give ${known(possible[0].marks.length > 0 ? name : 'the fields of one case, and no others')}`,
    );
  }
}
