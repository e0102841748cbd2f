import { Adviser } from '../../src/cli/advice/adviser.js';
import { withoutStacks } from '../../src/cli/convert/pump.js';
import { placeOf } from '../../src/cli/feeds/tape.js';
import { isUnframed, optionsOf } from '../../src/cli/flags.js';
import { asStreamType } from '../../src/cli/layouts/load-layout.js';
import { PASSED_OVER, ofOneKind } from '../../src/cli/layouts/one-kind.js';
import type { InputFile } from '../../src/cli/source.js';
import { planOf } from '../../src/engine/plan-cache.js';
import { DataError } from '../../src/errors/errors.js';
import { plural } from '../../src/errors/show.js';
import type { Plan } from '../../src/plan/plan.js';
import { Reader } from '../../src/runtime/reader.js';
import { DRY, RecordReader } from '../../src/stream/record-reader.js';
import type { Progress } from '../messages.js';
import type { Layout } from './layout.js';
import { inPageTerms } from './problems.js';

const SLICE_MS = 40;
/** The errors of later records are worked out when they are shown. */
const MOST_MESSAGES = 100_000;
const [START, END, NUMBER, IS_BAD, WIDTH] = [0, 1, 2, 3, 4];

export interface Entry {
  readonly start: number;
  readonly end: number;
  /** As errors count it. */
  readonly number: number;
  readonly isBad: boolean;
  readonly message: string | undefined;
}

/** Where each record of the data lies, and whether it is good. It is found in slices, so that the page can ask in between. */
export class Records {
  readonly plan: Plan;
  count = 0;
  private bad = 0;
  private otherKinds = 0;
  private isDone = false;
  private entries = new Uint32Array(1024 * WIDTH);
  private readonly messages = new Map<number, string>();
  /** The records that do not stand in the data as they are, such as frames with escapes. */
  private readonly copies = new Map<number, Uint8Array>();
  private readonly notes: string[] = [];
  private readonly reader: RecordReader;
  private readonly adviser: Adviser;

  constructor(
    private readonly layout: Layout,
    private readonly data: Uint8Array,
  ) {
    const { type, flags } = layout;
    const whole = asStreamType(ofOneKind(type, type, flags), flags);
    this.plan = planOf(asStreamType(type, flags), optionsOf(flags));
    this.reader = new RecordReader(whole, {
      ...optionsOf(flags),
      onError: (error, raw) => this.addBad(error, raw),
    });
    this.reader.isBrief = true;
    // The page always goes on, so it needs no advice on how to.
    this.adviser = new Adviser(
      type,
      { ...flags, keepGoing: true },
      { size: data.length } as InputFile,
      this.reader,
    );
    this.adviser.see(data);
    this.reader.feed(data);
    this.reader.end();
  }

  private add(start: number, end: number, isBad: boolean): void {
    const at = this.count++ * WIDTH;
    if (at === this.entries.length) {
      const larger = new Uint32Array(at * 2);
      larger.set(this.entries);
      this.entries = larger;
    }
    const { entries } = this;
    entries[at + START] = start;
    entries[at + END] = end;
    entries[at + NUMBER] = this.reader.record;
    entries[at + IS_BAD] = Number(isBad);
  }

  private addFound(isBad: boolean): void {
    const { framer, input } = this.reader;
    if (framer.places) this.copies.set(this.count, framer.raw());
    // With no framing, nothing tells leftover bytes from another record.
    const isOnly = this.layout.flags.allowTrailing === true && isUnframed(this.layout.flags);
    this.isDone = framer.lost || isOnly;
    this.add(input.base + framer.start, this.isDone ? this.data.length : input.base + framer.end, isBad);
  }

  private addBad(error: DataError, raw?: Uint8Array): void {
    const { reader, adviser } = this;
    if (this.bad++ === 0) {
      const advice = [reader.tellsNoise ? undefined : adviser.onSize(error), adviser.on(error)].flatMap(
        (note) => note ?? [],
      );
      this.notes.push(...advice.map((note) => note.replace(/^this record/, `record ${reader.record}`)));
    }
    if (this.bad <= MOST_MESSAGES) this.messages.set(this.count, error.message);
    if (raw && reader.tellsNoise) this.add(placeOf(reader) - raw.length, placeOf(reader), true);
    else this.addFound(true);
    reader.pause = Promise.resolve();
  }

  private readOne(): void {
    const { reader } = this;
    try {
      const value = reader.next();
      if (value === PASSED_OVER) this.otherKinds++;
      else if (value !== DRY) this.addFound(false);
      else if (reader.pause === undefined) this.isDone = true;
      reader.pause = undefined;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.addBad(error);
      this.isDone = true;
      const resync = this.layout.flags.resync ? '' : '; to seek it, pass --resync';
      if (error.code !== 'short-input')
        this.notes.push(`the record after record ${reader.record} cannot be found${resync}`);
    }
  }

  readSlice(): Progress {
    const { reader, data } = this;
    const deadline = performance.now() + SLICE_MS;
    withoutStacks(() => {
      // A look at the clock costs as much as a short record.
      for (let next = 0; !this.isDone; this.readOne()) {
        if (placeOf(reader) < next) continue;
        if (performance.now() > deadline) return;
        next = placeOf(reader) + 2048;
      }
    });
    const others = this.otherKinds > 0 ? [`passed over ${plural(this.otherKinds, 'record')} of other kinds`] : [];
    return {
      count: this.count,
      bad: this.bad,
      done: this.isDone ? 1 : placeOf(reader) / (data.length + 1),
      notes: [...this.notes, ...others].map(inPageTerms),
    };
  }

  at(index: number): Entry {
    const [start, end, number, isBad] = this.entries.subarray(index * WIDTH);
    return { start, end, number, isBad: isBad === 1, message: this.messages.get(index) };
  }

  /** Its offsets count from the record's start. */
  readerAt(index: number): Reader {
    const { start, end } = this.at(index);
    const bytes = this.copies.get(index) ?? this.data.subarray(start, end);
    const reader = new Reader(bytes, bytes.length, optionsOf(this.layout.flags));
    const { framer } = this.reader;
    // A line is read as if it had the blanks that an editor has trimmed.
    reader.line = framer.isolate().line;
    if (reader.line && !(framer.cutShort && index === this.count - 1)) reader.edge = 'line';
    return reader;
  }

  /** The nearest bad record after this one, or with -1 before it. It goes round at the ends. */
  nextBad(index: number, step: 1 | -1): number | undefined {
    const { count, entries } = this;
    for (let i = 1; i <= count; i++) {
      const other = (index + step * i + count) % count;
      if (entries[other * WIDTH + IS_BAD]) return other;
    }
    return undefined;
  }

  /** The index of the first record that has this number, or a higher one. */
  indexOf(number: number): number {
    let index = 0;
    while (index < this.count - 1 && this.entries[index * WIDTH + NUMBER] < number) index++;
    return index;
  }
}
