import { type Binary, viewOf } from '../buffer/binary.js';
import type { ByteBuf } from '../buffer/byte-buf.js';
import { hasMemory } from '../buffer/memory.js';
import { BAIL } from '../compile/program.js';
import { DecodeError } from '../errors/errors.js';
import { type Fault, invalid, toFault } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import { decodeError } from '../errors/report.js';
import { show } from '../errors/show.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Generic, Infer, Type } from '../plan/types.js';
import { Reader, leftOver } from '../runtime/reader.js';
import { afterSpacing } from '../runtime/spacing.js';
import { planOf } from './plan-cache.js';
import { runCompiled, walk } from './read.js';

const NO_BYTES = new Uint8Array(0);
const FIRST_WINDOW = 256;

/** Serves every plan whose code only reports its position, which is taken before anything else can run. */
const sharedReader = new Reader(NO_BYTES, 0);

export function checkAllRead(pos: number, end: number): void {
  if (pos < end) throw leftOver(pos, end);
}

export function inputBytes(input: unknown, plan: Plan, options: CallOptions | undefined): Uint8Array {
  try {
    const bytes = hasMemory(input) ? (input as ByteBuf).toUint8Array() : viewOf(input);
    if (bytes !== undefined) return bytes;
    throw invalid(say`expected a Uint8Array, ArrayBuffer, DataView or ByteBuf, found ${show(input)}`);
  } catch (thrown) {
    throw decodeError(toFault(thrown), plan, NO_BYTES, { options });
  }
}

/** The error of a fault in a message that starts with `bytes`. It has a line if the layout has lines. */
export function errorInMessage(
  fault: Fault,
  plan: Plan,
  bytes: Uint8Array,
  options: CallOptions | undefined,
): DecodeError {
  const line = plan.node.facts.spacing?.countLines?.().pass(bytes, 0, fault.offset).line;
  return decodeError(fault, plan, bytes, { line, options });
}

/** The walker's answer, once generated code has given up or is not wanted. */
function decodeByWalker(plan: Plan, bytes: Uint8Array, options: CallOptions | undefined, exact: boolean): unknown {
  const reader = new Reader(bytes, bytes.length, options);
  try {
    const value = walk(plan, reader);
    if (exact) checkAllRead(reader.after(plan.node.facts.spacing), bytes.length);
    return value;
  } catch (thrown) {
    throw errorInMessage(toFault(thrown), plan, bytes, options);
  }
}

/** A composite has no one view of its bytes, so the message is sought in a growing copy of its start. */
function decodeByteBuf(plan: Plan, buf: ByteBuf, options: CallOptions | undefined): unknown {
  const read = plan.compiledRead(options);
  let window = Math.max(FIRST_WINDOW, buf.memory.contiguousFrom(buf.base + buf.readerIndex));
  for (let bytes: Uint8Array = NO_BYTES; ; window *= 4) {
    try {
      bytes = buf.toUint8Array(buf.readerIndex, Math.min(window, buf.readableBytes));
      const edge = bytes.length < buf.readableBytes ? 'open' : 'closed';
      const reader = new Reader(bytes, bytes.length, options).reset(bytes, 0, bytes.length, edge);
      reader.mayGoOn = true;
      let value = read === null ? BAIL : runCompiled(read, bytes, 0, bytes.length, reader);
      if (value === BAIL && reader.needed > 0) continue;
      if (value === BAIL) value = walk(plan, reader.reset(bytes, 0, bytes.length, edge));
      buf.skipBytes(reader.pos);
      return value;
    } catch (thrown) {
      const fault: Fault = toFault(thrown);
      if (fault.needed === 0) throw errorInMessage(fault, plan, bytes, options);
    }
  }
}

export function decodeWith(plan: Plan, input: unknown, options: CallOptions | undefined, exact: boolean): unknown {
  plan.checkContext(options);
  let bytes: Uint8Array;
  if (input instanceof Uint8Array && input.length > 0) bytes = input;
  else if (hasMemory(input)) return decodeByteBuf(plan, input as ByteBuf, options);
  else bytes = inputBytes(input, plan, options);
  const read = plan.compiledRead(options);
  if (read !== null) {
    const end = bytes.length;
    const reader = plan.stateful ? new Reader(bytes, end, options) : sharedReader;
    const value = runCompiled(read, bytes, 0, end, reader);
    if (
      value !== BAIL &&
      (!exact || reader.pos === end || afterSpacing(plan.node.facts.spacing, bytes, reader.pos, end) === end)
    )
      return value;
  }
  return decodeByWalker(plan, bytes, options, exact);
}

/** For a struct that a generic function has made. */
export function decode<C extends Generic.Struct<unknown>>(
  type: C,
  input: Binary | ByteBuf,
  options?: CallOptions,
): Infer<C> & Generic.Value<C>;
/**
 * Reads a value from bytes. Leftover bytes are an error, unless `allowTrailing` is set or the input is a `ByteBuf`,
 * which is advanced past the value and left unmoved on failure.
 */
export function decode<C extends Type>(type: C, input: Binary | ByteBuf, options?: CallOptions): Infer<C>;
export function decode<C extends Type>(type: C, input: Binary | ByteBuf, options?: CallOptions): Infer<C> {
  return decodeWith(planOf(type, options), input, options, !options?.allowTrailing) as Infer<C>;
}
