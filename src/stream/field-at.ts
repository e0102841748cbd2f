import { type Fault, locate } from '../errors/fault.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { Reader } from '../runtime/reader.js';
import { Trace } from '../runtime/trace.js';

/** Places a fault in the field that holds byte `offset` of an encoded record, found by reading the record back. */
export function blameFieldAt(
  fault: Fault,
  offset: number,
  plan: Plan,
  record: Uint8Array,
  options: CallOptions,
): Fault {
  const reader = new Reader(record, record.length, options);
  const { visits } = (reader.trace = new Trace());
  try {
    plan.node.read(reader);
  } catch {
    // A one-way codec cannot be read back; the record as a whole is then named.
  }
  for (const { key, start, end, done } of visits.toReversed()) {
    const first = Math.floor(start / 8);
    if (done && first <= offset && offset < Math.floor(end / 8)) locate(fault, key, first);
  }
  return locate(fault, undefined, 0);
}
