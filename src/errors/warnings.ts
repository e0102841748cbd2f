import { LayoutError } from './errors.js';
import { printable } from './show.js';

export type WarningHandler = (message: string) => void;

/** Gives a warning, unless it has been given before. */
export type Warning = () => void;

export const warnings: { handler?: WarningHandler } = {};

const givenByOwner = new WeakMap<object, Set<string>>();
const refusals = new WeakSet<object>();

/** Whether the handler threw this. It is no fault of the data, so it leaves the call as it is. */
export function isRefusal(thrown: unknown): boolean {
  return refusals.has(thrown as object);
}

export function warn(text: string): void {
  const message = printable(text);
  if (warnings.handler === undefined) return console.warn(`byteplan: ${message}`);
  try {
    warnings.handler(message);
  } catch (thrown) {
    const refusal = thrown instanceof Object ? thrown : new LayoutError(message, { cause: thrown });
    refusals.add(refusal);
    throw refusal;
  }
}

/** Warns once for an owner and a key. A warning that the handler refuses is given again, so every call fails alike. */
export function warnOnce(owner: object, key: string, message = key): void {
  const given = givenByOwner.get(owner) ?? new Set();
  if (given.has(key)) return;
  warn(message);
  givenByOwner.set(owner, given.add(key));
}
