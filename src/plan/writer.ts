import { copyInto } from '../buffer/binary.js';
import { Fault } from '../errors/fault.js';
import type { Charset } from '../text/charset.js';
import { unmappable } from '../text/transcode.js';
import { Cursor } from './cursor.js';
import { Ledger, type LedgerEntry } from './ledger.js';

const FIRST_CAPACITY = 4096;
const LARGEST_MESSAGE = 2 ** 31 - 1;

/** Its buffer is reused and holds old bytes, so a node must write every byte that it reserves. */
export class Writer extends Cursor {
  bytes: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  view: DataView = new DataView(this.bytes.buffer);
  readonly ledger: Ledger = new Ledger();
  /** Something was wrong that another pass may mend. */
  doubted = false;
  /** No pass can mend more, so doubts are thrown. */
  final = false;
  /** Where the current region must end for the bytes to read back as written, or -1. */
  endAt = -1;
  private overrunAt = -1;

  beginPass(): void {
    this.pos = this.bit = this.depth = 0;
    this.endAt = -1;
    this.doubted = false;
    if (!this.final) this.overrunAt = -1;
    for (let i = 0; i < this.variables.length; i++) this.variables[i] = undefined;
  }

  entryOf(variable: number): LedgerEntry | undefined {
    return this.variables[variable] as LedgerEntry | undefined;
  }

  variableValue(variable: number): unknown {
    return this.entryOf(variable)?.value;
  }

  grow(capacity: number): void {
    if (!(capacity <= LARGEST_MESSAGE)) throw new Fault('limit', 'the message would be larger than 2 GiB');
    const bytes = new Uint8Array(Math.min(Math.max(capacity, this.bytes.length * 2), LARGEST_MESSAGE));
    bytes.set(this.bytes);
    this.view = new DataView(bytes.buffer);
    this.bytes = bytes;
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

  /** A fault that a size worked out later in this pass could mend. Without one, it only asks for another pass. */
  doubt(fault?: Fault): void {
    if (fault && this.final) throw fault;
    this.doubted = true;
  }

  /** Notes that a reader will look for the end of the input here. */
  mustEnd(pos = this.pos): void {
    if (this.endAt < 0) this.endAt = pos;
    if (this.final && pos === this.overrunAt) throw overrun();
  }

  /** Starts a stretch with an end of its own. Pass the result to `closeRegion`. */
  openRegion(): number {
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
  }
}

function overrun(): Fault {
  return new Fault('missing-value', 'is left out or runs to the end, so the bytes after it would be misread');
}
