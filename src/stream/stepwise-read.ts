import { tryCompile } from '../compile/permission.js';
import { type CompiledRead, compileRead } from '../compile/read-emitter.js';
import { StepwiseProgram } from '../compile/stepwise.js';
import type { Plan } from '../plan/plan.js';

const reads = new WeakMap<Plan, CompiledRead | null>();

/** A plan's generated code for input that ends early, or `null` where compiling has failed. */
export function stepwiseReadOf(plan: Plan): CompiledRead | null {
  if (!reads.has(plan))
    reads.set(plan, tryCompile(plan.node, () => compileRead(plan.node, new StepwiseProgram())) ?? null);
  return reads.get(plan)!;
}
