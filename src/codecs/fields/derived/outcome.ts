// What an expression can come to, as far as the types of its names show. JSON, schemas and columns go by that.
import type { Term } from '../../../plan/expressions/expression.js';
import type { Formula } from '../../../plan/expressions/formula.js';
import type { OwnFacts } from '../../../plan/facts.js';
import type { Reference } from '../../../plan/names/reference.js';
import { type Node, unwrap } from '../../../plan/node.js';
import { holdingOf } from '../../../plan/values/holding.js';

type Outcome =
  /** A whole number, at most `most` away from zero. */
  | { is: 'whole'; most: number }
  /** Any number, NaN too. */
  | { is: 'float' | 'boolean' | 'text' | 'unknown' };

const FLOAT = { is: 'float' } as const;
const UNKNOWN = { is: 'unknown' } as const;

/** An index, a length or a position. */
const COUNT = { is: 'whole', most: 2 ** 32 } as const;

const TESTS = ['==', '!=', '===', '!==', '<', '<=', '>', '>=', '!'];

function outcomeOfNode(node: Node): Outcome {
  const { valueType } = node.facts;
  const { is, min, max, digits, scale } = holdingOf(node) ?? {};
  if (unwrap(node).shape().is === 'optional' || !['number', 'bigint', 'boolean', 'string'].includes(valueType))
    return UNKNOWN;
  if (valueType === 'boolean' || valueType === 'string') return { is: valueType === 'string' ? 'text' : valueType };
  if (is === 'integer' && max !== undefined) return { is: 'whole', most: Math.max(Number(max), -Number(min ?? 0)) };
  if (is === 'decimal' && scale === 0 && digits !== undefined) return { is: 'whole', most: 10 ** digits };
  return valueType === 'number' ? FLOAT : UNKNOWN;
}

/** What may be absent makes NaN of any sum. */
function orAbsent(outcome: Outcome): Outcome {
  return outcome.is === 'float' || (outcome.is === 'whole' && outcome.most <= 2 ** 32) ? FLOAT : UNKNOWN;
}

function outcomeOfName({ target, root, path, name, builtIn }: Reference): Outcome {
  if (builtIn) return name.startsWith('$') ? COUNT : { is: 'boolean' };
  const outcome = target ? outcomeOfNode(target.node) : path.at(-1) === 'length' ? COUNT : UNKNOWN;
  return root?.conditional || root?.view || target?.conditional || target?.view ? orAbsent(outcome) : outcome;
}

function either(first: Outcome, second: Outcome): Outcome {
  if (first.is === 'whole' && second.is === 'whole')
    return { is: 'whole', most: Math.max(first.most, second.most) };
  if (first.is === second.is) return first;
  return [first, second].every(({ is }) => is === 'whole' || is === 'float') ? FLOAT : UNKNOWN;
}

/** `right` is a divisor or a count of bits, which only a literal is sure to be in range for. */
function ofWholeNumbers(operator: string, left: number, right: number, literal: number | undefined): Outcome {
  const upTo = (most: number): Outcome => ({ is: 'whole', most });
  if (operator === '+' || operator === '-') return upTo(left + right);
  if (operator === '*') return upTo(left * right);
  if (operator === '&' && literal !== undefined) return upTo(literal);
  if (operator === '&' || operator === '|') return upTo(2 * Math.max(left, right));
  const most = operator === '%' ? right : operator === '>>' ? left : left * 2 ** Math.min(right, 64);
  const isSure = operator === '%' ? Boolean(literal) : literal !== undefined && literal <= 64;
  return isSure ? upTo(most) : Number.isSafeInteger(most) ? FLOAT : UNKNOWN;
}

function outcomeOf(term: Term, names: readonly Outcome[]): Outcome {
  if (typeof term === 'string') return { is: 'text' };
  if (typeof term !== 'object')
    return Number.isInteger(Number(term)) ? { is: 'whole', most: Math.abs(Number(term)) } : FLOAT;
  if ('name' in term) return names[term.name];
  const { operator, otherwise } = term;
  if (TESTS.includes(operator)) return { is: 'boolean' };
  if (operator === '/' || operator === '^') return FLOAT;
  if (operator === '[') return UNKNOWN;
  const [left, right] = [term.left, term.right].map((part) => outcomeOf(part, names));
  if (otherwise !== undefined) return either(right, outcomeOf(otherwise, names));
  if (operator === '&&' || operator === '||') return either(left, right);
  const [first, second] = [left, right].map((one) =>
    one.is === 'boolean' ? 1 : one.is === 'whole' ? one.most : -1,
  );
  const literal = Number.isInteger(term.right) ? (term.right as number) : undefined;
  if (first >= 0 && second >= 0) return ofWholeNumbers(operator, first, second, literal);
  return left.is === 'float' || right.is === 'float' ? FLOAT : UNKNOWN;
}

/** None where it may be a bigint, or anything at all. */
export function factsOfFormula({ expression: { term }, references }: Formula): OwnFacts {
  const outcome = outcomeOf(term, references.map(outcomeOfName));
  const [{ target }] = references.length > 0 ? references : [{ target: undefined }];
  if (typeof term === 'object' && 'name' in term && ['bytes', 'date'].includes(target?.node.facts.valueType ?? ''))
    return { valueType: target!.node.facts.valueType };
  if (outcome.is === 'boolean') return { valueType: 'boolean' };
  if (outcome.is === 'text') return { valueType: 'string' };
  if (outcome.is === 'float') return { valueType: 'number' };
  if (outcome.is !== 'whole' || !Number.isSafeInteger(outcome.most)) return {};
  const max = BigInt(outcome.most);
  return { valueType: 'number', holds: { is: 'integer', signed: true, min: -max, max } };
}
