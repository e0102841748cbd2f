// Which layouts a module can be made of.
import { CappedNode } from '../cobol/codecs/capped.js';
import { FillerNode } from '../cobol/codecs/filler.js';
import { ChecksumAheadNode, ChecksumNode } from '../codecs/checks/checksum-nodes.js';
import { CodedNode, LiteralNode } from '../codecs/checks/constant.js';
import { OneOfNode } from '../codecs/choices/one-of/one-of.js';
import { SwitchNode } from '../codecs/choices/switch-on.js';
import { SlotsNode } from '../codecs/collections/slots.js';
import { BeforeTrailerNode } from '../codecs/fields/before-trailer.js';
import { ByExpression } from '../codecs/fields/conditions.js';
import { ViewNode } from '../codecs/fields/views/view-node.js';
import { FlaggedNode } from '../codecs/flagged.js';
import { AbsentNode } from '../codecs/ground/absent.js';
import { ArrayNode } from '../codecs/ground/array-node.js';
import { RoomNode } from '../codecs/ground/room.js';
import { VarintNode } from '../codecs/ground/varint-node.js';
import { MappedNode } from '../codecs/mapped.js';
import { AtMostNode } from '../codecs/numbers/at-most.js';
import { BigIntegerNode } from '../codecs/numbers/big-integer.js';
import { BigBitsNode } from '../codecs/numbers/bits/big-bits.js';
import { BitsNode } from '../codecs/numbers/bits/bits-node.js';
import { UnitBreakNode, UnusedBitsNode } from '../codecs/numbers/bits/bits.js';
import { BooleanNode } from '../codecs/numbers/boolean.js';
import { DecimalNode } from '../codecs/numbers/decimal/decimal-node.js';
import { ScaledNode } from '../codecs/numbers/decimal/scaled.js';
import { FlagsNode } from '../codecs/numbers/devices/flags.js';
import { SentinelNode } from '../codecs/numbers/devices/sentinel.js';
import { FloatNode } from '../codecs/numbers/float.js';
import { IntegerNode } from '../codecs/numbers/integer.js';
import { VlqNode } from '../codecs/numbers/varints/vlq.js';
import { AlignedNode } from '../codecs/regions/aligned.js';
import { PaddingNode } from '../codecs/regions/padding.js';
import { SizedNode } from '../codecs/regions/sized.js';
import { BytesNode } from '../codecs/strings/bytes.js';
import { CStringNode } from '../codecs/strings/cstring.js';
import { MOST_IN_LINE } from '../codecs/strings/digits/digit-code.js';
import { DigitsNode } from '../codecs/strings/digits/digits-node.js';
import { StringNode } from '../codecs/strings/string.js';
import { TextNode } from '../codecs/strings/text/text-node.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import { LayoutError } from '../errors/errors.js';
import { joinPath } from '../errors/fault.js';
import { printable } from '../errors/show.js';
import type { Condition } from '../plan/field.js';
import type { Node } from '../plan/node.js';
import { creationOf, descriptorOf } from '../plan/property.js';
import { RecursionNode } from '../plan/recursion.js';
import { WholeBytesNode } from '../plan/whole-bytes.js';
import type { Cursor } from '../runtime/cursor.js';
import { utf8 } from '../text/charsets/utf8.js';

/** Wherever the code of one of these gives up, it says what the walker would. Only then can it stand without the walker. */
// prettier-ignore
const COVERED = [
  IntegerNode, BigIntegerNode, FloatNode, BooleanNode, VarintNode, VlqNode, AtMostNode,
  BitsNode, BigBitsNode, UnitBreakNode, UnusedBitsNode, WholeBytesNode, FlagsNode, SentinelNode,
  DecimalNode, ScaledNode, CappedNode, AbsentNode, MappedNode,
  BytesNode, StringNode, CStringNode, TextNode, DigitsNode,
  LiteralNode, CodedNode, PaddingNode, FillerNode, ChecksumNode, ChecksumAheadNode,
  StructNode, ArrayNode, SlotsNode, SizedNode, RoomNode, BeforeTrailerNode, AlignedNode, FlaggedNode,
  SwitchNode, OneOfNode,
];

export const OWN_FUNCTION = "a function of the layout's own";

export class Uncovered extends LayoutError {
  constructor(path: string, what: string) {
    super(printable(`${path}: a generated module cannot have ${what}; use the library, or precompile`));
  }
}

/** Other forms of these are covered. */
const COMMON_NAMES = ['block', 'bytes', 'padding'];

/** A node as its declaration calls it. */
function nameOf(node: Node): string {
  if (node instanceof RecursionNode) return 'a type inside itself';
  if (node instanceof ViewNode) return 'views of the same bytes (REDEFINES, or a union)';
  const { type = node.kind } = node.details?.() ?? {};
  return COMMON_NAMES.includes(type) ? `this form of ${node.kind}` : type;
}

function objectionTo(node: Node): string | undefined {
  const { charset, timeZone, unaligned, holds } = node.facts;
  if (!COVERED.some((type) => node instanceof type)) return nameOf(node);
  if (node.children().length === 0 && !(node instanceof StructNode || node instanceof LiteralNode))
    if (charset && charset !== utf8 && charset.maxBytes > 1) return `text in ${charset.name}`;
  if (timeZone && timeZone.fixedOffset === undefined) return `a date in the time zone ${timeZone.name}`;
  if (holds?.is === 'own' && !holds.members) return OWN_FUNCTION;
  if (node instanceof DigitsNode && node.fewDigits === undefined)
    return `digits, unless their number is fixed and at most ${MOST_IN_LINE}`;
  if (unaligned) return 'a record or a choice that starts inside a byte';
  if (node instanceof ArrayNode && (node.until || node.lookahead)) return 'an array with until or matching';
  if (node instanceof OneOfNode && !node.goesByProbes)
    return 'a oneOf whose cases are not all told by constants at fixed places';
  return undefined;
}

/** Refuses the first field that is not covered. What a node's code needs of sizes, conditions and functions shows only when that is made. */
export function checkCovered(node: Node, path: string, passed = new Set<Node>()): void {
  if (passed.has(node)) return;
  passed.add(node);
  const { type, fields = [] } = node instanceof StructNode ? node : {};
  if (creationOf(type)) throw new Uncovered(path, 'a class with create');
  for (const { name } of type ? fields : []) {
    const { get, set } = descriptorOf(type!.prototype, name) ?? {};
    const isOwn = name !== '__proto__' && (get ?? set) !== undefined;
    if (isOwn || name[0] === '#') throw new Uncovered(joinPath(path, name), 'an accessor or a private field');
  }
  // A wrapper around a struct is there for one of its fields, which is the one to name.
  const objection = objectionTo(node);
  if (objection && (node.details || node instanceof ViewNode || node.shape().is !== 'same'))
    throw new Uncovered(path, objection);
  for (const child of node.children())
    checkCovered(
      child.node,
      child.key === undefined ? path : child.key === 0 ? `${path}[]` : joinPath(path, child.key),
      passed,
    );
  if (objection) throw new Uncovered(path, objection);
}

/** The tests that must all hold. */
export function partsOf(condition: Condition, path: string): (ByExpression | ((cursor: Cursor) => boolean))[] {
  const { declared, quietly } = condition;
  if (condition instanceof ByExpression) return [condition];
  if (quietly) return [quietly];
  if (Array.isArray(declared)) return declared.flatMap((part: Condition) => partsOf(part, path));
  throw new Uncovered(path, typeof declared === 'function' ? OWN_FUNCTION : 'a condition that is no expression');
}
