import { Exclude, Type, classToPlain, plainToClass } from 'class-transformer';
import { type Bag, type Class, creationOf, getOwn, newInstance, setOwn } from '../plan/property.js';
import { type Direction, TransformerRules } from './transformer-rules.js';

type Constructor = new () => object;

/** The only way to make class-transformer write an object by the decorators of another class than its own. */
let Holder: (new () => { value?: object }) | undefined;
const classOfHeld = new WeakMap<object, Class>();

function toPlainAs(type: Class, value: object): Bag {
  if (Holder === undefined) {
    Holder = class {};
    Type((options) => classOfHeld.get(options!.object)!)(Holder.prototype, 'value');
  }
  const holder = Object.assign(new Holder(), { value });
  classOfHeld.set(holder, type);
  return classToPlain(holder).value;
}

/** A subclass that also excludes these keys. Making one gives an instance of the class itself. */
function without(keys: readonly string[], { type, onlyExposed }: TransformerRules): Constructor {
  function View(): object {
    return newInstance(type);
  }
  Object.setPrototypeOf(View, type);
  for (const key of keys) Exclude()(View.prototype, key);
  if (onlyExposed) Exclude()(View);
  return View as unknown as Constructor;
}

/**
 * Shares a class's properties between the plan and class-transformer. The plan converts its own fields, unless a
 * `@Transform` takes one over. class-transformer does the rest, and never walks the plan's, which may be large.
 */
export class Transformer {
  readonly rules: TransformerRules;
  private readonly converted: ReadonlySet<string>;
  private view: Constructor | undefined = undefined;
  /** Some property is class-transformer's to write, whatever the record holds. */
  private readonly alwaysAdds: boolean;
  /** The keys of the last new instance, and the properties that were then not the plan's. */
  private lastOthers: { keys: readonly string[]; others: ReadonlySet<string> } | undefined = undefined;
  /** With `create`, other properties are the class's inner state, and only those with `@Expose` are written. */
  private readonly isCreated: boolean;
  private readonly bySubclass = new WeakMap<object, Transformer>();

  constructor(
    private readonly type: Class,
    private readonly fields: readonly string[],
    private readonly direction: Direction,
    declared = type,
  ) {
    this.rules = new TransformerRules(type, direction, declared);
    this.converted = new Set(fields.filter((name) => !this.rules.transformed.has(name)));
    this.isCreated = creationOf(type) !== undefined;
    this.alwaysAdds = [...fields, ...this.rules.exposed].some((name) => !this.converted.has(name));
  }

  /** An instance of a subclass follows that class's decorators. */
  for(record: object): Transformer {
    const prototype: object = Object.getPrototypeOf(record);
    if (prototype === this.type.prototype || !(record instanceof this.type)) return this;
    if (!this.bySubclass.has(prototype))
      this.bySubclass.set(
        prototype,
        new Transformer(prototype.constructor as Class, this.fields, this.direction, this.type),
      );
    return this.bySubclass.get(prototype)!;
  }

  converts(name: string): boolean {
    return this.converted.has(name);
  }

  /** The keys that `addPlain` is known to write. `declared` has the names of all fields, also of those without a value. */
  otherKeys(declared: readonly string[]): string[] {
    const { rules, fields } = this;
    const isPadding = (name: string): boolean => declared.includes(name) && !fields.includes(name);
    return [...this.othersOf(newInstance(this.type))]
      .filter((name) => !rules.hides(name) && !isPadding(name))
      .map((name) => rules.keyOf(name));
  }

  /** Whether a record's JSON is its fields, by this class's rules, and nothing more. */
  writesOnlyFields(record: Bag): boolean {
    return (
      !this.alwaysAdds && (record.constructor === this.type || this.for(record) === this) && !this.hasOthers(record)
    );
  }

