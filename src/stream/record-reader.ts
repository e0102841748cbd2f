import { copyOf } from '../buffer/binary.js';
import { ByteBuf } from '../buffer/byte-buf.js';
import { u8 } from '../codecs/numbers/integer.js';
import { varint } from '../codecs/numbers/varints/varint.js';
import { withAllChecks } from '../codecs/pick/pick.js';
import { BAIL } from '../compile/program.js';
import { inputBytes } from '../engine/decode.js';
import { planOf } from '../engine/plan-cache.js';
import { type DataErrorDetails, DecodeError, LayoutError } from '../errors/errors.js';
import { Fault, toFault } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { type Place, decodeError, describe } from '../errors/report.js';
import { plural, show } from '../errors/show.js';
import { warnOnce } from '../errors/warnings.js';
import { checkCount, checkFunction } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { limitOf } from '../runtime/limits.js';
import type { Reader } from '../runtime/reader.js';
import { findField } from './field-at.js';
import { PLAIN_FRAMINGS, framerFor } from './framers/choose-framer.js';
import type { FileForm, Framer } from './framers/framer.js';
import { LayoutFramer } from './framers/layout-framer.js';
import { type Frames, framesIn } from './framings/frames.js';
import { Input } from './input.js';
import type { StreamOptions } from './options.js';
import { Resync } from './resync/resync.js';
import { keepSpecimen } from './specimens.js';
import { LastBytes, LastRecords } from './trailers.js';

/** What `next` gives when the input has no further whole record. */
export const DRY: unique symbol = Symbol('dry');

const NO_BYTES = new Uint8Array(0);

