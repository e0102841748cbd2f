import { invalid, unexpected } from '../../errors/fault.js';
import { isMap } from '../../errors/realms.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { Field } from '../../plan/field.js';
import type { Details, Node } from '../../plan/node.js';
import { Property } from '../../plan/property.js';
import { type PlainSize, type SizeSpec, planSize } from '../../plan/sizes/plan-size.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import type { Infer, InferInput, LooseRecord, SizeTie, Traits, Type } from '../../plan/types.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { type Codec, define } from '../codec.js';
import { ArrayNode } from '../ground/array-node.js';
import type { Extent } from '../ground/array-shape.js';
import { VarintNode } from '../ground/varint-node.js';
import { MappedNode } from '../mapped.js';
import { StructNode } from '../struct/struct-node.js';

interface Entry {
  key: unknown;
  value: unknown;
}

export function entriesToMap(entries: Entry[]): Map<unknown, unknown> {
  const result = new Map<unknown, unknown>();
  for (const { key, value } of entries) {
    if (result.has(key)) throw invalid(say`the key ${show(key)} stands twice`);
    result.set(key, value);
  }
  return result;
}

export function mapToEntries(source: unknown): Entry[] {
  if (!isMap(source)) throw unexpected('a Map', source);
  const entries: Entry[] = [];
  source.forEach((value, key) => entries.push({ key, value }));
  return entries;
}

export class MapNode extends MappedNode {
  constructor(
    readonly key: Node,
    readonly value: Node,
    extent: Extent = { size: new PrefixSize(new VarintNode(), 'element') },
  ) {
    const entry = new StructNode([new Field(new Property('key'), key), new Field(new Property('value'), value)]);
    super(new ArrayNode(entry, extent), entriesToMap, mapToEntries, 'map');
  }

  override details(): Details {
    return { type: 'map' };
  }

  override shape(): Shape {
    return { is: 'map', key: this.key, value: this.value };
  }
}

/** A `Map` of `size` entries, each a key and then its value. A key that stands twice is an error. */
export function map<K extends Type, V extends Type, const S extends PlainSize = never, R = LooseRecord>(
  key: K,
  value: V,
  size: SizeSpec<S, R>,
): Codec<Map<Infer<K>, Infer<V>>> & Traits<ReadonlyMap<InferInput<K>, InferInput<V>>, SizeTie<S>>;
/** A `Map`: a `varint` count, then each key and its value. A key that stands twice is an error. */
export function map<K extends Type, V extends Type>(
  key: K,
  value: V,
): Codec<Map<Infer<K>, Infer<V>>> & Traits<ReadonlyMap<InferInput<K>, InferInput<V>>>;
export function map(key: Type, value: Type, size?: SizeSpec): Codec {
  return define((planner) => {
    const extent = size === undefined ? undefined : { size: planSize(planner, size, 'element') };
    return new MapNode(planner.node(key), planner.node(value), extent);
  });
}
