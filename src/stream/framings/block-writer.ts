import { overflow } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { checkCount } from '../../plan/options.js';
import { Writer } from '../../runtime/writer.js';
import { WORD_BYTES, blockWordOf } from './descriptor-words.js';

/** Half a track of an IBM 3390 disk, which is what z/OS itself chooses. */
const DEFAULT_BLOCK_SIZE = 27_998;

/** Gathers records, each with its descriptor word, into blocks. */
export class BlockWriter {
  private readonly block = new Writer();
  private readonly size: number;

  constructor(size: number = DEFAULT_BLOCK_SIZE) {
    this.size = checkCount('blockSize', size, 2 * WORD_BYTES, 2 ** 31 - 1);
  }

  /** Whether a record of this length, with its word, would start a block. */
  startsBlock(length: number): boolean {
    return this.block.pos === 0 || this.block.pos + length > this.size;
  }

  /** Returns the block that the record has no room in, if there is one. */
  add(record: Uint8Array): Uint8Array | undefined {
    if (WORD_BYTES + record.length > this.size)
      throw overflow(
        say`with its two descriptor words the record takes ${WORD_BYTES + record.length} bytes, but blockSize is ${known(this.size)}`,
      );
    const full = this.startsBlock(record.length) ? this.flush() : undefined;
    if (this.block.pos === 0) this.block.reserve(WORD_BYTES);
    this.block.append(record);
    return full;
  }

  /** The block so far, if it has any record. */
  flush(): Uint8Array | undefined {
    const { bytes, view, pos } = this.block;
    if (pos === 0) return undefined;
    view.setUint32(0, blockWordOf(pos));
    this.block.pos = 0;
    return bytes.slice(0, pos);
  }
}
