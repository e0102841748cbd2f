import { show } from '../../errors/show.js';
import { isCodec, isDecorated } from '../../plan/declaration.js';
import type { Type } from '../../plan/types.js';
import { UsageError } from '../terminal.js';

export const isType = (value: unknown): value is Type => isCodec(value) || isDecorated(value);

const loosely = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

/** The one that `--type` names, also as `CUST-REC` names `custRec`. Without a name it is the default, or the only one. */
export function chooseType<T>(
  types: ReadonlyMap<string, T>,
  file: string,
  name: string | undefined,
  fallback?: T,
): T {
  const alike = [...types].filter(([key]) => name === undefined || loosely(key) === loosely(name));
  const only = new Set(alike.map(([, type]) => type)).size === 1 ? alike[0][1] : undefined;
  const type = (name === undefined ? undefined : types.get(name)) ?? fallback ?? only;
  if (type !== undefined) return type;
  const problem = name === undefined ? 'has several types' : `has no type ${show(name)}`;
  throw new UsageError(`${file} ${problem}; give --type with one of: ${[...types.keys()].join(', ')}`);
}
