/** A precompiled module imports nothing, and leaves its code under this global key. The number changes with the form of that. */
export const PRECOMPILED_KEY = 'byteplan.precompiled.1';
const PRECOMPILED = Symbol.for(PRECOMPILED_KEY);

type CodeByFingerprint = ReadonlyMap<string, (bound: unknown[]) => unknown>;

/** That of all the precompiled modules that have been imported, if any has. */
export function precompiledCode(): CodeByFingerprint | undefined {
  return (globalThis as { [PRECOMPILED]?: CodeByFingerprint })[PRECOMPILED];
}

/**
 * 128 bits that stand for some generated source. Code is found by the source that the running program would evaluate,
 * so it cannot be stale. The labels of functions are left out: they come from class names, which a minifier changes.
 */
export function fingerprintOf(source: string): string {
  const text = source.replace(/(\nconst f\d+ = function) \w+/g, '$1');
  const lanes = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f].map((factor) => {
    let hash = text.length;
    for (let i = 0; i < text.length; i++) {
      hash = Math.imul(hash ^ text.charCodeAt(i), factor);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(16).padStart(8, '0');
  });
  return lanes.join('');
}
