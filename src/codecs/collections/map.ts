import { invalid, unexpected } from '../../errors/fault.js';
import { isMap } from '../../errors/realms.js';
import { show } from '../../errors/show.js';
import { Field } from '../../plan/field.js';
import type { Node, Shape } from '../../plan/node.js';
import { Property } from '../../plan/property.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import type { Infer, InferInput, Traits, Type } from '../../plan/types.js';
import { type Codec, define } from '../codec.js';
import { MappedNode } from '../mapped.js';
import { VarintNode } from '../numbers/varints/varint-node.js';
import { StructNode } from '../struct/struct-node.js';
import { ArrayNode } from './array-node.js';

interface Entry {
  key: unknown;
  value: unknown;
}

export function entriesToMap(entries: Entry[]): Map<unknown, unknown> {
  const result = new Map<unknown, unknown>();
  for (const { key, value } of entries) {
    if (result.has(key)) throw invalid(`the key ${show(key)} stands twice`);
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
  ) {
    const entry = new StructNode([new Field(new Property('key'), key), new Field(new Property('value'), value)]);
    super(
      new ArrayNode(entry, { size: new PrefixSize(new VarintNode('varint'), 'element') }),
      entriesToMap,
      mapToEntries,
      'map',
    );
  }

  override shape(): Shape {
    return { is: 'map', key: this.key, value: this.value };
  }
}

/** A `Map`: a `varint` count, then each key and its value. A key that stands twice is an error. */
export function map<K extends Type, V extends Type>(
  key: K,
  value: V,
): Codec<Map<Infer<K>, Infer<V>>> & Traits<ReadonlyMap<InferInput<K>, InferInput<V>>> {
  return define((planner) => new MapNode(planner.node(key), planner.node(value)));
}
