import { runCompiled, walk } from '../engine/read.js';
import { Fault, toFault } from '../errors/fault.js';
import { BAIL } from '../plan/program.js';
import { Reader } from '../plan/reader.js';
import { Framer } from './framer.js';

/**
 * Records of varying size, back to back, so that only decoding one shows where it ends. Generated code starts each
 * attempt afresh; once that has cost a few times the record's length, the walker takes over, and resumes.
 */
export class LayoutFramer extends Framer {
  private value: unknown = undefined;
  /** The pending record has at least this many bytes. */
  private needed = 0;
  private readInVain = 0;
  /** Its positions count from the record's start, so they survive the moving of the input. */
  private suspended: Reader | undefined = undefined;

  advance(): boolean {
    const { available, ended, bytes, start } = this.input;
    if (available === 0 || (available < this.needed && !ended)) return false;
    const length = Math.min(available, this.maxBytes);
    const edge = ended && available <= this.maxBytes ? 'closed' : 'open';
    const { compiled, reader } = this;
    if (compiled !== null && this.suspended === undefined && this.readInVain <= 4 * length + 4096) {
      const value = runCompiled(
        compiled,
        bytes,
        start,
        start + length,
        reader.reset(bytes, start, start + length, edge),
      );
      if (value !== BAIL) return this.complete(value, reader.pos - start);
      this.needed = reader.needed - start;
      this.readInVain += length;
      if (reader.needed > 0 && this.needed <= this.maxBytes) return false;
    }
    // First as if more could come, so that a record which asks for too much is a `limit` however late that is seen.
    const pending = bytes.subarray(start, start + length);
    return this.walkOn(pending, 'open') || (edge === 'closed' && this.walkOn(pending, edge));
  }

  private walkOn(bytes: Uint8Array, edge: 'open' | 'closed'): boolean {
    const reader = (this.suspended ??= Object.assign(new Reader(bytes, 0, this.options), {
      transient: true,
      checkpoints: [],
    }));
    reader.bytes = bytes;
    reader.end = bytes.length;
    reader.edge = edge;
    reader.pos = reader.bit = 0;
    try {
      return this.complete(walk(this.plan, reader), reader.pos);
    } catch (thrown) {
      const fault = toFault(thrown);
      this.needed = fault.needed;
      if (fault.needed > 0 && fault.needed <= this.maxBytes) return false;
      const reported = fault.needed > 0 ? this.tooLong() : fault;
      if (reported !== fault) reported.keys.push(...fault.keys);
      // What has not been read may or may not have arrived, and the message must not depend on that.
      const read = edge === 'closed' ? Infinity : fault.needed > 0 ? 0 : reader.pos;
      const shown = Math.max(fault.offset, Math.min(read, fault.offset + fault.length));
      reported.offset = this.input.start + fault.offset;
      return this.giveUp(reported, shown);
    }
  }

  private complete(value: unknown, length: number): true {
    if (length === 0)
      return this.giveUp(new Fault('limit', 'the record takes no bytes, so the input would never end'), 0);
    this.value = value;
    this.needed = this.readInVain = 0;
    this.suspended = undefined;
    return this.found(0, length, 0);
  }

  override decode(): unknown {
    return this.value;
  }
}
