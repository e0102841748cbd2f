import { copyOf } from '../../../buffer/binary.js';
import { type CompiledRead, type ReadEmitter, readFunction } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { Fault, toFault, withoutOffset } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { onBytesOf } from '../../../plan/facts.js';
import { type Child, type Details, type Node, WrapperNode } from '../../../plan/node.js';
import { type Planner, planMessage } from '../../../plan/planner.js';
import { holdPlace } from '../../../plan/provisional.js';
import type { Sink } from '../../../plan/sink.js';
import type { Mark } from '../../../plan/values/value-shape.js';
import type { Cursor } from '../../../runtime/cursor.js';
import { limitOf } from '../../../runtime/limits.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { withRoom } from '../../ground/room.js';
import { checkBytes } from '../../strings/bytes.js';
import { marksOf } from '../../struct/marks.js';
import { readApart, readWholeCopy } from '../copied.js';
import { type Run, isRepeat, originalsOf, watching } from './memory.js';

export interface Transform {
  readonly details: Details;
  /** The variable of the record that the functions get, if they take one. */
  readonly record: number | undefined;
  /** If so, `padding(rest)` fills the content up to the size of the stored bytes, as a block of a cipher needs. */
  readonly mayKeepLength: boolean;
  /** It may stop once it has made more than `most` bytes. */
  decode(stored: Uint8Array, record: object, most: number): Uint8Array;
  encode(plain: Uint8Array, record: object): Uint8Array;
}

const DECODED = 'the decoded bytes';
const LEFT_OVER = '; end its type with padding(rest) to skip them';

/** What the writer was at when the content began. */
interface Opening {
  readonly start: number;
  readonly origin: number;
  readonly pinnedAt: number;
  readonly outerEnd: number;
  readonly changed: boolean;
  /** Keeps the function's last run from pass to pass. */
  readonly memory: { run?: Run };
}

/** A value in the bytes that a function makes of the stored ones. */
export class TransformedNode extends WrapperNode {
  constructor(
    private readonly stored: Node,
    content: Node,
    private readonly transform: Transform,
    private readonly variable: number,
  ) {
    const { charset, timeZone, weight } = content.facts;
    const facts = { charset, timeZone, weight: stored.facts.weight + Math.min(weight, 4) };
    super(
      content,
      { ...onBytesOf(stored), ...facts, byteSize: stored.facts.byteSize },
      `${transform.details.type}(${content.kind})`,
    );
  }

  override details(): Details {
    return { ...this.transform.details, stored: this.stored };
  }

