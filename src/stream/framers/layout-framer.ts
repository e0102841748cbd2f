import { BAIL } from '../../compile/program.js';
import type { CompiledRead } from '../../compile/read-emitter.js';
import { runCompiled, walk } from '../../engine/read.js';
import { Fault, toFault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { type Edge, Reader } from '../../runtime/reader.js';
import { Resumption } from '../../runtime/resumption.js';
import { type LineCount, type LineForm, afterSpacing } from '../../runtime/spacing.js';
import { type Probe, unframedProbe } from '../resync/probes.js';
import { Framer } from './framer.js';

/** A record that does not end within this many bytes is measured before its value is made. */
const READ_AT_ONCE = 2 ** 19;

/**
 * Records of varying size, back to back, so that only decoding one shows where it ends. Generated code starts each
 * attempt afresh; once that has cost a few times the record's length, the walker takes over, and resumes.
 *
 * A value takes many times the memory of its bytes, so a long record's is made only once it is known to end.
 */
export class LayoutFramer extends Framer {
  private value: unknown = undefined;
  /** The pending record has at least this many bytes. */
  private needed = 0;
  private wastedBytes = 0;
  private readonly resumption: Resumption = (this.reader.resumption = new Resumption(true));
  /** Its positions count from the record's start, so they survive the moving of the input. */
  private suspended: Reader | undefined = undefined;

  /** Set if the layout has lines. */
  private readonly lines: LineCount | undefined = this.plan.node.facts.spacing?.countLines?.();
  private lineForm: LineForm | undefined = undefined;

  advance(): boolean {
    const { available, ended, bytes, start, end } = this.input;
    const isOver =
      ended && available <= this.maxBytes && afterSpacing(this.plan.node.facts.spacing, bytes, start, end) === end;
    if (isOver || available === 0 || (available < this.needed && !ended)) return false;
    const length = Math.min(available, this.maxBytes);
    const edge = ended && available <= this.maxBytes ? 'closed' : 'open';
    if (this.compiled !== null && this.suspended === undefined && this.wastedBytes <= 4 * length + 4096) {
      const found = this.tryCompiled(this.compiled, length, edge);
      if (found !== undefined) return found;
    }
    // First as if more could come, so that a record which asks for too much is a `limit` however late that is seen.
    const pending = bytes.subarray(start, start + length);
    return this.walkOn(pending, 'open') || (edge === 'closed' && this.walkOn(pending, edge));
  }

  /** What `advance` returns, or `undefined` if only the walker can tell. */
  private tryCompiled(compiled: CompiledRead, length: number, edge: Edge): boolean | undefined {
    const { reader } = this;
    const { start } = this.input;
    const window = this.resumption.measuring ? Math.min(length, READ_AT_ONCE) : length;
    let value = this.run(compiled, window, window < length ? 'open' : edge);
    // That code asks for a run of fields at once, and so would wait where the first of them is wrong already.
    if (value === BAIL && reader.needed > 0) {
      const { stepwise } = this;
      if (stepwise === null) return undefined;
      value = this.run(stepwise, length, edge);
    }
    if (value !== BAIL)
      return edge === 'closed' && reader.viewCutShort ? undefined : this.complete(value, reader, start);
    this.needed = reader.needed - start;
    this.wastedBytes += length;
    return reader.needed > 0 && this.needed <= this.maxBytes ? false : undefined;
  }

  private run(read: CompiledRead, length: number, edge: Edge): unknown {
    const { bytes, start } = this.input;

    const reader = this.reader.reset(bytes, start, start + length, edge);
    reader.unframed = true;
    reader.lineForm = this.lineForm;
    return runCompiled(read, bytes, start, start + length, reader);
  }

  /** Starts the pending record again, and keeps all of its value. */
  private readWhole(): boolean {
    this.startOver(false);
    return this.advance();
  }

  private startOver(measuring: boolean): void {
    this.resumption.measuring = measuring;
    this.needed = this.wastedBytes = 0;
    this.suspended = undefined;
  }

  private newWalk(): Reader {
    const reader = (this.suspended = this.newReader());
    reader.unframed = true;
    reader.resumption = this.resumption;
    reader.lineForm = this.lineForm;
    this.resumption.reset();
    return reader;
  }

  private walkOn(bytes: Uint8Array, edge: 'open' | 'closed'): boolean {
    const reader = this.suspended ?? this.newWalk();
    reader.bytes = bytes;
    reader.end = bytes.length;
    reader.edge = edge;
    reader.pos = reader.bit = 0;
    let value: unknown;
    try {
      value = walk(this.plan, reader);
    } catch (thrown) {
      const fault = toFault(thrown);
      // A user's function may have looked at an array that was dropped.
      if (this.resumption.dropped && fault.cause !== undefined) return this.readWhole();
      this.needed = fault.needed;
      if (fault.needed > 0 && fault.needed <= this.maxBytes) return false;
      const reported = fault.needed > 0 ? this.tooLong() : fault;
      if (reported !== fault) reported.keys.push(...fault.keys);
      // What has not been read may or may not have arrived, and the message must not depend on that.
      const read = edge === 'closed' ? Infinity : fault.needed > 0 ? 0 : reader.pos;
      const shown = Math.max(fault.offset, Math.min(read, fault.offset + fault.length));
      this.line = this.lines?.copy().pass(bytes, 0, fault.offset).line;
      reported.offset = this.input.start + fault.offset;

      return this.giveUp(reported, shown);
    }
    return this.complete(value, reader, 0);
  }

  private complete(value: unknown, { pos, lineForm }: Reader, start: number): boolean {
    if (this.resumption.dropped) return this.readWhole();
    const length = pos - start;
    if (length === 0)
      return this.giveUp(new Fault('limit', say`the record takes no bytes, so the input would never end`), 0);
    this.value = value;
    this.lineForm = lineForm;
    this.lines?.pass(this.input.bytes, this.input.start, this.input.start + length);
    this.startOver(true);
    return this.found(0, length, 0);
  }

  protected override placeInInput(fault: Fault): Fault {
    const { bytes, start, end } = this.input;
    fault.offset += start;
    this.start = start;
    this.end = Math.min(end, fault.offset + fault.length);
    this.line = this.lines?.copy().pass(bytes, start, fault.offset).line;
    return fault;
  }

  override newProbe(): Probe {
    return unframedProbe(this.plan, this.options, () => this.lineForm);
  }

  override passOver(bytes: Uint8Array, start: number, end: number): void {
    super.passOver(bytes, start, end);
    this.startOver(true);
    this.lines?.pass(bytes, start, end);
  }

  override decode(): unknown {
    return this.value;
  }
}
