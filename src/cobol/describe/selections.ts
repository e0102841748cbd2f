// The option `select`, tied to a copybook's items.
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { isDecimal, unitsToDecimal, decimalToUnits } from '../../text/decimal.js';
import { type Copybook, type Item, unnamedRecord } from '../items.js';
import type { Selection } from '../options.js';
import type { Stored } from './elementary.js';

/** When an item of a set is read. */
export interface Choice {
  /** The item that tells. Where each item of the set has its own, all of those. */
  readonly tags: readonly Item[];
  readonly isInside: boolean;
  readonly keys: string[];
  /** Set if it is also read for all values but these. */
  allBut?: readonly string[];
}

/** A key of `cases`, as the value that its item is read as. */
export function caseValue(key: string, tag: Item, { part, scale }: Stored): string | number {
  if (scale === undefined) return key.replace(/[ \0]+$/, '');
  const fits = isDecimal(key) && (key.split('.')[1]?.length ?? 0) <= Math.max(scale, 0);
  if (!fits) tag.refuse(`is a number, so ${show(key)} cannot be one of its cases`);
  return part.yields === 'string'
    ? unitsToDecimal(decimalToUnits(key, Math.max(scale, 0)), Math.max(scale, 0))
    : Number(key);
}

export class Selections {
  readonly choices = new Map<Item, Choice>();
  /** The values that each tag may have. */
  readonly keys = new Map<Item, Set<string>>();
  /** The tags that may have any other value too. */
  readonly open = new Set<Item>();
  /** A record of the 01 records that are cases. */
  readonly combined: Item | undefined;
  private readonly cases: ReadonlySet<Item>;

  constructor(
    private readonly copybook: Copybook,
    selections: readonly Selection[],
  ) {
    this.cases = new Set(
      selections.flatMap(({ cases, otherwise }) =>
        Object.values(cases)
          .concat(otherwise ?? [])
          .flatMap((name) => this.casesNamed(name)),
      ),
    );
    for (const { field, cases } of selections)
      for (const [key, name] of Object.entries(cases))
        for (const item of this.casesNamed(name)) this.choose(item, field, key);
    for (const { field, cases, otherwise } of selections)
      for (const item of otherwise === undefined ? [] : this.casesNamed(otherwise)) {
        const choice = this.choose(item, field, undefined);
        choice.allBut = Object.keys(cases).filter((key) => !choice.keys.includes(key));
        this.open.add(choice.tags[0]);
      }
    const records = copybook.records.filter((record) => this.choices.has(record));
    this.combined = records.length > 0 ? unnamedRecord(records[0].entry.place, records) : undefined;
  }

  private setOf(item: Item): Item[] {
    return item.parent?.sets.find((set) => set.includes(item)) ?? this.copybook.records;
  }

  private found(name: string): Item[] {
    const items = this.copybook.findWritten(name);
    if (items.length === 0) throw new LayoutError(`select names ${show(name)}, which is no item of the copybook`);
    return items;
  }

  private casesNamed(name: string): Item[] {
    const items = this.found(name);
    const shared = items.filter((item) => this.setOf(item).length > 1);
    if (shared.length === 0) items[0].refuse('neither redefines nor is redefined, so it cannot be selected');
    if (new Set(shared.map(({ record }) => record)).size < shared.length)
      shared[1].refuse('stands twice in its record; in select, name its group too, with OF');
    return shared;
  }

  private choose(item: Item, field: string, key: string | undefined): Choice {
    const set = this.setOf(item);
    const named = this.found(field);
    const inside = named.filter(({ lineage }) => lineage.some((group) => set.includes(group)));
    const outside = named.filter((tag) => tag.record === item.record && !inside.includes(tag));
    // A 01 record that is no case is not laid out with those that are.
    const laidOut = item.parent ? inside : inside.filter(({ record }) => this.cases.has(record));
    const tags = outside.length > 0 ? outside : laidOut.length > 0 ? laidOut : inside;
    if (tags.length === 0) item.refuse(`cannot be selected by ${field}, which is not in its record`);
    if (outside.length > 0 && outside.length + inside.length > 1)
      item.refuse(`is selected by ${field}, which stands more than once; name its group too, with OF`);
    if (tags[0].isGroup || tags[0].entry.occurs) tags[0].refuse('is a group or a table, so it cannot select');
    const choice = this.choices.get(item) ?? { tags, isInside: outside.length === 0, keys: [] };
    if (choice.tags[0] !== tags[0]) item.refuse('is selected by two fields');
    const keys = this.keys.get(tags[0]) ?? new Set<string>();
    if (key !== undefined && !choice.keys.includes(key)) choice.keys.push(key);
    this.choices.set(item, choice);
    this.keys.set(tags[0], key === undefined ? keys : keys.add(key));
    return choice;
  }

  /** Whether an item selects among later ones. One inside its set is read a second time for that. */
  restricts(item: Item): boolean {
    return (
      this.keys.has(item) && [...this.choices.values()].some(({ tags, isInside }) => tags[0] === item && !isInside)
    );
  }

  /** The set with which a record ends under `variableLength`: the outermost at its end that is selected. */
  lastSelectedSet(group: Item): Item[] | undefined {
    const set = group.sets.at(-1);
    if (set?.some((item) => this.choices.has(item))) return set;
    return set?.length === 1 && !set[0].entry.occurs ? this.lastSelectedSet(set[0]) : undefined;
  }
}