function briefError(message: string, { code, path, offset, record, line }: DataErrorDetails): DecodeError {
  return { __proto__: DecodeError.prototype, message, code, path, offset, record, line } as unknown as DecodeError;
}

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
  private readonly lastBytes: LastBytes | undefined;
  readonly lastRecords: LastRecords | undefined;
  /** No record after the one of this number may be taken yet. */
  private limit = Infinity;
  /** The framer is decoding a record that has been counted. */
  private isCountedFirst = false;
  /** Errors have no hex dump and no stack, which take longer to make than a record does to read. */
  isBrief = false;
  /** Gets each error that is made, with the bytes of its field. */
  onField: ((error: DecodeError, field: Uint8Array) => void) | undefined = undefined;
  /** What `onError` is being given is no record, but bytes that `resync` has passed over. */
  tellsNoise = false;
  /** The number of the record found last. */
  record = 0;
  /** How many of the records to be skipped were reported instead. */
  badSkipped = 0;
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
    this.framer.errorInRecord = (fault) => this.errorOf(fault, this.record + (this.isCountedFirst ? 0 : 1));
    const [bytes, records] = (['skipLastBytes', 'skipLast'] as const).map((name) =>
      this.newOption(name, 'number') ? checkCount(name, options[name]) : 0,
    );
    this.lastBytes = bytes > 0 ? new LastBytes(bytes) : undefined;
    this.lastRecords = records > 0 ? this.lookingAhead(records, frames) : undefined;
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
  private newOption(name: 'skipBytes' | 'skipLast' | 'skipLastBytes' | 'resync', type: string): boolean {
    const value = this.options[name];
    if (value !== undefined && typeof value !== type)
      warnOnce(this.plan.declaration, `${name} must be a ${type}, so ${show(value)} is ignored`);
    return typeof value === type;
  }

  private lookingAhead(count: number, frames: Frames): LastRecords {
    if (this.resync)
      throw new LayoutError('skipLast cannot count records among noise; drop resync, or use skipLastBytes');
    const input = new Input();
    const framer = framerFor(input, this.plan, this.options, frames);
    framer.errorInRecord = (fault) => decodeError(fault, this.plan, NO_BYTES);
    this.limit = 0;
    return new LastRecords(count, this.skip, input, framer);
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
    this.framer.followsOthers = record !== 0;
    if (form) this.framer.assume(form);
    this.lastRecords?.startAt(start, this.record, form);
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
    const bytes = inputBytes(chunk, this.plan, this.options);
    if (this.lastBytes) this.lastBytes.pass(bytes, (body) => (this.take(body), this.input.keep()));
    else this.take(bytes);
    if (chunk instanceof ByteBuf) chunk.skipBytes(chunk.readableBytes);
  }

  private take(bytes: Uint8Array): void {
    const passed = Math.min(this.headerLeft, bytes.length);
    this.headerLeft -= passed;
    this.input.feed(bytes);
    this.input.start += passed;
    const ahead = this.lastRecords?.input;
    ahead?.feed(bytes);
    if (ahead) ahead.start += passed;
    this.lookAhead();
  }

  private lookAhead(): void {
    const { lastRecords } = this;
    if (lastRecords === undefined) return;
    lastRecords.input.ended = this.input.ended;
    lastRecords.lookAhead();
    this.limit = lastRecords.limit;
  }

  end(): void {
    this.input.ended = true;
    this.lookAhead();
    const { count = 0, lacking = 0 } = this.lastBytes ?? {};
    const body = this.input.base + this.input.end;
    const came = body + count - lacking;
    if ((this.headerLeft === 0 && lacking === 0) || came === 0) return;
    const reason =
      count > 0
        ? say`the input has ${known(plural(came, 'byte'))}, too few for its trailer of ${known(count)} (skipLastBytes)${known(body + this.headerLeft > 0 ? ' and its header' : '')}`
        : say`the input ends after ${known(plural(came, 'byte'))}, inside its header of ${known(came + this.headerLeft)} (skipBytes)`;
    throw decodeError(new Fault('short-input', reason), this.plan, NO_BYTES, { options: this.options });
  }

  next(): unknown {
    const value = this.record < this.skip || this.record >= this.limit ? BAIL : this.framer.takeUsual();
    if (value === BAIL) return this.nextWithCare();
    this.record++;
    return value;
  }

  private nextWithCare(): unknown {
    const { framer, resync } = this;
    while (resync === undefined || this.isInStep(resync)) {
      if (this.record >= this.limit || !framer.advance(this.record < this.skip)) break;
      if (++this.record <= this.skip && framer.fault === undefined && !framer.cutShort) continue;
      try {
        if (framer.fault !== undefined) throw framer.fault;
        this.isCountedFirst = true;
        const value = framer.decode();
        if (this.record > this.skip) return value;
      } catch (thrown) {
        if (resync && !framer.trustsFrames) this.beginRun(resync, toFault(thrown));
        else this.report(toFault(thrown));
        if (this.pause !== undefined) return DRY;
      } finally {
        this.isCountedFirst = false;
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
        if (run) this.tell(run.error, copyOf(run.passed.bytes, 0, run.passed.pos), true);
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
    while (this.record < this.limit && framer.advance(this.record < this.skip)) {
      const wanted = ++this.record > this.skip;
      if (framer.fault !== undefined && (framer.lost ? !wanted || !(framer instanceof LayoutFramer) : wanted))
        this.report(framer.fault);
      if (wanted) return framer.isolate();
    }
    this.input.keep();
    return undefined;
  }

  private errorOf(fault: Fault, record = this.record): DecodeError {
    const { start, end, lineInFile: line } = this.framer;
    const { bytes, base } = this.input;
    const place = { base, record: this.isCounted ? record : undefined, line, options: this.options };
    const error = this.isBrief
      ? briefError(...describe(fault, this.plan.title, place))
      : decodeError(fault, this.plan, bytes.subarray(0, end), place, Math.min(start, fault.offset));
    this.onField?.(error, bytes.subarray(fault.offset, Math.min(end, fault.offset + fault.length)));
    return error;
  }

  /** The error of a record that was read, but whose value the caller cannot take. The fault has the path of the field. */
  errorInValue(fault: Fault): DecodeError {
    const { framer } = this;
    const [offset, length] = findField(this.plan.node, framer.isolate(), fault.keys.toReversed());
    return this.errorOf(Object.assign(fault, { offset: framer.places?.(offset) ?? framer.start + offset, length }));
  }

  /** Reports such a record as any bad one. */
  refuse(fault: Fault): void {
    const error = this.errorInValue(fault);
    if (this.options.onError === undefined) throw error;
    this.tell(error, this.framer.raw());
  }

  private report(fault: Fault): void {
    const error = this.errorOf(fault);
    if (this.framer.lost || this.options.onError === undefined) throw error;
    this.tell(error, this.framer.raw());
  }

  private tell(error: DecodeError, raw: Uint8Array, isNoise = false): void {
    this.tellsNoise = isNoise;
    if (this.record <= this.skip) this.badSkipped++;
    const result = this.options.onError!(error, raw) as PromiseLike<unknown> | undefined;
    if (this.pausesForReports && typeof result?.then === 'function') this.pause = result;
  }
}