  /** Whether JSON with just these keys fills the plan's fields by these names, and leaves the rest of a new instance alone. */
  readsOnlyFields(keyByName: ReadonlyMap<string, string>): boolean {
    const sources = this.rules.sourcesIn(Object.fromEntries(Array.from(keyByName.values(), (key) => [key, null])));
    return (
      !this.alwaysAdds &&
      this.rules.transformed.size === 0 &&
      this.fields.every((name) => sources.get(name) === keyByName.get(name))
    );
  }

  /** Whether a record has something to write beside its fields. */
  private hasOthers(record: Bag): boolean {
    if (this.isCreated) return false;
    const { fields, converted, rules } = this;
    let next = 0;
    for (const key in record) {
      // The fields mostly stand in their order, and comparing is faster than looking up.
      if (key === fields[next]) next++;
      else if (!converted.has(key) && (record[key] !== undefined || rules.transformed.has(key))) return true;
    }
    return false;
  }

  /** The properties of a new instance that are not the plan's to fill. */
  private othersOf(fresh: object): ReadonlySet<string> {
    const keys = Object.keys(fresh);
    const last = this.lastOthers;
    if (last?.keys.length === keys.length && keys.every((key, i) => key === last.keys[i])) return last.others;
    const others = new Set(
      [...this.fields, ...this.rules.exposed, ...keys].filter((name) => !this.converted.has(name)),
    );
    this.lastOthers = { keys, others };
    return others;
  }

  /** Adds to `plain` the transformed fields, and the properties that are no fields. */
  addPlain(plain: Bag, record: object): void {
    const { rules, type, converted } = this;
    if (!this.alwaysAdds && !this.hasOthers(record as Bag)) return;
    const instance = record instanceof type ? record : Object.assign(newInstance(type), record);
    for (const [key, value] of Object.entries(
      toPlainAs((this.view ??= without([...converted], rules)), instance),
    )) {
      const fieldWins = Object.hasOwn(plain, key) && converted.has(rules.lastWithKey(instance, key)!);
      const isInner = this.isCreated && !this.othersOf({}).has(rules.propertyOf(key));
      if (!fieldWins && !isInner && value !== undefined) setOwn(plain, key, value);
    }
  }

  /** An instance with all but the plan's fields filled in. A key that the class does not know is dropped. */
  createFrom(plain: Bag): object {
    const { rules, converted } = this;
    const fresh = newInstance(this.type);
    const others = this.othersOf(fresh);
    if (others.size === 0) return fresh;
    const given = (name: string): boolean =>
      getOwn(plain, rules.keyOf(name)) !== undefined || getOwn(plain, name) !== undefined;
    if (![...others].some((name) => given(name) || rules.transformed.has(name))) return fresh;
    // A `@Transform` may look at any key, so all stay in the source; class-transformer walks the enumerable ones.
    const source = {};
    for (const [key, value] of Object.entries(plain)) {
      const name = rules.propertyOf(key);
      if (key !== 'constructor')
        Object.defineProperty(source, key, { value, enumerable: others.has(name) || converted.has(name) });
    }
    this.view ??= without(
      [...converted]
        .flatMap((name) => [name, rules.keyOf(name)])
        .filter((key) => converted.has(rules.propertyOf(key))),
      rules,
    );
    return plainToClass(this.view, source);
  }
}

const rulesByClass = new WeakMap<Class, TransformerRules>();

/** For a class that has no plan, and so is class-transformer's alone. */
export function rulesOf(type: Class): TransformerRules {
  if (!rulesByClass.has(type)) rulesByClass.set(type, new TransformerRules(type, 'toPlain'));
  return rulesByClass.get(type)!;
}

/** A plain object as an instance with just its keys, so that the class's decorators and getters apply to it. */
export function asInstance(type: Class, value: object): object {
  const instance = newInstance(type);
  for (const key of Object.keys(instance)) Object.defineProperty(instance, key, { enumerable: false });
  for (const [key, item] of Object.entries(value))
    Object.defineProperty(instance, key, { value: item, enumerable: true });
  return instance;
}
