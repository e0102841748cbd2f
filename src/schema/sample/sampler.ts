import { isBytes } from '../../buffer/binary.js';
import { LayoutError } from '../../errors/errors.js';
import { type PathKey, joinPath, toFault, unexpected } from '../../errors/fault.js';
import { type ShapeOf, describe } from '../../json/description.js';
import { FromPlain } from '../../json/from-plain.js';
import { bindParameters, valueNamed } from '../../json/names.js';
import { attempt } from '../../json/own/opaque.js';
import { Formula } from '../../plan/expressions/formula.js';
import type { Field } from '../../plan/field.js';
import type { Reference } from '../../plan/names/reference.js';
import { type Details, type Node, contentOf } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import { type Bag, creationOf, defineOwn, finished, newInstance } from '../../plan/property.js';
import { ExpressionSize } from '../../plan/sizes/expression-size.js';
import { ComputedSize, Size } from '../../plan/sizes/size.js';
import type { UserFunction } from '../../plan/user-function.js';
import { holdingOf } from '../../plan/values/holding.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { boundsOf, countBoundsOf } from '../limits.js';
import { chainOf, conditionsOf, detailsNamed, detailsOf, isWorkedOut } from '../spec/core-details.js';
import { hintsIn, valuesThatRulesName } from './hints.js';
import { type Style, leafIn } from './leaves.js';
import { Random } from './random.js';

/** How often one part is drawn anew before that is given up. */
const MOST_TRIES = 60;
/** From this depth of a recursive type on, the least is drawn; past the second, the branch is given up. */
const [LEAN_DEPTH, MOST_DEPTH] = [2, 12];
/** A size that earlier fields give is not followed beyond this. */
const LONGEST = 4096;
const PATIENCE = 5;
const STYLES: readonly Style[] = ['usual', 'small', 'small', 'least', 'full'];

/** No value was found at a path. */
export class Stuck {
  constructor(
    readonly keys: readonly PathKey[],
    readonly reason: string,
  ) {}
}

/** The constant of the node, or of a wrapper on the way to its `core`. */
function constantIn(node: Node, core: Node): unknown {
  return node.facts.constant ?? (node === core ? undefined : constantIn(contentOf(node)!, core));
}

/** Where a value is drawn. */
interface Place {
  readonly keys: readonly PathKey[];
  readonly path: string;
  readonly random: Random;
  /** It, or something around it, has been drawn before and did not do. */
  readonly isRetry: boolean;
  /** Zeros and empty values often agree with each other where chance would not, so a part is tried so at every other go. */
  readonly isBare: boolean;
  readonly depth: number;
  /** It must not go a level deeper into a recursive type. */
  readonly isLast?: boolean;
  readonly index: number | undefined;
  /** The fields so far of the records around it, the innermost last. */
  readonly records: readonly Bag[];
}

/** Draws a value that is likely to encode. Each part has its own random choices, so that one can be drawn anew and the rest stay. */
export class Sampler {
  /** By path: how often it has been drawn anew. */
  private readonly redrawn = new Map<string, number>();
  private readonly writer = new Writer();
  private readonly hints: ReadonlyMap<RecordField, unknown[]>;

  constructor(
    private readonly root: Node,
    private readonly seed: number,
    private readonly options: CallOptions | undefined,
  ) {
    this.hints = hintsIn(root);
  }

  draw(): unknown {
    const random = new Random(0).fork(String(this.seed));
    return this.value(
      this.root,
      this.at({
        keys: [],
        path: '',
        random,
        isRetry: false,
        isBare: false,
        depth: 0,
        index: undefined,
        records: [],
      }),
    );
  }

  /** A part that has been drawn anew several times may be right, and its neighbour wrong. So the part around it is then drawn anew. */
  redraw(keys: readonly PathKey[]): void {
    const { redrawn } = this;
    const path = keys.reduce(joinPath, '');
    const times = (redrawn.get(path) ?? 0) + 1;
    for (const inner of redrawn.keys())
      if (path === '' || inner.startsWith(`${path}.`) || inner.startsWith(`${path}[`)) redrawn.delete(inner);
    redrawn.set(path, times);
    if (times > PATIENCE && keys.length > 0) this.redraw(keys.slice(0, -1));
  }

