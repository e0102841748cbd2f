import { type Binary, type OwnedBytes, copyOf, sameBytes } from '../buffer/binary.js';
import { Originals, originalsOf } from '../codecs/regions/transformed/memory.js';
import { checkAllRead, decodeWith, errorInMessage, inputBytes } from '../engine/decode.js';
import { encodeWith } from '../engine/encode.js';
import { planOf } from '../engine/plan-cache.js';
import { walkMessage } from '../engine/write.js';
import { DataError } from '../errors/errors.js';
import { locateIn, toFault } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import { type CallOptions, checkFunction } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Infer, Type } from '../plan/types.js';
import { givenFor } from '../plan/values/nulls.js';
import { sameValue } from '../plan/values/same-value.js';
import { KeepingWriter } from './keeping-writer.js';
import { type Part, PartReader } from './parts.js';
import { fitsInPlace, makeEdit } from './shared-edits.js';

/** A message that has been read, and is ready to be written with a change. */
class Original {
  readonly value: unknown;
  /** The message alone, without bytes that `allowTrailing` lets follow. */
  readonly bytes: Uint8Array;
  /** What its unchanged value is written as. `undefined` if that cannot be written. */
  readonly usual: Uint8Array | undefined;
  private readonly whole: Part;
  private readonly writer: KeepingWriter;

  constructor(
    private readonly plan: Plan,
    private readonly input: Uint8Array,
    private readonly options: CallOptions | undefined,
  ) {
    const reader = new PartReader(input, input.length, options);
    reader.transient = true;
    const originals = new Originals();
    originalsOf.set(reader, originals);
    try {
      this.whole = reader.readParts(plan.node);
      if (!options?.allowTrailing) checkAllRead(reader.after(plan.node.facts.spacing), input.length);
      this.value = this.whole.value;
      this.writer = Object.assign(new KeepingWriter(reader.hasOffsets), { options });
      originalsOf.set(this.writer, originals);
    } catch (thrown) {
      throw errorInMessage(locateIn(thrown, undefined, 0, plan.node), plan, input, options);
    }
    this.bytes = input.subarray(0, reader.pos);
    this.usual = attempt(() => this.write(this.value));
    this.writer.learns = false;
  }

  private write(value: unknown): Uint8Array {
    const { writer, plan, options } = this;
    const root = { write: (_: unknown, given: unknown) => writer.writePart(this.whole, plan.node, given) };
    try {
      for (let resized = -1; resized < writer.shared.resizedCount;) {
        resized = writer.shared.resizedCount;
        writer.final = false;
        writer.ledger.clear();
        try {
          walkMessage(root, givenFor(plan.node, value), writer);
        } catch (thrown) {
          // Views that are yet to be written anew may not read back.
          if (resized === writer.shared.resizedCount) throw thrown;
        }
      }
    } catch (thrown) {
      throw encodeError(toFault(thrown), plan.title, { options });
    }
    return copyOf(writer.bytes, 0, writer.pos);
  }

  /** The whole input with this value in it. `undefined` if that is no change. */
  with(value: unknown): Uint8Array | undefined {
    const { plan, options, usual, input } = this;
    const isAsRead = (): boolean => sameValue(decodeWith(plan, input, options, false), value);
    if (usual === undefined) return isAsRead() ? undefined : this.withRest(encodeWith(plan, value, options));
    const written = this.write(value);
    const { edits } = this.writer;
    if (edits.length === 0 && sameBytes(written, usual)) return undefined;
    // A field that is worked out may be a clock.
    if (edits.length > 0 && edits.every(({ isWorkedOut }) => isWorkedOut) && isAsRead()) return undefined;
    if (written.length === usual.length && edits.every((edit) => fitsInPlace(edit) && edit.span.bytes === input)) {
      const bytes = copyOf(input, 0, input.length);
      for (const edit of edits) makeEdit({ ...edit.span, bytes }, edit);
      // The edits are enough if they leave a message that is written just as the new value is.
      const again = attempt(() => new Original(plan, bytes, options).usual);
      if (again && sameBytes(again, written)) return bytes;
    }
    const whole = this.withRest(written);
    const decodes = attempt(() => [decodeWith(plan, whole, options, !options?.allowTrailing)]);
    return decodes ? whole : this.withRest(encodeWith(plan, value, options));
  }

  private withRest(message: Uint8Array): Uint8Array {
    const rest = this.input.subarray(this.bytes.length);
    const whole = new Uint8Array(message.length + rest.length);
    whole.set(message);
    whole.set(rest, message.length);
    return whole;
  }
}

/** `undefined` if the data does not fit. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

const kindOf = (value: unknown): string => Object.prototype.toString.call(value);

/** `patch`, for a plan. `undefined` if nothing has changed. */
export function patchWith(
  plan: Plan,
  input: Uint8Array,
  change: (record: never) => unknown,
  options: CallOptions | undefined,
): Uint8Array | undefined {
  plan.prepareWrite(options);
  const original = new Original(plan, input, options);
  const { value } = original;
  const result = change(value as never);
  const isObject = typeof value === 'object' && value !== null;
  // `(record) => (record.count = 5)` gives 5, also where the count was 5 before.
  const isAnother =
    result !== undefined &&
    result !== value &&
    (!isObject || kindOf(result) === kindOf(value) || (plan.node.facts.nullable && result === null));
  return (isObject ? original.with(value) : undefined) ?? (isAnother ? original.with(result) : undefined);
}

/**
 * Decodes, lets `change` alter the record or else return another, and gives new bytes. A field whose value is unchanged keeps its
 * bytes, as do padding, fillers and signs. Sizes, checksums and totals follow. Changing one view is enough.
 */
export function patch<C extends Type>(
  type: C,
  bytes: Binary,
  change: (record: Infer<C>) => unknown,
  options?: CallOptions,
): OwnedBytes {
  const plan = planOf(type, options);
  checkFunction('the change of patch()', change);
  const given = inputBytes(bytes, plan, options);
  const input = copyOf(given, 0, given.length);
  return (patchWith(plan, input, change, options) ?? input) as OwnedBytes;
}
