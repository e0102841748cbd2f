// Entries as a tree, in which the items that share bytes stand together.
import { LayoutError } from '../errors/errors.js';
import { capitalised } from '../imported/names.js';
import type { Entry } from './entries/entry.js';
import { CopybookError, type Place } from './faults.js';

export class Item {
  /** Each set is an item and those that redefine it. */
  readonly sets: Item[][] = [];
  /** Its levels 88 and, in a record, 66. */
  readonly conditions: Entry[] = [];
  readonly renamings: Entry[] = [];

  constructor(
    readonly entry: Entry,
    readonly parent: Item | undefined,
  ) {}

  get title(): string {
    return this.entry.name ?? 'FILLER';
  }

  get isGroup(): boolean {
    return this.sets.length > 0;
  }

  /** Whether its size depends on the data. */
  get varies(): boolean {
    return this.entry.occurs?.dependingOn !== undefined || this.sets.some((set) => set.some((item) => item.varies));
  }

  /** Itself, then the groups that it is in. */
  get lineage(): Item[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  get record(): Item {
    return this.parent?.record ?? this;
  }

  /** Its own clause, or else that of the nearest group. */
  inherited<Key extends 'usage' | 'unsigned' | 'sign' | 'synchronized'>(key: Key): Entry[Key] | undefined {
    return this.entry[key] ?? this.parent?.inherited(key);
  }

  refuse(cause: string): never {
    throw new CopybookError(this.entry.place, `${this.title} ${cause}`);
  }
}

/** `CUST-ID` is `custId`. */
export function camelCase(name: string): string {
  return name
    .toLowerCase()
    .split(/[-_]+/)
    .map((part, i) => (i === 0 ? part : capitalised(part)))
    .join('');
}

/** An item's name, as the option `names` asks for it. */
export function nameOf(title: string, style: 'camel' | 'snake' | 'original' = 'camel'): string {
  return style === 'camel'
    ? camelCase(title)
    : style === 'snake'
      ? title.toLowerCase().replaceAll('-', '_')
      : title;
}

/** `set` is its first items, which keep their own parent. */
export function unnamedRecord(place: Place, set?: Item[]): Item {
  const record = new Item({ place, level: 1, name: undefined, notes: [] }, undefined);
  if (set) record.sets.push(set);
  return record;
}

function addTo({ sets, entry: group }: Item, item: Item): void {
  const { redefines } = item.entry;
  const last = sets.at(-1);
  // A copybook without a 01 may start by redefining something of the program that copies it.
  if (redefines === undefined || (last === undefined && group.notes.length === 0)) return void sets.push([item]);
  if (last?.some(({ title }) => title === redefines)) return void last.push(item);
  const isEarlier = sets.some((set) => set.some(({ title }) => title === redefines));
  item.refuse(
    `redefines ${redefines}, ${isEarlier ? 'but other items stand between them' : 'which is no earlier item of its group'}`,
  );
}

export class Copybook {
  /** The 01 records, and one for any items that come before the first. */
  readonly records: Item[] = [];
  private readonly byName = new Map<string, Item[]>();

  constructor(entries: readonly Entry[]) {
    let last: Item | undefined;
    for (const entry of entries) {
      const { level, name, place } = entry;
      if (level === 66 || level === 88) {
        if (last === undefined) throw new CopybookError(place, `the level ${level} follows no item`);
        (level === 88 ? last.conditions : last.record.renamings).push(entry);
        continue;
      }
      last = new Item(entry, level === 1 || level === 77 ? undefined : this.groupFor(entry, last));
      if (level === 1) this.records.push(last);
      if (last.parent) addTo(last.parent, last);
      if (name !== undefined && !this.byName.get(name)?.push(last)) this.byName.set(name, [last]);
    }
    if (this.records.length === 0)
      throw new LayoutError(
        `line ${entries[0]?.place.line ?? 1}: the copybook has no record; it needs an entry of a level from 01 to 49`,
      );
    for (const record of this.records) for (const entry of record.renamings) this.checkRenaming(entry, record);
  }

  private groupFor({ level, place }: Entry, last: Item | undefined): Item {
    let group = last;
    while (group && group.entry.level >= level) group = group.parent;
    if (group?.entry.picture) group.refuse('has a picture, so it cannot have items under it');
    if (group === undefined) this.records.push((group = unnamedRecord(place)));
    return group;
  }

  private checkRenaming({ renames, place }: Entry, record: Item): void {
    for (const names of renames!)
      if (!this.find(names).some((item) => item.record === record))
        throw new CopybookError(place, `${names.join(' OF ')} is no item of ${record.title}`);
  }

  /** The items of the first name that are in groups of the others, from the inside out. */
  find([name, ...groups]: readonly string[]): Item[] {
    return (this.byName.get(name) ?? []).filter(({ lineage }) => {
      let matched = 0;
      for (const { entry } of lineage.slice(1))
        if (entry.name === groups[matched] && matched < groups.length) matched++;
      return matched === groups.length;
    });
  }

  /** `find`, for a name from an option: in any case, with `OF`, or as the path of a value. */
  findWritten(written: string): Item[] {
    const names = written.includes('.')
      ? written.split('.').toReversed()
      : written.trim().split(/\s+(?:OF|IN)\s+/i);
    return this.find(
      names.map((name) =>
        this.byName.has(name.toUpperCase())
          ? name.toUpperCase()
          : ([...this.byName.keys()].find(
              (known) => camelCase(known) === name || nameOf(known, 'snake') === name,
            ) ?? name),
      ),
    );
  }
}
