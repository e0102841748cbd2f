const stepsOf = (path) => path.match(/[^.[\]]+/g);

export const valueAt = (root, path) => stepsOf(path).reduce((value, step) => value?.[step], root);

/** A copy of `value` with these paths set. */
export function withPaths(value, byPath = {}) {
  const copy = structuredClone(value);
  for (const [path, item] of Object.entries(byPath)) {
    const steps = stepsOf(path);
    steps.slice(0, -1).reduce((owner, step) => owner[step], copy)[steps.at(-1)] = structuredClone(item);
  }
  return copy;
}

export const camelCase = (name) => name.toLowerCase().replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** Each leaf of a value, with its path. */
export function leavesOf(value, path = '') {
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return [[path, value]];
  return Object.entries(value).flatMap(([key, item]) =>
    leavesOf(item, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key),
  );
}
