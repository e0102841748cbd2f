// The option `redact`. A reason knows which of its parts come from the data, so nothing is guessed from its text.
import { plural, show, showsKindOnly } from './show.js';

/** What `configure` has set. */
export const redaction = { byDefault: false };

/** What is wrong, in fixed words with parts between them. A part is data, unless it is a reason itself. */
export class Reason {
  constructor(
    private readonly words: readonly string[],
    private readonly parts: readonly unknown[] = [],
  ) {}

  text(redacts: boolean): string {
    const textOf = (part: unknown): unknown => (part instanceof Reason ? part.text(redacts) : redacts ? '…' : part);
    return this.words.reduce((text, word, i) => `${text}${textOf(this.parts[i - 1])}${word}`);
  }

  toString(): string {
    return this.text(false);
  }
}

/** The tag of a template. What stands in its `${}` is hidden under `redact`, unless that is `known`. */
export function say(words: TemplateStringsArray, ...parts: unknown[]): Reason {
  return new Reason(words, parts);
}

/** A part that comes from the layout or the options, and not from the data. */
export function known(part: unknown): Reason {
  return new Reason([String(part)]);
}

/** `plural`, for a count from the data. Under `redact`, not even the noun shows that it is 1. */
export function counted(count: number, noun: string): Reason {
  return Object.assign(known(noun), { text: (redacts: boolean) => (redacts ? `… ${noun}s` : plural(count, noun)) });
}

/** `show`, for a value from the data. That it is missing, or an array, says nothing of what it holds. */
export function shown(value: unknown): Reason | string {
  return showsKindOnly(value) ? known(show(value)) : show(value);
}
