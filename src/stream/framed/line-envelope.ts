import { testLater } from '../../codecs/ground/trial-writing.js';
import { BAIL } from '../../compile/program.js';
import { Fault, invalid, locate } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { Warning } from '../../errors/warnings.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import { limitOf } from '../../runtime/limits.js';
import { type Edge, type Readable, Reader } from '../../runtime/reader.js';
import type { Spacing } from '../../runtime/spacing.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { type Seal, lineSeal } from '../framings/seals.js';
import { CHARS_HINT, isUtf8Text, savedAs, withHint } from '../lines/line-hints.js';
import { WidthCheck } from '../lines/width-check.js';
import { type Envelope, readAll, within } from './envelope.js';
import { LineFinder } from './line-finder.js';

/** A record on a line of its own. */
export class LineEnvelope implements Envelope {
  readonly trims = true;
  readonly signature: string;
  readonly spacing: Spacing;
  private readonly finder: LineFinder;
  private readonly seals = new Map<string, Seal>();

  /** Without a `newline` of its own it takes the call's. `doubt` is given where `widths` has one. */
  constructor(
    private readonly charset: Charset,
    private readonly content: Node,
    private readonly newline: string | undefined,
    private readonly widths: WidthCheck,
    private readonly doubt: Warning,
  ) {
    this.finder = new LineFinder(charset, content);
    this.spacing = this.finder.empties;
    this.signature = `lines ${charset.name}`;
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
    const text = (): Uint8Array => reader.bytes.subarray(start, stop);
    if (reader.lineForm!.saysUtf8 && isUtf8Text(text()))
      throw locate(savedAs('utf-8', this.charset), undefined, start);
    return this.onLine(reader, start, stop, cutShort ? 'closed' : 'line', next, () => {
      const value = this.readWithHint(reader, content, text);
      if (value === BAIL || !this.widths.suspects(stop - start, reader.line!, reader.options)) return value;
      if (this.widths.isWrong(text(), value, reader.options))
        throw locate(new Fault('trailing-bytes', known(CHARS_HINT)), undefined, reader.pos);
      if (this.widths.isDoubtful(text(), value, reader.options)) this.doubt();
      return value;
    });
  }

  private readWithHint(reader: Reader, content: Readable, text: () => Uint8Array): unknown {
    try {
      return readAll(reader, content, undefined);
    } catch (thrown) {
      throw withHint(thrown, text(), this.charset, this.content.facts.size, () => false);
    }
  }

  usualEnd(bytes: Uint8Array, pos: number, end: number, { lineForm }: Reader): number {
    return this.finder.usualEnd(bytes, pos, end, lineForm);
  }

  private sealFor(newline: string): Seal {
    if (!this.seals.has(newline))
      this.seals.set(
        newline,
        lineSeal(this.charset, this.content, newline, { mayBeFirst: () => true, dropsMark: () => true }),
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
