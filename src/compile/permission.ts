// Whether code may be generated: the user and the platform can each forbid it.
import { warnOnce } from '../errors/warnings.js';
import type { RunOptions } from '../runtime/limits.js';
import { EvalForbidden, NotPrecompiled, evaluation } from './evaluate.js';
import { precompiledCode } from './precompiled.js';

let compiling = true;
let evalForbidden = false;

export function allowCompiling(allowed: boolean): void {
  compiling = allowed;
}

export function mayCompile(options: RunOptions | undefined): boolean {
  return options?.compile !== false && ((compiling && !evalForbidden) || precompiledCode() !== undefined);
}

/** For code that is not precompiled, and is not worth a violation report: whether evaluating is known to be allowed. */
export function mayCompileExtras(): boolean {
  const { works = false, fillsGaps = false } = evaluation;
  return works && compiling && !evalForbidden && (fillsGaps || !precompiledCode());
}

/**
 * `null` if no code can be had for this node. `undefined` if the platform forbids generating it, since a precompiled
 * module may yet be imported.
 */
export function tryCompile<T>(node: { readonly kind: string }, compile: () => T): T | null | undefined {
  try {
    return compile();
  } catch (error) {
    // These two mean a fault in the code builder, which must not hide behind the walker.
    if (error instanceof SyntaxError || error instanceof ReferenceError) throw error;
    if (error instanceof NotPrecompiled)
      warnOnce(
        node,
        `${node.kind}: no precompiled code fits this layout and its options, so it runs slowly; export it, and run byteplan precompile again`,
      );
    if (!(error instanceof EvalForbidden)) return null;
    // One refusal is enough: each further try would be another violation report.
    const isFirst = !evalForbidden;
    evalForbidden = true;
    return isFirst ? undefined : null;
  }
}
