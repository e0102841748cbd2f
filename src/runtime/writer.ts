import { copyInto } from '../buffer/binary.js';
import { Fault, type PathKey } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import type { Charset } from '../text/charset.js';
import { unmappable } from '../text/transcode.js';
import { Cursor } from './cursor.js';
import { Ledger, LedgerEntry } from './ledger.js';
import type { Rewritten } from './nesting.js';
import { Reader } from './reader.js';

const FIRST_CAPACITY = 4096;
export const LARGEST_MESSAGE = 2 ** 31 - 1;
/** Before it grows past this, the writer looks whether the whole message can fit at all. */
const LARGE = 2 ** 26;

/** Tests of what has been written, each of which waits for the end of its region. Few layouts need any. */
export interface RegionTests {
  beginPass(): void;
  /** Runs those of the region that ends here. */
  run(end: number): void;
}

/** The targets of offsets that a pass has met. */
export interface Targets {
  /** It grows with each target. */
  readonly count: number;
  /** Returns a function that forgets those which are met from now on. */
  mark(): () => void;
  /** What a user's function makes of a value. It runs once, though there are several passes, since it may be as costly as deflating. */
  once<T>(owner: object, value: unknown, make: () => T): T;
}

/** Its buffer is reused and holds old bytes, so a node must write every byte that it reserves. */
export class Writer extends Cursor {
  bytes: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  view: DataView = new DataView(this.bytes.buffer);
  readonly ledger: Ledger = new Ledger();
  /** Something was wrong that another pass may correct. */
  doubted = false;
  /** No later pass can correct anything, so doubts are thrown. */
  final = false;
  /** Where the current region must end for the bytes to read back as written, or -1. */
  endAt = -1;
  /** The message that is being written. */
  root: { leastBytes(value: unknown): number } | undefined = undefined;
  value: unknown = undefined;
  /** How many regions are open. */
  level = 0;
  /** Where a region of a given size ends, while something in it may fill it up. */
  room: { readonly level: number; readonly end: number } | undefined = undefined;
  tests: RegionTests | undefined = undefined;
  targets: Targets | undefined = undefined;
  /** Left by the node that was written last, for the record or array around it. */
  private rewritten: Rewritten | undefined = undefined;
  /** Goes up whenever the end of a region is asked for. */
  endUses = 0;
  private overrunAt = -1;
  /** By length: a view of the buffer's start. Making one takes as long as encoding a short message. */
  private starts: (Uint8Array | undefined)[] | undefined = undefined;

  beginPass(): void {
    this.pos = this.bit = this.depth = this.level = this.origin = 0;
    this.endAt = this.pinnedAt = -1;
    this.doubted = false;
    if (!this.final) this.overrunAt = -1;
    this.tests?.beginPass();
    this.clearVariables();
  }

  /** Lets go of all that belongs to the caller. */
  forget(): void {
    this.options = this.tests = this.root = this.value = undefined;
    this.clearVariables();
    this.ledger.clear();
  }

  private clearVariables(): void {
    this.nesting = this.rewritten = this.targets = this.room = undefined;
    for (let i = 0; i < this.variables.length; i++) this.variables[i] = undefined;
  }

  /** A view of all that has been written. */
  written(): Uint8Array {
    const { bytes, pos } = this;
    if (pos >= FIRST_CAPACITY) return bytes.subarray(0, pos);
    return ((this.starts ??= new Array(FIRST_CAPACITY))[pos] ??= bytes.subarray(0, pos));
  }

  entryOf(variable: number): LedgerEntry | undefined {
    return this.variables[variable] as LedgerEntry | undefined;
  }

  variableValue(variable: number): unknown {
    return this.entryOf(variable)?.value;
  }

  noteRewritten(given: unknown, written: unknown): void {
    this.rewritten = { given, written };
  }

  /** What has just been written in place of `given`, if that was noted. */
  takeRewritten(given: unknown): Rewritten | undefined {
    const { rewritten } = this;
    this.rewritten = undefined;
    return Object.is(rewritten?.given, given) ? rewritten : undefined;
  }

