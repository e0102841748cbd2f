// What class-transformer's decorators have recorded. It exports no way to ask, and a path into its package names
// another copy under some bundlers. So its tables are found through the decorators themselves.
import { Exclude, Expose, Transform } from 'class-transformer';
import { LayoutError } from '../errors/errors.js';
import type { Class } from '../plan/property.js';

export interface DecoratorOptions {
  readonly name?: string;
  readonly groups?: readonly string[];
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

type Entry = { readonly options?: DecoratorOptions };
/** By class, then by property; `undefined` stands for the class itself. */
type Table = Map<unknown, Map<string | undefined, Entry | Entry[]>>;

/** The table in which a decorator looks its class up. `Map` is as it was again before any other code runs. */
function tableOf(decorator: (target: object, name: string) => void): Table {
  class Probe {}
  const { has } = Map.prototype;
  const asked: Table[] = [];
  function watch(this: Table, key: unknown): boolean {
    if (key === Probe) asked.push(this);
    return has.call(this, key);
  }
  Reflect.set(Map.prototype, 'has', watch);
  try {
    decorator(Probe.prototype, 'probe');
  } finally {
    Reflect.set(Map.prototype, 'has', has);
  }
  const table = asked.find((candidate) => candidate.get(Probe)?.has?.('probe'));
  if (table?.delete(Probe)) return table;
  // Going on without the tables would write the fields that @Exclude hides.
  throw new LayoutError(
    "class-transformer's decorators cannot be read; use its version 0.3 to 0.5, and leave Map unfrozen",
  );
}

let tables: Record<'exclude' | 'expose' | 'transform', Table> | undefined;

/** The options of each use of a decorator on this class, without its parents, and the property that it is on. */
export function decoratorsOn(
  type: Class,
  decorator: keyof NonNullable<typeof tables>,
): [string | undefined, DecoratorOptions][] {
  tables ??= { exclude: tableOf(Exclude()), expose: tableOf(Expose()), transform: tableOf(Transform(() => {})) };
  return [...(tables[decorator].get(type) ?? [])].flatMap(([name, entries]) =>
    [entries].flat().map(({ options }): [string | undefined, DecoratorOptions] => [name, options ?? {}]),
  );
}
