import { ByteBuf } from '../buffer/byte-buf.js';
import { u8 } from '../codecs/numbers/integer.js';
import { varint } from '../codecs/numbers/varints/varint.js';
import { BAIL } from '../compile/program.js';
import { inputBytes } from '../engine/decode.js';
import { planOf } from '../engine/plan-cache.js';
import { toFault, type Fault } from '../errors/fault.js';
import { decodeError } from '../errors/report.js';
import { checkCount, checkFunction } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Reader } from '../runtime/reader.js';
import { BlockFramer } from './framers/block-framer.js';
import { DelimiterFramer } from './framers/delimiter-framer.js';
import { FixedFramer } from './framers/fixed-framer.js';
import type { Framer } from './framers/framer.js';
import { LayoutFramer } from './framers/layout-framer.js';
import { PrefixFramer } from './framers/prefix-framer.js';
import { StuffedFramer } from './framers/stuffed-framer.js';
import { framesIn, prefixPlanOf, type Frames } from './framings/frames.js';
import { Input } from './input.js';
import { LineFramer } from './lines/line-framer.js';
import type { Framing, StreamOptions } from './options.js';
import { keepSpecimen } from './specimens.js';

/** What `next` gives when the input has no further whole record. */
export const DRY: unique symbol = Symbol('dry');

function framerFor(input: Input, plan: Plan, options: StreamOptions, frames: Frames): Framer {
  switch (frames.kind) {
    case 'lines':
      return new LineFramer(input, plan, options, plan.charset);
    case 'prefix':
      return new PrefixFramer(input, plan, options, prefixPlanOf(frames.prefix, plan), frames.inclusive);
    case 'blocks':
      return new BlockFramer(input, plan, options);
    case 'delimiter':
      return new DelimiterFramer(input, plan, options, frames.delimiter);
    case 'stuffed':
      return new StuffedFramer(input, plan, options, frames.stuffing);
    default:
      return new (plan.node.facts.size ? FixedFramer : LayoutFramer)(input, plan, options);
  }
}

/** For each kind of frames, a framing that holds nothing of a caller's. */
const PLAIN_FRAMINGS: Record<Frames['kind'], Framing> = {
  none: 'none',
  lines: 'lines',
  prefix: 'rdw',
  blocks: 'bdw',
  delimiter: { delimiter: ';' },
  stuffed: 'slip',
};

/** Gives records one at a time, from chunks that are fed to it. Feed it only once `next` has run dry. */
export class RecordReader {
  readonly framer: Framer;
  readonly input: Input = new Input();
  private readonly plan: Plan;
  private readonly skip: number;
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
    this.plan.checkContext(options);
    this.skip = checkCount('skip', options.skip ?? 0);
    if (options.onError !== undefined) checkFunction('onError', options.onError);
    const frames = framesIn(this.plan, options);
    this.framer = framerFor(this.input, this.plan, options, frames);
    keepSpecimen(
      this.framer.constructor,
      () =>
        new RecordReader(this.plan.node.facts.size ? u8 : varint, {
          framing: PLAIN_FRAMINGS[frames.kind],
          compile: false,
        }),
    );
  }

  feed(chunk: unknown): void {
    this.input.feed(inputBytes(chunk, this.plan));
    if (chunk instanceof ByteBuf) chunk.skipBytes(chunk.readableBytes);
  }

  end(): void {
    this.input.ended = true;
  }

  next(): unknown {
    const value = this.record < this.skip ? BAIL : this.framer.takeUsual();
    if (value === BAIL) return this.nextWithCare();
    this.record++;
    return value;
  }

  private nextWithCare(): unknown {
    const { framer } = this;
    while (framer.advance(this.record < this.skip)) {
      if (++this.record <= this.skip && framer.fault === undefined && !framer.cutShort) continue;
      try {
        if (framer.fault !== undefined) throw framer.fault;
        const value = framer.decode();
        if (this.record > this.skip) return value;
      } catch (thrown) {
        this.report(toFault(thrown));
        if (this.pause !== undefined) return DRY;
      }
    }
    this.input.keep();
    return DRY;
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
    return undefined;
  }

  private report(fault: Fault): void {
    const { start, end, line, lost } = this.framer;
    const { bytes, base } = this.input;
    const place = { base, record: this.record, line };
    const error = decodeError(fault, this.plan, bytes.subarray(0, end), place, Math.min(start, fault.offset));
    if (lost || this.options.onError === undefined) throw error;
    const result = this.options.onError(error, this.framer.raw()) as PromiseLike<unknown> | undefined;
    if (this.pausesForReports && typeof result?.then === 'function') this.pause = result;
  }
}