  cannotFit(): boolean {
    return this.root !== undefined && this.root.leastBytes(this.value) > LARGEST_MESSAGE;
  }

  grow(capacity: number): void {
    const length = Math.min(Math.max(capacity, this.bytes.length * 2), LARGEST_MESSAGE);
    if (!(capacity <= LARGEST_MESSAGE) || (length > LARGE && this.cannotFit())) throw tooLarge();
    const bytes = new Uint8Array(length);
    bytes.set(this.bytes);
    this.view = new DataView(bytes.buffer);
    this.bytes = bytes;
    this.starts = undefined;
  }

  /** Advances past `length` bytes and returns where they start. Take `bytes` after this, since it may be replaced. */
  reserve(length: number): number {
    const start = this.pos;
    if (start + length > this.bytes.length) this.grow(start + length);
    this.pos = start + length;
    return start;
  }

  append(source: Uint8Array): void {
    const at = this.reserve(source.length);
    copyInto(source, this.bytes, at);
  }

  appendText(charset: Charset, text: string): void {
    const at = this.reserve(text.length * charset.maxBytes);
    this.pos = charset.encode(text, this.bytes, at);
    if (this.pos < 0) throw unmappable(charset, text);
  }

  fill(length: number, byte = 0): void {
    const at = this.reserve(length);
    if (length > 0) this.bytes.fill(byte, at, at + length);
  }

  /** `fill`, with a character of one or two bytes. */
  repeat(length: number, unit: Uint8Array): void {
    this.fill(length, unit[0]);
    if (unit.length === 2) for (let at = this.pos - length + 1; at < this.pos; at += 2) this.bytes[at] = unit[1];
  }

  /** Writes a field or an element. `validate` has a writer of its own, which follows the way here, and goes on where this one fails. */
  child(node: { write(writer: Writer, value: unknown): void }, _key: PathKey, value: unknown): void {
    node.write(this, value);
  }

  /** `fault` has just been given the key of a field or an element. */
  fail(fault: Fault, _field?: object): void {
    throw fault;
  }

  /** Writes something that will be taken back if it fails, so it must throw even for `validate`. */
  onTrial(write: () => void): void {
    write();
  }

  /** A fault that a size worked out later in this pass could correct. */
  doubt(fault: Fault): void {
    if (this.final) throw fault;
    this.doubted = true;
  }

  /** A reader of what has been written from `start` on, which knows the earlier fields as a decoder would. */
  readerAt(start: number): Reader {
    const reader = new Reader(this.bytes, this.pos, this.options);
    reader.pos = start;
    reader.depth = this.depth;
    reader.nesting = this.nesting;
    reader.little = this.little;
    reader.origin = this.origin;
    reader.transient = true;
    reader.variables = this.variables.map((held) => (held instanceof LedgerEntry ? held.value : held));
    return reader;
  }

  /** Notes that a reader will look for the end of the input here. */
  mustEnd(pos = this.pos): void {
    if (this.endAt < 0) this.endAt = pos;
    if (this.final && pos === this.overrunAt) throw overrun();
  }

  /** How many bytes the current region still needs, as far as that is known. */
  roomLeft(pos = this.pos): number {
    return (this.room?.level === this.level && Math.max(0, this.room.end - pos)) || 0;
  }

  /** Starts a stretch with an end of its own. Pass the result to `closeRegion`. */
  openRegion(): number {
    this.level++;
    const outer = this.endAt;
    this.endAt = -1;
    return outer;
  }

  closeRegion(outer: number, pos = this.pos): void {
    if (this.endAt >= 0 && pos > this.endAt) {
      this.overrunAt = this.endAt;
      this.doubt(overrun());
    }
    this.endAt = outer;
    this.tests?.run(pos);
    this.level--;
  }
}

export function tooLarge(): Fault {
  return new Fault('limit', say`the message would be larger than 2 GiB`);
}

function overrun(): Fault {
  return new Fault('missing-value', say`is left out or runs to the end, so the bytes after it would be misread`);
}

export function repeatUnit(writer: Writer, length: number, unit: Uint8Array): void {
  writer.repeat(length, unit);
}
