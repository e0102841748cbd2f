import { copyOf, isBytes, sameBytes, standsAt } from '../../buffer/binary.js';
import type { Emitter } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type OwnFacts, withValueOf } from '../../plan/facts.js';
import { type Child, type Details, Node } from '../../plan/node.js';
import type { Traits, Typed } from '../../plan/types.js';
import { sameValue } from '../../plan/values/same-value.js';
import type { Mark, Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { encodeText } from '../../text/transcode.js';
import { type Codec, define } from '../codec.js';
import { IntegerNode } from '../numbers/integer.js';

/** A test that a constant must pass: `node`, read at this place, gives `value`. */
export interface Probe {
  readonly bitOffset: number;
  readonly node: Node;
  readonly value: unknown;
  /** Other probes test the same bytes, so it is only there to serve as a tag. */
  readonly redundant?: boolean;
  /** It is one byte of a literal. */
  readonly isByte?: boolean;
}

export function wrongConstant(expected: unknown, found: unknown): Fault {
  return new Fault('constant-mismatch', say`expected ${known(show(expected))}, found ${show(found)}`);
}

export abstract class ConstantNode extends Node {
  constructor(
    kind: string,
    readonly value: unknown,
    facts: OwnFacts,
  ) {
    super(kind, { ...facts, omittable: true, constant: value });
  }

  abstract probes(): Probe[];

  protected mismatch(found: unknown, expected = this.value): Fault {
    const fault = wrongConstant(expected, found);
    fault.source = this;
    return fault;
  }

  protected checkGiven(value: unknown): void {
    if (value !== undefined && !sameValue(this.value, value)) throw this.mismatch(value);
  }

  protected emitCheckGiven(code: WriteEmitter, value: string): void {
    code.bailIf(
      `${value} !== undefined && ${this.emitDiffers(code, value)}`,
      wrongConstant,
      code.literal(this.value),
      value,
    );
  }

  protected emitDiffers(code: Emitter, found: string): string {
    const expected = code.literal(this.value);
    const isComparable = typeof this.value !== 'object' && !Number.isNaN(this.value);
    return isComparable ? `${found} !== ${expected}` : `!${code.call(sameValue, expected, found)}`;
  }

  override marks(): Mark[] {
    return [{ node: this, value: this.value, bitOffset: 0, path: [] }];
  }
}

/** Generated code compares a longer literal in a loop. */
const MOST_IN_LINE = 64;

/** Text or bytes, compared byte for byte. */
export class LiteralNode extends ConstantNode {
  constructor(
    value: string | Uint8Array,
    private readonly bytes: Uint8Array,
    charset?: Charset,
  ) {
    super('constant', value, {
      bits: bytes.length * 8,
      valueType: charset ? 'string' : 'bytes',
      charset,
      trimmable: charset !== undefined,
    });
  }

  override details(): Details {
    return {
      type: 'constant',
      value: this.facts.charset && this.value,
      charset: this.facts.charset,
      bytes: this.bytes,
    };
  }

  read(reader: Reader): string | Uint8Array {
    const { length } = this.bytes;
    const found = this.facts.trimmable
      ? reader.takeText(length)
      : reader.bytes.subarray(reader.take(length), reader.pos);
    if (sameBytes(this.bytes, found)) return typeof this.value === 'string' ? this.value : this.bytes.slice();
    const text = this.facts.charset?.decode(found, 0, found.length);
    throw text === undefined ? this.mismatch(found, this.bytes) : this.mismatch(text);
  }

  write(writer: Writer, value: unknown): void {
    this.checkGiven(value);
    writer.append(this.bytes);
  }

  override emitRead(code: ReadEmitter): string {
    const at = code.take(this.bytes.length);
    const { bytes } = this;
    const differs =
      bytes.length > MOST_IN_LINE
        ? `!${code.call(standsAt, code.bind(bytes), 'b', at())}`
        : Array.from(bytes, (byte, i) => `b[${at(i)}] !== ${byte}`).join(' || ');
    if (differs) code.bailIf(differs, wrongConstant, code.bind(bytes), `b.subarray(${at()}, ${at(bytes.length)})`);
    return code.local(
      typeof this.value === 'string' ? code.literal(this.value) : `${code.bind(this.bytes)}.slice()`,
    );
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.emitCheckGiven(code, value);
    const at = code.take(this.bytes.length);
    this.bytes.forEach((byte, i) => code.line(`b[${at(i)}] = ${byte};`));
  }

  /** Each byte, and also the first two, three and four as one number, any of which may serve as a `oneOf`'s tag. */
  probes(): Probe[] {
    const byte = new IntegerNode(1, false, false);
    const single = Array.from(this.bytes, (value, i) => ({ bitOffset: i * 8, node: byte, value, isByte: true }));
    const leading = [2, 3, 4]
      .filter((width) => width <= this.bytes.length)
      .map((width) => ({
        redundant: true,
        bitOffset: 0,
        node: new IntegerNode(width, false, false),
        value: this.bytes.subarray(0, width).reduce((sum, next) => sum * 256 + next, 0),
      }));
    return [...single, ...leading];
  }
}

/** A value of another codec. */
export class CodedNode extends ConstantNode {
  constructor(
    value: unknown,
    private readonly coded: Node,
  ) {
    super(`constant(${coded.kind})`, value, withValueOf(coded));
    coded.write(new Writer(), value);
  }

  override details(): Details {
    return { type: 'constant', value: this.value };
  }

  override children(): readonly Child[] {
    return [{ node: this.coded, bitOffset: 0 }];
  }

  override shape(): Shape {
    return { is: 'same', content: this.coded };
  }

  read(reader: Reader): unknown {
    const found = this.coded.read(reader);
    if (!sameValue(this.value, found)) throw this.mismatch(found);
    return found;
  }

  write(writer: Writer, value: unknown): void {
    this.checkGiven(value);
    this.coded.write(writer, this.value);
  }

  override emitRead(code: ReadEmitter): string {
    const found = code.read(this.coded);
    code.bailIf(this.emitDiffers(code, found), wrongConstant, code.literal(this.value), found);
    return found;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.emitCheckGiven(code, value);
    code.write(this.coded, code.local(code.literal(this.value)));
  }

  probes(): Probe[] {
    return [{ bitOffset: 0, node: this.coded, value: this.value }];
  }
}

type Fixed<T> = Codec<T> & Traits<T | undefined>;

/** Fixed text, in the layout's charset. It is verified on decoding, and need not be given on encoding. */
export function constant<const T extends string>(text: T): Fixed<T>;
/** Fixed bytes. */
export function constant(bytes: Uint8Array | readonly number[]): Fixed<Uint8Array>;
/** A fixed value of a codec. */
export function constant<Base, const T extends Base>(value: T, codec: Typed<Base>): Fixed<T>;
export function constant(value: unknown, codec?: Typed): Codec {
  return define((planner) => {
    try {
      if (codec !== undefined) return new CodedNode(value, planner.bitNode(codec));
      if (typeof value === 'string')
        return new LiteralNode(value, encodeText(planner.charset, value), planner.charset);
    } catch (thrown) {
      throw new LayoutError(`the constant ${show(value)} cannot be written: ${toFault(thrown).text}`);
    }
    const listed = Array.isArray(value) && value.every((byte) => byte === (Number(byte) & 0xff));
    if (!listed && !isBytes(value))
      throw new LayoutError(`constant(${show(value)}) needs a codec, as in constant(1, u8)`);
    const bytes = isBytes(value) ? copyOf(value, 0, value.length) : Uint8Array.from(value as number[]);
    return new LiteralNode(bytes, bytes);
  });
}
