// What it takes to work a field out from the value that an expression must have.
import { type Term, evaluateTerm } from './expression.js';
import { toNumber } from './operators.js';

/** `factor × x + constant`. */
export interface Line {
  factor: number;
  constant: number;
}

const SCALING = ['+', '-', '*', '/', '^', '<<'];

/** The names that a term calculates with, and does not just test or mask. With `values`, only the branch that is taken counts. */
export function amountsIn(term: Term, values?: readonly unknown[]): number[] {
  if (typeof term !== 'object') return [];
  if ('name' in term) return [term.name];
  const { operator, left, right, otherwise } = term;
  let parts = SCALING.includes(operator) ? [left, right] : [];
  if (otherwise !== undefined)
    parts = values ? [evaluateTerm(left, values) ? right : otherwise] : [right, otherwise];
  return parts.flatMap((part) => amountsIn(part, values));
}

/**
 * The term as a line in one of its names, given the others. It has a NaN if the term is no line. Tests and masks are
 * taken as they stand under `values`, so a solution must be tried.
 */
export function lineIn(term: Term, unknown: number, values: readonly unknown[]): Line {
  if (typeof term === 'object' && 'name' in term && term.name === unknown) return { factor: 1, constant: 0 };
  if (typeof term !== 'object' || 'name' in term || !amountsIn(term, values).includes(unknown))
    return { factor: 0, constant: toNumber(evaluateTerm(term, values)) };
  const { operator, otherwise } = term;
  if (otherwise !== undefined)
    return lineIn(evaluateTerm(term.left, values) ? term.right : otherwise, unknown, values);
  const left = lineIn(term.left, unknown, values);
  const right = lineIn(term.right, unknown, values);
  const apply = (a: number, b: number): number => toNumber(evaluateTerm({ operator, left: a, right: b }, []));
  let factor = NaN;
  if (operator === '+' || operator === '-') factor = apply(left.factor, right.factor);
  else if (right.factor === 0 && operator !== '^') factor = apply(left.factor, right.constant);
  else if (left.factor === 0 && operator === '*') factor = left.constant * right.factor;
  else if (right.factor === 0 && (left.factor === 0 || right.constant === 1)) factor = left.factor;
  return { factor, constant: apply(left.constant, right.constant) };
}

/** The whole numbers that may give `wanted`, once the result is truncated. Each must be tried. */
export function solutionsNear({ factor, constant }: Line, wanted: number): number[] {
  const exact = (wanted - constant) / factor;
  // Where the exact answer is negative and truncation allows 0, as in '(n + 7) / 8', 0 is the one that fits.
  return [Math.round(exact), Math.ceil(exact), Math.floor(exact)]
    .flatMap((candidate) => (candidate < 0 ? [0, candidate] : [candidate + 0]))
    .filter(Number.isSafeInteger);
}

/** The least value of `least` or more that the line has for a whole number. */
export function nextOnLine({ factor, constant }: Line, least: number): number {
  const step = Math.abs(factor);
  return Math.ceil((least - constant) / step) * step + constant;
}
