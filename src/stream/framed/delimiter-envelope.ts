import { noFurtherFrame } from '../../codecs/choices/one-of/probing.js';
import type { Node } from '../../plan/node.js';
import { type Readable, Reader, readInSteps } from '../../runtime/reader.js';
import type { Steps } from '../../runtime/resumption.js';
import { Writer } from '../../runtime/writer.js';
import { type Delimiter, DelimiterSearch, checkWhole, readsExactly } from '../framings/delimiter-search.js';
import { sealWithDelimiter } from '../framings/seals.js';
import { type Envelope, readAll, within } from './envelope.js';
import { awaitMore } from './searches.js';

/** How far the search for the delimiter has come. `stop` is the position after it, once it is found. */
interface Progress {
  readonly search: DelimiterSearch;
  at: number;
  stop: number;
}

/** A record that a delimiter follows. */
export class DelimiterEnvelope implements Envelope, Steps<Reader, Progress, number> {
  readonly trims = false;
  readonly spacing = undefined;
  readonly signature: string;

  constructor(
    private readonly delimiter: Delimiter,
    private readonly content: Node,
  ) {
    this.signature = `delimiter ${delimiter.bytes} ${delimiter.charset?.name}`;
  }

  private newSearch(readerOf: () => Reader): DelimiterSearch {
    return new DelimiterSearch(this.delimiter, (_, start, end) => {
      const reader = readerOf();
      const { pos } = reader;
      const mark = reader.mark();
      const isRecord = within(reader, start, end, 'closed', pos, () => readsExactly(this.content, reader));
      reader.rewind(pos, mark);
      return isRecord;
    });
  }

  begin(reader: Reader): Progress {
    return { search: this.newSearch(() => reader), at: reader.pos, stop: -1 };
  }

  step(reader: Reader, progress: Progress): boolean {
    progress.stop = progress.search.find(reader.bytes, progress.at, reader.end);
    progress.at = reader.end;
    if (progress.stop < 0) awaitMore(reader);
    return false;
  }

  finish(_: Reader, { stop }: Progress): number {
    return stop;
  }

  peek<T>(reader: Reader, _reach: number, look: () => T): T | undefined {
    const { pos, end } = reader;
    if (reader.atEnd()) return undefined;
    const next = readInSteps(reader, this);
    return within(reader, pos, next < 0 ? end : next - this.delimiter.bytes.length, 'closed', pos, look);
  }

  read(reader: Reader, content: Readable): unknown {
    const { pos, end } = reader;
    const next = readInSteps(reader, this);
    const read = (): unknown => readAll(reader, content, this.content.facts.spacing);
    if (next >= 0) return within(reader, pos, next - this.delimiter.bytes.length, 'closed', next, read);
    if (pos === end) throw noFurtherFrame();
    return checkWhole(() => within(reader, pos, end, 'open', end, read));
  }

  seal(writer: Writer, start: number): void {
    sealWithDelimiter(
      writer,
      start,
      this.delimiter.bytes,
      this.newSearch(() => writer.readerAt(start)),
    );
  }
}
