import { copyOf } from '../buffer/binary.js';
import { ByteBuf } from '../buffer/byte-buf.js';
import { u8 } from '../codecs/numbers/integer.js';
import { varint } from '../codecs/numbers/varints/varint.js';
import { withAllChecks } from '../codecs/pick/pick.js';
import { BAIL } from '../compile/program.js';
import { inputBytes } from '../engine/decode.js';
import { planOf } from '../engine/plan-cache.js';
import { DecodeError } from '../errors/errors.js';
import { Fault, toFault } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { type Place, decodeError } from '../errors/report.js';
import { plural, show } from '../errors/show.js';
import { warnOnce } from '../errors/warnings.js';
import { checkCount, checkFunction } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { limitOf } from '../runtime/limits.js';
import type { Reader } from '../runtime/reader.js';
import { PLAIN_FRAMINGS, framerFor } from './framers/choose-framer.js';
import type { FileForm, Framer } from './framers/framer.js';
import { LayoutFramer } from './framers/layout-framer.js';
import { framesIn } from './framings/frames.js';
import { Input } from './input.js';
import type { StreamOptions } from './options.js';
import { Resync } from './resync/resync.js';
import { keepSpecimen } from './specimens.js';

/** What `next` gives when the input has no further whole record. */
export const DRY: unique symbol = Symbol('dry');

/** Where a part of a file starts, at a record. */
export interface PartStart {
  readonly start: number;
  /** How many records come before it, if that is known. */
  readonly record: number | undefined;
  readonly form: FileForm | undefined;
  linesBefore(): number;
}

/** Gives records one at a time, from chunks that are fed to it. Feed it only once `next` has run dry. */
export class RecordReader {
  readonly framer: Framer;
  readonly input: Input = new Input();
  private readonly plan: Plan;
  private skip: number;
  /** Whether `record` counts from the start of the file. */
  private isCounted = true;
  private readonly resync: Resync | undefined;
  /** Bytes of the file's header that are still to come. */
  private headerLeft: number;
  /** `resync` has let the record after the one of this number pass. */
  private admittedAfter = -1;
  /** The number of the record found last. */
  record = 0;
  /** The caller can wait for the promise of an `onError`, which `next` then leaves in `pause`. */
  pausesForReports = false;
  pause: PromiseLike<unknown> | undefined = undefined;

  constructor(
    type: unknown,
    private readonly options: StreamOptions = {},
  ) {
    this.plan = planOf(type, options);
    if (options.resync === true) this.plan = planOf(withAllChecks(this.plan), options);
    this.plan.checkContext(options);
    this.skip = checkCount('skip', options.skip ?? 0);
    if (options.onError !== undefined) checkFunction('onError', options.onError);
    const frames = framesIn(this.plan, options);
    this.framer = framerFor(this.input, this.plan, options, frames);
    this.headerLeft = this.newOption('skipBytes', 'number') ? checkCount('skipBytes', options.skipBytes) : 0;
    const probe = this.wantsResync() ? this.framer.newProbe?.() : undefined;
    this.resync = probe && new Resync(this.input, probe, limitOf(options, 'maxRecordBytes'));
    keepSpecimen(
      this.framer.constructor,
      () =>
        new RecordReader(this.plan.node.facts.size ? u8 : varint, {
          framing: PLAIN_FRAMINGS[frames.kind],
          compile: false,
        }),
    );
  }

  /** Whether an option is given that an earlier release did not have. A program may have passed anything under its name. */
  private newOption(name: 'skipBytes' | 'resync', type: string): boolean {
    const value = this.options[name];
    if (value !== undefined && typeof value !== type)
      warnOnce(this.plan.declaration, `${name} must be a ${type}, so ${show(value)} is ignored`);
    return typeof value === type;
  }

  private wantsResync(): boolean {
    const { resync, onError } = this.options;
    if (!this.newOption('resync', 'boolean') || !resync) return false;
    if (onError === undefined)
      warnOnce(
        this.plan.declaration,
        'resync is ignored without onError, which gets the bytes that are passed over',
      );
    return onError !== undefined;
  }

  /** For input that is a part of a file. The header lies before it. */
  startAt({ start, record, form, linesBefore }: PartStart): void {
    this.input.base = start;
    this.headerLeft = 0;
    if (record === undefined) this.skip = 0;
    this.record = record ?? 0;
    this.isCounted = record !== undefined;
    this.framer.linesBefore = linesBefore;
    if (form) this.framer.assume(form);
  }

