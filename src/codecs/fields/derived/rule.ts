import type { ReadEmitter } from '../../../compile/read-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { type Reason, known, say, shown } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { Formula, planFormula } from '../../../plan/expressions/formula.js';
import type { Planner } from '../../../plan/planner.js';
import { type BoundFunction, type UserFunction, bindFunction } from '../../../plan/user-function.js';
import type { Cursor } from '../../../runtime/cursor.js';
import { bindScoped } from '../scoped.js';

/** An expression, or a function of the record so far and its surroundings, that is worked out where it stands. */
export interface Rule {
  readonly declared: Formula | UserFunction;
  valueIn(cursor: Cursor): unknown;
  emit(code: ReadEmitter): string;
}

/** A function that declares one parameter is spared the making of its surroundings. */
export function bindRule(planner: Planner, rule: UserFunction, ofValue = false): BoundFunction {
  return rule.length === 1 ? bindFunction(planner, rule, ofValue) : bindScoped(planner, rule, ofValue);
}

export function checkRule(rule: unknown, owner: string): asserts rule is string | UserFunction {
  if (typeof rule !== 'string' && typeof rule !== 'function')
    throw new LayoutError(`${owner} takes an expression or a function, not ${show(rule)}`);
}

function formulaRule(formula: Formula): Rule {
  return { declared: formula, valueIn: (cursor) => formula.valueIn(cursor), emit: (code) => formula.emit(code) };
}

/** It is not parsed from its text, which for some numbers is no expression, or is that of another number. */
export function constantRule(value: number | bigint): Rule {
  return formulaRule(new Formula({ source: String(value), term: value, names: [] }, []));
}

export function planRule(planner: Planner, rule: unknown, owner: string): Rule {
  checkRule(rule, owner);
  if (typeof rule === 'string') return formulaRule(planFormula(planner, rule, 'expression'));
  const record = planner.nearestRecord();
  // Only a struct that keeps its level shows a function the constants that were left out.
  if (planner.scope?.struct?.fields.some((field) => field.mayBeRewritten)) planner.nestingUses++;
  const bound = bindRule(planner, rule);
  const valueIn = (cursor: Cursor): unknown => bound(record === undefined ? {} : cursor.variables[record], cursor);
  return {
    declared: rule,
    valueIn,
    emit(code) {
      code.sharePosition();
      return code.call(valueIn, code.state);
    },
  };
}

/** For a message: what a rule says, and why. */
export function explainRule({ declared }: Rule, cursor: Cursor, value: unknown): Reason {
  if (!(declared instanceof Formula)) return say`its function gives ${shown(value)}`;
  const why = declared.references.length > 0 ? say`, since ${declared.explain(cursor)}` : say``;
  return say`${known(show(declared.expression.source))} is ${shown(value)}${why}`;
}
