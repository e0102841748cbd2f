import type { Placement } from '../../codecs/struct/struct-layout.js';
import { StructNode } from '../../codecs/struct/struct-node.js';
import { planOf } from '../../engine/plan-cache.js';
import { LayoutError } from '../../errors/errors.js';
import { joinPath } from '../../errors/fault.js';
import type { Json } from '../../json/json-value.js';
import { Formula } from '../../plan/expressions/formula.js';
import { type Details, type Node, contentOf } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Type } from '../../plan/types.js';
import { classOf, nameOfCase } from '../../codecs/struct/case-names.js';
import { holdingOf } from '../../plan/values/holding.js';
import type { Charset } from '../../text/charset.js';
import { docOfNode, docsOfFields } from '../descriptions.js';
import { decimalRangeOf } from '../limits.js';
import { chainOf, conditionsOf, detailsOf, isWorkedOut } from './core-details.js';
import { plainDetail, sourceOf } from './plain-details.js';

/** One step from bytes to a value, such as `{ type: 'packed', digits: 5, scale: 2, signed: true }`. Bytes are in hex. */
export interface Format {
  type: string;
  [option: string]: Json;
}

/** A layout, or one part of it. A member that does not apply, or that depends on the data, is left out. */
export interface Spec {
  /** Of a field, or of a case of a choice. */
  name?: string;
  /** Of its class, or of a user's own type. */
  typeName?: string;
  doc?: string;
  /** In bytes: from the start of the message, and from that of the record or array around it. Of an array, the first element is shown. */
  offset?: number;
  offsetInParent?: number;
  size?: number;
  /** Only for a bit field: the bits of its first byte that come before it, and its own. */
  bitOffset?: number;
  bitLength?: number;
  /** Zeros before it, as C leaves them: so many bytes, or as many as make its offset in its record a multiple of `alignment`. */
  gap?: number;
  alignment?: number;
  /** Such zeros at the end of a record. */
  tailGap?: number;
  /** It is there only if all of these hold. */
  when?: string[];
  /** It may be missing at the end of the input. */
  ignorable?: boolean;
  /** The field whose bytes it shares, and how many bits after that one it starts. */
  redefines?: string;
  sharedBitOffset?: number;
  /** It takes room only while its condition holds. */
  ownSize?: boolean;
  /** Outermost first, as in a length prefix, then a scale, then an integer. */
  formats: Format[];
  /** The least and the greatest number that can be written, as exact decimals. */
  min?: string;
  max?: string;
  fields?: Spec[];
  element?: Spec;
  cases?: Spec[];
}

/** Shared types can multiply. */
const MOST_PARTS = 200_000;

/** Where a part stands. */
interface Place {
  readonly path: string;
  /** In bits. */
  readonly start: number | undefined;
  readonly inParent?: number;
  readonly bits: number | undefined;
  /** A `byteOrder` field gives its order. */
  readonly isMarked?: boolean;
}

const added = (first: number | undefined, second: number | undefined): number | undefined =>
  first === undefined || second === undefined ? undefined : first + second;

function withoutUndefined<T extends object>(members: T): T {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as T;
}

function extentOf({ start, inParent, bits }: Place): Partial<Spec> {
  const inBytes = (place: number | undefined): number | undefined => place && Math.floor(place / 8);
  const bitOffset = (start ?? inParent) === undefined ? undefined : (start ?? inParent!) % 8;
  const isBits = bits !== undefined && (bits % 8 !== 0 || Boolean(bitOffset));
  return {
    offset: inBytes(start),
    offsetInParent: inBytes(inParent),
    size: bits && Math.ceil(((bitOffset ?? 0) + bits) / 8),
    ...(isBits && { bitOffset, bitLength: bits }),
  };
}

/** Of an own type, the range is that of the number that it stores. Where other rules say what is written, there is none. */
function rangeOf(node: Node): [min: string, max: string] | undefined {
  if (node.facts.constant !== undefined || isWorkedOut(node)) return undefined;
  const stored = chainOf(node).find((layer) => holdingOf(layer)?.is !== 'own');
  return stored && decimalRangeOf(stored);
}

