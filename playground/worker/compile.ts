// Turns a layout into a script with the command's own compiler, so that both take the same source.
import { fieldDecorators } from '../../src/cli/layouts/field-decorators.js';
import { PlacedError } from './problems.js';

/** Babel's syntax tree and plugin API, as far as they are used. */
interface Statement {
  type: string;
  declare?: boolean;
  declaration?: Statement;
  expression?: object;
}
interface Babel {
  types: {
    identifier(name: string): object;
    stringLiteral(text: string): object;
    callExpression(callee: object, args: object[]): object;
    expressionStatement(expression: object): Statement;
    getOuterBindingIdentifiers(node: object): object;
  };
}

/** Passes each name that a script declares, and the expression that it ends with, to `$declare`. So nothing need be exported. */
function declaring({ types }: Babel): object {
  const declare = (name: string, value: object): object =>
    types.callExpression(types.identifier('$declare'), [types.stringLiteral(name), value]);
  function addCalls({ node: { body } }: { node: { body: Statement[] } }): void {
    const last = body.at(-1);
    if (last?.type === 'ExpressionStatement') last.expression = declare('', last.expression!);
    const names = body
      .map((statement) => statement.declaration ?? statement)
      .filter((one) => /^(Variable|Class)Declaration$/.test(one.type) && !one.declare)
      .flatMap((one) => Object.keys(types.getOuterBindingIdentifiers(one)));
    body.push(...names.map((name) => types.expressionStatement(declare(name, types.identifier(name)))));
  }
  return { visitor: { Program: addCalls } };
}

const MOST_KEPT = 50;
const compiled = new Map<string, string>();

/** Each line stays where it is. An import becomes `await jitiImport(name)`. */
export async function compile(file: string, source: string): Promise<string> {
  const key = `${file}\0${source}`;
  if (compiled.has(key)) return compiled.get(key)!;
  const { default: transform } = await import('jiti-babel');
  const babel = { plugins: [fieldDecorators, declaring], highlightCode: false };
  const { code, error } = transform({ source, filename: `/${file}`, ts: true, async: true, babel });
  if (error) {
    const reason = error.message.split('\n')[0].replace(/^\/: |\s*\(\d+:\d+\)$/g, '');
    const lastLine = source.trimEnd().split('\n').length;
    const isAtEnd = (error.loc?.index ?? 0) >= source.trimEnd().length;
    const hint = isAtEnd ? '; the file ends before a bracket is closed' : '';
    throw new PlacedError(`SyntaxError: ${reason}${hint}`, file, Math.min(lastLine, error.loc?.line ?? 1));
  }
  if (compiled.size === MOST_KEPT) compiled.clear();
  return compiled.set(key, code).get(key)!;
}
