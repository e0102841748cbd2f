import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { type Expression, evaluateTerm } from '../expressions/expression.js';
import { Formula, expressionOf } from '../expressions/formula.js';
import { amountsIn } from '../expressions/linear.js';
import type { Facts } from '../facts.js';
import type { Reference } from '../names/reference.js';
import type { Node } from '../node.js';
import { checkCount } from '../options.js';
import type { Planner } from '../planner.js';
import type { LooseRecord, Typed } from '../types.js';
import { type UserFunction, bindFunction } from '../user-function.js';
import { ExpressionSize, truncate } from './expression-size.js';
import { PrefixSize } from './prefix-size.js';
import { ComputedSize, FixedSize, RestSize, type Size } from './size.js';

/** As a size: all that remains of the input, or of the enclosing `sized`. */
export const rest: unique symbol = Symbol.for('byteplan.rest');

export function isRest(spec: unknown): boolean {
  return spec === rest || spec === -1;
}

/** A size that is no function. */
export type PlainSize = number | string | Typed<number | bigint> | typeof rest;

/** A number, a field name or an expression such as `'length - 4'`, a prefix codec, `rest`, or a function of the record. */
export type SizeSpec<S extends PlainSize = PlainSize, R = LooseRecord> = S | ((record: R) => number | bigint);

export function checkNumeric(node: Node, what: string): void {
  if (!['number', 'bigint', 'other'].includes(node.facts.valueType)) {
    throw new LayoutError(
      `${what} must be a number, but its type is ${node.facts.valueType}; declare it as a Number or an integer`,
    );
  }
}

/** The indexes of the names that an expression calculates with. Their fields may then be worked out on encoding. */
export function planAmounts(expression: Expression, references: readonly Reference[], what: string): number[] {
  const isOneName = expression.source === expression.names[0];
  // In `'4 * hasOptions'`, a boolean counts as 0 or 1.
  const amounts = [...new Set(amountsIn(expression.term))].filter(
    (i) => isOneName || references[i].target?.node.facts.valueType !== 'boolean',
  );
  for (const { name, target, textual } of amounts.map((i) => references[i])) {
    if (target === undefined) continue;
    if (!textual) checkNumeric(target.node, `the ${what} ${show(name)}`);
    target.links.measures = true;
  }
  return amounts;
}

export function expressionSize(
  planner: Planner,
  expression: Expression,
  resolve: (name: string) => Reference,
  unit: string,
): Size {
  if (expression.names.length === 0) {
    return new FixedSize(checkCount('a size', truncate(evaluateTerm(expression.term, []))), unit);
  }
  const references = expression.names.map(resolve);
  const isOneName = expression.source === expression.names[0];
  const amounts = planAmounts(expression, references, 'size');
  const ambiguous = isOneName
    ? undefined
    : planner.warning(
        `the size ${show(expression.source)} has two solutions or more, and one was chosen; give ${expression.names.join(' and ')} on encoding`,
      );
  return new ExpressionSize(new Formula(expression, references), amounts, unit, ambiguous);
}

/** `unit` is what the size counts: 'byte', 'character' or 'element'. */
export function planSize(planner: Planner, spec: unknown, unit: string): Size {
  if (isRest(spec)) return new RestSize(unit);
  if (typeof spec === 'string') {
    const expression = expressionOf(planner, spec, 'size');
    return expressionSize(planner, expression, (name) => planner.reference(name), unit);
  }
  if (typeof spec === 'function') {
    const record = planner.nearestRecord();
    const compute = bindFunction(planner, spec as UserFunction);
    return new ComputedSize(
      (cursor) => compute(record === undefined ? {} : cursor.variables[record], cursor),
      unit,
      spec,
    );
  }
  if (typeof spec === 'object' && spec !== null) {
    const prefix = planner.node(spec);
    checkNumeric(prefix, 'a size prefix');
    return new PrefixSize(prefix, unit);
  }
  return new FixedSize(checkCount('a size', spec), unit);
}

/** The facts about the length of a field that has `size` units of `unitBits` each. */
export function extentOf(
  size: Size,
  unitBits: number | undefined,
  minUnitBits = unitBits ?? 0,
): Pick<Facts, 'bits' | 'minBits' | 'greedy' | 'mayBeGreedy'> {
  const { fixed } = size;
  const bits = fixed === 0 ? 0 : fixed === undefined || unitBits === undefined ? undefined : fixed * unitBits;
  const greedy = size instanceof RestSize;
  return { bits, minBits: size.minPrefixBits + (fixed ?? 0) * minUnitBits, greedy, mayBeGreedy: greedy };
}
