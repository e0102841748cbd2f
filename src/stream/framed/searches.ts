import { Reader } from '../../runtime/reader.js';
import { Resumption } from '../../runtime/resumption.js';
import type { Search } from '../framings/stuffing.js';

// A stream that runs dry asks the same questions again with each chunk. Searches go on where they stopped, so that time stays linear.

/** A shorter search costs less to repeat than to remember. */
const WORTH_NOTING = 256;

/** The search for `sought` that starts at `start`, as far as it has come. */
export function searchFrom(resumption: Resumption | undefined, sought: object, start: number, end: number): Search {
  return { at: Math.min(resumption?.searches?.get(sought)?.get(start) ?? start, end) };
}

export function noteSearch(
  resumption: Resumption | undefined,
  sought: object,
  start: number,
  { at }: Search,
): void {
  if (resumption === undefined || at - start < WORTH_NOTING) return;
  const searches = (resumption.searches ??= new Map<object, Map<number, number>>());
  searches.set(sought, (searches.get(sought) ?? new Map<number, number>()).set(start, at));
}

/** Stops for more input, if any can come. */
export function awaitMore(reader: Reader): void {
  reader.rest();
}
