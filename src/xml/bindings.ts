import { type CustomCodec, custom } from '../codecs/regions/custom.js';
import { SizedNode } from '../codecs/regions/sized.js';
import { show } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import { isCodec, isThunk } from '../plan/declaration.js';
import { unknownOptions } from '../plan/option-names.js';
import type { Planner } from '../plan/planner.js';
import { FixedSize } from '../plan/sizes/size.js';
import type { LooseRecord, Type } from '../plan/types.js';
import { type DataType, wholeBytes } from './types/data-type.js';

/** What the names in an XML layout stand for. A name in the XML never loads code. */
export interface XmlBindings {
  /** By `className`. A name that is not here gives a plain object. */
  classes?: Readonly<Record<string, new () => object>>;
  /** By data type: a type, `{ read, write }`, or a function that makes a type from the block's properties. It gets the block's bytes. */
  codecs?: Readonly<
    Record<string, Type | CustomCodec<unknown> | ((properties: Readonly<Record<string, string>>) => Type)>
  >;
  /** By name: a size or a count, from the values of the blocks so far and of the context. */
  fx?: Readonly<Record<string, SizeFunction>>;
  /** Where uia-message reads the same bytes otherwise, as it does a year of two digits: whether to give its result. */
  javaResults?: boolean;
}

/** The bindings, less any mistake in them, which is warned of. */
export function checkedBindings(bindings: XmlBindings): XmlBindings {
  unknownOptions('loadXml()', bindings, ['classes', 'codecs', 'fx', 'javaResults']).forEach(warn);
  const javaResults: unknown = bindings?.javaResults;
  if (javaResults === undefined || typeof javaResults === 'boolean') return bindings ?? {};
  warn(`javaResults must be true or false, so ${show(javaResults)} is ignored`);
  return { ...bindings, javaResults: undefined };
}

/** The second form lets a function declare the values that it uses. */
type SizeFunction = ((values: LooseRecord) => number | bigint) | CallableFunction;

export function boundType(planner: Planner, binding: unknown, properties: ReadonlyMap<string, string>): DataType {
  let type = binding;
  if (isThunk(binding)) type = (binding as (properties: object) => unknown)(Object.fromEntries(properties));
  else if (typeof binding === 'object' && !isCodec(binding)) type = custom(binding as CustomCodec<unknown>);
  const content = planner.node(type);
  return {
    typeScript: 'unknown',
    zero: () => undefined,
    node: (spec) => new SizedNode(new FixedSize(wholeBytes(spec), 'byte'), content),
    varying: (size) => new SizedNode(size, content),
  };
}
