import { lineageOf } from '../decorators/metadata.js';
import type { Class } from '../plan/property.js';
import { type DecoratorOptions, decoratorsOn } from './transformer-metadata.js';

export type Direction = 'toPlain' | 'fromPlain';

function excludesAll(type: Class): boolean {
  const onClass = (decorator: 'exclude' | 'expose'): boolean =>
    decoratorsOn(type, decorator).some(([name]) => name === undefined);
  return onClass('exclude') && !onClass('expose');
}

/** What class-transformer would do with each property of a class, in one direction, with no group asked for. */
export class TransformerRules {
  /** A class's own `@Exclude()`: only exposed properties count. */
  readonly onlyExposed: boolean;
  readonly exposed = new Set<string>();
  readonly transformed = new Set<string>();
  private readonly excluded = new Set<string>();
  /** The nearest `@Expose` of each property. Its name and its groups hold in both directions, whichever it is for. */
  private readonly exposures = new Map<string, DecoratorOptions>();
  private readonly propertyByKey = new Map<string, string>();

  /** `declared` is the parent as which a subclass is converted. */
  constructor(
    readonly type: Class,
    direction: Direction,
    declared = type,
  ) {
    const applies = ({ toClassOnly, toPlainOnly }: DecoratorOptions): boolean =>
      Boolean(toClassOnly) === Boolean(toPlainOnly) || Boolean(toPlainOnly) === (direction === 'toPlain');
    const lineage = lineageOf(type);
    // class-transformer's order, which decides between two properties that have one key.
    const parentsFirst = [...lineage.slice(0, -1).toReversed(), type];
    const uses = (classes: Class[], decorator: 'exclude' | 'expose' | 'transform'): [string, DecoratorOptions][] =>
      classes
        .flatMap((owner) => decoratorsOn(owner, decorator))
        .filter((use): use is [string, DecoratorOptions] => use[0] !== undefined);

    for (const [name, options] of uses(lineage, 'expose')) this.exposures.set(name, options);
    for (const [name, options] of uses(parentsFirst, 'expose')) {
      if (applies(options)) this.exposed.add(name);
      if (options.name && !this.propertyByKey.has(options.name)) this.propertyByKey.set(options.name, name);
    }
    for (const [name, options] of uses(lineage, 'exclude')) if (applies(options)) this.excluded.add(name);
    for (const [name, options] of uses(lineage, 'transform'))
      if (applies(options) && !options.groups?.length) this.transformed.add(name);
    this.onlyExposed = excludesAll(type) || excludesAll(declared);
  }

  /** Whether the class has any decorator that picks or renames properties. */
  get picksKeys(): boolean {
    return this.onlyExposed || this.exposures.size > 0 || this.excluded.size > 0;
  }

  keyOf(name: string): string {
    return this.exposures.get(name)?.name || name;
  }

  propertyOf(key: string): string {
    return this.propertyByKey.get(key) ?? key;
  }

  private drops(name: string): boolean {
    return this.excluded.has(name) || Boolean(this.exposures.get(name)?.groups?.length);
  }

  /** Whether a property stays out of the JSON. */
  hides(name: string): boolean {
    return this.drops(name) || (this.onlyExposed && !this.exposed.has(name));
  }

  private keysAmong(own: readonly string[], exposed: Iterable<string>): string[] {
    return [...new Set([...(this.onlyExposed ? [] : own), ...exposed])].filter((key) => !this.drops(key));
  }

  /** Of the properties that have this key in the JSON, the one that is written last. */
  lastWithKey(record: object, key: string): string | undefined {
    return this.keysAmong(Object.keys(record), this.exposed).findLast((name) => this.keyOf(name) === key);
  }

  /** By property: the key of `plain` that it is read from. A hidden property has none. */
  sourcesIn(plain: object): Map<string, string> {
    const keys = this.keysAmong(
      Object.keys(plain),
      Array.from(this.exposed, (name) => this.keyOf(name)),
    );
    return new Map(keys.map((key) => [this.propertyOf(key), key]));
  }
}
