import type { ValueCase } from '../codecs/choices/one-of/cases.js';
import { writeAsFirstFitting } from '../codecs/choices/one-of/mapped-cases.js';
import { mapToEntries } from '../codecs/collections/map.js';
import { planOf } from '../engine/plan-cache.js';
import { LayoutError } from '../errors/errors.js';
import { toFault, unexpected } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import { type Bag, getPath, isRecord, setOwn } from '../plan/property.js';
import type { Encodable, Type } from '../plan/types.js';
import { overlay } from '../plan/values/record-view.js';
import { sameValue } from '../plan/values/same-value.js';
import type { Shape } from '../plan/values/value-shape.js';
import { Writer } from '../runtime/writer.js';
import { Conversion } from './conversion.js';
import { type Description, type ShapeOf, describe } from './description.js';
import { isoOf } from './iso-date.js';
import { type Json, SCALARS, isJson, present } from './json-value.js';
import { opaqueToJson, ownJson, usualJson } from './own/opaque.js';
import { ownTypeOf } from './own/own-type.js';
import { caseOfPlain, namesItsCase } from './plain-case.js';
import { type JsonMember, type RecordForm, formOf } from './record-form.js';

/** JSON has no classes, so it needs the tags that encoding would work out from those. */
function withTags({ members }: RecordForm, record: object): object {
  let tagged = record;
  for (const { property, node } of members) {
    const { shape } = describe(node);
    if (shape.is !== 'switch' || !members.some((other) => other.property === shape.reference?.root?.property))
      continue;
    const { name, root } = shape.reference!;
    const path = name === root!.name ? [name] : name.split('.');
    const tag =
      (getPath(tagged, path) ?? undefined) === undefined ? shape.tagOfClass(property.get(record)) : undefined;
    if (tag !== undefined && isRecord(getPath(tagged, path.slice(0, -1))))
      tagged = overlay(tagged, path, tag) as object;
  }
  return tagged;
}

export class ToPlain extends Conversion {
  /** Inside a value that was salvaged. What it lacks has no key, and is `null` in an array. */
  private isPartial = false;

  override convert(node: Node, value: unknown): unknown {
    return describe(node).partial ? this.convertPartial(node, value) : super.convert(node, value);
  }

  convertPartial(node: Node, value: unknown): unknown {
    const { isPartial } = this;
    this.isPartial = true;
    try {
      return super.convert(node, value);
    } finally {
      this.isPartial = isPartial;
    }
  }

  protected convertNothing(
    { allowsNull, allowsUndefined, nullIsFree }: Description,
    value: unknown,
  ): [unknown] | undefined {
    if (value === null) return allowsNull ? [null] : undefined;
    if (value === undefined && this.isPartial) return [null];
    if (value !== undefined || !allowsUndefined) return undefined;
    return [nullIsFree ? null : { $undefined: true }];
  }

  protected convertCore(node: Node, shape: Shape, value: unknown): unknown {
    const scalar = SCALARS[node.facts.valueType];
    if (scalar) return present(scalar.toJson(value), scalar.name, value);
    switch (shape.is) {
      case 'record':
        return this.record(node, shape, value);
      case 'map':
        return mapToEntries(value).map((entry, i) => [
          this.child(i, shape.key, entry.key),
          this.child(i, shape.value, entry.value),
        ]);
      case 'oneOf':
        return this.union(shape, value);
      case 'entity': {
        const { id, type, body } = shape.variants[shape.indexFor(value)];
        return { ...(type !== shape.declared && { $entity: id }), ...(this.convert(body, value) as Bag) };
      }
      case 'unit':
        return isJson(value) ? value : null;
      case 'derived':
        return usualJson(value);
      case 'json':
        return shape.toJson(value);
      default:
        return this.opaque(node, shape, value);
    }
  }

  /** Where the JSON would not show which case it is, `$case` says so. */
  private union(shape: ShapeOf<'oneOf'>, value: unknown): unknown {
    const option = this.caseOfValue(shape, value);
    const plain = this.convert(option.node, value);
    try {
      const shown = caseOfPlain(shape.cases, plain);
      if (!namesItsCase(plain) && (shown ? shown.index === option.index : sameValue(value, plain))) return plain;
    } catch {
      // It shows no case at all.
    }
    return { $case: option.index, value: plain };
  }

  private caseOfValue(shape: ShapeOf<'oneOf'>, value: unknown): ValueCase {
    const candidates = shape.candidates(value);
    if (candidates.length === 1) return candidates[0];
    try {
      return writeAsFirstFitting(Object.assign(new Writer(), { options: this.options }), candidates, value);
    } catch {
      // Converting it says what is wrong, if anything is: a size may name a field outside the case.
      return candidates.at(-1)!;
    }
  }

  private opaque(node: Node, shape: Shape, value: unknown): unknown {
    const type = ownTypeOf(node, shape);
    const { opaque } = type;
    if (shape.is === 'converted' && shape.iso) {
      opaque.toRaw(value);
      return String(value);
    }
    const { json } = node.facts.holds ?? {};
    if (!json?.to && value instanceof Date && type.holdsDate(value)) return isoOf(value);
    const natural = json?.to ? ownJson(json, opaque, value) : opaqueToJson(opaque, value);
    if (natural !== undefined) return natural;
    let raw: unknown;
    try {
      raw = opaque.toRaw(value);
    } catch (thrown) {
      if (thrown instanceof LayoutError || type.onlyDecodes(value)) return usualJson(value);
      throw thrown;
    }
    return {
      $raw: typeof opaque.raw === 'string' ? SCALARS[opaque.raw]!.toJson(raw) : this.convert(opaque.raw, raw),
    };
  }

  private record(node: Node, shape: ShapeOf<'record'>, record: unknown): Bag {
    if (!isRecord(record)) throw unexpected('an object', record);
    const form = formOf(node, shape, 'toPlain');
    const transformer = form.transformer?.for(record);
    const code = transformer === form.transformer && !this.isPartial && this.codeOf(node, form);
    const plain = code
      ? (code(this, record) as Bag)
      : this.members({ ...form, transformer }, withTags(form, record), shape.readWith?.(record));
    transformer?.addPlain(plain, record);
    return plain;
  }

  /** `whole` is the record of which this one is a part. */
  private members({ members, transformer }: RecordForm, record: object, whole: object | undefined): Bag {
    const plain: Bag = {};
    const rules = transformer?.rules;
    this.inRecord((seen) => {
      if (whole) Object.assign(seen, whole);
      for (const member of members) {
        const { property, required, constant } = member;
        const { name } = property;
        const given = property.get(record);
        // A constant that was left out still tells `fromPlain` which case of a union this is.
        const value = given === undefined && !this.isPartial ? constant : given;
        if (!whole) seen[name] = value;
        if (
          transformer?.converts(name) === false ||
          rules?.hides(name) ||
          (value === undefined && (!required || this.isPartial))
        )
          continue;
        setOwn(plain, rules?.keyOf(name) ?? name, this.member(member, value));
      }
    });
    return plain;
  }

  member({ property, node, required }: JsonMember, value: unknown): unknown {
    return value === null && !required && describe(node).nullIsFree ? null : this.child(property.name, node, value);
  }
}

/** A value as JSON that loses nothing: bigints as decimal strings, bytes as hex, dates as ISO, maps as pairs. */
export function toPlain<C extends Type>(type: C, value: Encodable<C>, options?: CallOptions): Json {
  const plan = planOf(type, options);
  try {
    return new ToPlain(options).convert(plan.node, value) as Json;
  } catch (thrown) {
    throw encodeError(toFault(thrown), plan.title, { offsetless: true, options });
  }
}
