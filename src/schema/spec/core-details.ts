// The details of the nodes that every bundle has. They stand here, and not in the nodes, so that only this entry point pays for them.
import { SlotsNode } from '../../codecs/collections/slots.js';
import { ViewNode } from '../../codecs/fields/views/view-node.js';
import { FlaggedNode } from '../../codecs/flagged.js';
import { AbsentNode } from '../../codecs/ground/absent.js';
import { ArrayNode } from '../../codecs/ground/array-node.js';
import { MappedNode } from '../../codecs/mapped.js';
import { IntegerNode } from '../../codecs/numbers/integer.js';
import { BytesNode } from '../../codecs/strings/bytes.js';
import { StringNode } from '../../codecs/strings/string.js';
import { PaddedBytesNode } from '../../codecs/strings/text/padded-bytes.js';
import { TextNode } from '../../codecs/strings/text/text-node.js';
import { StructNode } from '../../codecs/struct/struct-node.js';
import { toHex } from '../../errors/show.js';
import type { Condition, Field } from '../../plan/field.js';
import { type Details, type Node, contentOf } from '../../plan/node.js';
import { endianOf } from '../../plan/options.js';
import type { Bag } from '../../plan/property.js';
import { RestSize } from '../../plan/sizes/size.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import type { DatePattern } from '../../text/date-pattern.js';
import type { TimeZone } from '../../text/time-zone.js';

/** Wider than any absent form that a user would write. */
const WIDEST_FORM = 256;

function absentDetails({ width, spellings }: AbsentNode): Details {
  const widths = width.fixed === undefined ? Array.from({ length: WIDEST_FORM }, (_, i) => i + 1) : [width.fixed];
  const forms = spellings.flatMap((spell) => spell(widths.find((one) => spell(one).length > 0) ?? 0));
  return { type: 'absent', forms: [...new Set(forms.map((form) => toHex(form, ' ')))] };
}

function textDetails({ width, format, settings, field: { padded } }: TextNode): Details {
  const { charset, align, pad, trim, trimBoth, padBothSides, optional } = settings;
  const { pattern, zone, decimals, read, ...declared } = (format.declared ?? {}) as Bag & {
    pattern?: DatePattern;
    zone?: TimeZone;
  };
  const { is, name, scale } = format.holds;
  return {
    type: is === 'decimal' ? 'number' : is === 'date' ? 'date' : 'text',
    length: width,
    ...(is === 'own' && (name === undefined ? { read } : { name })),
    ...(decimals === undefined ? { scale } : { decimals }),
    pattern: pattern?.source ?? format.holds.pattern,
    baseYear: pattern?.tokens.some(({ letter, text }) => /[yu]/.test(letter ?? '') && text.length === 2)
      ? pattern.baseYear
      : undefined,
    timeZone: (zone ?? format.timeZone)?.name,
    ...declared,
    charset,
    ...(padded && { align, pad }),
    trim,
    trimBoth: trimBoth || padBothSides || undefined,
    optional: optional || undefined,
  };
}

function arrayDetails({ count, until, lookahead }: ArrayNode): Details {
  return {
    type: 'array',
    count: count ?? (until || lookahead ? undefined : new RestSize('element')),
    until: until?.isLast.declared,
    matching: lookahead && true,
  };
}

function coreDetails(node: Node): Details | undefined {
  if (node instanceof IntegerNode)
    return {
      type: 'integer',
      bits: node.width * 8,
      signed: node.signed,
      endian: node.width > 1 ? endianOf(node.little) : undefined,
    };
  if (node instanceof TextNode) return textDetails(node);
  if (node instanceof StringNode) return { type: 'text', length: node.length, charset: node.encoding };
  if (node instanceof BytesNode) return { type: 'bytes', length: node.length };
  if (node instanceof PaddedBytesNode)
    return {
      type: 'bytes',
      length: node.width,
      fill: node.pad,
      align: node.pads ? node.settings.align : undefined,
      optional: node.facts.omittable || undefined,
    };
  if (node instanceof StructNode) return { type: 'record' };
  if (node instanceof ArrayNode) return arrayDetails(node);
  if (node instanceof SlotsNode) return { type: 'slots', slots: node.slots, fill: node.blank };
  if (node instanceof FlaggedNode) return { type: 'flagged' };
  if (node instanceof AbsentNode) return absentDetails(node);
  if (!(node instanceof MappedNode) || node.facts.holds?.is !== 'own') return undefined;
  const { name } = node.facts.holds;
  return { type: 'converted', name, read: name === undefined ? node.to : undefined };
}

/** The node that has all of this one's bytes, or all but a prefix. */
export function innerOf(node: Node): Node | undefined {
  const [child] = node.children();
  return child && child.key === undefined && !child.isCase ? child.node : undefined;
}

/** A node, and those that it wraps. */
export function chainOf(node: Node): Node[] {
  const inner = innerOf(node);
  return inner ? [node, ...chainOf(inner)] : [node];
}

const knownDetails = new WeakMap<Node, Details[]>();

/** How a node's bytes are made, outermost first, down to its fields, elements or cases. A leaf that says nothing has its label. */
export function detailsOf(node: Node): readonly Details[] {
  if (!knownDetails.has(node)) knownDetails.set(node, findDetails(node));
  return knownDetails.get(node)!;
}

function findDetails(node: Node): Details[] {
  return chainOf(node).flatMap((layer) => {
    const own = [layer.details?.(), coreDetails(layer)].filter((details) => details !== undefined);
    return own.length === 0 && layer.children().length === 0 && !contentOf(layer) ? { type: layer.kind } : own;
  });
}

/** The innermost of a node's details that has this type. */
export function detailsNamed(node: Node, wanted: string): Partial<Details> {
  return detailsOf(node).findLast(({ type }) => type === wanted) ?? {};
}

/** The conditions of a field, all of which must hold. A view keeps its own. */
export function conditionsOf(field: RecordField): unknown[] {
  const partsOf = ({ declared }: Condition): unknown[] =>
    Array.isArray(declared) ? declared.flatMap(partsOf) : [declared];
  const when =
    (field as Field).presence?.when ?? chainOf(field.node).find((layer) => layer instanceof ViewNode)?.view.when;
  return when ? partsOf(when) : [];
}

/** Encoding ignores what is given for it. */
export function isWorkedOut(node: Node): boolean {
  return detailsOf(node).some(({ type }) =>
    ['checksum', 'computed', 'length', 'derived', 'derivedOrder'].includes(type),
  );
}
