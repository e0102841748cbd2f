import { standsAt } from '../../buffer/binary.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid, toFault } from '../../errors/fault.js';
import { type Reason, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Details, type Node, WrapperNode } from '../../plan/node.js';
import { isBoolean, isByte } from '../../plan/options.js';
import type { Sink } from '../../plan/sink.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import type { Mark } from '../../plan/values/value-shape.js';
import { type Reader, readInSteps } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { TrialProgram } from '../choices/first-of/trial-program.js';
import { type Codec, define } from '../codec.js';
import { makeRoom } from '../ground/room.js';
import { testLater } from '../ground/trial-writing.js';
import { marksOf } from '../struct/marks.js';
import { type Delimiter, DelimiterFinder, DelimiterSearch, delimiterOf } from './delimiter-search.js';
import { emitWindow, readWindow } from './sized.js';

interface TerminatedOptions {
  /** The mark is the end of the value. */
  keep?: boolean;
  /** The mark is left for the next field. */
  leave?: boolean;
  /** With `false`, the end of the input will do. */
  required?: boolean;
}

function leastBitsOf(
  { facts }: Node,
  mark: Delimiter,
  { keep, leave, required }: Required<TerminatedOptions>,
): number {
  const markBits = mark.bytes.length * 8;
  const content = Math.max(facts.minBits, keep && required ? markBits : 0);
  if (leave) return keep ? Math.max(0, content - markBits) : content;
  return required && !keep ? content + markBits : content;
}

class TerminatedNode extends WrapperNode {
  private readonly search: DelimiterSearch;
  private readonly finder: DelimiterFinder;

  constructor(
    content: Node,
    private readonly mark: Delimiter,
    private readonly options: Required<TerminatedOptions>,
  ) {
    const mayRunOut = !options.required;
    super(content, {
      bits: undefined,
      minBits: leastBitsOf(content, mark, options),
      greedy: false,
      mayBeGreedy: mayRunOut,
      fillsRoom: mayRunOut ? makeRoom : undefined,
      startsWithBits: false,
      spacing: undefined,
    });
    const newSearch = (): DelimiterSearch => new DelimiterSearch(mark, () => false);
    this.search = newSearch();
    this.finder = new DelimiterFinder(newSearch);
  }

  override details(): Details {
    const { keep, leave, required } = this.options;
    return {
      type: 'terminated',
      mark: this.mark.bytes,
      keep: keep || undefined,
      leave: leave || undefined,
      orEnd: !required || undefined,
    };
  }

  override marks(): Mark[] {
    return marksOf(this.content);
  }

  private get shownMark(): Reason {
    const { bytes, charset } = this.mark;
    return known(show(charset?.decode(bytes, 0, bytes.length) ?? bytes));
  }

  /** The position after the first mark, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    if (this.mark.bytes.length > 1 || this.mark.newCharStarts) {
      this.search.reset();
      return this.search.find(bytes, start, end);
    }
    const [byte] = this.mark.bytes;
    for (let at = start; at < end; at++) if (bytes[at] === byte) return at + 1;
    return -1;
  }

  /** Where the value ends, and where the next field starts. */
  private boundsIn(reader: Reader): [stop: number, next: number] {
    const { keep, leave, required } = this.options;
    const after = readInSteps(reader, this.finder);
    const before = after - this.mark.bytes.length;
    if (after >= 0) return [keep ? after : before, leave ? before : after];
    if (!required) return [reader.end, reader.end];
    const fault = new Fault('short-input', say`the input ends before the mark ${this.shownMark}`);
    throw Object.assign(fault, { searchedTo: reader.end });
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    const [stop, next] = this.boundsIn(reader);
    reader.pos = stop;
    try {
      const value = readWindow(
        reader,
        this.content,
        start,
        start,
        ' before its mark; end its type with padding(rest) to skip them',
      );
      reader.pos = next;
      return value;
    } catch (thrown) {
      throw Object.assign(toFault(thrown), { searchedTo: stop });
    }
  }

