import { ByteBuf } from '../../buffer/byte-buf.js';
import { MAX_CAPACITY, ShortRead } from '../../buffer/indexed-buf.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, toFault, unexpected } from '../../errors/fault.js';
import { type Details, Node } from '../../plan/node.js';
import { misspeltOptions } from '../../plan/option-names.js';
import { type PlainSize, type SizeSpec, planSize } from '../../plan/sizes/plan-size.js';
import type { LooseRecord, OwnTypeOptions, SizeTie, Traits } from '../../plan/types.js';
import type { Holding } from '../../plan/values/holding.js';
import { ownHolding } from '../../plan/values/own-holding.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { COPIED_BYTES, keptView, lendInput, returnInput, withScratchMemory } from './custom-memory.js';
import { SizedNode } from './sized.js';

/** Your own field type. Leave out `read` or `write` for a codec that goes one way. */
export interface CustomCodec<
  T,
  S extends PlainSize = PlainSize,
  R = LooseRecord,
  Plain = never,
> extends OwnTypeOptions<T, Plain> {
  /** Reads one value from a read-only buffer that starts at the field. */
  read?(buf: ByteBuf): T;
  /** Writes one value into an empty buffer. */
  write?(buf: ByteBuf, value: T): void;
  /** Its size in bytes, if known. `read` and `write` must then use exactly that many. */
  size?: SizeSpec<S, R>;
}

/** Up to this many bytes, a loop is faster than making the view that `set` needs. */
const SHORT = 64;

class CustomNode extends Node {
  constructor(
    private readonly user: Pick<CustomCodec<unknown>, 'read' | 'write'>,
    holds: Holding,
  ) {
    super(holds.name ?? 'custom', { holds });
  }

  override details(): Details {
    const { name } = this.facts.holds!;
    return { type: 'custom', name, read: name === undefined ? (this.user.read ?? this.user.write) : undefined };
  }

  read(reader: Reader): unknown {
    const { bytes, pos, end } = reader;
    return this.readAt(reader, bytes, pos, end, bytes.length > COPIED_BYTES ? keptView(reader, bytes) : undefined);
  }

  /** It needs no more of the reader than its edge, and a place for its end, so the plan stays free of state. */
  readAt(reader: Reader, bytes: Uint8Array, start: number, end: number, view: DataView | undefined): unknown {
    if (!this.user.read) throw new LayoutError('this custom codec has no read(), so it can only encode');
    const length = Math.max(0, end - start);
    const buf = new ByteBuf(lendInput(bytes, start, end, view), length, length);
    buf.base = start;
    buf.writer = length;
    buf.readOnly = true;
    try {
      const value = this.user.read(buf);
      reader.pos = start + buf.reader;
      return value;
    } catch (thrown) {
      if (thrown instanceof ShortRead && thrown.buf === buf) {
        reader.pos = start;
        reader.end = end;
        throw reader.shortInput(thrown.end);
      }
      const fault = toFault(thrown);
      // A search that found nothing may go well once more of the stream is here.
      if (thrown instanceof RangeError && reader.edge === 'open') fault.needed = end + 1;
      throw fault;
    } finally {
      returnInput(buf.memory);
    }
  }

  override emitRead(code: ReadEmitter): string {
    // Only a stream has a reader of its own for sure. Any other may be shared, and must not keep the input.
    const kept = `s.transient ? ${code.call(keptView, 's', 'b')} : (d ??= new DataView(b.buffer, b.byteOffset, b.length))`;
    const value = code.local(
      `${code.bind(this)}.readAt(s, b, ${code.position}, end, b.length > ${COPIED_BYTES} ? ${kept} : undefined)`,
    );
    code.moveTo('s.pos');
    return value;
  }

  write(writer: Writer, value: unknown): void {
    const { bytes, length } = writer.targets?.once(this, value, () => this.bytesOf(value)) ?? this.bytesOf(value);
    if (length > SHORT) return writer.append(bytes.subarray(0, length));
    const at = writer.reserve(length);
    for (let i = 0; i < length; i++) writer.bytes[at + i] = bytes[i];
  }

  private bytesOf(value: unknown): { bytes: Uint8Array; length: number } {
    if (!this.user.write) throw new LayoutError('this custom codec has no write(), so it can only decode');
    let length = 0;
    const bytes = withScratchMemory((memory) => {
      const buf = new ByteBuf(memory, MAX_CAPACITY);
      this.callWrite(buf, value);
      // A buffer that has been released says so.
      memory.touch();
      length = buf.writer;
    });
    return { bytes, length };
  }

  private callWrite(buf: ByteBuf, value: unknown): void {
    try {
      this.user.write!(buf, value);
    } catch (thrown) {
      const fault = toFault(thrown);
      throw value === undefined
        ? new Fault('missing-value', unexpected('a value', value).reason, fault.cause)
        : fault;
    }
  }
}

/** A codec from your own functions over a `ByteBuf`. What they throw becomes the `cause` of the error. */
export function custom<T, const S extends PlainSize = PlainSize, R = LooseRecord, Plain = never>(
  definition: CustomCodec<T, S, R, Plain>,
): Codec<T> & Traits<T, SizeTie<S>> {
  return define((planner) => {
    if (typeof definition?.read !== 'function' && typeof definition?.write !== 'function') {
      throw new LayoutError('custom() needs read(buf), write(buf, value) or both');
    }
    // The object may keep state of its own beside the functions.
    for (const text of misspeltOptions('custom()', definition, ['read', 'write', 'size', 'json']))
      planner.warn(text);
    const node = new CustomNode(definition, ownHolding(planner, definition as OwnTypeOptions<never>));
    return definition.size === undefined ? node : new SizedNode(planSize(planner, definition.size, 'byte'), node);
  });
}
