/** A free function that makes a value, and its arguments. A generated module makes the same call. */
export type Recipe = readonly [make: unknown, ...args: unknown[]];

export const recipes = /* @__PURE__ */ new WeakMap<object, Recipe>();

/** `make(...args)`, for a closure that generated code calls. A closure cannot be printed, but this call can. */
export function made<Args extends unknown[], T extends object>(make: (...args: Args) => T, ...args: Args): T {
  const value = make(...args);
  recipes.set(value, [make, ...args]);
  return value;
}
