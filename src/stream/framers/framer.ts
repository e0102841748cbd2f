import { copyOf } from '../../buffer/binary.js';
import { BAIL } from '../../compile/program.js';
import type { CompiledRead } from '../../compile/read-emitter.js';
import { checkAllRead } from '../../engine/decode.js';
import { runCompiled, walk } from '../../engine/read.js';
import { errorMakers } from '../../codecs/salvage/salvage.js';
import type { DecodeError } from '../../errors/errors.js';
import { placeInFrame } from '../framings/stuffing.js';
import { toFault, Fault, locate } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { Plan } from '../../plan/plan.js';
import { limitOf } from '../../runtime/limits.js';
import { type Edge, Reader } from '../../runtime/reader.js';
import type { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import type { Probe } from '../resync/probes.js';
import { stepwiseReadOf } from '../stepwise-read.js';

/** How a file of lines was saved. */
export interface FileForm {
  /** The charset that its byte-order mark names. */
  readonly marked: string | undefined;
  /** Its records have one size, and no line ends between them. */
  readonly isRun: boolean;
}

/** What has become of the segments of a spanned record. */
export interface Joined {
  /** How many bytes of input they take. */
  readonly length: number;
  readonly copy?: RecordCopy;
  readonly fault?: Fault;
  /** Where the next record starts cannot be known. */
  readonly isLost?: boolean;
}

export interface RecordCopy {
  readonly bytes: Uint8Array;
  /** Gives for an offset in it the place in `input.bytes`. */
  places(): (offset: number) => number;
}

/** Finds records in the input, one at a time. What it finds never depends on where the chunks end. */
export abstract class Framer {
  /** The record found last, without its framing, in `input.bytes`. */
  start = 0;
  end = 0;
  /** Where its framing starts. */
  frameStart = 0;
  line: number | undefined = undefined;
  /** For a part of a file: counts the lines before it, which takes time. */
  linesBefore: (() => number) | undefined = undefined;
  /** The input is a part of a file, and other records come before it. */
  followsOthers = false;
  /** Why that record is bad, if finding it showed that. */
  fault: Fault | undefined = undefined;
  /** Where the next record starts cannot be known. */
  lost = false;
  /** The input ended before the record's framing did. */
  cutShort = false;
  /** For `salvage`: makes the error of a fault in the record that is being decoded. */
  errorInRecord: ((fault: Fault) => DecodeError) | undefined = undefined;
  /** The record found last, where that does not stand in the input as it is. */
  protected copy: RecordCopy | undefined = undefined;
  protected readonly maxBytes: number;
  protected readonly reader: Reader;
  protected readonly compiled: CompiledRead | null;
  private stepwiseRead: CompiledRead | null | undefined = undefined;

  constructor(
    protected readonly input: Input,
    protected readonly plan: Plan,
    protected readonly options: StreamOptions,
  ) {
    this.maxBytes = limitOf(options, 'maxRecordBytes');
    this.compiled = plan.compiledRead(options);
    this.reader = this.newReader();
  }

  protected newReader(): Reader {
    const reader = new Reader(this.input.bytes, 0, this.options);
    reader.transient = true;
    errorMakers.set(reader, (fault) => this.errorInRecord!(this.placeInInput(fault)));
    return reader;
  }

  /** For a fault whose offset counts from the start of the record that is being decoded. */
  protected placeInInput(fault: Fault): Fault {
    return this.copy
      ? placeInFrame(fault, this.copy.places())
      : Object.assign(fault, { offset: this.start + fault.offset });
  }

  get lineInFile(): number | undefined {
    return this.line && this.line + (this.linesBefore?.() ?? 0);
  }

  /** Made on first use, since most input never ends early. */
  protected get stepwise(): CompiledRead | null {
    return (this.stepwiseRead ??= stepwiseReadOf(this.plan));
  }

  /** Moves to the next record, if the input has all of it. `skipping` says that it will not be decoded. */
  abstract advance(skipping: boolean): boolean;

  /** `advance` and `decode` in one step, for a record that is plainly good. Otherwise `BAIL`, and it stays pending. */
  takeUsual(): unknown {
    return BAIL;
  }

  /** What the start of the input has shown of it, which a reader of a later part must be told. */
  get form(): FileForm | undefined {
    return undefined;
  }

  /** Goes on as if the start of the input had been read, and had shown this. */
  assume(_form: FileForm): void {}

  /** For `resync`, where a bad record does not show where the next one starts. */
  newProbe?(): Probe;

  /** Whether a probe would be right about the next byte, as it is not inside a block. */
  get isBetweenFrames(): boolean {
    return true;
  }

  /** Whether the record after the bad one that was found last is known to start after it. */
  get trustsFrames(): boolean {
    return false;
  }

  /** Notes bytes that `resync` has passed over, and forgets all of the record that was bad. */
  passOver(_bytes: Uint8Array, _start: number, _end: number): void {
    this.lost = this.cutShort = false;
    this.fault = undefined;
  }

  /** The value of the record found last. Throws a `Fault`. */
  decode(): unknown {
    if (this.copy === undefined) return this.decodeWhole();
    try {
      return this.decodeWhole();
    } catch (thrown) {
      throw this.placeInInput(toFault(thrown));
    }
  }

  protected decodeWhole(): unknown {
    const value = this.read('closed');
    const { reader } = this;
    if (reader.pos < reader.end && !this.options.allowTrailing)
      checkAllRead(reader.after(this.plan.node.facts.spacing), reader.end);
    return value;
  }

  /** Where each byte of the record found last stands in `input.bytes`, unless they stand there in a row. */
  get places(): ((offset: number) => number) | undefined {
    return this.copy?.places();
  }

  /** A copy of the record found last. */
  raw(): Uint8Array {
    return this.copy?.bytes ?? copyOf(this.input.bytes, this.start, this.end);
  }

  /** A reader of the record found last, whose offsets count from its start. A record that is lost has no known end. */
  isolate(): Reader {
    const bytes = this.copy?.bytes ?? this.input.bytes.subarray(this.start, this.lost ? this.input.end : this.end);
    return new Reader(bytes, bytes.length, this.options);
  }

  protected read(edge: Edge): unknown {
    const { reader, compiled, copy } = this;
    const bytes = copy ? copy.bytes : this.input.bytes;
    const start = copy ? 0 : this.start;
    const end = copy ? bytes.length : this.end;
    if (compiled !== null) {
      let value = runCompiled(compiled, bytes, start, end, reader.reset(bytes, start, end, edge));
      const stepwise = value === BAIL && edge === 'line' && reader.needed > 0 && this.stepwise;
      if (stepwise) value = runCompiled(stepwise, bytes, start, end, reader.reset(bytes, start, end, edge));
      // Generated code may have left the end of an inner region there.
      reader.end = end;
      if (value !== BAIL) return value;
    }
    return walk(this.plan, reader.reset(bytes, start, end, edge));
  }

  /** Takes `length` bytes of input as a record, between framing of `before` and `after` bytes. */
  protected found(before: number, length: number, after: number, fault?: Fault): true {
    const { input } = this;
    this.fault = fault && locate(fault, undefined, input.start, before);
    this.copy = undefined;
    this.frameStart = input.start;
    this.start = input.start + before;
    this.end = this.start + length;
    input.start = this.end + after;
    return true;
  }

  /** Takes the segments of a spanned record, the first of which follows `before` bytes of framing. */
  protected foundJoined(before: number, { length, copy, fault, isLost = false }: Joined): true {
    this.lost = isLost;
    this.cutShort = fault?.code === 'short-input';
    this.found(before, length - before, 0, fault);
    this.copy = copy;
    return true;
  }

  /** Stops for good at the record that starts here. */
  protected giveUp(fault: Fault, shown: number): true {
    this.lost = true;
    return this.found(0, Math.min(shown, this.input.available), 0, fault);
  }

  protected tooLong(what = say`the record is`): Fault {
    return new Fault('limit', say`${what} longer than ${known(this.maxBytes)} bytes (limits.maxRecordBytes)`);
  }
}