  override passOver(reader: Reader): void {
    [, reader.pos] = this.boundsIn(reader);
  }

  write(writer: Writer, value: unknown): void {
    const start = writer.pos;
    const outer = writer.openRegion();
    this.content.write(writer, value);
    writer.closeRegion(outer);
    this.finish(writer, start);
  }

  /** The content has been written from `start` on. Its bytes may only hold the place of a size that is yet to be worked out. */
  finish(writer: Writer, start: number): void {
    const { keep, leave, required } = this.options;
    const { pos: end, room, level } = writer;
    const { length } = this.mark.bytes;
    if (!keep) writer.append(this.mark.bytes);
    const after = this.find(writer.bytes, start, writer.pos);
    const fillsRoom = !keep && room?.level === level && room.end === end;
    if (!required && (keep ? after < 0 : fillsRoom && after === writer.pos))
      return writer.mustEnd((writer.pos = end));
    if (after !== writer.pos) return writer.doubt(this.misplaced(after));
    if (!leave) return;
    writer.pos -= length;
    const size = writer.pos - start;
    testLater(writer, start, (reader) => {
      const at = reader.pos + size;
      if (at + length <= reader.end && standsAt(this.mark.bytes, reader.bytes, at)) return undefined;
      if (at + length > reader.end && reader.rest(at) === 0 && !required && !keep) return undefined;
      return invalid(say`leaves its mark ${this.shownMark} to the next field, but other bytes follow it`);
    });
  }

  private misplaced(after: number): Fault {
    if (after >= 0) return invalid(say`holds the mark ${this.shownMark}, which would end it early`);
    return invalid(
      this.options.keep
        ? say`must end with the mark ${this.shownMark}`
        : say`ends inside a character, so the mark ${this.shownMark} would not be found`,
    );
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const { keep, leave, required } = this.options;
    const { length } = this.mark.bytes;
    const start = code.local(code.position);
    const after = code.local(`${code.bind(this)}.find(b, ${start}, end)`);
    code.line(
      `if (${after} < 0${required ? '' : " && s.edge === 'open'"}) { s.needed = s.edge === 'closed' ? 0 : end + 1; p = end; return BAIL; }`,
    );
    const [stop, next] = [keep ? 0 : length, leave ? length : 0].map((back) =>
      code.local(`${after} < 0 ? end : ${after} - ${back}`),
    );
    if (code.program instanceof TrialProgram) code.line(code.program.noteReach(stop));
    const value = emitWindow(code, this.content, `${stop} - ${start}`, sink);
    code.moveTo(next);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const start = code.local(code.position);
    const outer = code.tell('openRegion');
    code.write(this.content, value);
    code.tell('closeRegion', outer, code.position);
    code.walk(this, 'finish', start);
  }
}

/**
 * A value whose input ends at the first `mark`: a byte, bytes, or text in the charset. Inside, `rest` and `ignorable` see only what
 * comes before it. Encoding refuses a value that holds the mark.
 */
export function terminated<C extends Type>(
  mark: number | string | Uint8Array | readonly number[],
  type: C,
  options: TerminatedOptions = {},
): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return define((planner) => {
    planner.checkOptions('terminated()', options, ['keep', 'leave', 'required']);
    const [keep = false, leave = false, required = true] = (['keep', 'leave', 'required'] as const).map((name) =>
      planner.newOption(name, options[name], 'true or false', isBoolean),
    );
    const content = planner.region(() => planner.node(type));
    const bytes = [mark].flat();
    const given = bytes.every(isByte) ? Uint8Array.from(bytes as number[]) : mark;
    const delimiter = delimiterOf(given, content.facts.charset ?? planner.charset, 'the mark of terminated()');
    return new TerminatedNode(content, delimiter, { keep, leave, required });
  });
}
