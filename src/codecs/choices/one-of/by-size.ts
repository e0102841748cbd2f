import { LayoutError } from '../../../errors/errors.js';
import type { Reader } from '../../../runtime/reader.js';
import { endOfContent } from '../../../runtime/trimmed-line.js';
import { type Case, isBare } from './cases.js';

// Cases of a `oneOf` that have no constant are told apart by how many bytes remain.

/** Whether a case's size is what tells it from another. */
export function goesBySize(cases: readonly Case[]): boolean {
  return cases.some(({ size }) => size !== undefined);
}

export function checkSizes(cases: readonly Case[]): void {
  const unmarked = cases.filter(isBare);
  const twins = unmarked.filter((option) =>
    unmarked.some((other) => other !== option && other.size === option.size),
  );
  if (twins.length === 0) return;
  const numbers = twins.map(({ index }) => index + 1).join(' and ');
  throw new LayoutError(
    `cases ${numbers} of oneOf() have no constant; give one to all but the fallback, give them different fixed sizes, or use switchOn()`,
  );
}

/** The size of the case that the rest of the input holds. An editor may have added blanks to a line, or trimmed them. */
export function sizeAhead(reader: Reader, cases: readonly Case[]): number {
  const length = reader.rest();
  const sizes = cases.flatMap(({ size }) => size ?? []);
  // A last case of varying size takes any length.
  if (reader.edge !== 'line' || sizes.includes(length) || cases.at(-1)!.size === undefined) return length;
  const content = endOfContent(reader.bytes, reader.pos, reader.end, reader.line!.blank) - reader.pos;
  const fitting = sizes.filter((size) => size >= content);
  return fitting.includes(content) ? content : fitting.length === 1 ? fitting[0] : length;
}