  /** No part of the content stands in the data as it is. */
  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: undefined }];
  }

  override marks(): Mark[] {
    return marksOf(this.content).map((mark) => ({ ...mark, bitOffset: undefined, frame: undefined }));
  }

  override leastBytes(): number {
    return this.facts.minBits / 8;
  }

  override passOver(reader: Reader): void {
    this.stored.read(reader);
  }

  private recordIn({ variables }: Cursor): object {
    const { record } = this.transform;
    return record === undefined ? {} : (variables[record] as object);
  }

  private expand(reader: Reader, stored: Uint8Array): Uint8Array {
    const limit = limitOf(reader.options, 'maxExpandedBytes');
    const decode = (bytes: Uint8Array, record: object): Uint8Array =>
      this.transform.decode(bytes, record, limit - reader.expanded);
    const originals = reader.trace && originalsOf.get(reader);
    const record = this.recordIn(reader);
    const [plain, seen] = originals
      ? watching(record, (view) => decode(stored.slice(), view))
      : [decode(stored, record)];
    if ((reader.expanded += plain.length) > limit)
      throw new Fault(
        'limit',
        say`expands to more than ${known(limit)} bytes in one message (limits.maxExpandedBytes)`,
      );
    originals?.add(this, { plain, stored, seen: seen! });
    return plain;
  }

  /** The stored bytes have been read from `start` on. */
  private readContent(reader: Reader, start: number, stored: unknown, code?: CompiledRead): unknown {
    const plain = this.expand(reader, checkBytes(stored));
    const { backtracked, pos } = reader;
    // Trials inside may read the decoded bytes as often as those outside may read the stored ones.
    const ratio = Math.max(1, plain.length / (pos - start + 1));
    reader.backtracked = 0;
    try {
      return readApart(reader, plain, DECODED, start, () =>
        readWholeCopy(reader, plain, this.content, code, LEFT_OVER),
      );
    } finally {
      reader.backtracked = backtracked + Math.ceil(reader.backtracked / ratio);
    }
  }

  read(reader: Reader): unknown {
    const { pos, trace } = reader;
    if (trace === undefined) return this.readContent(reader, pos, this.stored.read(reader));
    // The stored bytes get a row of their own, unless the value has no parts and so can show them itself.
    const mark = reader.mark();
    try {
      const stored = trace.visit(this.stored, '(stored)', reader);
      trace.truncate(mark + 1);
      trace.visits[mark].hasChildren = false;
      return this.readContent(reader, pos, stored);
    } finally {
      if (reader.mark() === mark + 1) trace.truncate(mark);
    }
  }

  readByCode(
    _bytes: Uint8Array,
    pos: number,
    end: number,
    reader: Reader,
    start: number,
    stored: unknown,
    code: CompiledRead,
  ): unknown {
    reader.pos = pos;
    reader.end = end;
    return this.readContent(reader, start, stored, code);
  }

  write(writer: Writer, value: unknown): void {
    const opening = this.open(writer);
    try {
      this.content.write(writer, value);
      writer.closeRegion(opening.outerEnd);
    } catch (thrown) {
      const fault = toFault(thrown);
      const { start } = opening;
      fault.inside ??= {
        name: DECODED,
        bytes: new Uint8Array(0),
        offset: Math.max(0, fault.offset - start),
        length: 0,
      };
      this.leave(writer, opening);
      throw Object.assign(fault, { offset: start });
    }
    this.close(writer, opening);
  }

  /** The content is written where the stored bytes will stand, and then taken out again. */
  open(writer: Writer): Opening {
    const { pos: start, origin, pinnedAt, ledger } = writer;
    const memory = ledger.keep(this.variable, () => ({})).value as Opening['memory'];
    const opening = { start, origin, pinnedAt, outerEnd: writer.openRegion(), changed: ledger.changed, memory };
    writer.origin = start;
    ledger.changed = false;
    return opening;
  }

  private leave(writer: Writer, { origin, pinnedAt, changed }: Opening): void {
    writer.origin = origin;
    writer.pinnedAt = pinnedAt;
    writer.ledger.changed ||= changed;
  }

  close(writer: Writer, opening: Opening): void {
    const { start, memory } = opening;
    const plain = writer.bytes.subarray(start, writer.pos);
    const isStale = writer.ledger.changed;
    this.leave(writer, opening);
    writer.pos = start;
    const record = this.recordIn(writer);
    if (!isStale && !(memory.run && isRepeat(memory.run, plain, record)))
      memory.run = this.run(writer, plain, record);
    if (isStale || memory.run === undefined) return holdPlace(writer, this.stored);
    try {
      this.stored.write(writer, memory.run.stored);
    } catch (thrown) {
      const fault = withoutOffset(thrown);
      fault.keys.length = 0;
      throw Object.assign(fault, { reason: say`once encoded, ${fault.reason}` });
    }
  }

  /** `undefined` if the function throws, which it may for want of a field that is yet to be worked out. */
  private run(writer: Writer, plain: Uint8Array, record: object): Run | undefined {
    const original = originalsOf.get(writer)?.find(this, plain, record);
    if (original) return original;
    const encode = (view: object): Uint8Array => this.transform.encode(plain.slice(), view);
    try {
      const [stored, seen = new Map()] =
        this.transform.record === undefined ? [encode(record)] : watching(record, encode);
      return { plain: plain.slice(), stored: copyOf(stored, 0, stored.length), seen };
    } catch (thrown) {
      return void writer.doubt(toFault(thrown));
    }
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const start = code.local(code.position);
    const stored = code.read(this.stored);
    code.program.stateful = true;
    const content = readFunction(code.program, this.content, sink?.makesObjects ? sink : undefined);
    return code.callRead(`${code.bind(this)}.readByCode`, `${start}, ${stored}, ${content}`);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const opening = code.walk(this, 'open');
    code.write(this.content, value);
    code.tell('closeRegion', `${opening}.outerEnd`, code.position);
    code.walk(this, 'close', opening);
  }
}

/** How many bytes the stored ones must be, where that is known before. It is asked inside the content's region. */
function roomOf({ facts: { size, greedy, byteSize } }: Node, writer: Writer): number {
  if (greedy) return writer.room?.level === writer.level - 1 ? writer.room.end - writer.pos : NaN;
  return size ?? (byteSize?.minPrefixBits === 0 ? byteSize.required(writer) : NaN);
}

export function planTransformed(planner: Planner, stored: Node, type: unknown, transform: Transform): Node {
  const content = planMessage(planner, type);
  const filled = transform.mayKeepLength ? withRoom(content, (writer) => roomOf(stored, writer)) : content;
  return new TransformedNode(stored, filled, transform, planner.newVariable());
}
