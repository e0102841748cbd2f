import { standsAt } from '../../../buffer/binary.js';

/** Bytes that are sought in a message. */
export interface Search {
  readonly bytes: Uint8Array;
  /** They must start at `lowest` or later, and end by `highest`. */
  readonly lowest: number;
  readonly highest: number;
  /** Gets each place where they stand, in order, until it returns true. */
  accept(position: number): boolean;
}

const PRIME = 0x01000193;

function hashOf(bytes: Uint8Array, length: number): number {
  let hash = 0;
  for (let i = 0; i < length; i++) hash = (Math.imul(hash, PRIME) + bytes[i]) | 0;
  return hash;
}

/** One pass over the message for all searches of one length, with a hash that rolls along. */
function findOfLength(message: Uint8Array, length: number, searches: Search[]): void {
  const waiting = searches.toSorted((a, b) => b.lowest - a.lowest);
  const byHash = new Map<number, Search[]>();
  let weight = 1;
  for (let i = 0; i < length; i++) weight = Math.imul(weight, PRIME);
  let hash = hashOf(message, length);
  for (let at = 0; at + length <= message.length && waiting.length + byHash.size > 0; at++) {
    while (waiting.length > 0 && waiting.at(-1)!.lowest <= at) {
      const search = waiting.pop()!;
      const key = hashOf(search.bytes, length);
      if (!byHash.get(key)?.push(search)) byHash.set(key, [search]);
    }
    const left = byHash
      .get(hash)
      ?.filter(
        (search) => at + length <= search.highest && !(standsAt(search.bytes, message, at) && search.accept(at)),
      );
    if (left?.length) byHash.set(hash, left);
    else if (left) byHash.delete(hash);
    hash = (Math.imul(hash, PRIME) + message[at + length] - Math.imul(weight, message[at])) | 0;
  }
}

/** Runs many searches without going through the message once for each. */
export function findAll(message: Uint8Array, searches: readonly Search[]): void {
  const byLength = new Map<number, Search[]>();
  for (const search of searches)
    if (!byLength.get(search.bytes.length)?.push(search)) byLength.set(search.bytes.length, [search]);
  for (const [length, some] of byLength) findOfLength(message, length, some);
}
