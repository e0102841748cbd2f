import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Facts } from '../facts.js';
import type { Node } from '../node.js';
import { checkCount } from '../options.js';
import type { Planner } from '../planner.js';
import type { Reference } from '../reference.js';
import type { LooseRecord, Typed } from '../types.js';
import { ExpressionSize } from './expression-size.js';
import { type Expression, evaluateTerm, parseExpression } from './expression.js';
import { PrefixSize } from './prefix-size.js';
import { ComputedSize, FixedSize, RestSize, type Size } from './size.js';

/** As a size: all that remains of the input, or of the enclosing `sized`. */
export const rest: unique symbol = Symbol.for('byteplan.rest');

/** A size that is no function. */
export type PlainSize = number | string | Typed<number | bigint> | typeof rest;

/** A number, a field name or arithmetic such as `'length - 4'`, a prefix codec, `rest`, or a function of the record. */
export type SizeSpec<S extends PlainSize = PlainSize, R = LooseRecord> = S | ((record: R) => number | bigint);

export function checkNumeric(node: Node, what: string): void {
  if (!['number', 'bigint', 'other'].includes(node.facts.valueType)) {
    throw new LayoutError(
      `${what} must be a number, but its type is ${node.facts.valueType}; declare it as a Number or an integer`,
    );
  }
}

export function expressionSize(
  planner: Planner,
  expression: Expression,
  resolve: (name: string) => Reference,
  unit: string,
): Size {
  if (expression.names.length === 0) {
    return new FixedSize(checkCount('a size', Math.trunc(evaluateTerm(expression.term, [])) + 0), unit);
  }
  const references = expression.names.map(resolve);
  for (const { name, target, textual } of references) {
    if (target === undefined) continue;
    if (!textual) checkNumeric(target.node, `the size ${show(name)}`);
    target.measures = true;
  }
  const isOneName = expression.source === expression.names[0];
  const ambiguous = isOneName
    ? undefined
    : planner.warning(
        `the size ${show(expression.source)} has two solutions or more, and one was chosen; give ${expression.names.join(' and ')} on encoding`,
      );
  return new ExpressionSize(expression, references, unit, ambiguous);
}

/** `unit` is what the size counts: 'byte', 'character' or 'element'. */
export function planSize(planner: Planner, spec: unknown, unit: string): Size {
  if (spec === rest || spec === -1) return new RestSize(unit);
  if (typeof spec === 'string') {
    // A field's name need not be an identifier.
    const expression = planner.hasField(spec)
      ? { source: spec, term: { name: 0 }, names: [spec] }
      : parseExpression(spec);
    return expressionSize(planner, expression, (name) => planner.reference(name), unit);
  }
  if (typeof spec === 'function') {
    const record = planner.nearest()?.record();
    return new ComputedSize((cursor) => spec(record === undefined ? {} : cursor.variables[record]), unit);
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
): Pick<Facts, 'bits' | 'minBits' | 'greedy'> {
  const { fixed } = size;
  const bits = fixed === 0 ? 0 : fixed === undefined || unitBits === undefined ? undefined : fixed * unitBits;
  return { bits, minBits: size.minPrefixBits + (fixed ?? 0) * minUnitBits, greedy: size instanceof RestSize };
}
