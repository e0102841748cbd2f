import { isByteArray, isDetached } from '../errors/realms.js';

/** Bytes in any of the platform's containers. */
export type Binary = ArrayBufferView | ArrayBufferLike;

export function isBinary(input: unknown): input is Binary {
  return ArrayBuffer.isView(input) || Object.prototype.toString.call(input).endsWith('ArrayBuffer]');
}

/** A view of the same bytes, or `undefined` if `input` holds none, or is detached. */
export function viewOf(input: unknown): Uint8Array | undefined {
  if (input instanceof Uint8Array && input.length > 0) return input;
  if (isDetached(input)) return undefined;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  return isBinary(input) ? new Uint8Array(input as ArrayBuffer) : undefined;
}

/** A detached array has the length 0, and must not pass for an empty one. */
export function isBytes(value: unknown): value is Uint8Array {
  return isByteArray(value) && (value.length > 0 || !isDetached(value));
}

/** An array, or a typed one. */
export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value && !isDetached(value));
}

/** Up to this size, a loop beats any bulk copy. */
const SMALL = 16;

/** `Uint8Array<ArrayBuffer>`, which `Blob` and `fetch` want, spelled so that TypeScript before 5.7 reads it too. */
export type OwnedBytes = ReturnType<Uint8Array['slice']>;

/** A plain `Uint8Array` with its own `ArrayBuffer`. (`slice` on Node's `Buffer` would share.) */
export function copyOf(bytes: Uint8Array, start: number, end: number): OwnedBytes {
  if (end - start > SMALL) {
    if (bytes.constructor === Uint8Array) return bytes.slice(start, end);
    return new Uint8Array(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start));
  }
  const copy = new Uint8Array(end - start);
  for (let i = 0; i < copy.length; i++) copy[i] = bytes[start + i];
  return copy;
}

export function copyInto(source: Uint8Array, target: Uint8Array, at: number): void {
  if (source.length > SMALL) target.set(source, at);
  else for (let i = 0; i < source.length; i++) target[at + i] = source[i];
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && standsAt(a, b, 0);
}

/** Whether `bytes` has all of `part` from `start` on. */
export function standsAt(part: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let i = 0; i < part.length; i++) if (bytes[start + i] !== part[i]) return false;
  return true;
}
