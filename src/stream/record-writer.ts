import { copyOf } from '../buffer/binary.js';
import { planOf } from '../engine/plan-cache.js';
import { borrowWriter, returnWriter, writeMessage } from '../engine/write.js';
import { LayoutError } from '../errors/errors.js';
import { Fault, invalid, toFault } from '../errors/fault.js';
import { type Place, encodeError } from '../errors/report.js';
import { plural, show } from '../errors/show.js';
import { warnOnce } from '../errors/warnings.js';
import type { Plan } from '../plan/plan.js';
import { limitOf } from '../runtime/limits.js';
import { Writer } from '../runtime/writer.js';
import type { Charset } from '../text/charset.js';
import { tryEncodeText } from '../text/transcode.js';
import { type Delimiter, DelimiterSearch } from './framings/delimiter-search.js';
import { blameFieldAt } from './field-at.js';
import { BYTE_ORDER_MARKS } from './lines/file-form.js';
import { LineEnds } from './lines/line-ends.js';
import { type StreamOptions, framesOf } from './options.js';

/** Adds its framing to the record that a writer holds, or refuses a record that would not be read back. */
type Frame = (writer: Writer) => void;

const LONGEST_RDW_RECORD = 32_760;
const LONG_RDW =
  'with its descriptor word, the record is longer than the 32,760 bytes that z/OS reads; shorten it, or choose another framing';

/** Encodes records one at a time, each with its framing. */
export class RecordWriter {
  readonly plan: Plan;
  private readonly frame: Frame;
  private readonly maxBytes: number;
  private record = 0;
  private written = 0;
  /** Bytes of framing that stand before a record, if that is fixed. */
  private readonly lead: number;

  constructor(
    type: unknown,
    private readonly options: StreamOptions = {},
  ) {
    this.plan = planOf(type, options);
    this.plan.prepareWrite(options);
    this.maxBytes = limitOf(options, 'maxRecordBytes');
    const frames = framesOf(this.plan, options);
    this.lead = frames.kind === 'prefix' ? frames.prefix.node.facts.minBits / 8 : 0;
    if (frames.kind === 'lines') this.frame = this.asLine(frames.charset);
    else if (frames.kind === 'prefix') this.frame = afterPrefix(frames.prefix, frames.inclusive);
    else if (frames.kind === 'delimiter') this.frame = this.beforeDelimiter(frames.delimiter);
    else this.frame = unframed();
  }

  /** `deliver` must copy what it wants. `place` says where the value came from, if that is not the count of values. */
  write<T>(value: unknown, deliver: (bytes: Uint8Array, start: number, end: number) => T, place?: Place): T {
    const writer = borrowWriter(this.options);
    this.record++;
    try {
      writeMessage(this.plan, value, writer);
      if (writer.pos > this.maxBytes)
        throw new Fault('limit', `the record is longer than ${this.maxBytes} bytes (limits.maxRecordBytes)`);
      if (this.options.framing === 'rdw' && writer.pos + this.lead > LONGEST_RDW_RECORD)
        warnOnce(
          this.plan.declaration,
          LONG_RDW,
          `${this.plan.title || 'value'} (record ${this.record}): ${LONG_RDW}`,
        );
      this.frame(writer);
      this.written += writer.pos;
      return deliver(writer.bytes, 0, writer.pos);
    } catch (thrown) {
      const fault = toFault(thrown);
      throw encodeError(fault, this.plan.title, {
        base: this.written + (fault.offset < 0 ? 0 : this.lead),
        record: this.record,
        ...place,
      });
    } finally {
      returnWriter(writer);
    }
  }

  private contains(what: string, offset: number, writer: Writer, length: number): Fault {
    const fault = invalid(`contains ${what}, which would split the record`);
    return blameFieldAt(fault, offset, this.plan, copyOf(writer.bytes, 0, length), this.options);
  }

  private asLine(charset: Charset): Frame {
    const ends = new LineEnds(charset);
    const { newline = '\n' } = this.options;
    const known = ['\n', '\r\n', '\r', ...(charset.family === 'ebcdic' ? ['\x85'] : [])];
    if (newline === '' ? !this.plan.node.facts.size : !known.includes(newline)) {
      throw new LayoutError(`newline must be ${known.map(show).join(' or ')}, or "" for records of one size`);
    }
    const lineEnd = tryEncodeText(charset, newline)!;
    this.plan.warnOf('writeLines');
    return (writer) => {
      const { bytes, pos } = writer;
      const at = ends.find(bytes, 0, pos);
      if (at >= 0) throw this.contains('a line end', at, writer, pos);
      const content = ends.contentLength(bytes, 0, pos);
      const empty =
        content === 0 ? pos === 0 || pos !== this.plan.node.facts.size : ends.onlyEndMarks(bytes, 0, content);
      if (empty) throw invalid('would be an empty line, which is read as no record');
      if (pos % ends.unit !== 0)
        throw invalid(`has an odd number of bytes, so no line end in ${charset.name} can follow it`);
      if (
        this.written === 0 &&
        BYTE_ORDER_MARKS.some(([, mark]) => mark.every((byte, i) => i < pos && bytes[i] === byte))
      ) {
        throw invalid('starts with a byte-order mark, which would be dropped on reading');
      }
      writer.append(lineEnd);
    };
  }

  private beforeDelimiter(given: Delimiter): Frame {
    const search = new DelimiterSearch(given, this.plan, this.options);
    const delimiter = given.bytes;
    return (writer) => {
      const length = writer.pos;
      // With the delimiter on it, since the record's last bytes and the delimiter's first could make one too.
      writer.append(delimiter);
      const end = search.find(writer.bytes, 0, writer.pos, length);
      search.reset();
      if (end < 0) throw invalid('ends inside a character, so the delimiter after it would not be found');
      if (end !== writer.pos) throw this.contains('the delimiter', end - delimiter.length, writer, length);
    };
  }
}

function afterPrefix(prefix: Plan, inclusive: boolean): Frame {
  const header = new Writer();
  return (writer) => {
    const length = writer.pos;
    try {
      // A prefix that counts itself may grow by doing so.
      for (let own = -1, next = 0; next > own; next = inclusive ? header.pos : 0) {
        own = next;
        writeMessage(
          prefix,
          prefix.node.facts.valueType === 'bigint' ? BigInt(length + own) : length + own,
          header,
        );
      }
    } catch (thrown) {
      const { code, reason, cause } = toFault(thrown);
      throw new Fault(code, `the prefix cannot count ${plural(length, 'byte')}: ${reason}`, cause);
    }
    writer.reserve(header.pos);
    writer.bytes.copyWithin(header.pos, 0, length).set(header.bytes.subarray(0, header.pos));
  };
}

function unframed(): Frame {
  let lastRanToEnd = false;
  return (writer) => {
    if (lastRanToEnd) throw invalid('the record before this one runs to the end of the input; choose a framing');
    if (writer.pos === 0) throw invalid('takes no bytes, so it would be read as no record; choose a framing');
    lastRanToEnd = writer.endAt >= 0;
  };
}
