import { Fault, locate } from '../errors/fault.js';
import type { Node } from '../plan/node.js';
import { Reader } from '../runtime/reader.js';
import { Trace } from '../runtime/trace.js';

/**
 * Gives a `Seal`'s fault the field that holds the byte at its offset, if it has one. The field is found by reading the
 * record back, for which `reader` is ready.
 */
export function blameField(fault: Fault, node: Node, reader: Reader): Fault {
  const { offset } = fault;
  if (offset < 0) return fault;
  const { pos } = reader;
  const { visits } = (reader.trace = new Trace());
  try {
    node.read(reader);
  } catch {
    // A one-way codec cannot be read back; the record as a whole is then named.
  }
  fault.offset = -1;
  for (const { key, start, end, done } of visits.toReversed()) {
    const first = Math.floor(start / 8);
    if (done && first <= offset && offset < Math.floor(end / 8)) locate(fault, key, first);
  }
  return locate(fault, undefined, pos);
}
