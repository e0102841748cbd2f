import type { OwnedBytes } from '../buffer/binary.js';
import { ByteBuf } from '../buffer/byte-buf.js';
import { overflow, toFault, unexpected } from '../errors/fault.js';
import { counted, known, say } from '../errors/redaction.js';
import { encodeError } from '../errors/report.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Encodable, Type } from '../plan/types.js';
import type { Writer } from '../runtime/writer.js';
import { planOf } from './plan-cache.js';
import { borrowWriter, returnWriter, writeMessage } from './write.js';

function encodeThen<T>(
  plan: Plan,
  value: unknown,
  options: CallOptions | undefined,
  deliver: (writer: Writer) => T,
): T {
  plan.prepareWrite(options);
  const writer = borrowWriter(options);
  try {
    writeMessage(plan, value, writer);
    return deliver(writer);
  } catch (thrown) {
    throw encodeError(toFault(thrown), plan.title, { options });
  } finally {
    returnWriter(writer);
  }
}

function copyOut(writer: Writer): OwnedBytes {
  // The constructor, unlike `slice`, does not first fill the new memory with zeros.
  return new Uint8Array(writer.written());
}

export function encodeWith(plan: Plan, value: unknown, options: CallOptions | undefined): OwnedBytes {
  return encodeThen(plan, value, options, copyOut);
}

/** Writes an instance or a plain object, which it never changes. The result owns its whole `ArrayBuffer`. */
export function encode<C extends Type>(type: C, value: Encodable<C>, options?: CallOptions): OwnedBytes {
  return encodeWith(planOf(type, options), value, options);
}

/** Appends a value to a buffer. On failure the buffer is as it was. */
export function encodeInto<C extends Type>(
  type: C,
  value: Encodable<C>,
  buf: ByteBuf,
  options?: CallOptions,
): void {
  encodeThen(planOf(type, options), value, options, ({ bytes, pos }) => {
    if (!(buf instanceof ByteBuf)) throw unexpected('a ByteBuf to write into', buf);
    const room = buf.maxCapacity - buf.writerIndex;
    if (pos > room) throw overflow(say`takes ${counted(pos, 'byte')}, but the buffer has room for ${known(room)}`);
    buf.append(bytes.subarray(0, pos));
  });
}
