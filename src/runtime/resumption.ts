import { Fault } from '../errors/fault.js';
import type { Cursor } from './cursor.js';

/** A value that is read a part at a time, as a record is by its fields. `Progress` is how far that has come. */
export interface Steps<Input, Progress, T> {
  begin(reader: Input): Progress;
  /** Reads the next part, and returns whether another may follow. After a fault, it can be run again from the same place. */
  step(reader: Input, progress: Progress): boolean;
  finish(reader: Input, progress: Progress): T;
  /** Lets go of the part that was read last. Only what can grow without bound has this. */
  discard?(progress: Progress): void;
}

/** Where a value stopped when the input ran dry. */
interface Checkpoint {
  readonly steps: object;
  readonly start: number;
  readonly progress: unknown;
  readonly pos: number;
  readonly bit: number;
  readonly variables: unknown[];
}

/** While a record is only measured, an array keeps the elements of this many bytes. */
const KEPT_BYTES = 1 << 18;

/** Lets the walker stop where a stream runs dry and go on from there, so that a large record in small chunks is read once. */
export class Resumption {
  /** An array has dropped its elements, so the record must be read again to get its value. */
  dropped = false;
  /** Outermost last. */
  private readonly checkpoints: Checkpoint[] = [];

  /** How far long searches have come, by what is sought and by where they started. */
  searches: Map<object, Map<number, number>> | undefined = undefined;

  /** With `measuring`, only the record's end is sought, so that an endless one takes little memory. */
  constructor(public measuring: boolean) {}

  /** Makes ready to read a record from its start. */
  reset(): void {
    this.dropped = false;
    this.searches = undefined;
    if (this.checkpoints.length > 0) this.checkpoints.length = 0;
  }

  read<Input extends Cursor, Progress, T>(steps: Steps<Input, Progress, T>, reader: Input): T {
    const start = reader.pos;
    const progress = this.resume<Progress>(steps, reader) ?? steps.begin(reader);
    for (let more = true; more;) {
      const { pos, bit } = reader;
      try {
        more = steps.step(reader, progress);
      } catch (thrown) {
        if (thrown instanceof Fault && thrown.needed > 0)
          this.checkpoints.push({ steps, start, progress, pos, bit, variables: reader.variables });
        throw thrown;
      }
      if (this.drops(reader.pos - start)) steps.discard?.(progress);
    }
    const dropped = steps.discard !== undefined && this.drops(reader.pos - start);
    const value = steps.finish(reader, progress);
    return dropped ? (this.standIn() as T) : value;
  }

  /** Whether an array of so many bytes is too long to keep. */
  drops(length: number): boolean {
    return this.measuring && length > KEPT_BYTES;
  }

  /** What stands for an array that has dropped its elements. Any look at it throws. */
  standIn(): unknown {
    const { proxy, revoke } = Proxy.revocable([], {});
    revoke();
    this.dropped = true;
    return proxy;
  }

  /** If the value that starts here had to stop: moves the reader to that place, and returns its progress. */
  private resume<Progress>(steps: object, reader: Cursor): Progress | undefined {
    const saved = this.checkpoints.at(-1);
    if (saved?.steps !== steps || saved.start !== reader.pos) return undefined;
    this.checkpoints.pop();
    reader.pos = saved.pos;
    reader.bit = saved.bit;
    reader.variables = saved.variables;
    return saved.progress as Progress;
  }
}
