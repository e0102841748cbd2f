import { planOf } from '../../engine/plan-cache.js';
import { LayoutError } from '../../errors/errors.js';
import type { Type } from '../../plan/types.js';
import { sameValue } from '../../plan/values/same-value.js';
import { type Flags, optionsOf } from '../flags.js';
import { type Dialects, type Setting, withSettings } from '../layouts/dialects.js';
import { UsageError } from '../terminal.js';
import { charsetsFor, framingsFor, mendersFor, rivalsFor } from './candidates.js';
import type { Sample } from './sample.js';
import { type Look, Trial } from './trial.js';

/** Each charset and framing gets the first, the best few of those the second, and the last few the third. */
const FIRST_LOOK: Look = { records: 24, bytes: 1 << 12 };
const CLOSER_LOOK: Look = { records: 300, bytes: 1 << 15 };
const LAST_LOOK: Look = { records: 5000, bytes: Infinity };
const MOST_FINALISTS = 5;

export interface Candidate {
  readonly settings: readonly Setting[];
  readonly trial: Trial;
}

/** A later setting of a flag takes the place of an earlier one. */
function adding(settings: readonly Setting[], more: Setting): Setting[] {
  const isSameFlag = ({ flags }: Setting): boolean => !flags.absent && Object.keys(flags)[0] in more.flags;
  return settings.some(isSameFlag) ? settings.map((one) => (isSameFlag(one) ? more : one)) : [...settings, more];
}

/** Whether nothing in the sample speaks for the one or the other. */
export function isTie(one: Trial, other: Trial): boolean {
  return (
    one.errors === other.errors &&
    Math.abs(one.fit - other.fit) < 1e-3 &&
    !one.isPlainerThan(other) &&
    !other.isPlainerThan(one)
  );
}

function isBetter(one: Trial, other: Trial): boolean {
  if (isTie(one, other)) return false;
  return Math.abs(one.fit - other.fit) >= 1e-3 || one.errors !== other.errors
    ? one.fit > other.fit
    : one.isPlainerThan(other);
}

/** The best first. Of those that tie, the one with fewer flags, or else the earlier, stays ahead. */
function ranked(candidates: readonly Candidate[]): Candidate[] {
  const left = candidates.toSorted((a, b) => a.settings.length - b.settings.length);
  return candidates.map(() => {
    const best = left.reduce((ahead, one) => (isBetter(one.trial, ahead.trial) ? one : ahead));
    return left.splice(left.indexOf(best), 1)[0];
  });
}

export const readAlike = (one: Candidate, other: Candidate): boolean =>
  sameValue(one.trial.values, other.trial.values);

/** Takes the best few pairs of charset and framing, and improves each a flag at a time. */
export class Search {
  private readonly layouts = new Map<string, Type>();
  /** Why the first flags that did not suit the layout did not. */
  private refusal: Error | undefined;

  constructor(
    private readonly dialects: Dialects,
    private readonly isCopybook: boolean,
    private readonly given: Flags,
    private readonly sample: Sample,
  ) {}

  private layoutUnder(flags: Flags, settings: readonly Setting[]): Type {
    const key = settings
      .flatMap(({ text }) => (/^--(framing|record-size|skip-bytes|allow-trailing)/.test(text) ? [] : text))
      .join();
    return this.layouts.get(key) ?? this.layouts.set(key, this.dialects(flags)).get(key)!;
  }

