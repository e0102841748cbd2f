import { Fault, type PathKey } from '../errors/fault.js';
import { type Reason, counted, known, say } from '../errors/redaction.js';
import { plural } from '../errors/show.js';
import { Cursor } from './cursor.js';
import { type RunOptions, limitOf } from './limits.js';
import type { Resumption, Steps } from './resumption.js';
import { type LineForm, type Spacing, afterSpacing } from './spacing.js';
import type { Trace } from './trace.js';
import type { TrimmedLine } from './trimmed-line.js';

/** What lies past `end`: nothing; perhaps more of a stream; or the blanks that an editor trimmed from a line. */
export type Edge = 'closed' | 'open' | 'line';

export interface Readable<T = unknown> {
  read(reader: Reader): T;
}

/** The walker's side of `pick`: what to do with the fields of the struct that comes next. */
export interface Picking {
  /** A plain object will do for this struct's record. */
  isPlain(struct: Readable): boolean;
  read(reader: Reader, field: { readonly node: Readable }, record: object): unknown;
  drops(field: { readonly node: Readable }): boolean;
}

/** A target that is being read. */
export interface Jump {
  readonly node: object;
  readonly start: number;
  readonly end: number;
  readonly outer: Jump | undefined;
}

/** Where the targets of offsets may lie. In a stream without framing, `end` is -1 outside a `sized`. */
export interface Bounds {
  /** The bytes of the whole input, as opposed to any copy. */
  readonly input: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** The most that `Reader.followed` may come to. */
  readonly limit: number;
  /** Past this, a byte counts by the memory that its value takes. */
  readonly weighsFrom: number;
  jump: Jump | undefined;
}

/** How many times its own length an input may be read again. Without a bound, nested trials take exponential time. */
export const BACKTRACK_FACTOR = 256;

/** A place in the input. A stream or an inspection adds a part to it; a plain `decode` has none of the three. */
export class Reader extends Cursor {
  edge: Edge = 'closed';

  /** Set by generated code that stops for want of input: the position that the input must reach. */
  needed = 0;
  emptyItems = 0;
  /** Bytes that have been read on trial, such as for a case of `oneOf` that turned out not to match. */
  backtracked = 0;
  /** Set in a layout that has offsets. */
  message: Bounds | undefined = undefined;
  /** What counts against `limits.maxFollowedBytes`. */
  followed = 0;
  /** What counts against `limits.maxExpandedBytes`. */
  expanded = 0;
  /** A view has been found invalid for want of input. Had more been able to come, a stream would have waited for it. */
  viewCutShort = false;
  /** The input is a stream's, and goes on after this message. */
  unframed = false;
  /** The input is a `ByteBuf`, in which other bytes may follow the message. */
  declare mayGoOn?: boolean;
  /** The input will be overwritten, so values must not be views of it. */
  transient = false;
  /** Only the place and the form of values matter: no offset is followed, and nothing computed is verified. */
  skimming = false;

  /** A view that a custom codec has made of some bytes, for the next one. */
  view: DataView | undefined = undefined;
  viewed: Uint8Array | undefined = undefined;

  /** It must be set where `edge` is `'line'`. */
  line: TrimmedLine | undefined = undefined;
  lineForm: LineForm | undefined = undefined;
  resumption: Resumption | undefined = undefined;
  trace: Trace | undefined = undefined;
  picking: Picking | undefined = undefined;

  constructor(
    public bytes: Uint8Array,
    public end: number,
    options?: RunOptions,
  ) {
    super();
    this.options = options;
  }

  /** Makes ready for another record. */
  reset(bytes: Uint8Array, start: number, end: number, edge: Edge): this {
    this.bytes = bytes;
    this.pos = this.origin = start;
    this.end = end;
    this.edge = edge;
    this.nesting = this.lineForm = undefined;
    this.viewCutShort = false;
    this.bit = this.depth = this.needed = this.emptyItems = this.backtracked = this.followed = this.expanded = 0;
    this.line?.reset();
    this.resumption?.reset();
    if (this.variables.length > 0) this.variables = [];
    return this;
  }

  variableValue(variable: number): unknown {
    return this.variables[variable];
  }

  shortInput(length: number, wanted?: Reason): Fault {
    const left = this.end - this.pos;
    const remain = known(left === 1 ? '1 remains' : `${left} remain`);
    const fault = new Fault('short-input', say`${wanted ?? say`needs ${counted(length, 'byte')}`}, but ${remain}`);
    if (wanted === undefined) fault.asked = length;
    if (this.edge === 'open') fault.needed = this.pos + length;
    return fault;
  }

