// A preprocessed header as tokens, each of which knows where it was written and what `#pragma pack` said there.
import { LayoutError } from '../../errors/errors.js';
import { printable } from '../../errors/show.js';
import { Pragmas } from './pragmas.js';

export interface Origin {
  readonly file: string;
  /** It belongs to the compiler or to the C library. */
  readonly isSystem: boolean;
}

export interface Place {
  readonly origin: Origin;
  readonly line: number;
}

export interface Attribute {
  /** Without the underscores around it. */
  readonly name: string;
  readonly args: readonly Token[];
  readonly place: Place;
}

export interface Token extends Place {
  text: string;
  /** The most that members are aligned by, or a pragma that is not understood. */
  readonly pack: number | string | undefined;
  /** Those that stand right before it. The grammar does not know all their places, so it never sees them. */
  attributes?: Attribute[];
}

/** A fault in a header. */
export class HeaderError extends LayoutError {
  constructor(
    readonly place: Place,
    cause: string,
  ) {
    super(printable(`${place.origin.file}: line ${place.line}: ${cause}`));
  }
}

export const TOKEN =
  /(?:u8|[uUL])?(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*')|[\p{L}_$][\p{L}\p{N}_$]*|\.?\d(?:[eEpP][+-]|[\w.]){0,200}|\.\.\.|->|<<|>>|[<>=!]=|&&|\|\||\+\+|--|##|\S/gu;

export function isWord(text: string): boolean {
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(text);
}

/** The name of a file in a line marker. clang writes each byte beyond ASCII as an escape. */
export function unquoted(name: string): string {
  return name.replace(/((?:\\[0-7]{3})+)|\\(.)/g, (_, run: string | undefined, char: string) =>
    run ? new TextDecoder().decode(Uint8Array.from(run.slice(1).split('\\'), (octal) => parseInt(octal, 8))) : char,
  );
}

/** `shown` gives the name by which a file stands in messages. */
export function tokensOf(source: string, file: string, shown: (path: string) => string): Token[] {
  const tokens: Token[] = [];
  const pragmas = new Pragmas();
  let origin: Origin = { file, isSystem: false };
  /** A macro from a system header is marked as such where it is used, so a file is what it was when it was entered. */
  const origins = new Map<string, Origin>();
  let line = 0;
  for (const text of source.split('\n')) {
    line++;
    const marker = /^#\s*(?:line\s+)?(\d+)\s+"(.*)"([\d\s]*)$/.exec(text);
    if (marker) {
      origin = origins.get(marker[2]) ?? { file: shown(unquoted(marker[2])), isSystem: marker[3].includes('3') };
      origins.set(marker[2], origin);
      line = Number(marker[1]) - 1;
    } else if (/^\s*#/.test(text)) {
      const [, directive, rest] = /^\s*#\s*(\w+)\s+(.*)/.exec(text) ?? [];
      if (directive === 'pragma') pragmas.apply(rest);
      else if (directive === 'define' || directive === 'undef') pragmas.define(rest, directive === 'define');
    } else {
      // gcc writes the letters of a name that are not ASCII as escapes.
      const code = text.replace(/\\U(000[\da-f]{5})/g, (_, hex: string) => String.fromCodePoint(parseInt(hex, 16)));
      // Microsoft's compiler has pragmas inside lines too.
      for (const [i, part] of code.split(/\b__pragma\s*\(\s*(\w+\s*\([^()]*\))\s*\)/).entries()) {
        if (i % 2 === 1) pragmas.apply(part);
        else
          for (const word of part.match(TOKEN) ?? [])
            tokens.push({ text: word, origin, line, pack: pragmas.pack, attributes: undefined });
      }
    }
  }
  return tokens;
}

/** The index of the bracket that closes the one at `start`. */
export function closerOf(tokens: readonly Token[], start: number): number {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (text === '(' || text === '[' || text === '{') depth++;
    else if ((text === ')' || text === ']' || text === '}') && --depth === 0) return at;
  }
  throw new HeaderError(tokens[start], `this ${tokens[start].text} is never closed`);
}
