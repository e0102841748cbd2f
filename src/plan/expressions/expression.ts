import type { Emitter } from '../../compile/emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Charset } from '../../text/charset.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { OPERATORS, narrow } from './operators.js';

/** A literal, the index of a name, or an operation. Only `? :` has an `otherwise`, and only a test of equality a `charset`. */
export type Term =
  | number
  | bigint
  | string
  | { name: number }
  | { operator: string; left: Term; right: Term; otherwise?: Term; charset?: Charset };

export interface Expression {
  readonly source: string;
  readonly term: Term;
  readonly names: readonly string[];
}

const NAME = String.raw`[\p{ID_Start}_$#][\p{ID_Continue}$]*`;
const TOKEN = new RegExp(
  String.raw`0x[\da-f]+|0b[01]+|\d+(?:\.\d+)?|${NAME}(?:\.${NAME})*|'[^']*'|"[^"]*"|\x60[^\x60]+\x60|[=!]==?|[<>]=|<<|>>|&&|\|\||\S`,
  'giu',
);
const STARTS_NAME = new RegExp(`^${NAME}`, 'u');
const MOST_TOKENS = 256;
/** A sign takes a power with it, so that `-2 ^ 2` is -4. */
const UNARY_LEVEL = 11;

/** `what` is the expression's use, for messages. A dialect may `rewrite` the tokens. */
export function parseExpression(
  source: string,
  { what = 'size', charset = utf8, rewrite = (tokens: string[]) => tokens } = {},
): Expression {
  const tokens = rewrite(source.match(TOKEN) ?? []);
  const names: string[] = [];
  let next = 0;

  function refuse(wanted: string): never {
    const found = next < tokens.length ? show(tokens[next]) : 'the end';
    throw new LayoutError(`cannot read the ${what} ${show(source)}: expected ${wanted}, found ${found}`);
  }

  function endedBy(closer: string, wanted: string): Term {
    const inner = sequence(1);
    if (tokens[next] !== closer) refuse(wanted);
    next++;
    return inner;
  }

  function operand(): Term {
    const token = tokens[next] ?? '';
    if (!/^(\d|[(!+-]$|['"`][^])/.test(token) && !STARTS_NAME.test(token))
      refuse('a number, a name, quoted text or a bracket');
    next++;
    if ('!+-'.includes(token)) return { operator: token, left: 0, right: sequence(UNARY_LEVEL) };
    if (token === '(') return partsOf(endedBy(')', 'a closing bracket'));
    if (/^\d/.test(token)) return token.includes('.') ? Number(token) : (narrow(BigInt(token)) as Term);
    if (/^['"]/.test(token)) return token.slice(1, -1);
    const name = token.replaceAll('`', '');
    return partsOf({ name: names.includes(name) ? names.indexOf(name) : names.push(name) - 1 });
  }

  /** `a[i].size` is `a[i]['size']`. */
  function partsOf(left: Term): Term {
    const isMember = tokens[next] === '.' && STARTS_NAME.test(tokens[next + 1] ?? '');
    if (!isMember && tokens[next] !== '[') return left;
    next++;
    const keys = isMember ? tokens[next++].split('.') : [endedBy(']', 'a closing bracket')];
    return partsOf(keys.reduce((whole: Term, right) => ({ operator: '[', left: whole, right }), left));
  }

  function sequence(weakest: number): Term {
    let left = operand();
    for (let level; (level = OPERATORS.get(tokens[next])?.[0] ?? 0) >= weakest;) {
      const operator = tokens[next++];
      left =
        operator === '?'
          ? { operator, left, right: endedBy(':', 'a colon'), otherwise: sequence(level) }
          : {
              operator,
              left,
              right: sequence(operator === '^' ? level : level + 1),
              ...(/^[=!]=/.test(operator) && { charset }),
            };
    }
    return left;
  }

  if (tokens.length > MOST_TOKENS) refuse(`at most ${MOST_TOKENS} parts`);
  const term = sequence(1);
  if (next < tokens.length) refuse('an operator such as + or ==');
  // A copy has no spare room, which counts in a layout of 100,000 sizes.
  return { source, term, names: names.slice() };
}

/** `values` match the expression's names. */
export function evaluateTerm(term: Term, values: readonly unknown[]): unknown {
  if (typeof term !== 'object') return term;
  if ('name' in term) return values[term.name];
  const { operator, left, right, otherwise = 0, charset } = term;
  return OPERATORS.get(operator)![1](
    evaluateTerm(left, values),
    evaluateTerm(right, values),
    charset ?? evaluateTerm(otherwise, values),
  );
}

/** `evaluateTerm`, as source. */
export function emitTerm(code: Emitter, term: Term, values: readonly string[]): string {
  if (typeof term !== 'object') return code.literal(term);
  if ('name' in term) return values[term.name];
  const { operator, left, right, otherwise = 0, charset } = term;
  return code.call(
    OPERATORS.get(operator)![1],
    emitTerm(code, left, values),
    emitTerm(code, right, values),
    charset ? code.bind(charset) : emitTerm(code, otherwise, values),
  );
}
