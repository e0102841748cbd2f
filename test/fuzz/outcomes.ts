import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';

export const snapshot = (value) => inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });

/** `{ value }`, or all that an error of the allowed kinds says. Any other error is a finding. */
export function outcomeOf(kinds, work) {
  try {
    return { value: work() };
  } catch (error) {
    if (![kinds].flat().some((kind) => error instanceof kind)) throw error;
    assert.doesNotMatch(error.message.replaceAll('\n', ''), /\p{Cc}/u);
    return { error: { ...error, message: error.message } };
  }
}

/** The outcome that the compiler and the walker agree on. */
export function agreedOutcome(kinds, work) {
  const [compiled, walked] = [true, false].map((compile) => outcomeOf(kinds, () => work({ compile })));
  assert.deepEqual(compiled, walked);
  return compiled;
}

/** A value without classes, absent fields and those that are worked out. */
export function essence(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Uint8Array)
    return value;
  if (Array.isArray(value)) return value.map(essence);
  if (value instanceof Map) return { entries: essence([...value]) };
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) =>
      key[0] === '_' || item === undefined ? [] : [[key, essence(item)]],
    ),
  );
}

export const edits = fc.array(
  fc.record({
    kind: fc.constantFrom('set', 'set', 'set', 'flip', 'cut', 'insert', 'remove'),
    place: fc.nat(),
    byte: fc.oneof(fc.nat(255), fc.constantFrom(0, 0x0a, 0x20, 0x2b, 0x2d, 0x2e, 0x30, 0x40, 0x80, 0xff)),
  }),
  { minLength: 1, maxLength: 3 },
);

export function damage(bytes, changes) {
  const damaged = [...bytes];
  for (const { kind, place, byte } of changes) {
    const at = place % (damaged.length || 1);
    if (kind === 'set') damaged[at] = byte;
    else if (kind === 'flip') damaged[at] ^= 1 << (byte % 8);
    else if (kind === 'cut') damaged.length = at;
    else damaged.splice(at, Number(kind === 'remove'), ...(kind === 'insert' ? [byte] : []));
  }
  return Uint8Array.from(damaged);
}

const cycle = { children: [] };
cycle.children.push(Object.assign(cycle, { item: cycle, f0: cycle }));

export const wrongValues = fc.constantFrom(
  undefined,
  null,
  NaN,
  Infinity,
  -1,
  -0,
  1.5,
  0.1 + 0.2,
  1 + 1e-12,
  1e-20,
  2 ** 53,
  1e300,
  5n,
  2n ** 200n,
  true,
  '',
  ' ',
  '12',
  '\ud800',
  '\x1b[2J\n',
  'x'.repeat(300),
  [],
  [null],
  {},
  Object.create(null),
  { length: 2 },
  new Date(NaN),
  new Date(8e15),
  new Map([[1, 1]]),
  new Uint8Array(3),
  Symbol('s'),
  () => 1,
  cycle,
);

/** A copy with one part replaced. `route` picks the way down. */
export function spoil(value, route, replacement) {
  const isContainer =
    Array.isArray(value) ||
    (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype);
  const keys = isContainer ? Object.keys(value) : [];
  if (keys.length === 0 || route.length === 0) return replacement;
  const key = keys[route[0] % keys.length];
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: spoil(value[key], route.slice(1), replacement),
  });
}
