import { isBytes } from '../buffer/binary.js';
import { entriesToMap } from '../codecs/collections/map.js';
import { oneOfThese } from '../codecs/numbers/enumeration.js';
import { planOf } from '../engine/plan-cache.js';
import { Fault, locate, toFault, unexpected } from '../errors/fault.js';
import { known, say, shown } from '../errors/redaction.js';
import { decodeError } from '../errors/report.js';
import { show } from '../errors/show.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import { type Bag, type Creation, getOwn, isRecord } from '../plan/property.js';
import type { Generic, Infer, Type } from '../plan/types.js';
import { sameValue } from '../plan/values/same-value.js';
import type { Shape } from '../plan/values/value-shape.js';
import { Conversion } from './conversion.js';
import { type Description, type ShapeOf, describe } from './description.js';
import { readIso } from './iso-date.js';
import { SCALARS, isTagged, present } from './json-value.js';
import { derivedFrom } from './names.js';
import { sameKind } from './own/kinds.js';
import { attempt, fromOwnJson } from './own/opaque.js';
import { ownTypeOf } from './own/own-type.js';
import { caseOfPlain, namesItsCase } from './plain-case.js';
import { type JsonMember, type RecordForm, formOf } from './record-form.js';

const noCaseHas = (plain: unknown): Fault => new Fault('no-case', say`no case has the value ${shown(plain)}`);

export class FromPlain extends Conversion {
  /** By choice and by JSON: the value, in a list that is empty if there is none. It lasts while the outermost such choice is tried. */
  private tried: Map<object, Map<unknown, unknown[]>> | undefined = undefined;

  protected convertNothing(
    { allowsNull, allowsUndefined, nullIsFree }: Description,
    plain: unknown,
  ): [unknown] | undefined {
    if (plain === null && allowsNull) return [null];
    const absent = plain === undefined || (plain === null ? nullIsFree : isTagged(plain, '$undefined'));
    return absent && allowsUndefined ? [undefined] : undefined;
  }

  protected convertCore(node: Node, shape: Shape, plain: unknown): unknown {
    const scalar = SCALARS[node.facts.valueType];
    if (scalar) return present(scalar.fromJson(plain, node.facts.timeZone), scalar.form, plain);
    switch (shape.is) {
      case 'record':
        return this.record(node, shape, plain);
      case 'map':
        return this.map(shape, plain);
      case 'oneOf':
        return this.union(shape, plain);
      case 'entity':
        return this.entity(shape, plain);
      case 'unit':
        return shape.make();
      case 'derived':
        return derivedFrom(plain, shape, this.records, this.beyond());
      case 'json':
        return shape.fromJson(plain);
      default:
        return this.opaque(node, shape, plain);
    }
  }

  protected override array({ pack }: ShapeOf<'array'>, items: unknown[]): unknown {
    return pack ? pack(items) : items;
  }

  /** For a subclass that wants to see each record's JSON. */
  protected lookAt?(form: RecordForm, plain: object): void;

  /** The JSON from which class-transformer fills what is not the plan's to fill. */
  protected forTransformer(_form: RecordForm, plain: Bag): Bag {
    return plain;
  }

  private map(shape: ShapeOf<'map'>, plain: unknown): Map<unknown, unknown> {
    if (!Array.isArray(plain)) throw unexpected('an array of [key, value] pairs', plain);
    return entriesToMap(
      Array.from(plain, (pair: unknown, i) => {
        if (!Array.isArray(pair) || pair.length !== 2) throw locate(unexpected('a [key, value] pair', pair), i, 0);
        return { key: this.child(i, shape.key, pair[0]), value: this.child(i, shape.value, pair[1]) };
      }),
    );
  }

  private union(shape: ShapeOf<'oneOf'>, plain: unknown): unknown {
    const { cases } = shape;
    if (!namesItsCase(plain)) {
      const option = caseOfPlain(cases, plain);
      return option ? this.convert(option.node, plain) : this.anyCaseOnce(shape, plain);
    }
    const option = cases.find(({ index }) => index === plain.$case);
    if (option === undefined)
      throw new Fault('no-case', say`$case must be from 0 to ${known(cases.length - 1)}, not ${show(plain.$case)}`);
    return this.convert(option.node, plain.value);
  }

  /** Each case converts all that is inside it, so a type inside itself would otherwise take exponential time. */
  private anyCaseOnce(shape: ShapeOf<'oneOf'>, plain: unknown): unknown {
    const outer = this.tried;
    const isObject = typeof plain === 'object';
    const tried = (this.tried ??= new Map());
    const known = tried.get(shape.cases) ?? tried.set(shape.cases, new Map()).get(shape.cases)!;
    try {
      if (known.get(plain)?.length === 0) throw noCaseHas(plain);
      if (known.has(plain)) return known.get(plain)![0];
      if (isObject) known.set(plain, []);
      const value = this.anyCase(shape, plain);
      if (isObject) known.set(plain, [value]);
      return value;
    } finally {
      this.tried = outer;
    }
  }

  /** Where the JSON does not show its case: the JSON itself if some case has such values, or else the first value that it stands for. */
  protected anyCase({ cases, candidates }: ShapeOf<'oneOf'>, plain: unknown): unknown {
    const values = cases.flatMap(({ node, index }) =>
      attempt(() => this.convert(node, plain)).filter(
        (value) => attempt(() => candidates(value).some((option) => option.index === index))[0],
      ),
    );
    if (values.length === 0) throw noCaseHas(plain);
    return values.some((value) => sameKind(plain, value) && sameValue(plain, value)) ? plain : values[0];
  }

