import { BAIL } from '../compile/program.js';
import type { CompiledRead } from '../compile/read-emitter.js';
import { Fault, locateIn } from '../errors/fault.js';
import { isRefusal } from '../errors/warnings.js';
import type { Plan } from '../plan/plan.js';
import type { Reader } from '../runtime/reader.js';

/** Runs generated code. On `BAIL`, `reader.needed` says whether more input could help. */
export function runCompiled(
  read: CompiledRead,
  bytes: Uint8Array,
  start: number,
  end: number,
  reader: Reader,
): unknown {
  try {
    return read(bytes, start, end, reader);
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    reader.needed = thrown instanceof Fault ? thrown.needed : 0;
    return BAIL;
  }
}

/** Runs the walker from the reader's position. It throws a `Fault` that knows its place. */
export function walk(plan: Plan, reader: Reader): unknown {
  const start = reader.pos;
  try {
    return plan.node.read(reader);
  } catch (thrown) {
    throw locateIn(thrown, undefined, start, plan.node);
  }
}