/** What a struct says of one of its fields. */
function placingOf({ field, gap, alignment }: Placement): Partial<Spec> {
  const { view, presence } = field;
  const when = conditionsOf(field).map((rule) =>
    rule instanceof Formula ? rule.expression.source : sourceOf(rule),
  );
  return {
    gap: gap || undefined,
    alignment: gap === undefined ? alignment : undefined,
    when: when.length > 0 ? when : undefined,
    ignorable: presence?.ignorable || undefined,
    redefines: view?.first === field ? undefined : view?.first.name,
    sharedBitOffset: view?.bitOffset || undefined,
    ownSize: view?.ownSize || undefined,
  };
}

class SpecBuilder {
  private count = 0;
  /** The paths of the nodes that lead to the present one, to which a recursive type goes back. */
  private readonly open = new Map<Node, string>();

  part(node: Node, place: Place, own: Partial<Spec> = {}): Spec {
    if (++this.count > MOST_PARTS) throw new LayoutError(`the layout has more than ${MOST_PARTS} fields`);
    const chain = chainOf(node);
    const details = detailsOf(node);
    const isMarked = place.isMarked || details.some(({ type }) => type === 'marked');
    const formats = details.filter(({ type }) => type !== 'marked').map((one) => this.format(one, isMarked));
    const target = contentOf(chain.at(-1)!);
    if (target) formats.push({ type: 'recursive', of: this.open.get(target) ?? '' });
    const opened = chain.filter((layer) => !this.open.has(layer));
    for (const layer of opened) this.open.set(layer, place.path);
    const lead = chain
      .slice(0, -1)
      .reduce<number | undefined>((sum, layer) => added(sum, layer.children()[0].bitOffset), 0);
    const parts = this.partsOf(chain.at(-1)!, { ...place, start: added(place.start, lead), isMarked });
    for (const layer of opened) this.open.delete(layer);
    const [min, max] = rangeOf(node) ?? [];
    return withoutUndefined({
      name: own.name,
      typeName:
        (details.find(({ name }) => name !== undefined)?.name as string | undefined) ??
        (classOf(node)?.name || undefined),
      doc: own.doc ?? docOfNode(node),
      ...extentOf(place),
      ...withoutUndefined(own),
      formats,
      min,
      max,
      ...parts,
    });
  }

  private format(details: Details, isMarked: boolean): Format {
    const { charset, endian, bitOrder } = details as { charset?: Charset; endian?: string; bitOrder?: string };
    const orders = isMarked && { endian: endian && 'marked', bitOrder: bitOrder && 'marked' };
    const specOfNode = (inner: Node): Json =>
      this.part(inner, { path: '', start: undefined, bits: inner.facts.bits }) as unknown as Json;
    return plainDetail({ ...details, ...orders, charset: charset?.name ?? charset }, specOfNode) as Format;
  }

  private partsOf(node: Node, { path, start, isMarked }: Place): Partial<Spec> {
    const children = node.children();
    const shape = node.shape();
    const layout = node instanceof StructNode ? node.layout : undefined;
    const fieldDocs = docsOfFields(shape.is === 'record' ? shape.type : undefined);
    const parts = children.map((child, i) => {
      const { key, isCase, bitOffset } = child;
      const name = isCase ? nameOfCase(child) : typeof key === 'string' ? key : undefined;
      const place = {
        path: isCase ? `${path}(${name})` : joinPath(path, key!),
        start: added(start, bitOffset),
        inParent: bitOffset,
        bits: (child.view ?? child.node.facts).bits,
        isMarked,
      };
      return this.part(child.node, place, {
        name,
        doc: isCase ? undefined : fieldDocs.get(name!),
        ...(layout && placingOf(layout.placements[i])),
      });
    });
    if (children[0]?.isCase) return { cases: parts };
    if (children[0]?.key === 0) return { element: parts[0] };
    return parts.length > 0 ? { tailGap: layout?.tailGap || undefined, fields: parts } : {};
  }
}

/** A layout as a tree of plain data, with all that someone needs to implement it. */
export function specOf(type: Type, options?: CallOptions): Spec {
  const { node, title } = planOf(type, options);
  const spec = new SpecBuilder().part(node, { path: '', start: 0, bits: node.facts.bits });
  return spec.typeName === undefined && title !== '' ? { typeName: title, ...spec } : spec;
}
