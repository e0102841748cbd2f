const NO_BYTES = new Uint8Array(0);
const SMALLEST_STORE = 4096;

/** What can be seen of an `Input` without moving it. */
export type Pending = Readonly<Pick<Input, 'bytes' | 'start' | 'end' | 'available' | 'ended'>>;

/** The bytes that have arrived and are not yet used: `bytes[start..end]`. */
export class Input {
  bytes: Uint8Array = NO_BYTES;
  start = 0;
  end = 0;
  /** The offset of `bytes[0]` in the whole input. */
  base = 0;
  ended = false;
  private store: Uint8Array = NO_BYTES;

  get available(): number {
    return this.end - this.start;
  }

  /** With nothing pending, the chunk is read where it is. Call `keep` before its owner can touch it again. */
  feed(chunk: Uint8Array): void {
    if (this.available === 0) {
      this.base += this.end;
      // One kind of array keeps generated code on its fastest path.
      this.bytes = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
      this.start = 0;
      this.end = chunk.length;
      return;
    }
    this.makeRoom(chunk.length);
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  keep(): void {
    if (this.bytes !== this.store) this.makeRoom(0);
  }

  private makeRoom(extra: number): void {
    if (this.bytes === this.store && this.end + extra <= this.store.length) return;
    const pending = this.bytes.subarray(this.start, this.end);
    // At least half of the store is left free, so that each byte is moved a bounded number of times.
    const wanted = pending.length * 2 + extra;
    if (wanted > this.store.length)
      this.store = new Uint8Array(Math.max(SMALLEST_STORE, wanted, this.store.length * 2));
    this.store.set(pending);
    this.base += this.start;
    this.bytes = this.store;
    this.start = 0;
    this.end = pending.length;
  }
}
