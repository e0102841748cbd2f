import { isBytes, sameBytes, standsAt } from '../../buffer/binary.js';
import type { Emitter } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, invalid, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show, toHex } from '../../errors/show.js';
import type { OwnFacts } from '../../plan/facts.js';
import { type Details, Node, WrapperNode, unwrap } from '../../plan/node.js';
import { isByte } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import type { Sink } from '../../plan/sink.js';
import type { Traits } from '../../plan/types.js';
import type { Holding } from '../../plan/values/holding.js';
import type { Mark } from '../../plan/values/value-shape.js';
import type { Cursor } from '../../runtime/cursor.js';
import { type Reader, readInSteps } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { tryEncodeText } from '../../text/transcode.js';
import { type Codec, define } from '../codec.js';
import { marksOf } from '../struct/marks.js';
import { DerivedNode, planDerived } from './derived/derived-node.js';
import { type Rule, explainRule, planRule } from './derived/rule.js';
import type { LooseTree, FullSurroundings } from './scoped.js';

type ByteOrder = 'little' | 'big';
type OrderMark = string | Uint8Array | readonly number[];

const ORDERS: Holding = { is: 'text', members: ['little', 'big'] };

/** A number, or a C bit field, in the order that the nearest mark has given. */
class MarkedNode extends WrapperNode {
  constructor(
    private readonly little: Node,
    big: Node,
  ) {
    const { signature, bitOrder } = big.facts;
    super(big, { signature: signature && `marked ${signature}`, bitOrder: bitOrder && 'marked' });
  }

  override details(): Details {
    return { type: 'marked' };
  }

  read(reader: Reader): unknown {
    const node = reader.little ? this.little : this.content;
    if (reader.trace?.visiting?.node === this) reader.trace.amend({ node });
    return node.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    (writer.little ? this.little : this.content).write(writer, value);
  }

  private emitBoth(code: Emitter, emit: (node: Node) => void): void {
    code.block(`if (${code.isLittle})`, () => emit(this.little));
    code.block('else', () => emit(this.content));
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (this.facts.bitOrder) return undefined;
    const value = code.local();
    this.emitBoth(code, (node) => code.line(`${value} = ${code.read(node)};`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.facts.bitOrder) return false;
    this.emitBoth(code, (node) => code.write(node, value));
    return true;
  }
}

function byMark(little: Node, big: Node): Node {
  const { bitOrder, size } = big.facts;
  const isSame = bitOrder ? bitOrder === little.facts.bitOrder : size === 1;
  return isSame ? big : new MarkedNode(little, big);
}

const spelled = (bytes: Uint8Array, charset: Charset | undefined): string =>
  show(charset?.decode(bytes, 0, bytes.length) ?? bytes);

/** Reads whether a mark is there, and leaves the byte order alone. */
class MarkTestNode extends Node<boolean> {
  constructor(
    private readonly forms: readonly Uint8Array[],
    charset: Charset | undefined,
  ) {
    const signature = `marks ${forms.map((form) => toHex(form)).toSorted()}`;
    super(forms.map((form) => spelled(form, charset)).join(' or '), { bits: forms[0].length * 8, signature });
  }

  read(reader: Reader): boolean {
    const start = reader.take(this.facts.size!);
    return this.forms.some((form) => standsAt(form, reader.bytes, start));
  }

  write(): void {}
}

class ByteOrderNode extends Node<ByteOrder> {
  constructor(
    private readonly forms: Record<ByteOrder, Uint8Array>,
    private readonly charset: Charset | undefined,
  ) {
    const markTest = new MarkTestNode([forms.little, forms.big], charset);
    super('byteOrder', {
      bits: forms.big.length * 8,
      valueType: 'string',
      holds: ORDERS,
      charset,
      markTest,
    });
  }

  override details(): Details {
    return { type: 'byteOrder', ...this.forms };
  }

  read(reader: Reader): ByteOrder {
    const { little, big } = this.forms;
    const found = reader.bytes.subarray(reader.take(big.length), reader.pos);
    if (!sameBytes(little, found) && !sameBytes(big, found)) {
      const expected = known(this.facts.markTest!.kind);
      throw new Fault('constant-mismatch', say`expected ${expected}, found ${spelled(found, this.charset)}`);
    }
    reader.little = sameBytes(little, found);
    return reader.little ? 'little' : 'big';
  }

  write(writer: Writer, value: unknown): void {
    if (value !== 'little' && value !== 'big') throw unexpected('"little" or "big"', value);
    writer.append(this.forms[value]);
    writer.little = value === 'little';
  }
}

/** An order that follows from earlier fields. */
class DerivedOrderNode extends DerivedNode {
  constructor(rule: Rule, facts: OwnFacts) {
    super(rule, { ...facts, valueType: 'string', holds: ORDERS }, 'byteOrder');
  }

  override details(): Details {
    return { ...super.details(), type: 'derivedOrder' };
  }