  /** Without a key, it is the same place. */
  private at(outer: Place, key?: PathKey): Place {
    const path = key === undefined ? outer.path : joinPath(outer.path, key);
    const times = this.redrawn.get(path) ?? 0;
    const keys = key === undefined ? outer.keys : [...outer.keys, key];
    const index = typeof key === 'number' ? key : outer.index;
    return {
      ...outer,
      keys,
      path,
      index,
      random: outer.random.fork(`${key} ${times}`),
      isRetry: outer.isRetry || times > 0,
      isBare: times === 0 ? outer.isBare : times % 2 === 1,
    };
  }

  private styleAt({ depth, isRetry, isBare, random }: Place): Style {
    if (isBare) return 'least';
    return depth >= LEAN_DEPTH && (!isRetry || random.chance(0.9))
      ? 'least'
      : isRetry
        ? random.pick(STYLES)
        : 'usual';
  }

  /** Whether something that may be absent is drawn. */
  private isWanted(place: Place): boolean {
    return this.styleAt(place) !== 'least' && (!place.isRetry || place.random.chance(0.6));
  }

  /** The first value that `make` gives and that `fits`. A context may be needed to judge it, so failing that, the first at all. */
  private retrying(
    place: Place,
    make: (place: Place) => unknown,
    fits: (value: unknown) => boolean = () => true,
  ): unknown {
    const made: unknown[] = [];
    let reason = '';
    for (let i = 0; i < MOST_TRIES; i++) {
      try {
        const value = make(
          i === 0 ? place : { ...place, random: place.random.fork(`try ${i}`), isRetry: true, isBare: false },
        );
        if (fits(value)) return value;
        made.push(value);
      } catch (thrown) {
        if (thrown instanceof Stuck) throw thrown;
        reason = thrown instanceof LayoutError ? thrown.message : toFault(thrown).text;
      }
    }
    if (made.length === 0) throw new Stuck(place.keys, reason);
    return made[0];
  }

  private writes(node: Node, value: unknown): boolean {
    const { writer } = this;
    writer.forget();
    writer.options = this.options;
    writer.beginPass();
    return attempt(() => node.write(writer, value)).length > 0;
  }

  /** What an expression or a user's function makes of the fields so far. Nothing, if that cannot be told. */
  private outcomeOf(rule: unknown, { records, index }: Place): unknown[] {
    const valueOf = (reference: Reference): unknown =>
      valueNamed(reference, records, { context: this.options?.context, index });
    if (rule instanceof Formula) return attempt(() => rule.valueFrom(valueOf));
    return typeof rule === 'function' ? attempt(() => rule(records.at(-1) ?? {})) : [];
  }

  /** What a size comes to, if earlier fields settle it. */
  private settled(size: unknown, place: Place): number | undefined {
    if (!(size instanceof Size) || size.inner)
      return size instanceof Size ? this.settled(size.inner, place) : undefined;
    const rule =
      size instanceof ExpressionSize ? size.formula : size instanceof ComputedSize ? size.declared : undefined;
    const count = Math.trunc(Number(this.outcomeOf(rule, place)[0]));
    const [min, max] = boundsOf(size);
    return count >= min && count <= Math.min(max, LONGEST) && (!place.isRetry || place.random.chance(0.9))
      ? count
      : undefined;
  }

