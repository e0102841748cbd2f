import type { Case } from '../codecs/choices/one-of/cases.js';
import { writeAsFirstFitting } from '../codecs/choices/one-of/mapped-cases.js';
import { OneOfNode } from '../codecs/choices/one-of/one-of.js';
import { MapNode, mapToEntries } from '../codecs/collections/map.js';
import { UnitNode } from '../codecs/struct/unit.js';
import { EntityNode } from '../codecs/tagged/entity.js';
import { planOf } from '../engine/plan-cache.js';
import { toFault, unexpected } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import { type Bag, isRecord, setOwn } from '../plan/property.js';
import { sameValue } from '../plan/same-value.js';
import type { InferInput, Type } from '../plan/types.js';
import { Writer } from '../runtime/writer.js';
import { allowsNull, allowsUndefined, nullIsFree } from './absence.js';
import { Conversion } from './conversion.js';
import { type Json, SCALARS, isJson, present } from './json-value.js';
import { opaqueOf, opaqueToJson, temporalFormatOf } from './opaque.js';
import { PayloadNode } from './payload-node.js';
import { caseOfPlain, namesItsCase } from './plain-case.js';
import { type RecordShape, shapeOf } from './record-shape.js';

export class ToPlain extends Conversion {
  protected convertNothing(node: Node, value: unknown): [unknown] | undefined {
    if (value === null) return allowsNull(node) ? [null] : undefined;
    if (value !== undefined || !allowsUndefined(node)) return undefined;
    return [nullIsFree(node) ? null : { $undefined: true }];
  }

  protected convertCore(node: Node, value: unknown): unknown {
    const scalar = SCALARS[node.valueType];
    if (scalar) return present(scalar.toJson(value), scalar.name, value);
    const shape = shapeOf(node, 'toPlain');
    if (shape) return this.record(shape, value);
    if (node instanceof MapNode) {
      return mapToEntries(value).map((entry, i) => [
        this.child(i, node.key, entry.key),
        this.child(i, node.value, entry.value),
      ]);
    }
    if (node instanceof OneOfNode) return this.union(node, value);
    if (node instanceof EntityNode) {
      const { id, type, body } = node.variants[node.indexFor(value)];
      return { ...(type !== node.declared && { $entity: id }), ...(this.convert(body, value) as Bag) };
    }
    if (node instanceof UnitNode) return isJson(value) ? value : null;
    if (node instanceof PayloadNode) return node.form.toJson(value);
    return this.opaque(node, value);
  }

  /** Where the JSON would not show which case it is, `$case` says so. */
  private union(node: OneOfNode, value: unknown): unknown {
    const option = this.caseOfValue(node, value);
    const plain = this.convert(option.node, value);
    try {
      const shown = caseOfPlain(node, plain);
      if (!namesItsCase(plain) && (shown ? shown.index === option.index : sameValue(value, plain))) return plain;
    } catch {
      // It shows no case at all.
    }
    return { $case: option.index, value: plain };
  }

  private caseOfValue(node: OneOfNode, value: unknown): Case {
    const candidates = node.byValue.candidates(value);
    if (candidates.length === 1) return candidates[0];
    try {
      return writeAsFirstFitting(Object.assign(new Writer(), { options: this.options }), candidates, value);
    } catch {
      // Converting it says what is wrong, if anything is: a size may name a field outside the case.
      return candidates.at(-1)!;
    }
  }

  private opaque(node: Node, value: unknown): unknown {
    const opaque = opaqueOf(node);
    if (temporalFormatOf(node)) {
      opaque.lower(value);
      return String(value);
    }
    const natural = opaqueToJson(opaque, value);
    if (natural !== undefined) return natural;
    const raw = opaque.lower(value);
    return {
      $raw: typeof opaque.raw === 'string' ? SCALARS[opaque.raw]!.toJson(raw) : this.convert(opaque.raw, raw),
    };
  }

  private record({ members, transformer: declared }: RecordShape, record: unknown): Bag {
    if (!isRecord(record)) throw unexpected('an object', record);
    const plain: Bag = {};
    const transformer = declared?.for(record);
    const rules = transformer?.rules;
    this.inRecord((seen) => {
      for (const { property, node, required, constant } of members) {
        const { name } = property;
        const given = property.get(record);
        // A constant that was left out still tells `fromPlain` which case of a union this is.
        const value = (seen[name] = given === undefined ? constant : given);
        if (transformer?.converts(name) === false || rules?.hides(name) || (value === undefined && !required))
          continue;
        const json = value === null && !required && nullIsFree(node) ? null : this.child(name, node, value);
        setOwn(plain, rules?.keyOf(name) ?? name, json);
      }
    });
    transformer?.addPlain(plain, record);
    return plain;
  }
}

/** A value as JSON that loses nothing: bigints as decimal strings, bytes as hex, dates as ISO, maps as pairs. */
export function toPlain<C extends Type>(type: C, value: InferInput<C>, options?: CallOptions): Json {
  const plan = planOf(type, options);
  try {
    return new ToPlain(options).convert(plan.node, value) as Json;
  } catch (thrown) {
    throw encodeError(toFault(thrown), plan.title, { offsetless: true });
  }
}
