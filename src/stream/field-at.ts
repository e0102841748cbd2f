import { Fault, type PathKey, locate } from '../errors/fault.js';
import type { Node } from '../plan/node.js';
import { Reader } from '../runtime/reader.js';
import { Trace, type Visit } from '../runtime/trace.js';

function visitsOf(node: Node, reader: Reader): Visit[] {
  const { visits } = (reader.trace = new Trace());
  try {
    node.read(reader);
  } catch {
    // A one-way codec cannot be read back; the record as a whole is then named.
  }
  return visits;
}

/** Where the field of a path lies in the reader's record, or else the nearest one around it. */
export function findField(node: Node, reader: Reader, path: readonly PathKey[]): [offset: number, length: number] {
  const visits = visitsOf(node, reader);
  let found = -1;
  for (const name of path) {
    const inner = visits.findIndex(({ parent, key }) => parent === found && key === name);
    if (inner < 0) break;
    found = inner;
  }
  const { start = 0, end = 0 } = visits[found] ?? {};
  return [Math.floor(start / 8), Math.ceil((end - start) / 8)];
}

/**
 * Gives a `Seal`'s fault the field that holds the byte at its offset, if it has one. The field is found by reading the
 * record back, for which `reader` is ready.
 */
export function blameField(fault: Fault, node: Node, reader: Reader): Fault {
  const { offset } = fault;
  if (offset < 0) return fault;
  const { pos } = reader;
  fault.offset = -1;
  for (const { key, start, end, done } of visitsOf(node, reader).toReversed()) {
    const first = Math.floor(start / 8);
    if (done && first <= offset && offset < Math.floor(end / 8)) locate(fault, key, first);
  }
  return locate(fault, undefined, pos);
}
