import { classToPlain, plainToClass } from 'class-transformer';
import { isBytes } from '../buffer/binary.js';
import { type Codec, define } from '../codecs/codec.js';
import { MappedNode } from '../codecs/mapped.js';
import { planText } from '../codecs/strings/text/text.js';
import { Fault, invalid, locate, unexpected, withoutOffset } from '../errors/fault.js';
import { isPlainObject } from '../errors/realms.js';
import { say } from '../errors/redaction.js';
import { callThunk, isCodec, isDecorated, isThunk } from '../plan/declaration.js';
import type { Details, Node } from '../plan/node.js';
import { checkFunction } from '../plan/options.js';
import type { Planner } from '../plan/planner.js';
import { type Bag, type Class, isRecord } from '../plan/property.js';
import type { PlainSize, SizeSpec } from '../plan/sizes/plan-size.js';
import type { Infer, InferInput, LooseRecord, SizeTie, Traits, Type, Typed } from '../plan/types.js';
import type { Shape } from '../plan/values/value-shape.js';
import type { Conversion } from './conversion.js';
import type { ShapeOf } from './description.js';
import { FromPlain } from './from-plain.js';
import { isJson, parseJson, present } from './json-value.js';
import { ToPlain } from './to-plain.js';
import { asInstance, rulesOf } from './transformer.js';

/**
 * Refuses what `JSON.stringify` would drop or change without a word: NaN, a `Map`, bytes, a function. In a value that
 * has yet to go through class-transformer (`byRules`), it passes over what that will hide or transform.
 */
function checkStringifies(value: unknown, byRules: boolean, ancestors: unknown[] = []): unknown {
  if (typeof value !== 'object' || value === null) {
    if (isJson(value) || value === 0) return value;
    throw unexpected('a JSON value', value);
  }
  if (ancestors.includes(value)) throw new Fault('limit', say`the value is cyclic`);
  if (typeof (value as Bag).toJSON === 'function' && !isBytes(value)) return value;
  const isArray = Array.isArray(value);
  if (!isArray && Symbol.iterator in value) throw invalid(say`JSON has no form for a Map, a Set or bytes`);
  const lineage = [...ancestors, value];
  const rules = byRules && !isArray && !isPlainObject(value) ? rulesOf(value.constructor as Class) : undefined;
  for (const [key, item] of isArray ? value.entries() : Object.entries(value)) {
    if (rules?.hides(key as string) || rules?.transformed.has(key as string)) continue;
    try {
      if (isArray || item !== undefined) checkStringifies(item, byRules, lineage);
    } catch (thrown) {
      const fault = locate(thrown, key, -1);
      throw Object.assign(fault, { valueKeys: fault.keys.length });
    }
  }
  return value;
}

/** How the value of a JSON payload becomes JSON, and back. */
type PayloadForm = Omit<ShapeOf<'json'>, 'is'>;

/** Text that holds JSON. */
class PayloadNode extends MappedNode {
  constructor(
    text: Node,
    private readonly form: PayloadForm,
  ) {
    super(
      text,
      (source: string) => form.fromJson(parseJson(source)),
      (value) => JSON.stringify(form.toJson(value)),
      'json',
    );
  }

  override details(): Details {
    return { type: 'json' };
  }

  override shape(): Shape {
    return { is: 'json', ...this.form };
  }
}

function formOf(planner: Planner, type: unknown): PayloadForm {
  if (type === undefined) return { toJson: (value) => checkStringifies(value, false), fromJson: (plain) => plain };
  const target = isThunk(type) ? callThunk(type) : type;
  if (isCodec(target) || isDecorated(target)) {
    const node = planner.branch(() => planner.node(target));
    const run = (conversion: Conversion, value: unknown): unknown => {
      try {
        return conversion.convert(node, value);
      } catch (thrown) {
        throw withoutOffset(thrown);
      }
    };
    return {
      content: node,
      toJson: (value) => run(new ToPlain(), value),
      fromJson: (plain) => run(new FromPlain(), plain),
    };
  }
  checkFunction('the class of json()', target);
  const asRecord = (value: unknown): Bag => present(isRecord(value) ? value : undefined, 'an object', value);
  return {
    toJson(value) {
      const record = asRecord(value);
      const instance = isPlainObject(record) ? asInstance(target as Class, record) : record;
      return checkStringifies(classToPlain(checkStringifies(instance, true)), false);
    },
    fromJson: (plain) => plainToClass(target as new () => object, asRecord(plain)),
  };
}

/** JSON text in `size` bytes; a fixed size is filled with spaces. With a class, the value is an instance of it. */
export function json<C extends Type = Typed, const S extends PlainSize = PlainSize, R = LooseRecord>(
  size: SizeSpec<S, R>,
  type?: C,
): Codec<Infer<C>> & Traits<InferInput<C>, SizeTie<S>> {
  return define((planner) => {
    const text = planner.with({ widthUnit: 'bytes' }, () => planText(planner, { value: size as number }, String));
    return new PayloadNode(text, formOf(planner, type));
  });
}
