import { Reader } from '../../runtime/reader.js';

/**
 * Reads a node from bytes that were made from the input's, and leaves the reader as it was. Offsets in a fault
 * count in the copy. The caller must set `Reader.trace` aside, or correct its positions afterwards.
 */
export function readCopy<T>(reader: Reader, copy: Uint8Array, read: () => T): T {
  const { bytes, pos, end, edge, origin, resumption, transient } = reader;
  Object.assign(reader, {
    bytes: copy,
    pos: 0,
    end: copy.length,
    edge: 'closed',
    origin: origin - pos,
    resumption: undefined,
    transient: true,
  });
  try {
    return read();
  } finally {
    Object.assign(reader, { bytes, pos, end, edge, origin, resumption, transient });
  }
}
