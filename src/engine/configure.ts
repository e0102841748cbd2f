import { EvalForbidden } from '../compile/program.js';
import { show } from '../errors/show.js';
import { warn, warnings } from '../errors/warnings.js';
import { unknownOptions } from '../plan/option-names.js';
import type { CallOptions } from '../plan/options.js';

let compiling = true;
let evalForbidden = false;

/** Sets what all later calls do. */
export function configure(settings: {
  /** With `false`, `new Function` is never touched, whatever a call asks for. */
  compile?: boolean;
  /** Gets each warning in place of `console.warn`, which `undefined` brings back. If it throws, the call fails. */
  onWarning?: ((message: string) => void) | undefined;
}): void {
  const { onWarning } = settings;
  compiling = settings.compile ?? compiling;
  if (onWarning !== undefined && typeof onWarning !== 'function')
    warn(`onWarning must be a function, so ${show(onWarning)} is ignored`);
  else if ('onWarning' in settings) warnings.handler = onWarning;
  for (const text of unknownOptions('configure()', settings, ['compile', 'onWarning'])) warn(text);
}

export function mayCompile(options: CallOptions | undefined): boolean {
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
