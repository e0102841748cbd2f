// TypeScript text, broken into lines as Prettier breaks it. Whatever comes from a layout's source passes through here.
import { printable } from '../errors/show.js';
import { isIdentifier } from './names.js';

export const WIDTH = 116;

/** Source text, or items between brackets. */
export type Code = string | Bracketed;

export interface Bracketed {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
}

export function quoted(text: string): string {
  const json = printable(JSON.stringify(text)).replace(/\\u0000(?!\d)|\\./g, (found) =>
    found.length > 2 ? '\\0' : found,
  );
  if (text.split("'").length > text.split('"').length) return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`;
}

/** A name as the key of a property. */
export function keyOf(name: string): string {
  // Written plainly, these two mean something else.
  if (name === 'constructor' || name === '__proto__') return `[${quoted(name)}]`;
  return isIdentifier(name) ? name : quoted(name);
}

/** Text that cannot end its comment, or be taken for a tag such as `@internal`. */
export function commentText(text: string): string {
  return printable(text).replaceAll('*/', '* /').replaceAll('@', '\\@').trim();
}

export function docComment(notes: readonly string[] | undefined, indent: string): string {
  const lines = (notes ?? []).map(commentText).filter(Boolean);
  if (lines.length <= 1) return lines.map((line) => `${indent}/** ${line} */\n`).join('');
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}\n`).join('')}${indent} */\n`;
}

export function prefixed(prefix: string, code: Code): Code {
  return typeof code === 'string' ? prefix + code : { ...code, open: prefix + code.open };
}

export function flat(code: Code): string {
  if (typeof code === 'string') return code;
  const space = code.close === '}' && code.items.length > 0 ? ' ' : '';
  return code.open + space + code.items.map(flat).join(', ') + space + code.close;
}

/** `code` where a line has been started with `indent`. `after` is how many characters follow it there. */
export function laidOut(code: Code, indent: string, after = 0): string {
  const whole = flat(code);
  if (typeof code === 'string' || indent.length + whole.length + after <= WIDTH) return whole;
  const { open, items, close } = code;
  const last = items.at(-1)!;
  // Options at the end of a call open on its line.
  if (close === ')' && typeof last !== 'string' && last.open === '{') {
    const head = [...items.slice(0, -1).map(flat), '{'].join(', ');
    if (indent.length + open.length + head.length <= WIDTH)
      return lines({ open: open + head, items: last.items, close: '})' }, indent);
  }
  return lines(code, indent);
}

function lines({ open, items, close }: Bracketed, indent: string): string {
  const inner = `${indent}  `;
  return `${open}\n${items.map((item) => `${inner}${laidOut(item, inner, 1)},\n`).join('')}${indent}${close}`;
}

/** A `return` of whether any of the alternatives holds, each of which is tests that must all hold. */
export function returnAny(alternatives: readonly (readonly string[])[], indent: string): string {
  const inner = `${indent}  `;
  const several = alternatives.length > 1;
  const joined = (tests: readonly string[], between: string): string =>
    several && tests.length > 1 ? `(${tests.join(between)})` : tests.join(between);
  const whole = alternatives.map((tests) => joined(tests, ' && ')).join(' || ');
  if (`${indent}return ${whole};`.length <= WIDTH || (!several && alternatives[0].length === 1))
    return `${indent}return ${whole};\n`;
  const broken = alternatives.map((tests, i) => {
    const fits = inner.length + joined(tests, ' && ').length + (i < alternatives.length - 1 ? 3 : 0) <= WIDTH;
    return joined(tests, fits ? ' && ' : ` &&\n${inner}${several ? '  ' : ''}`);
  });
  return `${indent}return (\n${inner}${(inner + whole).length <= WIDTH ? whole : broken.join(` ||\n${inner}`)}\n${indent});\n`;
}
