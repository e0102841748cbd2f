import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { Fault } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { fieldsOf } from '../../../plan/field.js';
import { unwrap } from '../../../plan/node.js';
import { Property, notRecord } from '../../../plan/property.js';
import { MappedNode } from '../../mapped.js';
import { type Choices, candidatesFor, onlyCandidate } from './candidates.js';
import { type TagTable, type ValueCase, buildTagTable } from './cases.js';
import { onlyValueOf, resembles } from './mapped-cases.js';

/** Chooses the case of a `oneOf` that a value belongs to. */
export class ByValue implements Choices {
  private readonly byClass = new Map<unknown, ValueCase>();
  /** The mapped cases that have one value only. */
  private readonly onlyValues = new Map<ValueCase, () => unknown>();
  private knownFields: Choices['fieldsByCase'] | undefined = undefined;
  readonly table: TagTable<readonly string[], ValueCase> | undefined;

  /** `asJson`: the values are JSON, which a `.map` has never seen. */
  constructor(
    readonly cases: readonly ValueCase[],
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
    const ways = [code.call(onlyCandidate, code.bind(this), value)];
    const { tag = [], byValue = [], others = [] as readonly ValueCase[] } = this.table ?? {};
    // A tag settles the case if it is that case's only constant.
    const settled = [...byValue].flatMap(([label, [first]]): [unknown, ValueCase][] =>
      first.marks.length === 1 && !others.includes(first) ? [[label, first]] : [],
    );
    if (tag.length === 1) ways.unshift(lookUp(settled, new Property(tag[0]).emitGet(code, value)));
    if (this.byClass.size > 0 && !code.standalone) {
      const type = code.local(`${value}?.constructor`);
      ways.unshift(`(${type} === Object ? undefined : ${lookUp(this.byClass, type)})`);
    }
    return `${notRecord(value)} ? ${ways.at(-1)} : ${ways.join(' ?? ')}`;
  }

  get fieldsByCase(): Choices['fieldsByCase'] {
    return (this.knownFields ??= this.cases
      .toSorted((a, b) => a.index - b.index)
      .map(({ node }) => fieldsOf(unwrap(node))));
  }

  caseOfClass(value: unknown): ValueCase | undefined {
    return this.byClass.get((value as object | undefined)?.constructor);
  }

  withoutOthers(possible: ValueCase[], value: unknown): ValueCase[] {
    if (value === undefined || value === null || this.onlyValues.size === 0) return possible;
    const left = possible.filter(
      (option) => !this.onlyValues.has(option) || resembles(value, this.onlyValues.get(option)!()),
    );
    if (left.length === 0) throw new Fault('no-case', say`no case has the value ${show(value)}`);
    return left;
  }

  candidates(value: unknown): readonly ValueCase[] {
    return candidatesFor(this, value);
  }
}