  /** Advances past `length` bytes and returns where they start. */
  take(length: number): number {
    const start = this.pos;
    if (length > this.end - start) throw this.shortInput(length);
    this.pos = start + length;
    return start;
  }

  /** Whether `length` bytes are known not to be there. A trimmed line lacks none, since blanks may stand for them. */
  lacks(length: number): boolean {
    return length > this.end - this.pos && this.edge !== 'line';
  }

  /** Passes over bytes that hold no value. */
  skip(length: number): void {
    if (this.lacks(length)) throw this.shortInput(length);
    this.pos = Math.min(this.pos + length, this.end);
  }

  /** The next `length` bytes, whose trailing blanks may have been trimmed; with `wholeOnly`, only if all are blanks. */
  takeText(length: number, wholeOnly = false): Uint8Array {
    const { bytes, pos, end } = this;
    const trimmed = length > end - pos && this.edge === 'line' && (!wholeOnly || this.atEnd());
    const restored = trimmed ? this.line!.restore(bytes, pos, end, length) : undefined;
    if (restored === undefined) return bytes.subarray(this.take(length), this.pos);
    this.pos = end;
    return restored;
  }

  /** Bytes up to the end, which a stream must first reach. */
  rest(pos = this.pos, end = this.end): number {
    if (this.edge !== 'open') return end - pos;
    const fault = new Fault('short-input', say`runs to the end of the input, which has not come`);
    fault.needed = end + 1;
    throw fault;
  }

  atEnd(pos = this.pos, end = this.end): boolean {
    return this.edge === 'line'
      ? this.line!.isBlankFrom(this.bytes, pos, end)
      : pos >= end && this.rest(pos, end) <= 0;
  }

  /** Where the input goes on, after any empty lines or frames. */
  after(spacing: Spacing | undefined): number {
    return afterSpacing(spacing, this.bytes, this.pos, this.end, this.resumption);
  }

  /** Reads a field or an element. `salvage` and `patch` have readers of their own, which follow the way here. */
  child<T>(node: Readable<T>, key: PathKey, _field?: object, _record?: object): T {
    return this.trace === undefined ? node.read(this) : this.trace.visit(node, key, this);
  }

  /** Call it before reading something on trial, and pass the result to `rewind`. */
  mark(): number {
    return this.trace?.visits.length ?? 0;
  }

  /** Goes back to a byte, as if nothing had been read since `mark`. */
  rewind(pos: number, mark: number): void {
    this.pos = pos;
    this.bit = 0;
    this.trace?.truncate(mark);
  }

  /** Counts the bytes that were read on trial from `start` on, and will be read again. */
  countRereading(start: number, reached: number, advice: string): void {
    this.backtracked += reached - start + 1;
    if (this.backtracked > BACKTRACK_FACTOR * (this.end - this.origin + BACKTRACK_FACTOR))
      throw new Fault('limit', known(advice));
  }

  countEmptyItem(): void {
    const limit = limitOf(this.options, 'maxEmptyItems');
    if (++this.emptyItems > limit) {
      throw new Fault('limit', say`more than ${known(limit)} elements take no bytes (limits.maxEmptyItems)`);
    }
  }
}

export function trailingBytes(start: number, end: number, advice = ''): Fault {
  const fault = new Fault('trailing-bytes', say`${known(plural(end - start, 'byte'))} left over${known(advice)}`);
  fault.offset = start;
  fault.length = end - start;
  return fault;
}

export const leftOver = (start: number, end: number): Fault =>
  trailingBytes(start, end, '; if that is expected, pass allowTrailing: true');

// These are no methods, so that a bundle whose layouts do not need them leaves them out.

/** The byte that stands `distance` bytes into a text. */
export function takeTextByte(reader: Reader, distance: number): number {
  const isLost = reader.edge === 'line' && reader.pos === reader.end;
  return isLost ? reader.line!.lostByte(distance) : reader.bytes[reader.take(1)];
}

/** Passes over any spacing, after which no bytes may be left. `where` says where they would be, for the message. */
export function passToEnd(
  reader: Reader,
  spacing: Spacing | undefined,
  where = ' inside its size; end its type with padding(rest) to skip them',
): void {
  reader.pos = reader.after(spacing);
  if (reader.pos < reader.end) throw trailingBytes(reader.pos, reader.end, where);
}

export function readInSteps<Progress, T>(reader: Reader, steps: Steps<Reader, Progress, T>): T {
  if (reader.resumption !== undefined) return reader.resumption.read(steps, reader);
  const progress = steps.begin(reader);
  while (steps.step(reader, progress));
  return steps.finish(reader, progress);
}
