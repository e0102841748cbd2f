import type { ReadEmitter } from '../../compile/read-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Formula, planFormula } from '../../plan/expressions/formula.js';
import type { Condition, Field } from '../../plan/field.js';
import type { Scope } from '../../plan/names/scope.js';
import type { Planner } from '../../plan/planner.js';
import { type UserFunction, bindFunction } from '../../plan/user-function.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Writer } from '../../runtime/writer.js';
import type { When } from './presence.js';

function byFunction(planner: Planner, scope: Scope, test: UserFunction): Condition {
  const record = scope.record();
  const bound = bindFunction(planner, test);
  const holds = (cursor: Cursor): boolean => Boolean(bound(cursor.variables[record], cursor));
  return { declared: test, holds, admits: holds };
}

/** Unlike a function, an expression refuses a value that would not be written. */
export function admitsByExpression(writer: Writer, formula: Formula, isGiven: boolean): boolean {
  const holds = Boolean(formula.valueIn(writer));
  if (holds || !isGiven) return holds;
  const { expression, references } = formula;
  const why = references.length > 0 ? say`, since ${formula.explain(writer)}` : say``;
  writer.doubt(invalid(say`is given, but its condition ${known(show(expression.source))} is false${why}`));
  // In `when('n > 0', bytes('n'))`, writing the value works out the field that makes the condition true.
  return references.some(
    ({ target, variable }) => target?.links.measures && writer.entryOf(variable)?.fixed === false,
  );
}

/** For the name of a boolean field, which is worked out from whether there is a value. */
export function admitsByFlag(writer: Writer, formula: Formula, isGiven: boolean, mayLack: boolean): boolean {
  const [{ variable, target }] = formula.references;
  const entry = writer.entryOf(variable);
  if (entry && !isGiven && mayLack) {
    // No value fits either way, so the flag stays as it is.
    if (entry.value === undefined) writer.ledger.solve(entry, target!.node.facts.constant ?? false);
    entry.accepted = true;
  } else if (entry) {
    if (entry.value !== isGiven && !entry.fixed) writer.ledger.solve(entry, isGiven);
    entry.fixed = true;
  }
  return admitsByExpression(writer, formula, isGiven);
}

export const needsNoValue = ({ presence, node }: Field): boolean => presence?.ignorable || node.facts.omittable;

export class ByExpression implements Condition {
  constructor(
    readonly declared: Formula,
    readonly admitsBy: typeof admitsByFlag = admitsByExpression,
  ) {}

  holds(cursor: Cursor): boolean {
    return Boolean(this.declared.valueIn(cursor));
  }

  admits(writer: Writer, record: object, field: Field): boolean {
    return this.admitsBy(writer, this.declared, field.isGivenIn(record), needsNoValue(field));
  }

  emit(code: ReadEmitter): string {
    return this.declared.emit(code);
  }
}

export function planCondition(planner: Planner, scope: Scope, when: When): Condition {
  if (typeof when === 'function') return byFunction(planner, scope, when);
  if (typeof when !== 'string')
    throw new LayoutError(`when must be a function or an expression, not ${show(when)}`);
  const formula = planFormula(planner, when, 'condition');
  const flag = formula.expression.names[0] === when.trim() ? formula.references[0].target : undefined;
  if (flag?.node.facts.valueType !== 'boolean') return new ByExpression(formula);
  flag.links.measures = true;
  return new ByExpression(formula, admitsByFlag);
}

export function both(first: Condition, second: Condition): Condition {
  return {
    declared: [first, second],
    holds: (cursor) => first.holds(cursor) && second.holds(cursor),
    admits: (writer, record, field) => first.admits(writer, record, field) && second.admits(writer, record, field),
  };
}
