// Fields as the flags name them: by their keys in the JSON.
import { show } from '../../errors/show.js';
import { evaluateTerm, parseExpression } from '../../plan/expressions/expression.js';
import { getOwn, isRecord } from '../../plan/property.js';
import type { Column } from '../../rows/columns.js';
import { noSuchField } from '../formats/chosen-columns.js';
import { UsageError } from '../terminal.js';

export class JsonPath {
  /** From the root to the field. */
  private readonly columns: Column[];
  private readonly keys: string[] = [];

  constructor(
    root: Column,
    readonly name: string,
    flag: string,
  ) {
    this.columns = [root];
    for (const key of root.keys.has(name) ? [name] : name.split('.')) {
      const inner = this.column.keys.get(key);
      if (!inner)
        throw noSuchField(flag, [...this.column.keys.keys()], this.keys.map((outer) => `${outer}.`).join(''), key);
      this.columns.push(inner);
      this.keys.push(key);
    }
  }

  get column(): Column {
    return this.columns.at(-1)!;
  }

  valueIn(plain: unknown): unknown {
    const { columns, keys } = this;
    let value = columns[0].contentOf(plain);
    for (let i = 0; i < keys.length; i++)
      value = isRecord(value) ? columns[i + 1].contentOf(getOwn(value, keys[i])) : undefined;
    return value;
  }

  /** How many keys an error's path shares with it, and how many that has. */
  private compare(path: string): [shared: number, length: number] {
    const names = path === '' ? [] : path.split(/[.[]/);
    const differing = this.columns.slice(1).findIndex(({ properties }, i) => !properties.has(names[i]));
    return [differing < 0 ? this.keys.length : differing, names.length];
  }

  /** Whether an error's path is this field, lies in it, or holds it. */
  touches(path: string): boolean {
    const [shared, length] = this.compare(path);
    return shared === Math.min(length, this.keys.length);
  }

  /** Whether it lies in another group than this field does, as a child segment's does. */
  isApartFrom(path: string): boolean {
    const [shared, length] = this.compare(path);
    return shared < Math.min(length, this.keys.length) - 1;
  }
}

/** Quoted text, or a name with hyphens as a copybook has them. */
const HYPHENATED = /'[^']*'|"[^"]*"|`[^`]*`|([\p{ID_Continue}.]+(?:-[\p{ID_Continue}.]+)+)/gu;

function hasPath(root: Column, name: string): boolean {
  return name.split('.').reduce<Column | undefined>((column, key) => column?.keys.get(key), root) !== undefined;
}

/** The flag `--where`. */
export class Filter {
  readonly paths: readonly JsonPath[];
  readonly holds: (plain: unknown) => boolean;

  constructor(source: string, root: Column) {
    const quoted = source.replace(HYPHENATED, (all, name?: string) =>
      name && hasPath(root, name) ? `\`${name}\`` : all,
    );
    const { term, names } = parseExpression(quoted, { what: '--where' });
    const paths = names.map((name) =>
      WORDS.has(name) && !root.keys.has(name) ? undefined : pathOf(root, name, source),
    );
    this.paths = paths.filter((path) => path !== undefined);
    // `null < 5` must not hold.
    const valuesIn = (plain: unknown): unknown[] =>
      paths.map((path, i) => (path ? (path.valueIn(plain) ?? undefined) : WORDS.get(names[i])));
    this.holds = (plain) => Boolean(evaluateTerm(term, valuesIn(plain)));
  }
}

const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', undefined],
]);

function pathOf(root: Column, name: string, source: string): JsonPath {
  try {
    return new JsonPath(root, name, '--where');
  } catch (error) {
    // A shell takes the quotes off `kind == 'D'`.
    const isCompared = source
      .split(/[=<>]\s*/)
      .slice(1)
      .some((rest) => rest.startsWith(name));
    if (!(error instanceof UsageError) || !isCompared) throw error;
    throw new UsageError(`${error.message}\nif ${show(name)} is text, put it in quotes: --where "… == '${name}'"`);
  }
}
