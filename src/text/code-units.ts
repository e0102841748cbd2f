const SHORT_TEXT = 64;
const CHUNK = 4096;

/** Where decoders gather UTF-16 units. No user code runs between filling it and `unitsToString`. */
let units = /* @__PURE__ */ new Uint16Array(256);
const argumentLists: number[][] = [];

export function unitBuffer(capacity: number): Uint16Array {
  if (capacity > CHUNK) return new Uint16Array(capacity);
  if (capacity > units.length) units = new Uint16Array(CHUNK);
  return units;
}

/** One `fromCharCode` call makes a flat string, and a plain array of the exact length is its fastest argument. */
export function unitsToString(source: Uint8Array | Uint16Array, start: number, end: number): string {
  const length = end - start;
  if (length <= SHORT_TEXT) {
    const list = (argumentLists[length] ??= Array.from({ length }, () => 0));
    for (let i = 0; i < length; i++) list[i] = source[start + i];
    return String.fromCharCode.apply(null, list);
  }
  let text = '';
  for (let at = start; at < end; at += CHUNK) {
    text += Reflect.apply(String.fromCharCode, null, source.subarray(at, Math.min(at + CHUNK, end)));
  }
  return text;
}

/** Generated code's quicker way to a string of the first `count` units. It gives `undefined` for a long one. */
export type JoinShort = (units: Uint16Array, count: number) => string | undefined;

/** The string of the first `count` units that a decoder has gathered. */
export function joinUnits(gathered: Uint16Array, count: number, joinShort: JoinShort | undefined): string {
  return joinShort?.(gathered, count) ?? unitsToString(gathered, 0, count);
}

export function isSurrogate(unit: number): boolean {
  return (unit & 0xfffff800) === 0xd800;
}

export function countCodePoints(text: string): number {
  let count = 0;
  for (let i = 0; i < text.length; i += text.codePointAt(i)! > 0xffff ? 2 : 1) count++;
  return count;
}
