import { type Json, SCALARS } from '../../json/json-value.js';
import { attempt } from '../../json/own/opaque.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Node } from '../../plan/node.js';
import { type Holding, holdingOf } from '../../plan/values/holding.js';
import { NO_BOUND, decimalRangeOf, lengthBoundsOf } from '../limits.js';
import { detailsOf } from '../spec/core-details.js';

export type Schema = { [keyword: string]: Json };

/** The years that `date-time` allows. */
const [YEAR_0, YEAR_10000] = [-62_167_219_200_000, 253_402_300_800_000];
const SPECIAL_FLOATS = ['NaN', 'Infinity', '-Infinity', '-0'];

const TEXT_FORMS: Record<string, Schema> = {
  uuid: { format: 'uuid' },
  ipv4: { format: 'ipv4' },
  ipv6: { format: 'ipv6' },
  mac: { pattern: '^[0-9a-fA-F]{2}([:-][0-9a-fA-F]{2}){5}$' },
};

/** `minLength` and `maxLength`, or `minItems` and `maxItems`, where they say anything. */
export function bounded(what: 'Length' | 'Items', [min, max]: readonly number[], factor = 1): Schema {
  return {
    ...(min > 0 && { [`min${what}`]: min * factor }),
    ...(max < NO_BOUND && { [`max${what}`]: max * factor }),
  };
}

/** A bigint, or an exact decimal. */
function digitsSchema({ scale = 0, signed }: Holding, range: string[] | undefined): Schema {
  const whole = range ? `{1,${Math.max(...range.map((end) => end.replace(/^-|\..*/g, '').length))}}` : '+';
  const sign = (range ? range[0][0] === '-' : signed !== false) ? '-?' : '';
  return { type: 'string', pattern: `^${sign}[0-9]${whole}${scale > 0 ? `(\\.[0-9]{1,${scale}})?` : ''}$` };
}

/** There is no `multipleOf` for decimals: validators divide in floating point, and refuse 0.07 under 0.01. */
function numberSchema(node: Node, holding: Holding): Schema {
  const [minimum, maximum] = holding.range ?? decimalRangeOf(node)?.map(Number) ?? [];
  const bounds = Number.isFinite(minimum) && Number.isFinite(maximum) && { minimum, maximum };
  if (holding.is === 'float' && !bounds) return { anyOf: [{ type: 'number' }, { enum: SPECIAL_FLOATS }] };
  if (detailsOf(node).some(({ type }) => type === 'length')) return { type: 'integer', ...bounds, minimum: 0 };
  const isWhole = holding.is === 'integer' || (holding.is === 'decimal' && holding.scale! <= 0);
  return { type: isWhole ? 'integer' : 'number', ...bounds };
}

function dateSchema({ name, range, pattern }: Holding): Schema {
  if (name === 'Temporal.PlainDate' && pattern) return { type: 'string', format: 'date' };
  if (name !== undefined) return { type: 'string' };
  const isUsual = !range || (range[0] >= YEAR_0 && range[1] < YEAR_10000);
  return {
    type: 'string',
    ...(isUsual ? { format: 'date-time' } : { anyOf: [{ format: 'date-time' }, { pattern: '^[+-][0-9]{6}-' }] }),
  };
}

function textSchema(node: Node, { name = '' }: Holding): Schema {
  if (Object.hasOwn(TEXT_FORMS, name)) return { type: 'string', ...TEXT_FORMS[name] };
  const digits = name === 'digits' && { pattern: detailsOf(node).at(-1)!.separator ? '^[0-9=]*$' : '^[0-9]*$' };
  return { type: 'string', ...digits, ...bounded('Length', lengthBoundsOf(node)) };
}

/** The JSON of a node's value, in a list that is empty if it has none. */
export const jsonOf = (node: Node, value: unknown): Json[] =>
  attempt(() => new ToPlain().convert(node, value) as Json);

/** For a node whose value is not made of others. `node` has the wrappers too, since they may narrow it. */
export function leafSchema(node: Node): Schema {
  const holding = holdingOf(node);
  if (holding === undefined) return {};
  const { is, members, name, json } = holding;
  const listed = members?.flatMap((member) => jsonOf(node, member));
  if (listed?.length && listed.length === members!.length)
    return listed.length === 1 ? { const: listed[0] } : { enum: [...new Set(listed)] };
  if (is === 'own') return { ...(name !== undefined && { title: name }), ...(json?.schema as Schema | undefined) };
  if (is === 'boolean') return { type: 'boolean' };
  if (is === 'date') return dateSchema(holding);
  if (is === 'text') return textSchema(node, holding);
  if (is === 'bytes')
    return { type: 'string', pattern: '^([0-9a-fA-F]{2})*$', ...bounded('Length', lengthBoundsOf(node), 2) };
  const schema =
    node.facts.valueType === 'number' ? numberSchema(node, holding) : digitsSchema(holding, decimalRangeOf(node));
  const marks = detailsOf(node).filter(
    ({ type }, i, all) =>
      type === 'sentinel' && all.slice(0, i).every((outer) => !['linear', 'scaled'].includes(outer.type)),
  );
  const taken = marks.flatMap(({ value }) => SCALARS[node.facts.valueType]?.toJson(value) ?? []);
  const inside = taken.filter(
    (mark) => !(Number(mark) < (schema.minimum as number) || Number(mark) > (schema.maximum as number)),
  );
  return inside.length > 0 ? { ...schema, not: { enum: inside } } : schema;
}
