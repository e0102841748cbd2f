import type { CallOptions } from '../plan/options.js';

let compiling = true;
let evalForbidden = false;

/** Sets what all later calls do. With `compile: false`, `new Function` is never touched, whatever a call asks for. */
export function configure(settings: { compile?: boolean }): void {
  compiling = settings.compile ?? compiling;
}

export function mayCompile(options: CallOptions | undefined): boolean {
  return compiling && !evalForbidden && options?.compile !== false;
}

/** `null` if the platform forbids generated code, or if the layout is too large for it. */
export function tryCompile<T>(compile: () => T): T | null {
  try {
    return compile();
  } catch (error) {
    // These two mean a fault in the code builder, which must not hide behind the walker.
    if (error instanceof SyntaxError || error instanceof ReferenceError) throw error;
    // One refusal is enough: each further try would be another violation report.
    evalForbidden ||= !(error instanceof RangeError);
    return null;
  }
}
