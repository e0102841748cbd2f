// Stands in for the preprocessor where there is none. It takes include guards and plain constants, and refuses all else.
import { MOST_SOURCE_BYTES, MOST_LEVELS, TOO_DEEP, TOO_LONG } from '../../imported/limits.js';
import { HeaderError, type Place, TOKEN } from './tokens.js';

const COMMENT_OR_LITERAL = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** Their types are known by name. */
const KNOWN_HEADER = /^<(stdint|stdbool|stddef|inttypes)\.h>$/;

/** The lines without comments. One that was continued is followed by empty ones, so that all keep their numbers. */
function logicalLines(source: string): string[] {
  const joined = source
    .replace(/\r\n?/g, '\n')
    .replace(
      /^(?:.*\\\n)+.*/gm,
      (lines) => lines.replaceAll('\\\n', '') + '\n'.repeat(lines.split('\n').length - 1),
    );
  // A backspace marks a line end that was inside a comment.
  const bare = joined.replace(COMMENT_OR_LITERAL, (found) =>
    found[0] === '/' ? ` ${'\b'.repeat(found.split('\n').length - 1)}` : found,
  );
  return bare.split('\n').flatMap((line) => {
    const [first, ...others] = line.split('\b');
    return first.trim().startsWith('#') ? [first + others.join(''), ...others.map(() => '')] : [first, ...others];
  });
}

class Preprocessor {
  /** `undefined` for a macro with parameters. */
  private readonly macros: Map<string, readonly string[] | undefined>;
  private readonly conditions: boolean[] = [];
  /** How many of those are false. */
  private skipping = 0;
  private bytesLeft = MOST_SOURCE_BYTES;

  constructor(
    private readonly target: ReadonlyMap<string, string | undefined>,
    defined: ReadonlyMap<string, string>,
  ) {
    this.macros = new Map(
      [...target, ...defined].flatMap(([name, value]) =>
        value === undefined ? [] : [[name, value.match(TOKEN) ?? []] as const],
      ),
    );
  }

  get isInsideCondition(): boolean {
    return this.conditions.length > 0;
  }

  private refuse(place: Place, what: string): never {
    throw new HeaderError(
      place,
      `${what} needs a C preprocessor, and cc is not found; install one, or name it with --cc`,
    );
  }

  private expand(tokens: readonly string[], place: Place, active: readonly string[]): string[] {
    if (active.length > MOST_LEVELS) throw new HeaderError(place, TOO_DEEP);
    return tokens.flatMap((token) => {
      if ((this.bytesLeft -= token.length) < 0) throw new HeaderError(place, TOO_LONG);
      if (token === '_Pragma' || token === '##') this.refuse(place, token);
      if (!this.macros.has(token) || active.includes(token)) return [token];
      return this.expand(
        this.macros.get(token) ?? this.refuse(place, `the macro ${token}, which has parameters,`),
        place,
        [...active, token],
      );
    });
  }

  private enter(holds: boolean): void {
    this.conditions.push(holds);
    this.skipping += Number(!holds);
  }

  private leave(place: Place): boolean {
    const held = this.conditions.pop();
    if (held === undefined) throw new HeaderError(place, 'there is no #if before this');
    this.skipping -= Number(!held);
    return held;
  }

  /** A name that a compiler or a standard header may define is known only if it guards a file: if it is defined next. */
  private isDefined(name: string, place: Place, next: string): boolean {
    const isGuard = /^\s*#\s*define\s+(\w+)\s*1?\s*$/.exec(next)?.[1] === name;
    const mayBeBuiltIn =
      /^(_|U?INT|SIZE_MAX$|NULL$|bool$|linux$|unix$)/.test(name) &&
      name !== '__cplusplus' &&
      !this.target.has(name);
    if (!this.macros.has(name) && mayBeBuiltIn && !isGuard) this.refuse(place, `the test of ${name}`);
    return this.macros.has(name);
  }

  /** What the line becomes. `next` gives the next line that is not empty. */
  line(text: string, place: Place, next: () => string): string {
    const [, directive, rest] = /^\s*#\s*(\w*)\s*(.*)$/s.exec(text.trimEnd()) ?? [];
    if (directive === undefined)
      return this.skipping > 0 ? '' : this.expand(text.match(TOKEN) ?? [], place, []).join(' ');
    if (directive === 'endif') this.leave(place);
    else if (directive === 'else') this.enter(!this.leave(place));
    else if (directive.startsWith('if') && this.skipping > 0) this.enter(false);
    else if (directive === 'ifdef' || directive === 'ifndef')
      this.enter(this.isDefined(rest, place, next()) === (directive === 'ifdef'));
    else if (directive === 'if' && /^[01]$/.test(rest)) this.enter(rest === '1');
    else if (
      this.skipping > 0 &&
      !(directive.startsWith('elif') && this.skipping === 1 && this.conditions.at(-1) === false)
    )
      return '';
    else if (directive === 'pragma') return text;
    else if (directive === 'undef') this.macros.delete(rest);
    else if (directive === 'define') {
      const [, name, parameters, body] = /^(\w*)(\()?(.*)$/s.exec(rest)!;
      this.macros.set(name, parameters ? undefined : (body.match(TOKEN) ?? []));
    } else if (directive !== '' && !(directive === 'include' && KNOWN_HEADER.test(rest)))
      this.refuse(place, `#${directive} ${rest}`);
    return '';
  }
}

/** `target` has the macros of the ABI, and `defined` those of `-D`. */
export function preprocessedAlone(
  source: string,
  file: string,
  target: ReadonlyMap<string, string | undefined>,
  defined: ReadonlyMap<string, string>,
): string {
  const origin = { file, isSystem: false };
  const preprocessor = new Preprocessor(target, defined);
  const lines = logicalLines(source);
  const after = (index: number): string => {
    let at = index + 1;
    while (lines[at]?.trim() === '') at++;
    return lines[at] ?? '';
  };
  const output = lines.map((text, i) => preprocessor.line(text, { origin, line: i + 1 }, () => after(i)));
  if (preprocessor.isInsideCondition) throw new HeaderError({ origin, line: lines.length }, 'an #if has no #endif');
  return output.join('\n');
}
