import { isBytes, isList } from '../../buffer/binary.js';
import { isRecord } from '../property.js';
import { overlay } from './record-view.js';

const standIns = /* @__PURE__ */ new WeakSet<object>();

/** Marks what a reader that skims gives in place of a value that lies at the end of an offset. */
export function unfollowed<T>(standIn: T): T {
  if (typeof standIn === 'object' && standIn !== null) standIns.add(standIn);
  return standIn;
}

export const isUnfollowed = (value: unknown): boolean => standIns.has(value as object);

/** What has been skimmed, with the parts of `given` for those that were not followed. */
export function withTargetsOf(given: unknown, skimmed: unknown): unknown {
  if (isUnfollowed(skimmed)) return given;
  if (Array.isArray(skimmed)) return skimmed.map((item, i) => withTargetsOf((given as unknown[])?.[i], item));
  if (!isRecord(skimmed) || !isRecord(given) || isList(skimmed) || isBytes(skimmed)) return skimmed;
  return Object.keys(skimmed).reduce<unknown>((record, key) => {
    const part = withTargetsOf(given[key], skimmed[key]);
    return part === skimmed[key] ? record : overlay(record, [key], part);
  }, skimmed);
}
