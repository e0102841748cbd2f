// Source with values in it, which are printed once it is known which of their keys are kept.
import type { Piece } from './linker.js';

/** A value of the user's, which keeps all its keys whether or not code mentions them. */
export class Literal {
  constructor(readonly value: unknown) {}
}

/** Source with values in it. */
export class Template {
  constructor(
    readonly words: readonly string[],
    readonly parts: readonly unknown[],
  ) {}
}

/** A piece that is made only if it is kept. */
export class Later {
  constructor(readonly make: (path: string) => Piece) {}
}

export const PURE = '/* @__PURE__ */ ';

export const listed = (open: string, parts: readonly unknown[], close: string): Template =>
  new Template(
    [open, ...parts.slice(1).map(() => ', '), ...(parts.length > 0 ? [''] : [])].map((word, i, all) =>
      i === all.length - 1 ? word + close : word,
    ),
    parts,
  );

function callOf(callee: unknown, args: readonly unknown[], operator = ''): Template {
  const { words } = listed('(', args, ')');
  return new Template([PURE + operator, ...words], [callee, ...args]);
}

export const call = (callee: unknown, ...args: unknown[]): Template => callOf(callee, args);
export const construct = (type: unknown, ...args: unknown[]): Template => callOf(type, args, 'new ');

export function literalOf(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value).replace(
      /[\p{C}\u2028\u2029]/gu,
      (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`,
    );
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}

export const keyOf = (key: string): string => (key === '__proto__' ? `[${literalOf(key)}]` : literalOf(key));
