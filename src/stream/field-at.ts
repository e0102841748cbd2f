import { type Fault, type PathKey, locate } from '../errors/fault.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { type Readable, Reader } from '../runtime/reader.js';

/** Places a fault in the field that holds byte `offset` of an encoded record, found by reading the record back. */
export function blameFieldAt(
  fault: Fault,
  offset: number,
  plan: Plan,
  record: Uint8Array,
  options: CallOptions,
): Fault {
  const reader = new Reader(record, record.length, options);
  reader.tracer = {
    mark: () => () => {},
    trace<T>(node: Readable<T>, key: PathKey): T {
      const start = reader.pos;
      const value = node.read(reader);
      if (start <= offset && offset < reader.pos) locate(fault, key, start);
      return value;
    },
  };
  try {
    plan.node.read(reader);
  } catch {
    // A one-way codec cannot be read back; the record as a whole is then named.
  }
  return locate(fault, undefined, 0);
}
