import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';

/** A number, the index of a name, or an operation. */
export type Term = number | { name: number } | { operator: string; left: Term; right: Term };

export interface Expression {
  readonly source: string;
  readonly term: Term;
  readonly names: readonly string[];
}

/** `factor × x + constant`. */
export interface Line {
  factor: number;
  constant: number;
}

const NAME = String.raw`[\p{ID_Start}_$#][\p{ID_Continue}$]*`;
const TOKEN = new RegExp(String.raw`\d+(?:\.\d+)?|${NAME}(?:\.${NAME})*|\S`, 'gu');
const STARTS_NAME = new RegExp(`^${NAME}`, 'u');
const MOST_TOKENS = 256;
const PRECEDENCE = new Map([
  ['+', 1],
  ['-', 1],
  ['*', 2],
  ['/', 2],
  ['^', 3],
]);

/** Parses arithmetic with `+ - * / ^`, brackets, numbers and dotted names. With `impliedProducts`, `2(a)` is `2 * a`. */
export function parseExpression(source: string, { impliedProducts = false } = {}): Expression {
  const tokens = Array.from(source.match(TOKEN) ?? []).flatMap((token, i, all) =>
    impliedProducts && token === '(' && i > 0 && all[i - 1] !== '(' && !PRECEDENCE.has(all[i - 1])
      ? ['*', token]
      : token,
  );
  const names: string[] = [];
  let next = 0;

  function refuse(wanted: string): never {
    const found = next < tokens.length ? show(tokens[next]) : 'the end';
    throw new LayoutError(`cannot read the size ${show(source)}: expected ${wanted}, found ${found}`);
  }

  function operand(): Term {
    const token = tokens[next] ?? '';
    if (!/^[\d(+-]/.test(token) && !STARTS_NAME.test(token)) refuse('a number, a name or a bracket');
    next++;
    if (token === '-' || token === '+') return { operator: token, left: 0, right: sequence(3) };
    if (token === '(') {
      const inner = sequence(1);
      if (tokens[next] !== ')') refuse('a closing bracket');
      next++;
      return inner;
    }
    if (/^\d/.test(token)) return Number(token);
    return { name: names.includes(token) ? names.indexOf(token) : names.push(token) - 1 };
  }

  function sequence(weakest: number): Term {
    let left = operand();
    for (let level; (level = PRECEDENCE.get(tokens[next]) ?? 0) >= weakest;) {
      const operator = tokens[next++];
      left = { operator, left, right: sequence(operator === '^' ? level : level + 1) };
    }
    return left;
  }

  if (tokens.length > MOST_TOKENS) refuse(`at most ${MOST_TOKENS} parts`);
  const term = sequence(1);
  if (next < tokens.length) refuse('one of + - * / ^');
  // A copy has no spare room, which counts in a layout of 100,000 sizes.
  return { source, term, names: names.slice() };
}

export function evaluateTerm(term: Term, values: readonly number[]): number {
  if (typeof term === 'number') return term;
  if ('name' in term) return values[term.name];
  const left = evaluateTerm(term.left, values);
  const right = evaluateTerm(term.right, values);
  if (term.operator === '+') return left + right;
  if (term.operator === '-') return left - right;
  if (term.operator === '*') return left * right;
  return term.operator === '/' ? left / right : left ** right;
}

/** The term as a line in one of its names, given the others. It has a NaN if the term is no line. */
export function lineIn(term: Term, unknown: number, values: readonly number[]): Line {
  if (typeof term === 'number') return { factor: 0, constant: term };
  if ('name' in term)
    return term.name === unknown ? { factor: 1, constant: 0 } : { factor: 0, constant: values[term.name] ?? NaN };
  const left = lineIn(term.left, unknown, values);
  const right = lineIn(term.right, unknown, values);
  const apply = (a: number, b: number): number => evaluateTerm({ operator: term.operator, left: a, right: b }, []);
  let factor = NaN;
  if (term.operator === '+' || term.operator === '-') factor = apply(left.factor, right.factor);
  else if (right.factor === 0 && term.operator !== '^') factor = apply(left.factor, right.constant);
  else if (left.factor === 0 && term.operator === '*') factor = left.constant * right.factor;
  else if (right.factor === 0 && (left.factor === 0 || right.constant === 1)) factor = left.factor;
  return { factor, constant: apply(left.constant, right.constant) };
}
