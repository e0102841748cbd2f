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

/** Unlike a function, it refuses a value that would not be written. */
class ByExpression implements Condition {
  constructor(readonly declared: Formula) {}

  holds(cursor: Cursor): boolean {
    return Boolean(this.declared.valueIn(cursor));
  }

  admits(writer: Writer, record: object, field: Field): boolean {
    const holds = this.holds(writer);
    if (holds || !field.isGivenIn(record)) return holds;
    const { expression, references } = this.declared;
    const why = references.length > 0 ? say`, since ${this.declared.explain(writer)}` : say``;
    writer.doubt(invalid(say`is given, but its condition ${known(show(expression.source))} is false${why}`));
    // In `when('n > 0', bytes('n'))`, writing the value works out the field that makes the condition true.
    return references.some(
      ({ target, variable }) => target?.links.measures && writer.entryOf(variable)?.fixed === false,
    );
  }

  emit(code: ReadEmitter): string {
    return this.declared.emit(code);
  }
}

/** The name of a boolean field, which encoding works out from whether there is a value. */
class ByFlag extends ByExpression {
  override admits(writer: Writer, record: object, field: Field): boolean {
    const given = field.isGivenIn(record);
    const [{ variable, target }] = this.declared.references;
    const entry = writer.entryOf(variable);
    if (entry && !given && (field.presence?.ignorable || field.node.facts.omittable)) {
      // No value fits either way, so the flag stays as it is.
      if (entry.value === undefined) writer.ledger.solve(entry, target!.node.facts.constant ?? false);
      entry.accepted = true;
    } else if (entry) {
      if (entry.value !== given && !entry.fixed) writer.ledger.solve(entry, given);
      entry.fixed = true;
    }
    return super.admits(writer, record, field);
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
  return new ByFlag(formula);
}

export function both(first: Condition, second: Condition): Condition {
  return {
    declared: [first, second],
    holds: (cursor) => first.holds(cursor) && second.holds(cursor),
    admits: (writer, record, field) => first.admits(writer, record, field) && second.admits(writer, record, field),
  };
}
