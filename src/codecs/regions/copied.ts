import { Reader } from '../../runtime/reader.js';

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
