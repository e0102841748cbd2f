/** A value as JSON that shows each part's type, so that equal snapshots mean equal values. */
export function snapshotOf(value) {
  if (typeof value === 'string') return `string ${value}`;
  if (typeof value !== 'object' || value === null) return `${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
  if (Array.isArray(value)) return value.map(snapshotOf);
  if (value instanceof Uint8Array) return `bytes ${value.join(' ')}`;
  if (value instanceof Map) return { '(Map)': snapshotOf([...value]) };
  if (value.toJSON) return `${value[Symbol.toStringTag] ?? 'Date'} ${value.toJSON()}`;
  const fields = Object.entries(value).map(([key, item]) => [key, snapshotOf(item)]);
  return { [`(${value.constructor.name})`]: Object.fromEntries(fields) };
}
