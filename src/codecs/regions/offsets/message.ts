import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { InPlaceNode, type Node } from '../../../plan/node.js';
import type { Sink } from '../../../plan/sink.js';
import { limitOf } from '../../../runtime/limits.js';
import type { Bounds, Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { Pass, Shared, passOf } from './pass.js';
import { Settlement } from './settle.js';

function boundsOf(reader: Reader, start: number, end: number, outer?: Bounds): Bounds {
  const { options, origin } = reader;
  const input = outer?.input ?? reader.bytes;
  const isDefault = (options?.limits?.maxFollowedBytes ?? undefined) === undefined;
  const byInput = isDefault ? Math.max(4 * (end - origin), outer?.weighsFrom ?? 0) : 0;
  const limit = limitOf(options, 'maxFollowedBytes') + byInput;
  return { input, start, end, limit, weighsFrom: isDefault ? byInput : Infinity, jump: undefined };
}

/** Says, while its content is read, where the targets of offsets may lie. */
export abstract class BoundsNode extends InPlaceNode {
  /** Returns the bounds that held before. */
  abstract enter(reader: Reader, pos: number, end: number): Bounds | undefined;

  read(reader: Reader): unknown {
    const outer = this.enter(reader, reader.pos, reader.end);
    try {
      return this.content.read(reader);
    } finally {
      reader.message = outer;
    }
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const outer = code.local(`${code.bind(this)}.enter(${code.state}, ${code.position}, end)`);
    const value = code.read(this.content, sink);
    code.line(`s.message = ${outer};`);
    return value;
  }
}

/** The content of a `sized`. In a stream without framing, the outermost one gives the message its end. */
export class SizedBoundsNode extends BoundsNode {
  enter(reader: Reader, _pos: number, end: number): Bounds | undefined {
    const outer = reader.message;
    if (outer?.end === -1) reader.message = boundsOf(reader, outer.start, end, outer);
    return outer;
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, value);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.content, value);
  }
}

/** What the writer was at when a message began. */
interface Opening {
  readonly outer: Pass | undefined;
  readonly changed: boolean;
}

/** The bytes that offsets count in: a whole plan's, or a frame's. */
export class MessageNode extends BoundsNode {
  constructor(
    content: Node,
    private readonly variable: number,
    private readonly isRoot: boolean,
    needsFraming = false,
  ) {
    super(content, { needsFraming });
  }

  enter(reader: Reader, pos: number, end: number): Bounds | undefined {
    if (this.isRoot) {
      reader.message = boundsOf(reader, pos, reader.unframed ? -1 : pos + reader.rest(pos, end));
      return undefined;
    }
    // Generated code does not narrow the input to a frame of the usual size.
    const outer = reader.message;
    reader.message = boundsOf(reader, pos, Math.min(end, pos + (this.facts.size ?? Infinity)), outer);
    return outer;
  }

  write(writer: Writer, value: unknown): void {
    const opening = this.open(writer);
    try {
      this.content.write(writer, value);
      this.settle(writer);
    } finally {
      this.close(writer, opening);
    }
  }

  open(writer: Writer): Opening {
    const { ledger } = writer;
    const opening = { outer: passOf(writer), changed: ledger.changed };
    const shared = opening.outer?.shared ?? (ledger.keep(this.variable, () => new Shared()).value as Shared);
    if (!opening.outer) {
      shared.store.pos = shared.met = 0;
      shared.passes++;
    }
    writer.targets = new Pass(writer, shared);
    // Only its own changes make its bytes stale.
    ledger.changed = false;
    return opening;
  }

  settle(writer: Writer): void {
    new Settlement(writer, passOf(writer)!).run();
  }

  close(writer: Writer, { outer, changed }: Opening): void {
    writer.targets = outer;
    writer.ledger.changed ||= changed;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const opening = code.walk(this, 'open');
    code.write(this.content, value);
    code.walk(this, 'settle');
    code.invoke(this, 'close', opening);
  }
}
