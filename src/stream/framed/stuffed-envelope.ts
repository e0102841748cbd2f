import { noFurtherFrame } from '../../codecs/choices/one-of/probing.js';
import { readCopy } from '../../codecs/regions/copied.js';
import { Fault, toFault } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import { type Readable, Reader } from '../../runtime/reader.js';
import type { Spacing } from '../../runtime/spacing.js';
import { moveVisits } from '../../runtime/trace.js';
import { type Seal, stuffingSeal } from '../framings/seals.js';
import { type Stuffing, afterEmptyFrames, placeInFrame, placesIn } from '../framings/stuffing.js';
import { checkWhole } from '../framings/whole-records.js';
import { type Envelope, readAll, within } from './envelope.js';
import { awaitMore, noteSearch, searchFrom } from './searches.js';

/** A record in a frame of SLIP, of COBS, or with another escape. */
export class StuffedEnvelope implements Envelope {
  readonly trims = false;
  readonly signature: string;
  readonly seal: Seal;
  readonly spacing: Spacing = {
    skip: (bytes, pos, end, resumption) => {
      const search = searchFrom(resumption, this.spacing, pos, end);
      search.at = afterEmptyFrames(this.stuffing, bytes, search.at, end);
      noteSearch(resumption, this.spacing, pos, search);
      return search.at;
    },
    startsEmpty: (byte) => this.stuffing.delimiter.length === 1 && byte === this.stuffing.delimiter[0],
  };

  constructor(
    private readonly stuffing: Stuffing,
    private readonly content: Node,
  ) {
    this.signature = stuffing.signature;
    this.seal = stuffingSeal(stuffing);
  }

  /** Runs `work` on the record in the next frame, and moves past that. `whole` says that the frame has its delimiter. */
  private open<T>(reader: Reader, work: (whole: boolean) => T): T | undefined {
    const { stuffing } = this;
    const { bytes, end, resumption } = reader;
    const start = reader.after(this.spacing);
    const search = searchFrom(resumption, this, start, end);
    const whole = stuffing.findEnd(bytes, search, end);
    noteSearch(resumption, this, start, search);
    if (!whole) awaitMore(reader);
    if (start === end) return undefined;
    const stop = whole ? search.at : end;
    const record = stuffing.unstuff(bytes, start, stop);
    if (record instanceof Fault) throw record;
    const mark = reader.mark();

    try {
      return readCopy(reader, record, () => work(whole));
    } catch (thrown) {
      throw placeInFrame(toFault(thrown), placesIn(stuffing, bytes, start, stop));
    } finally {
      reader.pos = whole ? stop + stuffing.delimiter.length : end;
      if (reader.trace) moveVisits(reader.trace, mark, placesIn(stuffing, bytes, start, stop));
    }
  }

  peek<T>(reader: Reader, _reach: number, look: () => T): T | undefined {
    const { pos } = reader;
    try {
      return this.open(reader, look);
    } finally {
      reader.pos = pos;
    }
  }

  read(reader: Reader, content: Readable): unknown {
    const read = (): unknown => readAll(reader, content, this.content.facts.spacing);
    const found = this.open(reader, (whole) => [
      whole ? read() : checkWhole(() => within(reader, 0, reader.end, 'open', 0, read)),
    ]);
    if (found === undefined) throw noFurtherFrame();
    return found[0];
  }
}
