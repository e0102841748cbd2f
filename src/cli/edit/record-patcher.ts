import { sameBytes } from '../../buffer/binary.js';
import { decodeWith } from '../../engine/decode.js';
import { planOf } from '../../engine/plan-cache.js';
import { DataError, DecodeError } from '../../errors/errors.js';
import { patchWith } from '../../patch/patch.js';
import type { CallOptions } from '../../plan/options.js';
import type { Plan } from '../../plan/plan.js';
import { Property } from '../../plan/property.js';
import type { Type } from '../../plan/types.js';
import { sameValue } from '../../plan/values/same-value.js';
import { limitOf } from '../../runtime/limits.js';
import type { LineEnds } from '../../stream/lines/line-ends.js';
import type { Tape } from '../feeds/tape.js';
import { type Flags, optionsOf } from '../flags.js';
import { asStreamType } from '../layouts/load-layout.js';
import { Assignment } from './assignment.js';
import { type FixedPlace, fixedPlaceOf } from './fixed-place.js';

/** How many blanks a trimmed line of no fixed size gets at first. */
const FIRST_BLANKS = 1 << 10;

interface Shortcut extends FixedPlace {
  readonly assignment: Assignment;
  /** What `patch` has written there, and what that reads as. */
  learnt: { readonly bytes: Uint8Array; readonly value: unknown } | undefined;
}

/** `undefined` also where the record lacks the way to the field. */
function valueAt(record: unknown, { steps }: Assignment, depth = steps.length): unknown {
  let value = record;
  for (let i = 0; i < depth && value !== undefined && value !== null; i++) {
    const step = steps[i];
    value = step instanceof Property ? step.get(value as object) : (value as unknown[])[step as number];
  }
  return value;
}

/** Makes the changes of `--set` in the bytes of a record that is known to be good. */
export class RecordPatcher {
  private readonly plan: Plan;
  private readonly options: CallOptions;
  private readonly assignments: readonly Assignment[];
  /** Set if each assignment has one. */
  private readonly shortcuts: readonly Shortcut[] | undefined;

  /** `ends` is set for a file of lines. */
  constructor(
    layout: Type,
    flags: Flags,
    private readonly ends: LineEnds | undefined,
  ) {
    this.options = { ...optionsOf(flags), allowTrailing: true };
    this.plan = planOf(asStreamType(layout, flags), this.options);
    const { node } = planOf(layout, this.options);
    this.assignments = flags.set!.map((given) => new Assignment(node, given, this.options));
    const shortcuts = this.assignments.flatMap((assignment) => {
      const place = fixedPlaceOf(node, assignment.steps);
      return place ? [{ ...place, assignment, learnt: undefined }] : [];
    });
    const overlaps = (one: Shortcut): boolean =>
      shortcuts.some(
        (other) => other !== one && other.offset < one.offset + one.size && one.offset < other.offset + other.size,
      );
    this.shortcuts =
      shortcuts.length === this.assignments.length && !shortcuts.some(overlaps) ? shortcuts : undefined;
  }

  /** The outermost fields that `overwrite` looks at, where a plain object of them will do. */
  get neededNames(): string[] | undefined {
    const names = this.shortcuts?.map(
      ({
        assignment: {
          steps: [first],
        },
      }) => (first instanceof Property ? first.name : '#'),
    );
    return names?.every((name) => name[0] !== '#' && !(name in Object.prototype)) ? names : undefined;
  }

  /**
   * The quick way, for a record that is `bytes[start..end]`, and stands at `offset` on the tape. Returns whether it has changed, or
   * `undefined`, with nothing done, if it takes `patch`.
   */
  overwrite(
    record: unknown,
    bytes: Uint8Array,
    start: number,
    end: number,
    tape: Tape,
    offset: number,
  ): boolean | undefined {
    const { shortcuts } = this;
    if (shortcuts === undefined) return undefined;
    let due: Shortcut[] | undefined;
    for (const shortcut of shortcuts) {
      const old = valueAt(record, shortcut.assignment);
      if (old === undefined && !this.hasWayTo(record, shortcut.assignment)) continue;
      if (shortcut.learnt === undefined || end - start < shortcut.offset + shortcut.size) return undefined;
      const { value } = shortcut.learnt;
      if (old !== value && (typeof old !== 'object' || !sameValue(old, value))) (due ??= []).push(shortcut);
    }
    if (due === undefined) return false;
    if (due.some(({ isShared }) => isShared) && !this.staysGood(bytes.slice(start, end), due)) return undefined;
    for (const { offset: within, learnt } of due) tape.overwrite(offset + within, learnt!.bytes);
    return true;
  }

  private hasWayTo(record: unknown, assignment: Assignment): boolean {
    const owner = valueAt(record, assignment, assignment.steps.length - 1);
    return typeof owner === 'object' && owner !== null;
  }

  private staysGood(copy: Uint8Array, due: readonly Shortcut[]): boolean {
    for (const { offset, learnt } of due) copy.set(learnt!.bytes, offset);
    try {
      const record = decodeWith(this.plan, copy, this.options, true);
      return due.every(({ assignment, learnt }) => sameValue(valueAt(record, assignment), learnt!.value));
    } catch (error) {
      if (error instanceof DataError) return false;
      throw error;
    }
  }

  /** The new bytes, or `undefined` if they are the old ones. */
  patch(old: Uint8Array): Uint8Array | undefined {
    const { ends, plan, options } = this;
    for (let input = old; ;) {
      try {
        const change = (record: unknown): unknown =>
          this.assignments.reduce((value, one) => one.applyTo(value), record);
        const patched = patchWith(plan, input, change, options);
        if (patched === undefined || sameBytes(patched, input)) return undefined;
        this.learn(input, patched);
        return input === old ? patched : patched.subarray(0, trimmedLength(patched, input, old.length, ends!));
      } catch (error) {
        // The line was read as if it had the blanks that an editor has trimmed.
        if (!ends || !(error instanceof DecodeError) || error.code !== 'short-input') throw error;
        const length = plan.node.facts.size ?? input.length * 2 + FIRST_BLANKS;
        if (length <= input.length || length > 4 * limitOf(options, 'maxRecordBytes')) throw error;
        input = Uint8Array.from({ length }, (_, i) => old[i] ?? ends.blank[i % ends.unit]);
      }
    }
  }

  private learn(old: Uint8Array, patched: Uint8Array): void {
    if (!this.shortcuts || patched.length !== old.length || this.shortcuts.every(({ learnt }) => learnt)) return;
    const record = decodeWith(this.plan, patched, this.options, false);
    for (const shortcut of this.shortcuts) {
      const [before, bytes] = [old, patched].map((all) =>
        all.slice(shortcut.offset, shortcut.offset + shortcut.size),
      );
      if (!sameBytes(before, bytes)) shortcut.learnt ??= { bytes, value: valueAt(record, shortcut.assignment) };
    }
  }
}

/** A line that was trimmed stays so, but is no shorter than it was. */
function trimmedLength(patched: Uint8Array, padded: Uint8Array, oldLength: number, ends: LineEnds): number {
  const least = patched.length === padded.length ? oldLength : ends.unit;
  return Math.max(least, ends.contentLength(patched, 0, patched.length));
}
