// Jest, jsdom, `vm` and frames each have their own `Date`, `Map` and `Uint8Array`, and fake timers replace `Date`.
// `instanceof` knows only this realm's.

/** Whether a built-in method takes the value as its `this`, which it does for that class in any realm. */
function accepts(method: () => unknown, value: unknown): boolean {
  try {
    method.call(value);
    return true;
  } catch {
    return false;
  }
}

function hasTag(value: unknown, tag: string): boolean {
  return typeof value === 'object' && Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || (hasTag(value, 'Date') && accepts(Date.prototype.getTime, value));
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || (hasTag(value, 'Map') && accepts(Map.prototype.keys, value));
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || hasTag(value, 'Error');
}

export function isByteArray(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && hasTag(value, 'Uint8Array'));
}

/** That of a `Map`, a `Set`, a typed array or a buffer. */
export function builtInName(value: object): string | undefined {
  return /^\[object (Map|Set|DataView|ArrayBuffer|\w+\d\w*Array)]$/.exec(
    Object.prototype.toString.call(value),
  )?.[1];
}

export function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether it is a buffer, or a view of one, whose memory has been transferred or has shrunk away. */
export function isDetached(value: unknown): boolean {
  if (hasTag(value, 'ArrayBuffer')) return !accepts(() => new Uint8Array(value as ArrayBuffer, 0, 0), value);
  if (!ArrayBuffer.isView(value)) return false;
  return !accepts(hasTag(value, 'DataView') ? () => value.byteLength : Uint8Array.prototype.keys, value);
}

/** This realm's class in place of a built-in class of another. Anything else stays as it is. */
export function localType(type: unknown): unknown {
  if (typeof type !== 'function') return type;
  // A fake `Date` has a `now` of its own, which a user's subclass only inherits.
  if (Object.hasOwn(type, 'now') && 'UTC' in type) return Date;
  const local = [String, Number, BigInt, Boolean, Uint8Array].find(({ name }) => name === type.name);
  return local && Function.prototype.toString.call(type).includes('[native code]') ? local : type;
}
