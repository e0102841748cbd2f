/** Hands out names, each once. One that is taken gets `_2`, `_3` and so on. */
export class Names {
  /** By name: the number to try next. */
  private readonly taken: Map<string, number>;

  constructor(taken: Iterable<string> = []) {
    this.taken = new Map(Array.from(taken, (name) => [name, 2]));
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    let number = this.taken.get(wanted) ?? 2;
    while (this.taken.has(name)) name = `${wanted}_${number++}`;
    this.taken.set(name, 2).set(wanted, number);
    return name;
  }
}

/** What a class, an enum or an interface cannot be called. */
export const RESERVED_NAMES: readonly string[] = (
  'any unknown never void undefined null number string boolean bigint symbol object true false ' +
  'break case catch class const continue debugger default delete do else enum export extends finally for function if ' +
  'import in instanceof new return super switch this throw try typeof var while with await implements interface let ' +
  'package private protected public static yield Uint8Array Date'
).split(' ');

/** The nearest text that can name a class. */
export function identifierLike(text: string): string {
  return text.replace(/[^\p{ID_Continue}$]/gu, '_').replace(/^(?![\p{ID_Start}_$])/u, '_');
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

export function capitalised(name: string): string {
  return name.slice(0, 1).toUpperCase() + name.slice(1);
}