  private entity({ variants, declared }: ShapeOf<'entity'>, plain: unknown): unknown {
    if (!isRecord(plain)) throw unexpected('an object', plain);
    const { $entity } = plain;
    const variant = variants.find(({ id, type }) => ($entity === undefined ? type === declared : id === $entity));
    if (variant !== undefined) return this.convert(variant.body, plain);
    throw new Fault(
      'no-case',
      say`$entity must be ${known(oneOfThese(variants.map(({ id }) => id)))}, not ${show($entity)}`,
    );
  }

  private opaque(node: Node, shape: Shape, plain: unknown): unknown {
    if (shape.is === 'converted' && shape.iso) {
      if (typeof plain !== 'string') throw unexpected('an ISO 8601 string', plain);
      const { fromReading, fromIso } = shape.iso;
      const reading = fromReading && readIso(plain);
      return reading ? fromReading(reading) : fromIso(plain);
    }
    const type = ownTypeOf(node, shape);
    const { json } = node.facts.holds ?? {};
    if (!isTagged(plain, '$raw')) return json?.from ? fromOwnJson(json, plain) : type.fromJson(plain);
    const { opaque } = type;
    if (typeof opaque.raw !== 'string') return opaque.toValue(this.convert(opaque.raw, plain.$raw));
    const scalar = SCALARS[opaque.raw]!;
    return opaque.toValue(present(scalar.fromJson(plain.$raw), scalar.form, plain.$raw));
  }

  private record(node: Node, shape: ShapeOf<'record'>, plain: unknown): object {
    if (!isRecord(plain)) throw unexpected('an object', plain);
    const form = formOf(node, shape, 'fromPlain');
    this.lookAt?.(form, plain);
    const record = form.transformer?.createFrom(this.forTransformer(form, plain)) ?? {};
    shape.fillDefaults?.(record);
    const filled = this.codeOf(node, form)?.(this, plain, record) ?? this.members(form, plain, record);
    return form.creation ? this.create(form.creation, shape, filled) : filled;
  }

  /** The JSON may leave a getter out, if the instance works it out. */
  protected create(creation: Creation, { fields }: ShapeOf<'record'>, draft: object): object {
    const instance = creation.finish(draft);
    for (const { property, required } of creation.getters.size > 0 ? fields : [])
      if (required && creation.getters.has(property.name) && property.get(instance) === undefined)
        throw locate(unexpected('a value', undefined), property.name, 0);
    return instance;
  }

  private members({ members, transformer, keepsNull }: RecordForm, plain: object, record: object): object {
    const rules = transformer?.rules;
    const sources = rules?.picksKeys ? rules.sourcesIn(plain) : undefined;
    this.inRecord((seen) => {
      for (const member of members) {
        const { property } = member;
        const key = sources?.get(property.name);
        if (transformer?.converts(property.name) !== false && (key !== undefined || !rules?.hides(property.name))) {
          const json = sources && key === undefined ? undefined : getOwn(plain, key ?? property.name);
          this.assign(member, record, json, keepsNull);
        }
        // A getter may not work before the record is whole, but a choice may go by it.
        const given = property.isGetter ? getOwn(plain, key ?? property.name) : undefined;
        if (given !== undefined) seen[property.name] = this.child(property.name, member.node, given);
        else if (!property.isGetter) seen[property.name] = property.get(record);
      }
    });
    return record;
  }

  private refusesNull(node: Node): boolean {
    return describe(node).nullIsFree || attempt(() => this.convert(node, null)).length === 0;
  }

  /** An entity's property may be `null`, as in Java. Elsewhere, `null` is how other programs leave a field out. */
  assign(
    { property, node, required, absenceCounts, constant }: JsonMember,
    record: object,
    json: unknown,
    keepsNull: boolean,
  ): void {
    const absent = json === undefined || (json === null && !required && this.refusesNull(node));
    if (!absent) property.set(record, this.child(property.name, node, json));
    else if (json === null && keepsNull && !node.facts.omittable) property.set(record, null);
    else if (constant !== undefined) property.set(record, isBytes(constant) ? constant.slice() : constant);
    else if (absenceCounts) property.clear(record);
    else if (required && property.get(record) === undefined)
      throw locate(unexpected('a value', json), property.name, 0);
  }
}

/** For a struct that a generic function has made. */
export function fromPlain<C extends Generic.Struct<unknown>>(
  type: C,
  plain: unknown,
  options?: CallOptions,
): Infer<C> & Generic.Value<C>;
/** The value that `toPlain` made this JSON from, with real instances. JSON of the wrong shape is a `DecodeError`. */
export function fromPlain<C extends Type>(type: C, plain: unknown, options?: CallOptions): Infer<C>;
export function fromPlain<C extends Type>(type: C, plain: unknown, options?: CallOptions): Infer<C> {
  const plan = planOf(type, options);
  try {
    return new FromPlain(options).convert(plan.node, plain) as Infer<C>;
  } catch (thrown) {
    throw decodeError(toFault(thrown), plan, new Uint8Array(0), { offsetless: true, options });
  }
}
