/** So many entries are reused from message to message. */
const REUSED = 1024;
const UNSOLVED = -1;

/** What encoding knows of a field that others name. */
export abstract class LedgerEntry {
  given: unknown = undefined;
  /** What is written. */
  abstract value: unknown;
  /** A size has relied on `value` in this pass, so no other may change it. */
  abstract fixed: boolean;
  /** A field has gone by `value` in this pass, but would do with another. */
  abstract accepted: boolean;
  /** `value` was worked out, and the next pass starts from it. */
  solved = false;
  /** For a value that follows from other fields: works those out in its place. */
  relay?(value: unknown): void;
}

class KeptEntry extends LedgerEntry {
  variable = 0;
  value: unknown = undefined;
  fixed = false;
  accepted = false;

  constructor(readonly index: number) {
    super();
  }

  get isUnconfirmed(): boolean {
    return this.solved && !this.fixed && !this.accepted;
  }
}

/**
 * The entries of a large message, past those that are reused. Only what was worked out is kept, and not as objects: a million of
 * those would cost the garbage collector more than writing the message does.
 */
class Overflow {
  /** For each entry, its variable or `UNSOLVED`, what was given, and what was worked out. */
  private readonly slots: unknown[] = [];
  /** The entries of this pass that started from what the last one worked out, less many that have been confirmed. */
  carried: KeptEntry[] = [];
  private sweepAt = REUSED;

  /** The entry as the last pass left it. */
  entryAt(index: number): KeptEntry {
    const { slots } = this;
    const at = (index - REUSED) * 3;
    const entry = new KeptEntry(index);
    if (at === slots.length) slots.push(UNSOLVED, undefined, undefined);
    if (slots[at] === UNSOLVED) return entry;
    entry.variable = slots[at] as number;
    entry.given = slots[at + 1];
    entry.value = slots[at + 2];
    entry.solved = true;
    if (this.carried.length > this.sweepAt) {
      this.carried = this.carried.filter(({ isUnconfirmed }) => isUnconfirmed);
      this.sweepAt = REUSED + 2 * this.carried.length;
    }
    this.carried.push(entry);
    return entry;
  }

  store({ index, solved, variable, given, value }: KeptEntry): void {
    const at = (index - REUSED) * 3;
    this.slots[at] = solved ? variable : UNSOLVED;
    this.slots[at + 1] = given;
    this.slots[at + 2] = value;
  }
}

/**
 * Works out the fields that sizes name. Such a field comes before the data it measures, so it is first written as
 * given. A size that disagrees enters the right value here, and the message is written again. Rewriting, unlike
 * patching, also corrects whatever depends on the field: its own width, a checksum, a `when`.
 */
export class Ledger {
  /** One entry for each time such a field was written, in order. */
  private readonly entries: KeptEntry[] = [];
  private overflow: Overflow | undefined = undefined;
  private count = 0;
  private countBefore = 0;
  /** The most of `entries` that a pass has had. */
  private used = 0;
  /** By variable: the value that an array's length shows in advance, which saves the second pass. */
  guesses: (number | undefined)[] = [];
  /** This pass worked out a value, so its bytes are stale. */
  changed = false;

  clear(): void {
    if (this.used === 0 && !this.changed && this.guesses.length === 0) return;
    for (let i = 0; i < this.used; i++) this.entries[i].given = this.entries[i].value = undefined;
    this.overflow = undefined;
    this.count = this.countBefore = this.used = 0;
    this.changed = false;
    for (let i = 0; i < this.guesses.length; i++) this.guesses[i] = undefined;
  }

  nextPass(): void {
    this.countBefore = this.count;
    this.count = 0;
    this.changed = false;
    if (this.overflow) this.overflow.carried = [];
  }

  enter(variable: number, given: unknown, big: boolean): KeptEntry {
    const index = this.count++;
    if (index === this.used && index < REUSED) this.used++;
    const entry =
      index < REUSED
        ? (this.entries[index] ??= new KeptEntry(index))
        : (this.overflow ??= new Overflow()).entryAt(index);
    const guess = this.guesses[variable];
    if (entry.solved && !(index < this.countBefore && entry.variable === variable && Object.is(entry.given, given)))
      this.mark(entry, false);
    if (!entry.solved) entry.value = guess === undefined ? given : big ? BigInt(guess) : guess;
    entry.variable = variable;
    entry.given = given;
    entry.fixed = entry.accepted = false;
    if (guess !== undefined) this.guesses[variable] = undefined;
    return entry;
  }

  /** An entry that no other field may change: it only carries a value from one pass to the next. The first pass starts from `initial`. */
  keep(variable: number, initial?: () => unknown): LedgerEntry {
    const entry = this.enter(variable, undefined, false);
    entry.fixed = true;
    if (entry.solved || !initial) return entry;
    entry.value = initial();
    this.mark(entry, true);
    return entry;
  }

  solve(entry: LedgerEntry, value: unknown): void {
    if (entry.relay) return entry.relay(value);
    entry.value = value;
    this.changed = true;
    this.mark(entry as KeptEntry, true);
  }

  private mark(entry: KeptEntry, solved: boolean): void {
    entry.solved = solved;
    if (entry.index >= REUSED) this.overflow!.store(entry);
  }

  /** After a whole pass: forgets values carried over from the last one that no size has confirmed. */
  dropUnconfirmed(): void {
    for (let i = 0; i < Math.min(this.count, this.countBefore, REUSED); i++)
      this.dropIfUnconfirmed(this.entries[i]);
    if (this.overflow) for (const entry of this.overflow.carried) this.dropIfUnconfirmed(entry);
  }

  private dropIfUnconfirmed(entry: KeptEntry): void {
    if (!entry.isUnconfirmed) return;
    this.mark(entry, false);
    this.changed = true;
  }
}
