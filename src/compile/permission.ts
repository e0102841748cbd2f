// Whether code may be generated: the user and the platform can each forbid it.
import type { RunOptions } from '../runtime/limits.js';
import { EvalForbidden } from './program.js';

let compiling = true;
let evalForbidden = false;

export function allowCompiling(allowed: boolean): void {
  compiling = allowed;
}

export function mayCompile(options: RunOptions | undefined): boolean {
  return compiling && !evalForbidden && options?.compile !== false;
}

/** `null` if the platform forbids generated code, or if none can be made for this layout. */
export function tryCompile<T>(compile: () => T): T | null {
  try {
    return compile();
  } catch (error) {
    // These two mean a fault in the code builder, which must not hide behind the walker.
    if (error instanceof SyntaxError || error instanceof ReferenceError) throw error;
    // One refusal is enough: each further try would be another violation report.
    evalForbidden ||= error instanceof EvalForbidden;
    return null;
  }
}
