// The flag `--fields`.
import { show } from '../../errors/show.js';
import { nearestName } from '../../plan/option-names.js';
import { type Bag, getOwn, isRecord, setOwn } from '../../plan/property.js';
import { Column } from '../../rows/columns.js';
import { UsageError } from '../terminal.js';

/** `prefix` is the path to a record that has `keys`, with its dot. */
export function noSuchField(flag: string, keys: readonly string[], prefix: string, key: string): UsageError {
  const nearest = nearestName(key, keys);
  const advice =
    nearest === undefined
      ? `${prefix.slice(0, -1) || 'the layout'} is no struct or class`
      : `did you mean ${prefix}${nearest}?`;
  return new UsageError(`${flag}: there is no field ${show(prefix + key)}; ${advice}`);
}

/** Only the columns that these names lead to, in their order. `prefix` is the path so far, with its dot. */
export function chooseColumns(all: Column, names: readonly string[], prefix = ''): Column {
  const pathsByKey = new Map<string, string[]>();
  for (const name of names) {
    const [key, ...path] = all.keys.has(name) ? [name] : name.split('.');
    if (!all.keys.has(key)) throw noSuchField('--fields', [...all.keys.keys()], prefix, key);
    pathsByKey.set(key, [...(pathsByKey.get(key) ?? []), ...(path.length > 0 ? [path.join('.')] : [])]);
  }
  const chosen = Object.assign(new Column(), all, { keys: new Map(), contents: [], isPartial: true });
  for (const [key, paths] of pathsByKey) {
    const whole = all.keys.get(key)!;
    const part = chooseColumns(whole, paths, `${prefix}${key}.`);
    chosen.keys.set(key, names.includes(key) ? whole : part);
  }
  return chosen;
}

/** Whether `pick` can read just the columns that were chosen. */
export function arePickable(chosen: Column): boolean {
  return chosen.isField && (!chosen.isPartial || [...chosen.keys.values()].every(arePickable));
}

/** The JSON of the chosen columns alone. */
export function keepChosen(chosen: Column, plain: unknown): unknown {
  if (!chosen.isPartial || plain === null) return plain;
  const record = chosen.contentOf(plain);
  const kept: Bag = {};
  for (const [key, column] of chosen.keys) {
    const value = isRecord(record) ? getOwn(record, key) : undefined;
    if (value !== undefined) setOwn(kept, key, keepChosen(column, value));
  }
  return kept;
}
