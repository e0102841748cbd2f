import { made } from '../../compile/recipes.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { ValueType } from '../../plan/facts.js';
import { type Node, describedAs } from '../../plan/node.js';
import { isBoolean } from '../../plan/options.js';
import type { Typed } from '../../plan/types.js';
import { BY_VALUE_TYPE, type Holding } from '../../plan/values/holding.js';
import { type Codec, define } from '../codec.js';
import { VarintNode } from '../ground/varint-node.js';
import { MappedNode } from '../mapped.js';

/** A TypeScript enum, or any object of names and values. */
export type EnumLike = Readonly<Record<string, string | number | bigint>>;

/** The names and values of an enum, without the reverse entries that TypeScript adds for numbers. */
export function membersOf(type: unknown): [string, unknown][] {
  const entries = typeof type === 'object' && type !== null ? Object.entries(type) : [];
  const members = entries.filter(
    ([name, value]) =>
      !(
        typeof value === 'string' &&
        String((type as EnumLike)[value]) === name &&
        typeof (type as EnumLike)[value] === 'number'
      ),
  );
  if (members.length === 0 || members.some(([, value]) => !['string', 'number', 'bigint'].includes(typeof value))) {
    throw new LayoutError(`expected an enum of strings or numbers, found ${show(type)}`);
  }
  return members;
}

export function oneOfThese(values: readonly unknown[]): string {
  return `one of ${values.slice(0, 12).map(show).join(', ')}${values.length > 12 ? ', …' : ''}`;
}

/** What a leaf holds that has only these values. */
export function membersHolding(members: readonly unknown[]): Holding {
  const isWhole = members.every((value) => typeof value === 'bigint' || Number.isInteger(value));
  return { is: isWhole ? 'integer' : BY_VALUE_TYPE[commonType(members)], members };
}

export function commonType(values: readonly unknown[]): ValueType {
  const types = new Set(values.map((value) => typeof value));
  const [type] = types;
  return types.size === 1 && (type === 'string' || type === 'number' || type === 'bigint') ? type : 'other';
}

/** A function that gives for each of `keys` the value in the same place, and refuses all else. */
export function translating<T>(
  keys: readonly unknown[],
  values: readonly T[],
  reads: boolean,
): (key: unknown) => T {
  const valueByKey = new Map(keys.map((key, i) => [key, values[i]]));
  return (key) => {
    if (valueByKey.has(key)) return valueByKey.get(key)!;
    if (reads) throw invalid(say`expected ${known(oneOfThese(keys))}, found ${show(key)}`);
    throw unexpected(oneOfThese(keys), key);
  };
}

/** The same, but all else is passed on. */
export function passing(keys: readonly unknown[], values: readonly unknown[]): (key: unknown) => unknown {
  const valueByKey = new Map(keys.map((key, i) => [key, values[i]]));
  return (key) => valueByKey.get(key) ?? key;
}

/** One of a fixed list of values. */
export class ChoiceNode extends MappedNode {
  constructor(
    source: Node,
    readonly values: readonly unknown[],
    codes: readonly unknown[],
    kind: string,
  ) {
    const [to, from] = [made(translating, codes, values, true), made(translating, values, codes, false)];
    super(source, to, from, kind, { valueType: commonType(values), holds: membersHolding(values) });
  }
}

/** Members are converted as in a `ChoiceNode`, and all else is passed on. */
function openChoice(source: Node, values: readonly unknown[], codes: readonly unknown[], kind: string): Node {
  const valueType = commonType(values) === source.facts.valueType ? source.facts.valueType : 'other';
  return new MappedNode(source, made(passing, codes, values), made(passing, values, codes), kind, {
    valueType,
    holds: valueType === 'other' ? undefined : source.facts.holds,
  });
}

/** A codec's value, which with `open` is kept even if it is no member of the enum. */
export function enumeration<
  const E extends EnumLike,
  T extends number | string | bigint,
  const Open extends boolean = false,
>(codec: Typed<T>, members: E, options: { open?: Open }): Codec<E[keyof E] | (true extends Open ? T : never)>;
/** A codec's value, which must be a member of an enum. */
export function enumeration<const E extends EnumLike>(
  codec: Typed<number | string | bigint>,
  members: E,
): Codec<E[keyof E]>;
export function enumeration(codec: Typed, members: EnumLike, options?: { open?: boolean }): Codec {
  return define((planner) => {
    planner.checkOptions('enumeration()', options, ['open']);
    const open = planner.newOption('open', options?.open, 'true or false', isBoolean);
    const source = planner.bitNode(codec);
    const values = membersOf(members).map(([, value]) => value);
    const codes = values.map((value) =>
      source.facts.valueType === 'bigint' && Number.isInteger(value) ? BigInt(value as number) : value,
    );
    if (source.facts.valueType !== 'other' && commonType(codes) !== source.facts.valueType) {
      throw new LayoutError(`the enum's values must all be of the codec's type, ${source.facts.valueType}`);
    }
    const kind = `enum(${source.kind})`;
    const node = open ? openChoice(source, values, codes, kind) : new ChoiceNode(source, values, codes, kind);
    return describedAs(node, { type: 'enumeration', members: membersOf(members), open: open || undefined });
  });
}

/** One of `values`, written as its index in a `varint`: a Java enum's ordinal. */
export function ordinal<const T>(values: readonly T[]): Codec<T> {
  return define(() => {
    if (!Array.isArray(values) || values.length === 0 || new Set(values).size < values.length) {
      throw new LayoutError('ordinal() takes an array of different values');
    }
    const node = new ChoiceNode(new VarintNode(), values, [...values.keys()], 'ordinal');
    return describedAs(node, { type: 'ordinal', values });
  });
}
