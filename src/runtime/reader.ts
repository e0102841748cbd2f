import { Fault, type PathKey } from '../errors/fault.js';
import { plural } from '../errors/show.js';
import { Cursor } from './cursor.js';
import { limitOf, type RunOptions } from './limits.js';

/** What lies past `end`: nothing; perhaps more of a stream; or the blanks that an editor trimmed from a line. */
export type Edge = 'closed' | 'open' | 'line';

export interface Readable<T = unknown> {
  read(reader: Reader): T;
}

/** Watches the walker, for `explain`. */
export interface Tracer {
  trace<T>(node: Readable<T>, key: PathKey, reader: Reader): T;
  /** Returns a function that forgets what is traced from now on. */
  mark(): () => void;
}

/** How far a container had come when a stream ran dry. */
export interface Progress<T> {
  value: T;
  index: number;
  count: number;
  pos: number;
  bit: number;
}

interface Checkpoint {
  progress: Progress<unknown>;
  node: object;
  start: number;
  variables: unknown[];
}

export class Reader extends Cursor {
  edge: Edge = 'closed';
  /** Set by generated code that stops for want of input: the position that the input must reach. */
  needed = 0;
  emptyItems = 0;
  /** Bytes read in vain by `oneOf` cases that turned out not to match. */
  backtracked = 0;
  /** Bytes of fields that were put together again from a trimmed line. */
  restored = 0;
  /** The input will be overwritten, so values must not be views of it. */
  transient = false;
  /** On a line: the bytes of one blank. */
  blank: Uint8Array | undefined = undefined;
  /** On a line: where its trailing blanks start, or -1 if that is not yet known. */
  contentEnd = -1;
  /** Only the record's end is sought, so a long array need not keep its elements. */
  measuring = false;
  /** An array has made use of that. */
  dropped = false;
  tracer: Tracer | undefined = undefined;
  /** Present if reading may resume, so that a large record in small chunks is read once. Outermost last. */
  checkpoints: Checkpoint[] | undefined = undefined;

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
    this.pos = start;
    this.end = end;
    this.edge = edge;
    this.bit = this.depth = this.needed = this.emptyItems = this.backtracked = this.restored = 0;
    this.contentEnd = -1;
    this.dropped = false;
    if (this.variables.length > 0) this.variables = [];
    return this;
  }

  variableValue(variable: number): unknown {
    return this.variables[variable];
  }

  shortInput(length: number, wanted = `needs ${plural(length, 'byte')}`): Fault {
    const left = this.end - this.pos;
    const fault = new Fault('short-input', `${wanted}, but ${left === 1 ? '1 remains' : `${left} remain`}`);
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

  /** The next `length` bytes. If `blanks` is set, a trimmed line gets back the blanks that it lost. */
  takePadded(length: number, blanks: boolean): Uint8Array {
    const { pos, end, blank } = this;
    const restorable = blanks && this.edge === 'line' && length <= limitOf(this.options, 'maxRecordBytes');
    if (length <= end - pos || !restorable) return this.bytes.subarray(this.take(length), this.pos);
    // A count in the data could otherwise make a short line into any amount of text.
    if ((this.restored += length) > limitOf(this.options, 'maxRecordBytes')) {
      throw new Fault('limit', 'with its trimmed blanks, the record is larger than limits.maxRecordBytes');
    }
    const bytes = new Uint8Array(length);
    for (let i = 0; i < length; i++) bytes[i] = pos + i < end ? this.bytes[pos + i] : blank![i % blank!.length];
    this.pos = end;
    return bytes;
  }

  child<T>(node: Readable<T>, key: PathKey): T {
    return this.tracer === undefined ? node.read(this) : this.tracer.trace(node, key, this);
  }

  /** Bytes up to the end, which a stream must first reach. */
  rest(pos = this.pos, end = this.end): number {
    if (this.edge !== 'open') return end - pos;
    const fault = new Fault('short-input', 'runs to the end of the input, which has not come');
    fault.needed = end + 1;
    throw fault;
  }

  atEnd(pos = this.pos, end = this.end): boolean {
    if (this.edge !== 'line') return pos >= end && this.rest(pos, end) <= 0;
    if (this.contentEnd < 0) this.contentEnd = endOfContent(this.bytes, pos, end, this.blank!);
    return pos >= this.contentEnd;
  }

  /** What stands for an array that has dropped its elements. Any look at it throws. */
  drop(): never[] {
    const { proxy, revoke } = Proxy.revocable([], {});
    revoke();
    this.dropped = true;
    return proxy;
  }

  countEmptyItem(): void {
    const limit = limitOf(this.options, 'maxEmptyItems');
    if (++this.emptyItems > limit) {
      throw new Fault('limit', `more than ${limit} elements take no bytes (limits.maxEmptyItems)`);
    }
  }

  /** Keeps the progress of the container that began at `start`, if more input could mend the fault. */
  suspend<T>(fault: Fault, node: object, start: number, progress: Progress<T>): Fault {
    if (fault.needed > 0) this.checkpoints?.push({ progress, node, start, variables: this.variables });
    return fault;
  }

  /** If this container was suspended here: moves to where it stopped and returns its progress. */
  resume<T>(node: object): Progress<T> | undefined {
    const saved = this.checkpoints?.at(-1);
    if (saved === undefined || saved.node !== node || saved.start !== this.pos) return undefined;
    this.checkpoints!.pop();
    this.pos = saved.progress.pos;
    this.bit = saved.progress.bit;
    this.variables = saved.variables;
    return saved.progress as Progress<T>;
  }
}

/** Where the trailing blanks of a range start. A blank is one or two bytes. */
export function endOfContent(bytes: Uint8Array, start: number, end: number, blank: Uint8Array): number {
  const unit = blank.length;
  let at = end;
  while (at - unit >= start && bytes[at - unit] === blank[0] && bytes[at - 1] === blank[unit - 1]) at -= unit;
  return at;
}

export function trailingBytes(start: number, end: number, advice = ''): Fault {
  const fault = new Fault('trailing-bytes', `${plural(end - start, 'byte')} left over${advice}`);
  fault.offset = start;
  fault.length = end - start;
  return fault;
}
