import { type FieldPart, type Part, RecordPart } from '../../imported/description.js';
import { Names, capitalised } from '../../imported/names.js';
import type { Item } from '../items.js';
import type { Stored } from './elementary.js';

/** A field, and where it lies in its 01 record, with every table at its longest. */
export interface Placed extends FieldPart {
  readonly offset: number;
  readonly size: number;
}

/** An item that conditions test. `element` and `size` are those of one occurrence. */
export interface Subject {
  readonly item: Item;
  /** `undefined` for the 01 record itself. */
  readonly key: string | undefined;
  readonly element: Part;
  readonly size: number;
  /** Not for a group. */
  readonly stored: Stored | undefined;
}

/** A group that becomes a record. The items of an unnamed group are in the scope of the group around it. */
export class Scope {
  readonly names = new Names();
  readonly record: RecordPart;
  /** Its items that have conditions. */
  readonly subjects: Subject[] = [];

  constructor(
    readonly group: Item,
    readonly key: string,
    readonly parent: Scope | undefined,
    notes: readonly string[] = [],
    title = key,
  ) {
    this.record = new RecordPart(capitalised(title), notes);
  }

  private get lineage(): Scope[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  /** How `user`, which is in this scope, names the earlier field `key` of another. */
  pathTo(owner: Scope, key: string, user: Item, named: Item): string {
    const { lineage } = this;
    const path = [key];
    let shared = owner;
    for (; !lineage.includes(shared); shared = shared.parent!) {
      if (shared.group.entry.occurs) user.refuse(`depends on ${named.title}, which is in another table`);
      path.unshift(shared.key);
    }
    const inner = lineage.slice(0, lineage.indexOf(shared));
    // The field that is being built, in each of those, hides nothing.
    const hides = ({ names }: Scope, i: number): boolean => names.has(path[0]) && inner[i - 1]?.key !== path[0];
    if (inner.some(hides))
      user.refuse(`depends on ${named.title}, which a nearer item called ${path[0]} hides; rename one of them`);
    return path.join('.');
  }
}
