import { plural } from '../../errors/show.js';
import type { RecordReader } from '../../stream/record-reader.js';
import type { Flags } from '../flags.js';

const COUNTS = ['written', 'salvaged', 'rejected', 'filtered', 'skipped', 'skippedBytes'] as const;

export type Counts = Readonly<Record<(typeof COUNTS)[number], number>>;

/** What has become of each record. */
export class Tally implements Counts {
  written = 0;
  /** Of those that were written. */
  salvaged = 0;
  rejected = 0;
  filtered = 0;
  skipped = 0;
  skippedBytes = 0;

  add(other: Counts): void {
    for (const name of COUNTS) this[name] += other[name];
  }

  /** Counts a file's header and trailer, once it has been read. `hasHead` and `hasTail`: the reader has seen those. */
  addSkipped(reader: RecordReader, flags: Flags, hasHead: boolean, hasTail: boolean): void {
    const { skip = 0, skipBytes = 0, skipLastBytes = 0 } = flags;
    if (reader.input.base + reader.input.end === 0) return;
    if (hasHead) this.skipped += Math.min(skip, reader.record) - reader.badSkipped;
    if (hasTail && reader.lastRecords) this.skipped += Math.max(0, reader.lastRecords.found - reader.record);
    this.skippedBytes += (hasHead ? skipBytes : 0) + (hasTail ? skipLastBytes : 0);
  }

  /** `own` has what became of the records that were not filtered or skipped. */
  summary(own: Record<string, number>): string {
    const counts = Object.entries({ ...own, filtered: this.filtered, skipped: this.skipped });
    const total = counts.reduce((sum, [, count]) => sum + count, 0);
    return [
      `${plural(total, 'record')}: ${counts.map(([fate, count]) => `${count} ${fate}`).join(', ')}`,
      this.salvaged > 0 && `${this.salvaged} of those written had bad fields`,
      this.skippedBytes > 0 && `${plural(this.skippedBytes, 'byte')} of header or trailer passed over`,
    ]
      .filter(Boolean)
      .join('; ');
  }
}
