/** So many entries are reused from message to message. */
const REUSED = 1024;

export class LedgerEntry {
  variable = 0;
  given: unknown = undefined;
  /** What is written. */
  value: unknown = undefined;
  /** A size has relied on `value` in this pass, so no other may change it. */
  fixed = false;
  /** A field has gone by `value` in this pass, but would do with another. */
  accepted = false;
  /** `value` was worked out, and the next pass starts from it. */
  solved = false;

  constructor(readonly index: number) {}
}

/**
 * Works out the fields that sizes name. Such a field comes before the data it measures, so it is first written as
 * given. A size that disagrees enters the right value here, and the message is written again. Rewriting, unlike
 * patching, also puts right whatever hung on the field: its own width, a checksum, a `when`.
 */
export class Ledger {
  /**
   * One entry for each time such a field was written, in order. Past those that are reused, only a solved one is kept, so that the
   * others of a large message die young.
   */
  private readonly entries: (LedgerEntry | undefined)[] = [];
  private count = 0;
  private countBefore = 0;
  /** The most entries that a pass has had. */
  private used = 0;
  /** By variable: the value that an array's length shows in advance, which saves the second pass. */
  guesses: (number | undefined)[] = [];
  /** This pass worked out a value, so its bytes are stale. */
  changed = false;

  clear(): void {
    if (this.used > REUSED) this.entries.length = 0;
    else for (let i = 0; i < this.used; i++) this.entries[i]!.given = this.entries[i]!.value = undefined;
    this.count = this.countBefore = this.used = 0;
    this.changed = false;
    for (let i = 0; i < this.guesses.length; i++) this.guesses[i] = undefined;
  }

  nextPass(): void {
    this.countBefore = this.count;
    this.count = 0;
    this.changed = false;
  }

  enter(variable: number, given: unknown, big: boolean): LedgerEntry {
    const index = this.count++;
    if (index === this.used) this.used++;
    if (index === this.entries.length) this.entries.push(index < REUSED ? new LedgerEntry(index) : undefined);
    const entry = this.entries[index] ?? new LedgerEntry(index);
    const guess = this.guesses[variable];
    entry.solved &&= index < this.countBefore && entry.variable === variable && Object.is(entry.given, given);
    if (!entry.solved) entry.value = guess === undefined ? given : big ? BigInt(guess) : guess;
    entry.variable = variable;
    entry.given = given;
    entry.fixed = entry.accepted = false;
    if (guess !== undefined) this.guesses[variable] = undefined;
    return entry;
  }

  /** An entry that no field is written from: it only carries a value from one pass to the next. */
  keep(variable: number): LedgerEntry {
    const entry = this.enter(variable, undefined, false);
    entry.fixed = entry.solved = true;
    return (this.entries[entry.index] = entry);
  }

  solve(entry: LedgerEntry, value: unknown): void {
    entry.value = value;
    entry.solved = this.changed = true;
    this.entries[entry.index] = entry;
  }

  /** After a whole pass: forgets values carried over from the last one that no size has confirmed. */
  dropUnconfirmed(): void {
    for (let i = 0; i < Math.min(this.count, this.countBefore); i++) {
      const entry = this.entries[i];
      if (entry?.solved && !entry.fixed && !entry.accepted) {
        entry.solved = false;
        this.changed = true;
      }
    }
  }
}