  private value(node: Node, outer: Place): unknown {
    const { core, shape, recursive, parameters } = describe(node);
    const beyond = { context: this.options?.context, index: outer.index };
    const records = parameters.reduce((all, own) => [...all, bindParameters(own, all, beyond)], outer.records);
    const place = { ...outer, records, depth: outer.depth + Number(recursive) };
    if (place.depth > MOST_DEPTH || (recursive && place.isLast)) throw new Stuck(place.keys, 'the type never ends');
    const constant = constantIn(node, core);
    if (constant !== undefined) return constant;
    const wanted = valuesThatRulesName(node).filter((value) => this.writes(core, value));
    if (wanted.length > 0 && place.isRetry && place.random.chance(0.5) && shape.is !== 'derived')
      return place.random.pick(wanted);
    switch (shape.is) {
      case 'derived':
        return this.outcomeOf(shape.rule, place)[0];
      case 'record':
        return this.ending(place, recursive, (own) =>
          shape.type ? this.retrying(own, (again) => this.record(shape, again)) : this.record(shape, own),
        );
      case 'array':
        return this.items(node, shape.element, place);
      case 'map': {
        const entry = (at: Place): [unknown, unknown] => [
          this.value(shape.key, this.at(at, 'key')),
          this.value(shape.value, this.at(at, 'value')),
        ];
        return new Map(Array.from({ length: this.countOf(node, place) }, (_, i) => entry(this.at(place, i))));
      }
      case 'optional':
        if (!this.isWanted(place)) return shape.absent;
        return node.facts.holds ? this.leaf(node, place) : this.value(shape.present, place);
      case 'either': {
        const side = place.random.pick(['left', 'right'] as const);
        return { [side]: this.value(shape[side], this.at(place, side)) };
      }
      case 'switch': {
        const [chosen] = this.outcomeOf(shape.tag, place).flatMap((tag) => attempt(() => shape.caseFor(tag)));
        return this.value(chosen ?? place.random.pick(shape.cases).node, place);
      }
      case 'oneOf':
        return this.value(place.random.pick(shape.cases).node, place);
      case 'entity':
        return this.value(place.random.pick(shape.variants).body, place);
      case 'unit':
        return shape.make();
      case 'json':
        return shape.content
          ? this.value(shape.content, place)
          : this.retrying(place, ({ random, isRetry }) => shape.fromJson(isRetry ? random.pick([{}, 0]) : {}));
      default:
        return core.facts.valueType === 'none' ? undefined : this.leaf(node, place);
    }
  }

  /** Deep in a recursive type, a level that has no further one is sought first. The least value of a flag may well ask for more. */
  private ending(place: Place, isRecursive: boolean, make: (place: Place) => unknown): unknown {
    for (let i = 0; isRecursive && place.depth >= LEAN_DEPTH && i < 2 * PATIENCE; i++) {
      try {
        return make({
          ...place,
          isLast: true,
          ...(i > 0 && { random: place.random.fork(`end ${i}`), isRetry: true, isBare: false, depth: 1 }),
        });
      } catch (thrown) {
        if (!(thrown instanceof Stuck)) throw thrown;
      }
    }
    return make(place);
  }

  private leaf(node: Node, place: Place): unknown {
    const layers = chainOf(node);
    const shape = layers.map((layer) => layer.shape()).find(({ is }) => is !== 'same' && is !== 'optional');
    const holding = holdingOf(node);
    const { examples } = Object(holding?.json?.schema) as { examples?: unknown };
    const { length, charset, packed } = detailsOf(node).findLast((details) => details.length) ?? ({} as Details);
    const make = (again: Place): unknown => {
      if (Array.isArray(examples) && examples.length > 0 && again.random.chance(again.isRetry ? 0.5 : 1))
        return new FromPlain(this.options).convert(node, again.random.pick(examples));
      const isMapped = shape?.is === 'converted' && shape.raw !== 'string' && !holding?.members;
      if (
        isMapped &&
        (holding?.is === 'own' ||
          holding?.is === 'text' ||
          !node.facts.holds ||
          (holding?.is === 'decimal' && again.random.chance(0.5)))
      )
        return shape.toValue(this.value(shape.raw as Node, again));
      const size = this.settled(length, again);
      const perUnit =
        (length as Size | undefined)?.unit !== 'byte'
          ? 1
          : packed
            ? 2
            : 1 / ((charset as Charset | undefined)?.unit ?? 1);
      const drawn = leafIn(node, again.random, this.styleAt(again), size && Math.floor(size * perUnit));
      const { keep, mark } = detailsNamed(node, 'terminated') as { keep?: true; mark?: Uint8Array };
      if (keep && typeof drawn === 'string') return drawn + (charset as Charset).decode(mark!, 0, mark!.length);
      return keep && isBytes(drawn) ? Uint8Array.of(...drawn, ...mark!) : drawn;
    };
    // An offset, or a size from a function, cannot be written without its record.
    const alone = layers.findLast((_, i) => i === 0 || layers[i - 1].details?.().type === 'pointer')!;
    const needsRecord =
      detailsOf(alone).some((details) => details.length instanceof ComputedSize) || isWorkedOut(alone);
    return this.retrying(place, make, (value) => needsRecord || this.writes(alone, value));
  }

