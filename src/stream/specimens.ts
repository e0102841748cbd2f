const specimens = new Map<unknown, object | undefined>();

/**
 * Keeps one unused object of a kind for good. Once the last object of a shape is collected, V8 drops the code that it
 * optimised for that shape, and the next input would start at a fraction of the speed. `make` must use nothing of the
 * caller's, which would never be collected.
 */
export function keepSpecimen(kind: unknown, make: () => object): void {
  // Making one calls this again.
  if (!specimens.has(kind)) specimens.set(kind, undefined).set(kind, make());
}
