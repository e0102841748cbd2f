import { defaultMetadataStorage as storage } from '#transformer-storage';
import { TransformationType, instanceToPlain, plainToInstance } from 'class-transformer';
import type { Class } from '../plan/declaration.js';
import { type Bag, getOwn, setOwn } from '../plan/property.js';

const { CLASS_TO_PLAIN, PLAIN_TO_CLASS } = TransformationType;

/** What class-transformer's decorators say about a class's fields, in one direction. */
export class TransformerRules {
  private readonly direction: TransformationType;
  private readonly exposed: string[];
  private readonly excluded: string[];
  private readonly excludesAll: boolean;
  /** Whether there is anything for class-transformer to do. */
  readonly any: boolean;

  constructor(
    private readonly type: Class,
    names: readonly string[],
    toPlain: boolean,
  ) {
    this.direction = toPlain ? CLASS_TO_PLAIN : PLAIN_TO_CLASS;
    this.exposed = storage.getExposedProperties(type, this.direction);
    this.excluded = storage.getExcludedProperties(type, this.direction);
    this.excludesAll = storage.getStrategy(type) === 'excludeAll';
    this.any = this.exposed.length > 0 || names.some((name) => this.transforms(name));
  }

  /** A `@Transform` takes the field over: the plan then converts nothing. */
  transforms(name: string): boolean {
    return storage.findTransformMetadatas(this.type, name, this.direction).length > 0;
  }

  hides(name: string): boolean {
    // No group is ever asked for, so a field that belongs to one is left out, as class-transformer leaves it.
    const grouped =
      this.exposed.includes(name) && Boolean(storage.findExposeMetadata(this.type, name)?.options?.groups?.length);
    return grouped || this.excluded.includes(name) || (this.excludesAll && !this.exposed.includes(name));
  }

  keyOf(name: string): string {
    return (this.exposed.includes(name) && storage.findExposeMetadata(this.type, name)?.options?.name) || name;
  }

  /** Adds to `plain` the transformed fields, and the properties that are no fields. `converted` are the plan's own. */
  addPlain(plain: Bag, record: object, converted: readonly string[]): void {
    const instance =
      record instanceof this.type ? record : Object.assign(new (this.type as new () => object)(), record);
    const taken = new Set(Array.from(converted, (name) => this.keyOf(name)));
    for (const [key, value] of Object.entries(instanceToPlain(instance))) {
      if (!taken.has(key) && value !== undefined) setOwn(plain, key, value);
    }
  }

  /** An instance with all but the `converted` fields filled in. A key that the class does not know is dropped. */
  createFrom(plain: Bag, names: readonly string[], converted: readonly string[]): object {
    const fresh = new (this.type as new () => object)();
    const others = [...new Set([...names, ...this.exposed, ...Object.keys(fresh)])].filter(
      (name) => !converted.includes(name),
    );
    if (!others.some((name) => getOwn(plain, this.keyOf(name)) !== undefined || this.transforms(name)))
      return fresh;
    // A `@Transform` may look at the other fields, so they stay in the source.
    const known = new Set([...converted, ...others].map((name) => this.keyOf(name)));
    const source = Object.fromEntries(Object.entries(plain).filter(([key]) => known.has(key)));
    return plainToInstance(this.type as new () => object, source);
  }
}
