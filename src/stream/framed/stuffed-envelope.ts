import { standsAt } from '../../buffer/binary.js';
import { noFurtherFrame } from '../../codecs/choices/one-of/probing.js';
import { readCopy } from '../../codecs/regions/copied.js';
import { Fault, toFault } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import { Reader, type Readable } from '../../runtime/reader.js';
import type { Spacing } from '../../runtime/spacing.js';
import { checkWhole } from '../framings/delimiter-search.js';
import { stuffingSeal, type Seal } from '../framings/seals.js';
import { afterEmptyFrames, placeInFrame, placesIn, type Stuffing } from '../framings/stuffing.js';
import { readAll, Scan, within, type Envelope } from './envelope.js';

/** A record in a frame of SLIP, of COBS, or with another escape. */
export class StuffedEnvelope implements Envelope {
  readonly trims = false;
  readonly signature: string;
  readonly seal: Seal;
  readonly spacing: Spacing = { skip: (bytes, pos, end) => afterEmptyFrames(this.stuffing, bytes, pos, end) };
  private readonly toEnd = new Scan(({ bytes, end }, search) => this.stuffing.findEnd(bytes, search, end));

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
    const { bytes, pos, end } = reader;
    const start = (reader.pos = reader.after(this.spacing));
    const found = reader.readInSteps(this.toEnd);
    if (start === end) return undefined;
    const whole = found + stuffing.delimiter.length <= end && standsAt(stuffing.delimiter, bytes, found);
    const stop = whole ? found : end;
    const record = stuffing.unstuff(bytes, start, stop);
    if (record instanceof Fault) throw record;
    const mark = reader.mark();
    // A `position` inside counts from the field's start, as it does before the record is stuffed.
    reader.pos = pos;
    try {
      return readCopy(reader, record, () => work(whole));
    } catch (thrown) {
      throw placeInFrame(toFault(thrown), placesIn(stuffing, bytes, start, stop));
    } finally {
      reader.pos = whole ? stop + stuffing.delimiter.length : end;
      reader.trace?.move(mark, placesIn(stuffing, bytes, start, stop));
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
