import { sameBytes } from '../../../buffer/binary.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Cursor } from '../../../runtime/cursor.js';
import { crc32 } from '../../checks/checksum-algorithms.js';

/** One run of a user's function. It may be as costly as deflating, or never give the same bytes twice. */
export interface Run {
  readonly plain: Uint8Array;
  readonly stored: Uint8Array;
  /** The fields of the record that the function has looked at. */
  readonly seen: ReadonlyMap<string | symbol, unknown>;
}

/** Calls `make` with a view of the record that notes what is looked at. */
export function watching<T>(record: object, make: (record: object) => T): [T, Run['seen']] {
  const seen = new Map<string | symbol, unknown>();
  const get = (_: unknown, key: string | symbol): unknown => {
    const value: unknown = Reflect.get(record, key);
    seen.set(key, value);
    return typeof value === 'function' ? value.bind(record) : value;
  };
  // A frozen record allows a Proxy no other answers than its own, so this one stands on a copy.
  return [make(new Proxy({ ...record }, { get })), seen];
}

/** Whether the function would be given the same again. */
export function isRepeat({ plain, seen }: Run, bytes: Uint8Array, record: object): boolean {
  return sameBytes(plain, bytes) && [...seen].every(([key, value]) => sameValue(value, Reflect.get(record, key)));
}

/** What a message was read from. `patch` writes that again where the decoded bytes are unchanged. */
export class Originals {
  private readonly runs = new Map<object, Map<number, Run[]>>();

  add(node: object, run: Run): void {
    const byHash = this.runs.get(node) ?? this.runs.set(node, new Map()).get(node)!;
    const hash = crc32(run.plain);
    if (!byHash.get(hash)?.push(run)) byHash.set(hash, [run]);
  }

  find(node: object, bytes: Uint8Array, record: object): Run | undefined {
    return this.runs
      .get(node)
      ?.get(crc32(bytes))
      ?.find((run) => isRepeat(run, bytes, record));
  }
}

/** Set for the reader and the writer of a `patch`. */
export const originalsOf = new WeakMap<Cursor, Originals>();
