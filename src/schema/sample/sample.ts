import { sameBytes } from '../../buffer/binary.js';
import { checkAllRead } from '../../engine/decode.js';
import { encodeWith } from '../../engine/encode.js';
import { planOf } from '../../engine/plan-cache.js';
import { walk } from '../../engine/read.js';
import { LayoutError } from '../../errors/errors.js';
import { type Fault, joinPath, toFault } from '../../errors/fault.js';
import { printable, show } from '../../errors/show.js';
import type { CallOptions } from '../../plan/options.js';
import type { Plan } from '../../plan/plan.js';
import type { Infer, Type } from '../../plan/types.js';
import { Reader } from '../../runtime/reader.js';
import { faultsOf, firstFault } from '../validate.js';
import { Sampler, Stuck } from './sampler.js';

const MOST_ROUNDS = 300;
const MOST_READINGS = 4;

const stuckAt = (fault: Fault): Stuck => new Stuck(fault.keys.toReversed(), fault.text);

/** The value as it is read back, with all that encoding has worked out. A type that only encodes keeps the value as it is. */
function readBack(plan: Plan, drawn: unknown, options: CallOptions | undefined): unknown {
  let bytes = encodeWith(plan, drawn, options);
  try {
    // A view that was left out, or an offset that was worked out, may make other bytes of the value that is read.
    for (let round = 0; round < MOST_READINGS; round++) {
      const reader = new Reader(bytes, bytes.length, options);
      const read = walk(plan, reader);
      checkAllRead(reader.after(plan.node.facts.spacing), bytes.length);
      const fault = firstFault(plan, read, options);
      if (fault) throw fault;
      const again = encodeWith(plan, read, options);
      if (sameBytes(bytes, again)) return read;
      bytes = again;
    }
  } catch (thrown) {
    if (!(thrown instanceof LayoutError)) throw stuckAt(toFault(thrown));
  }
  // A clock or a counter never writes the same twice.
  return drawn;
}

/**
 * A value that encodes and reads back, the same for the same seed. Where a user's function allows none that it can find, it throws a
 * `LayoutError` that names the field.
 */
export function sample<C extends Type>(
  type: C,
  settings?: CallOptions & {
    /** 0 by default. */
    seed?: number;
  },
  options?: CallOptions,
): Infer<C> {
  const { seed = 0, ...own } = settings ?? {};
  if (!Number.isFinite(seed)) throw new LayoutError(`seed must be a number, not ${show(seed)}`);
  const call = { ...own, ...options };
  const plan = planOf(type, call);
  plan.checkContext(call);
  const sampler = new Sampler(plan.node, seed, call);
  const counts = new Map<string, number>();
  let worst = { count: 0, path: '', reason: '' };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let problems: Stuck[];
    try {
      const value = sampler.draw();
      problems = faultsOf(plan, value, call).map(stuckAt);
      if (problems.length === 0) return readBack(plan, value, call) as Infer<C>;
    } catch (thrown) {
      if (!(thrown instanceof Stuck)) throw thrown;
      problems = [thrown];
    }
    for (const { keys, reason } of problems) {
      const path = keys.reduce(joinPath, plan.title);
      const count = (counts.get(path) ?? 0) + 1;
      counts.set(path, count);
      if (count > worst.count) worst = { count, path, reason };
      sampler.redraw(keys);
    }
  }
  throw new LayoutError(
    printable(
      `${worst.path || 'value'}: no sample was found that it takes (${worst.reason}); for a type of your own, give examples in its json.schema`,
    ),
  );
}
