import { testLater } from '../../codecs/ground/trial-writing.js';
import { invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import type { Warning } from '../../errors/warnings.js';
import type { CallOptions } from '../../plan/options.js';
import { limitOf } from '../../runtime/limits.js';
import { type Edge, type Readable, Reader } from '../../runtime/reader.js';
import type { Spacing } from '../../runtime/spacing.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import { Writer } from '../../runtime/writer.js';
import { type Seal, lineSeal } from '../framings/seals.js';
import type { CutLine, LineDriver } from '../lines/line-driver.js';
import { type Envelope, readAll, within } from './envelope.js';
import { LineFinder } from './line-finder.js';

/** A record on a line of its own. */
export class LineEnvelope implements Envelope {
  readonly trims = true;
  readonly signature: string;
  readonly spacing: Spacing;
  private readonly finder: LineFinder;
  private readonly seals = new Map<string, Seal>();

  /** Without a `newline` of its own it takes the call's. */
  constructor(
    private readonly driver: LineDriver,
    private readonly newline: string | undefined,
    private readonly doubt: Warning,
  ) {
    this.finder = new LineFinder(driver);
    this.spacing = this.finder.empties;
    this.signature = `lines ${driver.charset.name}`;
    if (newline !== undefined) this.sealFor(newline);
  }

  private onLine<T>(reader: Reader, start: number, stop: number, edge: Edge, next: number, work: () => T): T {
    const { line } = reader;
    reader.line = new TrimmedLine(this.finder.ends.blank, limitOf(reader.options, 'maxRecordBytes'));
    try {
      return within(reader, start, stop, edge, next, work);
    } finally {
      reader.line = line;
    }
  }

  peek<T>(reader: Reader, reach: number, look: () => T): T | undefined {
    const { bytes, pos, end, edge } = reader;
    try {
      this.finder.reachStart(reader);
      const start = reader.pos;
      if (start === end) return undefined;
      // The rest of the line is not waited for, so that a stream sees at once where a group ends.
      const { ends } = this.finder;
      const horizon = Math.min(end, start + Math.ceil(reach / ends.unit) * ends.unit);
      const stop = ends.find(bytes, start, horizon);
      const mayGoOn = stop < 0 && horizon === end && edge === 'open';
      return this.onLine(reader, start, stop < 0 ? horizon : stop, mayGoOn ? 'open' : 'line', pos, look);
    } finally {
      reader.pos = pos;
    }
  }

  read(reader: Reader, content: Readable): unknown {
    const { start, stop, next, cutShort } = this.finder.next(reader);
    const line: CutLine = {
      start,
      end: stop,
      text: () => reader.bytes.subarray(start, stop),
      readValue: () => readAll(reader, content, undefined),
      doubt: this.doubt,
    };
    return this.onLine(reader, start, stop, cutShort ? 'closed' : 'line', next, () =>
      this.driver.read(line, reader, reader.lineForm!.marked),
    );
  }

  usualEnd(bytes: Uint8Array, pos: number, end: number, { lineForm }: Reader): number {
    return this.finder.usualEnd(bytes, pos, end, lineForm);
  }

  private sealFor(newline: string): Seal {
    if (!this.seals.has(newline))
      this.seals.set(
        newline,
        lineSeal(this.driver.charset, this.driver.record, newline, {
          mayBeFirst: () => true,
          dropsMark: () => true,
        }),
      );
    return this.seals.get(newline)!;
  }

  seal(writer: Writer, start: number): void {
    const newline = this.newline ?? (writer.options as CallOptions | undefined)?.newline ?? '\n';
    this.sealFor(newline)(writer, start);
    if (newline !== '\r') return;
    const { ends } = this.finder;
    testLater(writer, writer.pos, ({ bytes, pos, end }) =>
      pos + ends.unit <= end && ends.unitAt(bytes, pos) === ends.lf
        ? invalid(say`an LF follows its CR, and would be read back as a part of the line end`)
        : undefined,
    );
  }
}