  private countOf(array: Node, place: Place): number {
    const [min, max] = countBoundsOf(array);
    const style = this.styleAt(place);
    const wanted = style === 'least' ? 0 : place.random.between(1, style === 'full' && place.depth === 0 ? 8 : 3);
    const { count } = detailsNamed(array, 'array');
    return this.settled(count, place) ?? Math.max(min, Math.min(max, wanted));
  }

  private items(array: Node, element: Node, place: Place): unknown[] {
    if (detailsOf(element).some(({ type }) => type === 'otherTags')) return [];
    const { until } = detailsNamed(array, 'array');
    const length = this.countOf(array, place);
    return Array.from({ length }, (_, i) => {
      const make = (again: Place): unknown => this.value(element, again);
      const fits = (item: unknown): boolean =>
        attempt(() => Boolean((until as UserFunction)(item as never)))[0] !== i < length - 1;
      return until ? this.retrying(this.at(place, i), make, fits) : make(this.at(place, i));
    });
  }

  private isPresent(field: RecordField, place: Place): boolean {
    const outcomes = conditionsOf(field).map((rule) => this.outcomeOf(rule, place));
    const isKnown =
      outcomes.length > 0 &&
      outcomes.every(({ length }) => length > 0) &&
      (!place.isRetry || place.random.chance(0.8));
    if (isKnown)
      return (
        outcomes.every(([outcome]) => outcome) && (!(field as Field).presence?.ignorable || this.isWanted(place))
      );
    return outcomes.length === 0 && !field.conditional ? true : this.isWanted(place);
  }

  private field(field: RecordField, place: Place): unknown {
    const { node, links, view } = field as Field;
    const { random, isRetry } = place;
    if (describe(node).shape.is === 'derived') return this.value(node, place);
    const hints = this.hints.get(field)?.filter((hint) => this.writes(node, hint));
    if (hints?.length && random.chance(isRetry ? 0.7 : 1) && (place.depth < LEAN_DEPTH || isRetry))
      return random.pick(hints);
    // One of the views must have a value.
    if (view)
      return this.retrying(
        place,
        (again) => this.value(node, again),
        (value) => value !== undefined,
      );
    if (!links?.measures || node.facts.constant !== undefined) return this.value(node, place);
    // A count is small, so that what it counts is too. Encoding corrects it where it can.
    const count =
      this.styleAt(place) === 'least'
        ? 0
        : random.between(1, place.depth > 0 ? 2 : isRetry && random.chance(0.1) ? 40 : 3);
    const counts = [count, BigInt(count), String(count), count > 0 && random.chance(0.7)].filter((one) =>
      this.writes(node, one),
    );
    return counts[0] ?? this.value(node, place);
  }

  private record({ type, fields }: ShapeOf<'record'>, outer: Place): object {
    const creation = creationOf(type);
    // A class that cannot be made can still be encoded from a plain object.
    const record = (type && attempt(() => newInstance(type))[0]) ?? {};
    const drawn: Bag = Object.create(record);
    const place = { ...outer, records: [...outer.records, drawn] };
    const filledViews = new Set<Field>();
    // `create` may refuse a value for a getter that follows from the other fields.
    const getters = [...(creation?.getters ?? [])];
    const leftOut = outer.isRetry
      ? [0, 1].filter(() => outer.random.chance(0.6)).map(() => outer.random.pick(getters))
      : [];
    for (const field of fields) {
      const { property, assigned, view } = field as Field;
      const own = this.at(place, property.name);
      const isSpareView =
        view !== undefined &&
        (filledViews.has(view.first) ||
          (own.isRetry && fields[view.places.at(-1)!] !== field && own.random.chance(0.4)));
      const isDrawn = assigned && !isSpareView && !leftOut.includes(property.name) && this.isPresent(field, own);
      const value = isDrawn ? this.field(field, own) : undefined;
      if (view && value !== undefined) filledViews.add(view.first);
      defineOwn(drawn, property.name, value);
      if (value === undefined) property.clear(record);
      else property.set(record, value);
    }
    const instance = finished(type, record) as Bag;
    const lost = leftOut.find((name) => name !== undefined && instance[name] === undefined);
    if (lost !== undefined) throw unexpected('a value', undefined);
    return instance;
  }
}
