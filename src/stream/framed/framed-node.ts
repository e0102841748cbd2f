import { marksOf } from '../../codecs/struct/marks.js';
import { evaluation } from '../../compile/evaluate.js';
import { tryCompile } from '../../compile/permission.js';
import { type CompiledRead, ReadEmitter, ReadProgram, compileRead } from '../../compile/read-emitter.js';
import { StepwiseProgram } from '../../compile/stepwise.js';
import { WriteEmitter } from '../../compile/write-emitter.js';
import { toFault } from '../../errors/fault.js';
import { type Child, type Node, WrapperNode, nodesIn } from '../../plan/node.js';
import { RegionNode } from '../../plan/region.js';
import type { Sink } from '../../plan/sink.js';
import type { Mark } from '../../plan/values/value-shape.js';
import { type Readable, Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { blameField } from '../field-at.js';
import type { Envelope } from './envelope.js';

/** A value in a frame whose end must be sought. */
export class FramedNode extends WrapperNode {
  /** By sink: what finds a frame, and then runs the content's generated code. */
  private readonly byCode = new Map<Sink | undefined, Readable>();

  constructor(
    content: Node,
    private readonly envelope: Envelope,
    charset: Charset | undefined,
  ) {
    super(content, {
      bits: undefined,
      minBits: 8,
      greedy: false,
      mayBeGreedy: false,
      alignment: 1,
      startsWithBits: false,
      hasWideNumbers: false,
      spacing: envelope.spacing,
      charset: charset ?? content.facts.charset,
    });
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: 0, frame: this.envelope }];
  }

  override marks(): Mark[] {
    return marksOf(this.content).map((mark) => ({
      ...mark,
      frame: this.envelope,
      bitOffset: mark.frame ? undefined : mark.bitOffset,
    }));
  }

  read(reader: Reader): unknown {
    return this.envelope.read(reader, this.content);
  }

  override passOver(reader: Reader): void {
    this.envelope.read(reader, { read: (inner) => inner.skip(inner.rest()) });
  }

  private compileContent(sink: Sink | undefined): CompiledRead {
    const program = this.envelope.trims ? new StepwiseProgram() : new ReadProgram();
    // The code around it finds its fields in the reader.
    program.stateful = true;
    return compileRead(this.content, program, sink);
  }

  /** The content's code is made on first use. */
  private readableFor(sink: Sink | undefined): Readable {
    if (this.byCode.has(sink)) return this.byCode.get(sink)!;
    let code: CompiledRead | null | undefined;
    const content: Readable = {
      read: (reader) => {
        if (code === undefined) code = tryCompile(this.content, () => this.compileContent(sink));
        const value = code ? code(reader.bytes, reader.pos, reader.end, reader) : this.content.read(reader);
        reader.needed = 0;
        return value;
      },
    };
    return this.byCode.set(sink, { read: (reader) => this.envelope.read(reader, content) }).get(sink)!;
  }

  write(writer: Writer, value: unknown): void {
    const start = writer.pos;
    const outer = writer.openRegion();
    this.content.write(writer, value);
    writer.closeRegion(outer);
    this.seal(writer, start);
  }

  seal(writer: Writer, start: number): void {
    const end = writer.pos;
    try {
      this.envelope.seal(writer, start);
    } catch (thrown) {
      const fault = toFault(thrown);
      writer.pos = end;
      // The bytes to blame may only hold the place of a size that is yet to be worked out.
      writer.doubt(writer.final ? blameField(fault, this.content, writer.readerAt(start)) : fault);
    }
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    // The checks of an unusual line look at its record.
    const carefulSink = sink?.makesObjects ? sink : undefined;
    // A precompiled module must also have the code that is made on first use.
    if (evaluation.recorder) this.compileContent(carefulSink);
    const { size } = this.content.facts;
    const { state } = code;
    const value = code.local();
    const withCare = (): void => {
      code.line(`${value} = ${code.walk(this.readableFor(carefulSink))};`);
      code.bailIf(`${value} === BAIL`);
    };
    if (!this.envelope.usualEnd || !size) {
      withCare();
      return value;
    }
    const next = code.local(`${code.bind(this.envelope)}.usualEnd(b, ${code.position}, end, ${state})`);
    code.block(`if (${next} >= 0)`, () => {
      const asksEnd = nodesIn(this.content).some((node) => node instanceof RegionNode);
      const [end, edge] = asksEnd ? [code.local('end'), code.local('s.edge')] : [];
      if (asksEnd) code.line(`end = p + ${size}; s.edge = 'closed';`);
      code.assume(size);
      code.line(`${value} = ${code.read(this.content, sink)};`);
      if (asksEnd) code.line(`end = ${end}; s.edge = ${edge};`);
      code.moveTo(next);
    });
    code.block('else', withCare);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const start = code.local(code.position);
    const outer = code.tell('openRegion');
    code.write(this.content, value);
    code.tell('closeRegion', outer, code.position);
    code.walk(this, 'seal', start);
  }
}
