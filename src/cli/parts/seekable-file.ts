import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { UsageError, cannot } from '../terminal.js';

/** Even, so that a block holds whole units of UTF-16. */
const BLOCK = 1 << 16;
/** A usual piece is one chunk, which is then read where it lies. */
const CHUNK = 5 << 20;

export class SeekableFile {
  readonly size: number;
  private chunk: Uint8Array<ArrayBuffer> | undefined;

  /** `flag` is the one that needs it. */
  constructor(
    readonly path: string,
    flag: string,
  ) {
    if (path === '-') throw new UsageError(`${flag} needs a file, since it cannot seek in standard input`);
    let stats;
    try {
      stats = statSync(path);
    } catch (error) {
      throw cannot(`read ${path}`, error);
    }
    if (!stats.isFile()) throw new UsageError(`${flag} needs a plain file, which ${path} is not`);
    this.size = stats.size;
  }

  *blocks(start: number, end = this.size): Generator<[offset: number, block: Uint8Array]> {
    for (let at = start; at < end; at += BLOCK) yield [at, this.read(at, Math.min(BLOCK, end - at))];
  }

  /** Each is good only until the next is asked for. Reading in another thread would have to wait for a core, but messages get their turn. */
  async *chunks({ start, end }: { start: number; end: number }): AsyncGenerator<Uint8Array> {
    const chunk = (this.chunk ??= new Uint8Array(CHUNK));
    for (let at = start; at < end; at += CHUNK) {
      yield this.read(at, Math.min(CHUNK, end - at), chunk);
      await setImmediate();
    }
  }

  read(offset: number, length: number, block = new Uint8Array(length)): Uint8Array {
    try {
      const descriptor = openSync(this.path, 'r');
      const count = readSync(descriptor, block, 0, length, offset);
      closeSync(descriptor);
      if (count < Math.min(length, this.size - offset)) throw new Error('it was shortened while it was being read');
      return block.subarray(0, count);
    } catch (error) {
      throw cannot(`read ${this.path}`, error);
    }
  }
}
