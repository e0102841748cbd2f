import { BAIL } from '../../compile/program.js';
import type { CompiledRead } from '../../compile/read-emitter.js';
import { toFault } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import { Reader, passToEnd } from '../../runtime/reader.js';

/**
 * Reads a node from bytes that were made from the input's, and leaves the reader as it was. Offsets in a fault
 * count in the copy. The caller must set `Reader.trace` aside, or correct its positions afterwards.
 */
export function readCopy<T>(reader: Reader, copy: Uint8Array, read: () => T): T {
  const { bytes, pos, end, edge, origin, resumption, transient } = reader;
  reader.bytes = copy;
  reader.pos = 0;
  reader.end = copy.length;
  reader.edge = 'closed';
  reader.origin = origin - pos;
  reader.resumption = undefined;
  reader.transient = true;
  try {
    return read();
  } finally {
    reader.bytes = bytes;
    reader.pos = pos;
    reader.end = end;
    reader.edge = edge;
    reader.origin = origin;
    reader.resumption = resumption;
    reader.transient = transient;
  }
}

/** `readCopy`, for content that must take all of the copy. `code` is its generated function, which may give `BAIL`. */
export function readWholeCopy(
  reader: Reader,
  copy: Uint8Array,
  content: Node,
  code?: CompiledRead,
  where?: string,
): unknown {
  return readCopy(reader, copy, () => {
    const value = code ? code(copy, 0, copy.length, reader) : content.read(reader);
    reader.end = copy.length;
    if (value !== BAIL) passToEnd(reader, content.facts.spacing, where);
    return value;
  });
}

/**
 * Runs `read` on bytes that have no place in the input, so that positions count in them alone. What is found there shows at `start`,
 * the place of the field that it comes from. `name` says in a message what the bytes are.
 */
export function readApart<T>(reader: Reader, bytes: Uint8Array, name: string, start: number, read: () => T): T {
  const { pos, bit, trace } = reader;
  const mark = reader.mark();
  reader.pos = reader.origin;
  reader.bit = 0;
  try {
    return read();
  } catch (thrown) {
    const fault = toFault(thrown);
    fault.inside ??= { name, bytes, offset: Math.max(0, fault.offset), length: fault.length };
    throw Object.assign(fault, { offset: start, length: pos - start, searchedTo: 0 });
  } finally {
    reader.pos = pos;
    reader.bit = bit;
    for (const visit of trace?.visits.slice(mark) ?? [])
      Object.assign(visit, { start: start * 8, end: start * 8, pointers: undefined, lies: 'apart' });
  }
}
