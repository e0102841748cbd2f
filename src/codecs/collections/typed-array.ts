import { copyOf, isList } from '../../buffer/binary.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { locate } from '../../errors/fault.js';
import { onBytesOf } from '../../plan/facts.js';
import { type Child, type Details, Node } from '../../plan/node.js';
import { type PlainSize, type SizeSpec, planSize } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { LooseRecord, Phantom, SizeTie, Traits, Typed } from '../../plan/types.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { ArrayNode } from '../ground/array-node.js';
import { BigIntegerNode } from '../numbers/big-integer.js';
import { FloatNode } from '../numbers/float.js';
import { IntegerNode } from '../numbers/integer.js';
import { copySwapped } from './copy-swapped.js';

type NumberArray = ArrayBufferView & ArrayLike<number | bigint>;

interface NumberArrayClass {
  new (buffer: ArrayBufferLike): NumberArray;
  from(items: never): NumberArray;
  readonly name: string;
}

const HOST_IS_LITTLE = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

function arrayClassOf(element: Node): NumberArrayClass | undefined {
  const { size, storedAs } = element.facts;
  if (element instanceof FloatNode) return size === 4 ? Float32Array : Float64Array;
  if (!(element instanceof IntegerNode || element instanceof BigIntegerNode)) return undefined;
  const signed = { 1: Int8Array, 2: Int16Array, 4: Int32Array, 8: BigInt64Array };
  const unsigned = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };
  return (storedAs === 'signed' ? signed : unsigned)[size as 1];
}

/** It is an array in all but its value, and leaves to that array whatever cannot be copied in bulk. */
class TypedArrayNode extends Node<NumberArray> {
  private readonly width: number;
  private readonly swaps: boolean;
  /** Up to this many bytes, asking for an array's buffer costs more than going through its elements. That would change a NaN. */
  private readonly mostOneByOne: number;

  constructor(
    private readonly array: ArrayNode,
    private readonly count: Size,
    private readonly type: NumberArrayClass,
  ) {
    super(type.name, { ...onBytesOf(array), hasWideNumbers: false, lengthSize: array.facts.lengthSize });
    this.width = array.element.facts.size!;
    this.mostOneByOne = array.element instanceof FloatNode ? -1 : 32;
    this.swaps = this.width > 1 && (array.element as IntegerNode).little !== HOST_IS_LITTLE;
  }

  override details(): Details {
    return { type: 'array', count: this.count };
  }

  override children(): readonly Child[] {
    return this.array.children();
  }

  override shape(): Shape {
    return { is: 'array', element: this.array.element, pack: (items) => this.pack(items) };
  }

  /** A typed array would wrap what does not fit, so each element is checked first. */
  private pack(items: readonly unknown[]): NumberArray {
    const writer = new Writer();
    items.forEach((item, index) => {
      try {
        writer.pos = 0;
        this.array.element.write(writer, item);
      } catch (thrown) {
        throw locate(thrown, index, 0);
      }
    });
    return this.type.from(items as never);
  }

  read(reader: Reader): NumberArray {
    const { pos } = reader;
    const size = this.count.read(reader);
    const length = this.facts.greedy ? size : size * this.width;
    if (length % this.width === 0 && length <= reader.end - reader.pos)
      return this.copyOf(reader.bytes, reader.take(length), reader.pos);
    if (reader.edge === 'open') throw reader.shortInput(length);
    // The array names the element in which the input ends.
    reader.pos = pos;
    return this.type.from(this.array.read(reader) as never);
  }

  copyOf(bytes: Uint8Array, start: number, end: number): NumberArray {
    const copy = this.swaps ? new Uint8Array(end - start) : copyOf(bytes, start, end);
    if (this.swaps) copySwapped(bytes.subarray(start, end), copy, this.width);
    return new this.type(copy.buffer);
  }

  write(writer: Writer, value: unknown): void {
    if (!this.isOwn(value)) return this.array.write(writer, value);
    this.count.write(writer, value.length);
    this.copyInto(writer, value);
  }

  isOwn(value: unknown): value is NumberArray {
    return isList(value) && (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === this.type.name;
  }

  copyInto(writer: Writer, { buffer, byteOffset, byteLength }: NumberArray): void {
    const own = new Uint8Array(buffer, byteOffset, byteLength);
    if (this.swaps) {
      const at = writer.reserve(byteLength);
      copySwapped(own, writer.bytes.subarray(at), this.width);
    } else writer.append(own);
    if (this.facts.greedy) writer.mustEnd();
  }

  override leastBytes(value: unknown): number {
    return isList(value) ? value.length * this.width : 0;
  }

  override emitRead(code: ReadEmitter): string {
    const { count, width } = this;
    if (this.facts.size! <= this.mostOneByOne) {
      const items = code.local(`new ${code.bind(this.type)}(${count.fixed})`);
      for (let i = 0; i < count.fixed!; i++) code.line(`${items}[${i}] = ${code.read(this.array.element)};`);
      return items;
    }
    const size = this.facts.size ?? code.local(`${count.emitRead(code)} * ${this.facts.greedy ? 1 : width}`);
    if (this.facts.greedy) code.bailIf(`${size} % ${width} !== 0`);
    return code.local(`${code.bind(this)}.copyOf(b, ${code.takeSized(size)})`);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.block(`if (${value}?.byteLength > ${this.mostOneByOne} && ${code.bind(this)}.isOwn(${value}))`, () => {
      this.count.emitWrite(code, code.local(`${value}.length`));
      code.walk(this, 'copyInto', value);
    });
    code.block('else', () => code.write(this.array, value));
  }
}

/** `size` numbers as an `Int16Array`, a `Float32Array` and so on, copied in bulk. Encoding also takes a plain array. */
export function typedArray<T extends number | bigint, Items, const S extends PlainSize = never, R = LooseRecord>(
  number: Typed<T> & { readonly '~array'?: Phantom<Items> },
  size: SizeSpec<S, R>,
): Codec<unknown extends Items ? ArrayLike<T> & ArrayBufferView & Iterable<T> : Items> &
  Traits<ArrayLike<T> & object, SizeTie<S>> {
  return define((planner) => {
    const count = planSize(planner, size, 'element');
    function under(endian: 'big' | 'little'): Node {
      const element = planner.with({ endian }, () => planner.bitNode(number));
      const type = arrayClassOf(element);
      if (type === undefined)
        throw new LayoutError(
          `typedArray() takes an integer of 8, 16, 32 or 64 bits, f32 or f64, not ${element.kind}; use array()`,
        );
      return new TypedArrayNode(new ArrayNode(element, { size: count }), count, type);
    }
    return planner.byMark?.(under('little'), under('big')) ?? under(planner.layout.endian);
  });
}
