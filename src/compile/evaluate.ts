// Turns generated source into functions: by `new Function`, or by finding them in a precompiled module.
import { fingerprintOf, precompiledCode } from './precompiled.js';

/** The platform refuses to make code from text. */
export class EvalForbidden extends Error {}

/** A precompiled module has been imported, and it does not have this code. */
export class NotPrecompiled extends Error {}

/** Gets the values that the code closes over, and returns its entry. */
export type Factory = (bound: unknown[]) => unknown;

export const evaluation: {
  /** Code has been evaluated, so the platform allows that. */
  works?: boolean;
  /** Set by `precompile`. It gets the body of each factory, which is then not run. */
  recorder?: (body: string) => void;
  /** Set by the command: code that no precompiled module has is evaluated all the same. */
  fillsGaps?: boolean;
} = {};

function factoryOf(body: string): Factory {
  const precompiled = precompiledCode();
  const found = precompiled?.get(fingerprintOf(body));
  if (found) return found;
  if (precompiled && !evaluation.fillsGaps) throw new NotPrecompiled();
  try {
    const factory = new Function('bound', body) as Factory;
    evaluation.works = true;
    return factory;
  } catch (cause) {
    // A ban is an EvalError in most places, but a TypeError under Trusted Types and in hardened JavaScript.
    throw cause instanceof SyntaxError || cause instanceof RangeError ? cause : new EvalForbidden('', { cause });
  }
}

/** Runs generated source. Everything that it needs comes in as an argument. */
export function evaluate<T>(source: string, bindings: ReadonlyMap<unknown, string> = new Map()): T {
  // Engines treat a constant in a closure as known when they optimise; a parameter they must load each time.
  const constants = Array.from(bindings.values(), (name, i) => `const ${name} = bound[${i}];`).join('\n');
  const body = `'use strict';\n${constants}\n${source}`;
  if (evaluation.recorder === undefined) return factoryOf(body)([...bindings.keys()]) as T;
  evaluation.recorder(body);
  return {} as T;
}

/** A generated helper that all plans share. Call the result for it; it is made once. */
export function sharedHelper(makeSource: () => string): () => unknown {
  let helper: unknown;
  return () => {
    if (evaluation.recorder === undefined) return (helper ??= evaluate(makeSource()));
    evaluate(makeSource());
    // Code names a value once however often it is bound, so what stands in for the helper must not change either.
    return makeSource;
  };
}
