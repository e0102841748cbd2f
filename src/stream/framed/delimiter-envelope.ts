import { noFurtherFrame } from '../../codecs/choices/one-of/probing.js';
import { type Delimiter, DelimiterFinder, DelimiterSearch } from '../../codecs/regions/delimiter-search.js';
import type { Node } from '../../plan/node.js';
import { type Readable, Reader, readInSteps } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { sealWithDelimiter } from '../framings/seals.js';
import { checkWhole, readsExactly } from '../framings/whole-records.js';
import { type Envelope, readAll, within } from './envelope.js';

/** A record that a delimiter follows. */
export class DelimiterEnvelope implements Envelope {
  readonly trims = false;
  readonly spacing = undefined;
  readonly signature: string;
  private readonly finder = new DelimiterFinder((reader) => this.newSearch(() => reader));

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

  peek<T>(reader: Reader, _reach: number, look: () => T): T | undefined {
    const { pos, end } = reader;
    if (reader.atEnd()) return undefined;
    const next = readInSteps(reader, this.finder);
    return within(reader, pos, next < 0 ? end : next - this.delimiter.bytes.length, 'closed', pos, look);
  }

  read(reader: Reader, content: Readable): unknown {
    const { pos, end } = reader;
    const next = readInSteps(reader, this.finder);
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
