import { isBytes } from '../buffer/binary.js';
import { OneOfNode } from '../codecs/choices/one-of/one-of.js';
import { MapNode, entriesToMap } from '../codecs/collections/map.js';
import { oneOfThese } from '../codecs/numbers/enumeration.js';
import { UnitNode } from '../codecs/struct/unit.js';
import { EntityBodyNode } from '../codecs/tagged/entity-body.js';
import { EntityNode } from '../codecs/tagged/entity.js';
import { planOf } from '../engine/plan-cache.js';
import { Fault, locate, toFault, unexpected } from '../errors/fault.js';
import { decodeError } from '../errors/report.js';
import { show } from '../errors/show.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import { getOwn, isRecord } from '../plan/property.js';
import type { Infer, Type } from '../plan/types.js';
import { allowsNull, allowsUndefined, nullIsFree } from './absence.js';
import { Conversion } from './conversion.js';
import { readIso } from './iso-date.js';
import { SCALARS, isTagged, present } from './json-value.js';
import { opaqueFromJson, opaqueOf, temporalFormatOf } from './opaque.js';
import { PayloadNode } from './payload-node.js';
import { caseOfPlain, namesItsCase } from './plain-case.js';
import { type JsonMember, type RecordShape, shapeOf } from './record-shape.js';

export class FromPlain extends Conversion {
  protected convertNothing(node: Node, plain: unknown): [unknown] | undefined {
    if (plain === null && allowsNull(node)) return [null];
    const absent = plain === undefined || (plain === null ? nullIsFree(node) : isTagged(plain, '$undefined'));
    return absent && allowsUndefined(node) ? [undefined] : undefined;
  }

  protected convertCore(node: Node, plain: unknown): unknown {
    const scalar = SCALARS[node.valueType];
    if (scalar) return present(scalar.fromJson(plain, node.timeZone), scalar.form, plain);
    const shape = shapeOf(node, 'fromPlain');
    if (shape) return this.record(node, shape, plain);
    if (node instanceof MapNode) return this.map(node, plain);
    if (node instanceof OneOfNode) return this.union(node, plain);
    if (node instanceof EntityNode) return this.entity(node, plain);
    if (node instanceof UnitNode) return node.make();
    if (node instanceof PayloadNode) return node.form.fromJson(plain);
    return this.opaque(node, plain);
  }

  private map(node: MapNode, plain: unknown): Map<unknown, unknown> {
    if (!Array.isArray(plain)) throw unexpected('an array of [key, value] pairs', plain);
    return entriesToMap(
      Array.from(plain, (pair: unknown, i) => {
        if (!Array.isArray(pair) || pair.length !== 2) throw locate(unexpected('a [key, value] pair', pair), i, 0);
        return { key: this.child(i, node.key, pair[0]), value: this.child(i, node.value, pair[1]) };
      }),
    );
  }

  private union(node: OneOfNode, plain: unknown): unknown {
    if (!namesItsCase(plain)) {
      const option = caseOfPlain(node, plain);
      return option ? this.convert(option.node, plain) : plain;
    }
    const option = node.options.find(({ index }) => index === plain.$case);
    if (option === undefined)
      throw new Fault('no-case', `$case must be from 0 to ${node.options.length - 1}, not ${show(plain.$case)}`);
    return this.convert(option.node, plain.value);
  }

  private entity(node: EntityNode, plain: unknown): unknown {
    if (!isRecord(plain)) throw unexpected('an object', plain);
    const { $entity } = plain;
    const variant = node.variants.find(({ id, type }) =>
      $entity === undefined ? type === node.declared : id === $entity,
    );
    if (variant !== undefined) return this.convert(variant.body, plain);
    throw new Fault(
      'no-case',
      `$entity must be ${oneOfThese(node.variants.map(({ id }) => id))}, not ${show($entity)}`,
    );
  }

  private opaque(node: Node, plain: unknown): unknown {
    const temporal = temporalFormatOf(node);
    if (temporal) {
      if (typeof plain !== 'string') throw unexpected('an ISO 8601 string', plain);
      const reading = temporal.fromReading && readIso(plain);
      return reading ? temporal.fromReading!(reading) : temporal.fromIso(plain);
    }
    const opaque = opaqueOf(node);
    if (!isTagged(plain, '$raw')) return opaqueFromJson(opaque, plain);
    if (typeof opaque.raw !== 'string') return opaque.raise(this.convert(opaque.raw, plain.$raw));
    const scalar = SCALARS[opaque.raw]!;
    return opaque.raise(present(scalar.fromJson(plain.$raw), scalar.form, plain.$raw));
  }

  private record(node: Node, { members, transformer }: RecordShape, plain: unknown): object {
    if (!isRecord(plain)) throw unexpected('an object', plain);
    const record = transformer?.createFrom(plain) ?? {};
    const rules = transformer?.rules;
    const sources = rules?.picksKeys ? rules.sourcesIn(plain) : undefined;
    if (node instanceof EntityBodyNode) node.fillZeros(record);
    this.inRecord((seen) => {
      for (const member of members) {
        const { property } = member;
        const key = sources?.get(property.name);
        if (transformer?.converts(property.name) !== false && (key !== undefined || !rules?.hides(property.name))) {
          const json = sources && key === undefined ? undefined : getOwn(plain, key ?? property.name);
          this.assign(member, record, json, node instanceof EntityBodyNode);
        }
        seen[property.name] = property.get(record);
      }
    });
    return record;
  }

  /** An entity's property may be `null`, as in Java. Elsewhere, `null` is how other programs leave a field out. */
  private assign(
    { property, node, required, absenceCounts, constant }: JsonMember,
    record: object,
    json: unknown,
    keepsNull: boolean,
  ): void {
    const absent = json === undefined || (json === null && !required && nullIsFree(node));
    if (!absent) property.set(record, this.child(property.name, node, json));
    else if (json === null && keepsNull && !node.omittable) property.set(record, null);
    else if (constant !== undefined) property.set(record, isBytes(constant) ? constant.slice() : constant);
    else if (absenceCounts) property.clear(record);
    else if (required && property.get(record) === undefined)
      throw locate(unexpected('a value', json), property.name, 0);
  }
}

/** The value that `toPlain` made this JSON from, with real instances. JSON of the wrong shape is a `DecodeError`. */
export function fromPlain<C extends Type>(type: C, plain: unknown, options?: CallOptions): Infer<C> {
  const plan = planOf(type, options);
  try {
    return new FromPlain(options).convert(plan.node, plain) as Infer<C>;
  } catch (thrown) {
    throw decodeError(toFault(thrown), plan, new Uint8Array(0), { offsetless: true });
  }
}