  private unlessRefused<T>(work: () => T[]): T[] {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof LayoutError || error instanceof UsageError)) throw error;
      this.refusal ??= error;
      return [];
    }
  }

  private attempt(settings: readonly Setting[], look: Look): Candidate[] {
    const flags = withSettings(this.given, settings);
    const hasWords = settings.some(({ text }) => /^--framing [rb]dw/.test(text));
    return this.unlessRefused(() => [
      { settings, trial: new Trial(this.layoutUnder(flags, settings), flags, this.sample, look, hasWords) },
    ]);
  }

  private seeds(): Candidate[] {
    const { given, sample, isCopybook } = this;
    // These move the end of each record, so without them the right framing would not show.
    const shapes = mendersFor({ ...given, framing: 'lines' }, isCopybook).filter(
      ({ flags }) => flags.variableLength || flags.fixedTables || flags.decimalComma,
    );
    const orders = rivalsFor(given, given, false).filter(({ flags }) => flags.endian);
    const bases = charsetsFor(given).flatMap((charset) => [
      charset,
      ...[...shapes, ...orders].map((one) => [...charset, one]),
    ]);
    const sizesSeen = new Set<string>();
    return bases.flatMap((base) =>
      this.unlessRefused(() => {
        const flags = withSettings(given, base);
        const { size, minBits } = planOf(this.layoutUnder(flags, base), optionsOf(flags)).node.facts;
        const shape = `${flags.charset} ${size} ${minBits} ${size ?? flags.endian}`;
        if (sizesSeen.has(shape)) return [];
        sizesSeen.add(shape);
        return framingsFor(given, sample, Math.ceil(minBits / 8), size).flatMap((framing) =>
          this.attempt([...base, ...framing], FIRST_LOOK),
        );
      }),
    );
  }

  /** Where the frames are found, but the records in them are longer or shorter than the layout. */
  private withLooseEnds(seed: Candidate): Candidate[] {
    const { isLost, broken, records } = seed.trial;
    if (isLost || broken < 2 || broken < records / 4) return [];
    const menders = mendersFor(withSettings(this.given, seed.settings), this.isCopybook);
    return this.variantsOf(
      seed,
      menders.filter(({ flags }) => flags.shortRecords || flags.allowTrailing),
      FIRST_LOOK,
    );
  }

  private variantsOf({ settings }: Candidate, more: readonly Setting[], look: Look): Candidate[] {
    return more.flatMap((one) => this.attempt(adding(settings, one), look));
  }

  private improve(start: Candidate, look: Look): Candidate {
    const { given, isCopybook } = this;
    for (let [best] = this.attempt(start.settings, look); ;) {
      const { trial } = best;
      const flags = withSettings(given, best.settings);
      // What a single record needs, and still fails with, is no dialect: that is rather a header or a trailer.
      const mends = ({ trial: other }: Candidate): boolean =>
        other.errors < trial.errors &&
        other.fit > trial.fit &&
        (other.badRecords < trial.badRecords || (other.badRecords > 2 && trial.errors - other.errors > 2));
      const isRight = (one: Candidate): boolean =>
        mends(one) || (one.trial.errors === trial.errors && one.trial.isPlainerThan(trial));
      const steps = [
        ...(trial.errors > 0 ? this.variantsOf(best, mendersFor(flags, isCopybook), look).filter(mends) : []),
        ...this.variantsOf(best, rivalsFor(given, flags, isCopybook), look).filter(isRight),
      ];
      if (steps.length === 0) return this.withoutNeedless(best, look);
      best = steps.reduce((ahead, one) => (one.trial.errors < ahead.trial.errors ? one : ahead), ranked(steps)[0]);
    }
  }

  /** A later flag may have mended what an earlier one did. */
  private withoutNeedless(candidate: Candidate, look: Look): Candidate {
    const needless = candidate.settings
      .filter(({ flags }) => !flags.charset && !flags.framing)
      .flatMap((setting) =>
        this.attempt(
          candidate.settings.filter((one) => one !== setting),
          look,
        ),
      )
      .find(
        (one) =>
          one.trial.errors === candidate.trial.errors &&
          !candidate.trial.isPlainerThan(one.trial) &&
          (readAlike(one, candidate) || one.trial.isPlainerThan(candidate.trial)),
      );
    return needless ? this.withoutNeedless(needless, look) : candidate;
  }

  /** The best first, and each only once. */
  run(): Candidate[] {
    const seeds = ranked(this.seeds().flatMap((seed) => [seed, ...this.withLooseEnds(seed)]));
    if (seeds.length === 0) throw this.refusal;
    const improved: Candidate[] = [];
    for (const seed of seeds.slice(0, MOST_FINALISTS)) {
      const isSettled = improved.some(({ trial }) => trial.errors === 0 && trial.fit > 0.95);
      improved.push(...(isSettled ? this.attempt(seed.settings, CLOSER_LOOK) : [this.improve(seed, CLOSER_LOOK)]));
    }
    const finalists = ranked(improved);
    const [closest] = this.attempt(finalists[0].settings, LAST_LOOK);
    // What the first few hundred records did not need, a later one may.
    const best = closest.trial.errors > 0 ? this.improve(closest, LAST_LOOK) : closest;
    const rivals = this.variantsOf(
      best,
      rivalsFor(this.given, withSettings(this.given, best.settings), this.isCopybook),
      LAST_LOOK,
    );
    const isNear = ({ trial }: Candidate): boolean => trial.fit > 0.9 * best.trial.fit;
    const others = [
      ...rivals,
      ...finalists.slice(1).flatMap((one) => (isNear(one) ? this.attempt(one.settings, LAST_LOOK) : one)),
    ];
    const textOf = ({ settings }: Candidate): string =>
      settings
        .map(({ text }) => text)
        .toSorted()
        .join();
    const distinct = new Map([best, ...ranked(others)].toReversed().map((one) => [textOf(one), one]));
    return [best, ...ranked([...distinct.values()].filter((one) => one !== best))];
  }
}
