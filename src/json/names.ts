import { derivedIn } from '../codecs/fields/derived/derived-node.js';
import { showsInValue } from '../codecs/fields/derived/given.js';
import { Fault } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { Formula } from '../plan/expressions/formula.js';
import type { Reference } from '../plan/names/reference.js';
import { type Bag, getPath } from '../plan/property.js';
import { sameValue } from '../plan/values/same-value.js';
import type { RecordField, TagName } from '../plan/values/value-shape.js';
import type { Cursor } from '../runtime/cursor.js';
import type { Level } from '../runtime/nesting.js';
import type { ShapeOf } from './description.js';
import { attempt, usualJson } from './own/opaque.js';

// What the names in a tag, a size or a condition stand for, where there is a value but no bytes.

/** What lies beyond the records that are at hand. */
export interface Beyond {
  readonly context: object | undefined;
  /** In the nearest array. */
  readonly index: number | undefined;
  /** It has the fields of the records that are being read, and will never be made. */
  readonly reader?: Cursor;
}

/** By record and name, what has been worked out for one question. Each value of a chain may name several before it. */
type WorkedOut = Map<Bag, Map<string, () => unknown>>;

/** Runs `work` now, and gives a function that returns or throws the same. */
function outcomeOf(work: () => unknown): () => unknown {
  try {
    const value = work();
    return () => value;
  } catch (thrown) {
    return () => {
      throw thrown;
    };
  }
}

/** What a value does not hold, or what it holds though a field has changed since, is worked out as encoding does. */
function workOut(
  { name }: Reference,
  { rule }: ShapeOf<'derived'>,
  held: unknown,
  records: readonly Bag[],
  named: (reference: Reference) => unknown,
): unknown {
  if (rule instanceof Formula && !rule.references.some(({ builtIn, name: own }) => builtIn && own[0] === '$')) {
    const operands = new Map(rule.references.map((one) => [one, attempt(() => named(one))[0]]));
    const isKnown = [...operands.values()].every((operand) => operand !== undefined);
    if (isKnown || held === undefined) return rule.valueFrom((one) => operands.get(one));
  }
  if (held !== undefined) return held;
  if (rule instanceof Formula && rule.references.every(showsInValue)) return rule.valueFrom(named);
  if (typeof rule === 'function' && rule.length === 1) return rule(records.at(-1) as never);
  throw new Fault('missing-value', say`depends on ${known(name)}, which must be given in JSON`);
}

/** JSON does not say whether `"12"` was a bigint or `"ff"` bytes. Working the value out again does, if it gives that JSON. */
export function derivedFrom(
  plain: unknown,
  { rule }: ShapeOf<'derived'>,
  records: readonly Bag[],
  beyond: Beyond,
): unknown {
  if (typeof plain !== 'string' && typeof plain !== 'object') return plain;
  const again = attempt(() =>
    rule instanceof Formula
      ? rule.valueFrom((one) => valueNamed(one, records, beyond))
      : rule.length === 1
        ? rule(records.at(-1) as never)
        : plain,
  );
  const [value = plain] = again.filter((one) => attempt(() => sameValue(plain, usualJson(one)))[0]);
  return value;
}

/** `records` have the fields so far, the innermost last. */
export function valueNamed(tag: TagName, records: readonly Bag[], beyond: Beyond, workedOut?: WorkedOut): unknown {
  const reference = tag as Reference;
  const { name, root, target } = reference;
  if (root === undefined) {
    const nesting = { index: beyond.index } as Level;
    return tag.fromContext(beyond.context, { nesting, pos: NaN, origin: 0, pinnedAt: 0 });
  }
  const depth = records.findLastIndex((seen) => root.name in seen);
  if (depth < 0 && beyond.reader) return tag.valueIn(beyond.reader);
  const path = name === root.name ? [name] : name.split('.');
  const held = getPath(records[depth]?.[root.name], path.slice(1));
  const derived = derivedIn(target?.node);
  if (!derived?.scope || depth < 0) return held;
  const owners = path.slice(1).map((_, i) => Object(getPath(records[depth], path.slice(0, i + 1))) as Bag);
  const around = [...records.slice(0, depth + 1), ...owners];
  const owner = around.at(-1)!;
  const all: WorkedOut = workedOut ?? new Map();
  const outcomes = all.get(owner) ?? all.set(owner, new Map()).get(owner)!;
  const own = path.at(-1)!;
  if (!outcomes.has(own)) {
    const shape = derived.shape() as ShapeOf<'derived'>;
    const named = (one: Reference): unknown => valueNamed(one, around, beyond, all);
    outcomes.set(
      own,
      outcomeOf(() => workOut(reference, shape, held, around, named)),
    );
  }
  return outcomes.get(own)!();
}

/** The parameters of a `given`, as a record. Each is worked out only if a choice asks for it. */
export function bindParameters(parameters: readonly RecordField[], records: readonly Bag[], beyond: Beyond): Bag {
  const bound: Bag = Object.create(null);
  for (const { property, node } of parameters) {
    const { rule } = node.shape() as ShapeOf<'derived'>;
    let known: [unknown] | undefined;
    const valueOf = (): unknown =>
      rule instanceof Formula ? rule.valueFrom((one) => valueNamed(one, records, beyond)) : undefined;
    Object.defineProperty(bound, property.name, { get: () => (known ??= [valueOf()])[0] });
  }
  return bound;
}