  override emitRead(code: ReadEmitter): string {
    return code.local(`${code.bind(this)}.take(${code.state}, ${this.rule.emit(code)})`);
  }

  override take(cursor: Cursor, value: unknown): ByteOrder {
    if (value !== 'little' && value !== 'big')
      throw invalid(say`the byte order must be "little" or "big", but ${explainRule(this.rule, cursor, value)}`);
    cursor.little = value === 'little';
    return value;
  }
}

/** The order inside the struct, as far as it has been read. */
interface OrderProgress {
  little: boolean | undefined;
  value: unknown;
}

/** A struct with a mark, whose order ends with it. */
class OrderScopeNode extends WrapperNode {
  /** `initial` is the order before the mark, unless an outer mark gives that. */
  constructor(
    struct: Node,
    private readonly initial: boolean | undefined,
    private readonly markName: string,
  ) {
    super(struct);
  }

  read(reader: Reader): unknown {
    return readInSteps<OrderProgress, unknown>(reader, this);
  }

  begin(): OrderProgress {
    return { little: this.initial, value: undefined };
  }

  step(reader: Reader, progress: OrderProgress): boolean {
    const outer = reader.little;
    reader.little = progress.little ?? outer;
    try {
      progress.value = this.content.read(reader);
      return false;
    } finally {
      progress.little = reader.little;
      reader.little = outer;
    }
  }

  finish(_reader: Reader, { value }: OrderProgress): unknown {
    return value;
  }

  write(writer: Writer, value: unknown): void {
    const outer = writer.little;
    writer.little = this.initial ?? outer;
    try {
      this.content.write(writer, value);
    } finally {
      writer.little = outer;
    }
  }

  private emitAround<T>(code: Emitter, emit: () => T): T {
    const outer = code.local(code.isLittle);
    code.line(`${code.isLittle} = ${this.initial ?? outer};`);
    const result = emit();
    code.line(`${code.isLittle} = ${outer};`);
    return result;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    return this.emitAround(code, () => code.read(this.content, sink));
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.emitAround(code, () => code.write(this.content, value));
  }

  /** A constant after the mark can be tested only by reading the mark first. */
  override marks(): Mark[] {
    const struct = unwrap(this.content).children();
    const markAt = struct.find(({ key }) => key === this.markName)?.bitOffset ?? Infinity;
    return marksOf(this.content).map((mark) =>
      mark.bitOffset! < markAt && !mark.frame ? mark : { ...mark, bitOffset: undefined },
    );
  }
}

function bytesOfMark(planner: Planner, name: string, mark: unknown): Uint8Array {
  const isList = isBytes(mark) || (Array.isArray(mark) && mark.every(isByte));
  const bytes =
    typeof mark === 'string' ? tryEncodeText(planner.charset, mark) : isList ? Uint8Array.from(mark) : undefined;
  if (bytes?.length) return bytes;
  throw new LayoutError(
    `the mark ${name} of byteOrder() must be bytes, or text in ${planner.charset.name}, not ${show(mark)}`,
  );
}

function planMarks(planner: Planner, marks: Record<ByteOrder, OrderMark>): Node {
  planner.checkOptions('byteOrder()', marks, ['little', 'big']);
  const little = bytesOfMark(planner, 'little', marks?.little);
  const big = bytesOfMark(planner, 'big', marks.big);
  if (little.length !== big.length || sameBytes(little, big))
    throw new LayoutError('the two marks of byteOrder() must differ, and have one length');
  return new ByteOrderNode({ little, big }, typeof marks.big === 'string' ? planner.charset : undefined);
}

/**
 * One of two marks, such as TIFF's `II` and `MM`, as `'little'` or `'big'`. That is then the `endian` of the later fields of
 * its struct, and of all inside them.
 */
export function byteOrder(marks: { little: OrderMark; big: OrderMark }): Codec<'little' | 'big'>;
/** The same without bytes: an expression or a function of earlier fields gives the order. It need not be given on encoding. */
export function byteOrder<R = LooseTree, Outer = LooseTree, Root = LooseTree>(
  rule: string | ((record: R, surroundings: FullSurroundings<Outer, Root>) => 'little' | 'big'),
): Codec<'little' | 'big'> & Traits<'little' | 'big' | undefined>;
export function byteOrder(marks: unknown): Codec {
  return define((planner) => {
    const node =
      typeof marks === 'string' || typeof marks === 'function'
        ? planDerived(planner, (facts) => new DerivedOrderNode(planRule(planner, marks, 'byteOrder()'), facts))
        : planMarks(planner, marks as Record<ByteOrder, OrderMark>);
    let name: string;
    let initial: boolean | undefined;
    planner.nearest()?.steps.push({
      placed(field) {
        ({ name } = field.change({ governsOthers: true }));
        initial = planner.byMark ? undefined : planner.layout.endian === 'little';
        planner.byMark = byMark;
      },
      around: (struct) => new OrderScopeNode(struct, initial, name),
    });
    return node;
  });
}
