import { gapAfter } from '../../runtime/cursor.js';
import type { Item } from '../items.js';

/** The bytes that SYNCHRONIZED adds to one record, by IBM's rules. */
export class Slack {
  /** The largest boundary that the tables of varying length so far keep, whatever their counts. */
  private kept = 8;

  /** `naturalAlignment` is that of an elementary item. */
  constructor(private readonly naturalAlignment: (item: Item) => number) {}

  noteVarying(elementSize: number): void {
    while (elementSize % this.kept !== 0) this.kept /= 2;
  }

  private own(item: Item): number {
    return item.inherited('synchronized') ? this.naturalAlignment(item) : 1;
  }

  private leading(item: Item): number {
    return item.isGroup ? this.leading(item.sets[0][0]) : this.own(item);
  }

  private widest(item: Item): number {
    return item.isGroup
      ? item.sets.flat().reduce((most, inner) => Math.max(most, this.widest(inner)), 1)
      : this.own(item);
  }

  private gap(item: Item, offset: number, alignment: number): number {
    if (alignment > this.kept)
      item.refuse('is SYNCHRONIZED after a table of varying length, so its slack bytes are not known');
    return gapAfter(offset, alignment);
  }

  /** Slack follows the elementary item before, so a group that starts with an aligned item starts after it. */
  before([first, ...others]: readonly Item[], offset: number): number {
    const gap = this.gap(first, offset, this.leading(first));
    others
      .find((item) => this.gap(item, offset + gap, this.leading(item)) > 0)
      ?.refuse(`is SYNCHRONIZED, but ${first.title} does not start on its boundary`);
    return gap;
  }

  /** What makes each occurrence lie as the first does. */
  afterOccurrence(group: Item, size: number): number {
    return this.gap(group, size, this.widest(group));
  }
}
