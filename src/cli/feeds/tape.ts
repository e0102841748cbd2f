import { Input } from '../../stream/input.js';
import type { RecordReader } from '../../stream/record-reader.js';
import type { OutputBuffer } from '../convert/output-buffer.js';

/** How far a reader has come in its whole input. */
export const placeOf = ({ input }: RecordReader): number => input.base + input.start;

/** A copy of the input from some place on, with all that a reader passes over. Offsets count in the whole input. */
export class Tape {
  private readonly held = new Input();

  constructor(start = 0) {
    this.held.base = start;
  }

  get start(): number {
    return this.held.base + this.held.start;
  }

  get end(): number {
    return this.held.base + this.held.end;
  }

  /** The same chunks. Leaving a loop over them does not close the input, so that its rest can still be had. */
  recording(chunks: AsyncIterator<Uint8Array>): AsyncIterable<Uint8Array> {
    const next = async (): Promise<IteratorResult<Uint8Array>> => {
      const result = await chunks.next();
      if (!result.done) this.held.feed(result.value);
      this.held.keep();
      return result;
    };
    return { [Symbol.asyncIterator]: () => ({ next }) };
  }

  overwrite(offset: number, content: Uint8Array): void {
    const { bytes, base } = this.held;
    for (let i = 0, at = offset - base; i < content.length; i++) bytes[at + i] = content[i];
  }

  dropTo(offset: number): void {
    this.held.start = Math.max(this.held.start, offset - this.held.base);
  }

  moveTo(offset: number, output: OutputBuffer): void {
    const { bytes, start, base } = this.held;
    if (offset - base > start) output.append(bytes, start, offset - base);
    this.dropTo(offset);
  }
}
