import { copyOf } from '../../buffer/binary.js';
import type { DelimiterSearch } from '../../codecs/regions/delimiter-search.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, invalid, locate } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Field } from '../../plan/field.js';
import type { Node } from '../../plan/node.js';
import { sameValue } from '../../plan/values/same-value.js';
import { hasPart } from '../../plan/values/value-parts.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { tryEncodeText } from '../../text/transcode.js';
import { BYTE_ORDER_MARKS, isAllText, utf16OrderOf } from '../lines/file-form.js';
import { LineEnds } from '../lines/line-ends.js';
import type { Stuffing } from './stuffing.js';

// Writing a frame around a record, for a stream and for `framed` alike.

/**
 * Adds its framing to the record that a writer holds from `start` on, or throws why it would not be read back.
 * A fault has an offset if one of the record's bytes is to blame.
 */
export type Seal = (writer: Writer, start: number) => void;

function contains(what: string, offset: number): Fault {
  return locate(invalid(say`contains ${known(what)}, which would split the record`), undefined, offset);
}

/** What a line's place means for reading it back. */
interface LinePlace {
  /** Whether it could be the file's first. */
  mayBeFirst(): boolean;
  /** Whether its start would be taken for the mark of a file that was joined on. */
  dropsMark(writer: Writer, start: number): boolean;
}

/** Where blanks start that hold a value, such as an element of `array(u8, rest)`, but that a line's reader takes for padding. */
function lostBlanksIn(record: Node, writer: Writer, start: number, blank: Uint8Array): number | undefined {
  try {
    const asLine = Object.assign(writer.readerAt(start), { edge: 'line', line: new TrimmedLine(blank, Infinity) });
    const value = record.read(asLine);
    return asLine.pos === writer.pos || sameValue(record.read(writer.readerAt(start)), value)
      ? undefined
      : asLine.pos;
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    // A codec that only writes cannot be tested.
    return undefined;
  }
}

/** Blank text that reads back as absent has lost nothing, but a binary 0x20 has. */
const hasIgnorableBytes = (shape: Shape): boolean =>
  shape.is === 'record' &&
  shape.fields.some((field) => (field as Field).presence?.ignorable && !isAllText(field.node));

export function lineSeal(charset: Charset, record: Node, newline: string, place: LinePlace): Seal {
  const { size, mayBeGreedy } = record.facts;
  let mayLoseBlanks: boolean | undefined;
  const showsUtf16 = isAllText(record) && charset.unit === 1;
  const ends = new LineEnds(charset);
  const usual = ['\n', '\r\n', '\r', ...(charset.family === 'ebcdic' ? ['\x85'] : [])];
  if (newline === '' ? !size : !usual.includes(newline)) {
    throw new LayoutError(`newline must be ${usual.map(show).join(' or ')}, or "" for records of one size`);
  }
  const lineEnd = tryEncodeText(charset, newline);
  if (lineEnd === undefined || (newline !== '' && ends.find(lineEnd, 0, lineEnd.length) !== 0))
    throw new LayoutError(
      `the charset ${charset.name} does not have ${show(newline)} where ASCII or EBCDIC has a line end`,
    );
  return (writer, start) => {
    const { bytes, pos } = writer;
    const length = pos - start;
    const at = ends.find(bytes, start, pos, writer);
    if (at >= 0) throw contains('a line end', at);
    const content = ends.contentLength(bytes, start, pos);
    const empty =
      content === 0 ? length === 0 || length !== size : ends.onlyEndMarks(bytes, start, start + content);
    if (empty) throw invalid(say`would be an empty line, which is read as no record`);
    if (length % ends.unit !== 0)
      throw invalid(say`has an odd number of bytes, so no line end in ${known(charset.name)} can follow it`);
    const startsWith = (mark: number[]): boolean =>
      mark.every((byte, i) => i < length && bytes[start + i] === byte);
    if (
      bytes[start] >= 0xef &&
      (place.mayBeFirst() ? BYTE_ORDER_MARKS.some(([, mark]) => startsWith(mark)) : place.dropsMark(writer, start))
    )
      throw invalid(say`starts with a byte-order mark, which would be dropped on reading`);
    if (showsUtf16 && (bytes[start] === 0 || bytes[start + 1] === 0) && place.mayBeFirst()) {
      const input = { bytes, start, end: pos, available: length, ended: true };
      if (utf16OrderOf(input, { length, terminated: true }, size))
        throw invalid(say`has a zero beside each character, so it would be read as UTF-16`);
    }
    mayLoseBlanks ??= mayBeGreedy || hasPart(record, hasIgnorableBytes);
    const mayAskForEnd = size === undefined && (mayLoseBlanks || writer.endAt >= 0 || writer.tests !== undefined);
    const lost = content < length && mayAskForEnd ? lostBlanksIn(record, writer, start, ends.blank) : undefined;
    if (lost !== undefined)
      throw locate(invalid(say`is all blanks at the end of its line, which are read as no value`), undefined, lost);
    writer.append(lineEnd);
  };
}

export function sealWithDelimiter(
  writer: Writer,
  start: number,
  delimiter: Uint8Array,
  search: DelimiterSearch,
): void {
  const recordEnd = writer.pos;
  // With the delimiter on it, since the record's last bytes and the delimiter's first could make one too.
  writer.append(delimiter);
  const end = search.find(writer.bytes, start, writer.pos, recordEnd);
  search.reset();
  if (end < 0) throw invalid(say`ends inside a character, so the delimiter after it would not be found`);
  if (end !== writer.pos) throw contains('the delimiter', end - delimiter.length);
}

export function stuffingSeal(stuffing: Stuffing): Seal {
  return (writer, start) => {
    if (stuffing.leads && writer.pos === start)
      throw invalid(say`would be an empty frame, which is read as no record`);
    const record = copyOf(writer.bytes, start, writer.pos);
    writer.pos = start;
    if (stuffing.leads) writer.append(stuffing.delimiter);
    stuffing.stuff(record, writer);
    writer.append(stuffing.delimiter);
  };
}
