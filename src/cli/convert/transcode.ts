// The fastest way from bytes to JSON: the code that reads a record writes each field at once, and never makes the record.
// Plain text and digits are copied across, and do not become strings or numbers.
import { types } from 'node:util';
import { type Codec, define } from '../../codecs/codec.js';
import { emitDecode } from '../../codecs/strings/text/string-code.js';
import { STRING_FORMAT, emitTrim } from '../../codecs/strings/text/string-format.js';
import { TextNode } from '../../codecs/strings/text/text-node.js';
import { emitStructRead } from '../../codecs/struct/struct-code.js';
import { StructNode } from '../../codecs/struct/struct-node.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { ShapeOf } from '../../json/description.js';
import { type JsonMember, type RecordForm, convertedMembers, formOf } from '../../json/record-form.js';
import { declarationOf } from '../../plan/declaration.js';
import { Field, NO_VARIABLE } from '../../plan/field.js';
import type { Node } from '../../plan/node.js';
import { type Bag, type Class, newInstance } from '../../plan/property.js';
import type { Type } from '../../plan/types.js';
import { hasSwitch } from '../../plan/value-parts.js';
import type { Charset } from '../../text/charset.js';
import { EXACT_DIGITS } from '../../text/decimal.js';
import { numberBytesOf } from '../../text/digits.js';
import { CodeOnlyNode } from './code-only-node.js';
import { type JsonTarget, JsonTextBuilder, keysOf } from './json-code.js';
import { UNESCAPED } from './json-writer.js';

/** What decoding gives for a record whose JSON is already in the output. */
export const WRITTEN: unique symbol = Symbol('written');

/** With more decimals, a number may be small enough to be written with an exponent. */
const MOST_DECIMALS = 6;

const tables = new WeakMap<Charset, Uint8Array>();

/** By byte: its ASCII code, if it is a character by itself that JSON need not escape. Otherwise 0. */
function plainBytesOf(charset: Charset): Uint8Array {
  const codeOf = (byte: number): number => {
    const unit = charset.decode(Uint8Array.of(byte), 0, 1)?.charCodeAt(0) ?? 0;
    return UNESCAPED[unit] ? unit : 0;
  };
  if (!tables.has(charset))
    tables.set(
      charset,
      Uint8Array.from({ length: 256 }, (_, byte) => codeOf(byte)),
    );
  return tables.get(charset)!;
}

class MemberNode extends CodeOnlyNode {
  constructor(
    private readonly field: Field,
    private readonly member: JsonMember,
    private readonly key: string,
    private readonly target: JsonTarget,
  ) {
    // So light that its own code always stands in line.
    super(field.node, { weight: Math.min(field.node.facts.weight + 1, 8) });
  }

  override emitRead(code: ReadEmitter): string {
    const json = new JsonTextBuilder(code.program, this.target);
    const { content } = this;
    if (
      content instanceof TextNode &&
      this.field.links.variable === NO_VARIABLE &&
      this.emitCopy(code, json, content)
    )
      return 'undefined';
    const value = code.local(code.read(content));
    code.line(json.member(this.member, this.key, value, 'return BAIL'));
    return value;
  }

  /** Returns whether the field is one that can be copied. */
  private emitCopy(code: ReadEmitter, json: JsonTextBuilder, node: TextNode): boolean {
    const { format, settings, facts } = node;
    const { charset } = settings;
    const { impliedDecimals: decimals = -1 } = format;
    const width = facts.size ?? 0;
    const isNumber = decimals >= 0 && decimals <= Math.min(width, MOST_DECIMALS) && width <= EXACT_DIGITS;
    const zero = numberBytesOf(charset)?.zero;
    if (width === 0 || zero === undefined || settings.optional || !(isNumber || format === STRING_FORMAT))
      return false;

    const at = code.take(width);
    const slot = { ...settings, at, width };
    const range = isNumber ? undefined : emitTrim(code, slot);
    code.line(json.key(this.key));
    const copy = isNumber
      ? `${json.output}.copyDigits(b, ${at()}, ${at(width)}, ${decimals}, ${zero})`
      : range && `${json.output}.copyText(b, ${range}, ${code.bind(plainBytesOf(charset))})`;
    code.line(`if (!${copy ?? false}) {`);
    const value = range ? emitDecode(code, charset, ...range) : (format.emitRead?.(code, slot) ?? code.local());
    code.line(`${value} ??= ${code.bind(node)}.decodeAt(b, ${at()}, ${at(width)});`);
    code.bailIf(`!${json.value(node, value)}`);
    code.line('}');
    return true;
  }
}

/** Whether an instance gives back just what is put into it, as one with a setter or behind a Proxy need not. */
function isOrdinary(instance: object, type: Class): boolean {
  for (let link: object | null = instance; link; link = Object.getPrototypeOf(link))
    if (types.isProxy(link)) return false;
  return (
    Object.getPrototypeOf(instance) === type.prototype &&
    Object.isExtensible(instance) &&
    Object.values(Object.getOwnPropertyDescriptors(instance)).every(({ writable }) => writable)
  );
}

/** Whether the JSON follows from the fields' values alone, so that no one would miss the record. */
function needsNoRecord(struct: StructNode, { transformer }: RecordForm): boolean {
  const { type, fields, recordVariable } = struct;
  if (recordVariable !== NO_VARIABLE || hasSwitch(struct)) return false;
  const isPlain = ({ name, conditional, clearsWhenAbsent }: Field): boolean =>
    !name.startsWith('#') && !(name in type!.prototype) && (clearsWhenAbsent || !conditional);
  if (!type || !fields.every(isPlain)) return !type;
  const instance = newInstance(type);
  return isOrdinary(instance, type) && transformer!.writesOnlyFields(instance as Bag);
}

class TranscodingNode extends CodeOnlyNode {
  constructor(
    private readonly struct: StructNode,
    private readonly target: JsonTarget,
  ) {
    super(struct);
  }

  override emitRead(code: ReadEmitter): string {
    const { struct, target } = this;
    const form = formOf(struct, struct.shape() as ShapeOf<'record'>, 'toPlain');
    const keys = keysOf(form);
    if (code.stepwise || keys === undefined || !needsNoRecord(struct, form)) return code.read(struct);

    const members = new Map(
      convertedMembers(form).map((member, i) => [member.property, [member, keys[i]] as const]),
    );
    const placements = struct.layout.placements.map((placement) => {
      const { field } = placement;
      const written = members.get(field.property);
      const node = written ? new MemberNode(field, ...written, target) : field.node;
      return {
        ...placement,
        field: Object.assign(new Field(field.property, node), field, { node, assigned: false }),
      };
    });
    const fields = placements.map(({ field }) => field);
    const value = code.local(code.bind(WRITTEN));
    // The checks of an unusual line look at its record.
    code.block("if (s.edge === 'line')", () => code.line(`${value} = ${code.readApart(struct)};`));
    code.block('else', () => {
      const output = code.bind(target.output);
      const start = code.local(`${output}.drop()`);
      emitStructRead(code, { ...struct, type: undefined, fields, layout: { ...struct.layout, placements } });
      code.line(`${output}.closeObject(${start});`);
    });
    return value;
  }
}

/** The same layout, which decodes to `WRITTEN` wherever it could write the record's JSON itself. */
export function transcoding(type: Type, target: JsonTarget): Type {
  return define<Codec>((planner) => {
    const node: Node = planner.node(type);
    return node instanceof StructNode ? new TranscodingNode(node, target) : node;
  }, declarationOf(type).title);
}