  /** In place of `next`: where the next record starts that is wanted, or is skipped but bad, once enough of it has come. */
  nextStart(): Omit<PartStart, 'linesBefore'> | undefined {
    const { framer, input } = this;
    while (framer.advance(this.record < this.skip)) {
      const isWanted = this.record++ >= this.skip;
      if (framer.lost) this.report(framer.fault!);

      if (isWanted || framer.fault || framer.cutShort)
        return { start: input.base + framer.frameStart, record: this.record - 1, form: framer.form };
    }
    input.keep();
    return undefined;
  }

  /** That of the record found last. */
  get place(): Place {
    return { record: this.isCounted ? this.record : undefined, line: this.framer.lineInFile };
  }

  feed(chunk: unknown): void {
    const { input } = this;
    input.feed(inputBytes(chunk, this.plan, this.options));
    const passed = Math.min(this.headerLeft, input.available);
    input.start += passed;
    this.headerLeft -= passed;
    if (chunk instanceof ByteBuf) chunk.skipBytes(chunk.readableBytes);
  }

  end(): void {
    this.input.ended = true;
    const came = this.input.base + this.input.end;
    if (this.headerLeft === 0 || came === 0) return;
    const reason = say`the input ends after ${known(plural(came, 'byte'))}, inside its header of ${known(came + this.headerLeft)} (skipBytes)`;
    throw decodeError(new Fault('short-input', reason), this.plan, new Uint8Array(0), { options: this.options });
  }

  next(): unknown {
    const value = this.record < this.skip ? BAIL : this.framer.takeUsual();
    if (value === BAIL) return this.nextWithCare();
    this.record++;
    return value;
  }

  private nextWithCare(): unknown {
    const { framer, resync } = this;
    while (resync === undefined || this.isInStep(resync)) {
      if (!framer.advance(this.record < this.skip)) break;
      if (++this.record <= this.skip && framer.fault === undefined && !framer.cutShort) continue;
      try {
        if (framer.fault !== undefined) throw framer.fault;
        const value = framer.decode();
        if (this.record > this.skip) return value;
      } catch (thrown) {
        if (resync && !framer.trustsFrames) this.beginRun(resync, toFault(thrown));
        else this.report(toFault(thrown));
        if (this.pause !== undefined) return DRY;
      }
    }
    this.input.keep();
    return DRY;
  }

  private beginRun(resync: Resync, fault: Fault): void {
    const error = this.errorOf(fault);
    this.input.start = this.framer.frameStart;
    resync.begin(error);
  }

  /** Passes over any noise, and reports it. Returns whether the framer may go on. */
  private isInStep(resync: Resync): boolean {
    const { framer, input } = this;
    for (;;) {
      if (resync.run) {
        const run = resync.seek((bytes, start, end) => framer.passOver(bytes, start, end));
        if (run) this.tell(run.error, copyOf(run.passed.bytes, 0, run.passed.pos));
        if (run === undefined) return false;
        // The next record has just been probed.
        this.admittedAfter = this.record;
        if (this.pause !== undefined) return false;
      }
      if (this.admittedAfter === this.record || !framer.isBetweenFrames) return true;
      const verdict = resync.admitNext();
      if (verdict === 'yes') this.admittedAfter = this.record;
      if (verdict !== 'tooLong') return verdict === 'yes';
      const fault = new Fault(
        'limit',
        say`so soon after so much noise, resync does not try a record of this length`,
      );
      resync.begin(
        decodeError(fault, this.plan, new Uint8Array(0), {
          base: input.base + input.start,
          record: ++this.record,
          options: this.options,
        }),
      );
    }
  }

  /** In place of `next`, for a caller that walks the record itself: a reader of its bytes alone. */
  readerOfNext(): Reader | undefined {
    const { framer } = this;
    while (framer.advance(this.record < this.skip)) {
      const wanted = ++this.record > this.skip;
      if (framer.fault !== undefined && (framer.lost ? !wanted || !(framer instanceof LayoutFramer) : wanted))
        this.report(framer.fault);
      if (wanted) return framer.isolate();
    }
    this.input.keep();
    return undefined;
  }

  private errorOf(fault: Fault): DecodeError {
    const { start, end } = this.framer;
    const { bytes, base } = this.input;
    const place = { base, ...this.place, options: this.options };
    return decodeError(fault, this.plan, bytes.subarray(0, end), place, Math.min(start, fault.offset));
  }

  private report(fault: Fault): void {
    const error = this.errorOf(fault);
    if (this.framer.lost || this.options.onError === undefined) throw error;
    this.tell(error, this.framer.raw());
  }

  private tell(error: DecodeError, raw: Uint8Array): void {
    const result = this.options.onError!(error, raw) as PromiseLike<unknown> | undefined;
    if (this.pausesForReports && typeof result?.then === 'function') this.pause = result;
  }
}
