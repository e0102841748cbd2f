import { copyInto, copyOf, standsAt } from '../../../buffer/binary.js';
import { type Fault, invalid, locate, overflow, unexpected } from '../../../errors/fault.js';
import { counted, known, say } from '../../../errors/redaction.js';
import { Field } from '../../../plan/field.js';
import { Property } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { LedgerEntry } from '../../../runtime/ledger.js';
import type { Writer } from '../../../runtime/writer.js';
import { tryEncodeText } from '../../../text/transcode.js';
import { testLater } from '../../ground/trial-writing.js';
import { ROUNDS, ViewCheck, readBack } from './read-back.js';
import type { View, Views, Written } from './view.js';

function blaming({ name }: View, fault: Fault): Fault {
  return Object.assign(fault, { sibling: name });
}

/** The shared bytes of one record, as far as their views have been written. */
export class SharedOutput {
  private readonly start: number;
  private end: number;
  private readonly written: Written[] = [];
  /** The same, from the shortest to the longest. */
  private readonly byLength: Written[] = [];
  /** The views that apply, but were not given. */
  private readonly idle: View[] = [];
  /** A view reads to the end of the input. */
  private endsInput = false;
  /** Where a field stands between the views: the bytes that the last pass found, since a checksum may cover them. */
  private readonly entry: LedgerEntry | undefined;
  /** While a view is written: the end that the region around it asks for, and the bytes that it may overwrite. */
  private outerEnd = -1;
  private covered: Uint8Array | undefined = undefined;

  constructor(
    private readonly views: Views,
    writer: Writer,
  ) {
    this.start = writer.pos;
    writer.fill(views.room);
    this.end = writer.pos;
    this.entry = views.all[views.all.length - 1].adjacent ? undefined : writer.ledger.keep(views.variable);
  }

  /** Returns whether the view is to be written. If so, the writer is at its start, and `leave` must follow. */
  enter(writer: Writer, view: View, value: unknown): boolean {
    if (view.when && !this.admits(writer, view, value)) return false;
    if (value === undefined) this.idle.push(view);
    else this.rewind(writer, view);
    return value !== undefined;
  }

  /** Asks the view's `when`, as a struct would of a field that stands at the start of the shared bytes. */
  private admits(writer: Writer, { when, content }: View, value: unknown): boolean {
    const { pos } = writer;
    writer.pos = this.start;
    const admitted = when!.admits(writer, { value }, new Field(new Property('value'), content));
    writer.pos = pos;
    return admitted;
  }

  private rewind(writer: Writer, view: View): void {
    this.covered = view.adjacent ? undefined : copyOf(writer.bytes, this.start, writer.pos);
    this.outerEnd = writer.openRegion();
    writer.pos = this.start + view.offset;
  }

  leave(writer: Writer, view: View, value: unknown): void {
    const { start, covered } = this;
    const { pos, endAt } = writer;
    writer.closeRegion(this.outerEnd);
    if (view.adjacent) this.end = Math.max(this.end, pos);
    if (pos <= this.end) this.keep({ view, value, bytes: copyOf(writer.bytes, start + view.offset, pos) });
    else
      writer.doubt(
        locate(
          overflow(say`takes ${counted(pos - start, 'byte')}, but shares ${this.end - start}`),
          undefined,
          start,
        ),
      );
    if (covered) writer.bytes.set(covered, start);
    writer.pos = covered ? start + covered.length : this.end;
    this.endsInput ||= view.adjacent && endAt >= 0;
  }

  private keep(own: Written): void {
    const { byLength } = this;
    let place = this.written.push(own) - 1;
    for (; place > 0 && byLength[place - 1].bytes.length >= own.bytes.length; place--)
      byLength[place] = byLength[place - 1];
    byLength[place] = own;
  }

  /** Comes after each view, given or not. */
  pass(writer: Writer, view: View): void {
    const { all } = this.views;
    const next = all[all.indexOf(view) + 1];
    this.endsInput ||= view.adjacent && view.content.facts.greedy && this.idle.includes(view);
    if (next === undefined) this.finish(writer, view);
    if (!view.adjacent || next?.adjacent) return;
    if (this.endsInput) writer.mustEnd();
    const known = this.entry?.value as Uint8Array | undefined;
    if (known?.length === this.end - this.start) writer.bytes.set(known, this.start);
  }

  private finish(writer: Writer, last: View): void {
    const { start, written, entry } = this;
    let fault = written.length === 0 && this.idle.length > 0 ? this.writeWithoutValue(writer, last) : undefined;
    this.clear(writer);
    // Where views overlap, the longest stands, or else the first.
    for (const { view, bytes } of this.byLength) copyInto(bytes, writer.bytes, start + view.offset);
    fault ??= this.reconcile(writer);
    if (fault) writer.doubt(locate(fault, undefined, start));
    const bytes = entry && copyOf(writer.bytes, start, this.end);
    if (entry && !sameValue(bytes, entry.value)) writer.ledger.solve(entry, bytes);
    if (!this.endsInput) this.guardEnd(writer);
  }

  /** What no view covers is zeros, but blanks in a line of text. */
  private clear(writer: Writer): void {
    const { pos, options } = writer;
    const isLine = (options as { framing?: unknown } | undefined)?.framing === 'lines';
    const charset = isLine && this.views.all.find(({ content }) => content.facts.charset)?.content.facts.charset;
    const blank = charset ? tryEncodeText(charset, ' ') : undefined;
    if (blank === undefined) return void writer.bytes.fill(0, this.start, this.end);
    writer.pos = this.start;
    writer.repeat(this.end - this.start, blank);
    writer.pos = pos;
  }

  /** Where no view is given, one that needs no value will do. */
  private writeWithoutValue(writer: Writer, last: View): Fault | undefined {
    const needed = this.idle.find(({ when }) => when);
    const view = needed ?? this.idle.find(({ content }) => content.facts.omittable);
    if (!view?.content.facts.omittable) {
      const names = this.idle.map(({ name }) => name).join(', ');
      return blaming(
        needed ?? this.idle[0],
        unexpected(needed ? 'a value' : `a value for one of ${names}`, undefined),
      );
    }
    const placed = { ...view, adjacent: last.adjacent };
    this.rewind(writer, placed);
    view.content.write(writer, undefined);
    this.leave(writer, placed, undefined);
    return undefined;
  }

  /** Changes the bytes until each view that was given reads back from them. */
  private reconcile(writer: Writer): Fault | undefined {
    const { start, written } = this;
    const needed = this.idle.filter(({ when }) => when);
    const isPlain = ({ view, bytes }: Written): boolean =>
      view.content.facts.size !== undefined && standsAt(bytes, writer.bytes, start + view.offset);
    if (needed.length === 0 && (written.every(isPlain) || this.views.agree?.(writer, start, this.end, written)))
      return undefined;
    const reader = Object.assign(writer.readerAt(start), { end: this.end });
    const checks = written.map((own) => new ViewCheck(reader, start + own.view.offset, own));
    let wrong = checks.find((check) => !check.holds());
    for (let round = 0; wrong && round < ROUNDS; round++) {
      for (const check of checks) if (!check.holds()) check.impose();
      wrong = checks.find((check) => !check.holds());
    }
    if (wrong) return this.disagreement(wrong, checks);
    const unreadable = needed.find((view) => !readBack(reader, view, start + view.offset));
    return (
      unreadable &&
      blaming(unreadable, unexpected('a value, since the bytes of the other views are not valid for it', undefined))
    );
  }

  private disagreement(wrong: ViewCheck, checks: readonly ViewCheck[]): Fault {
    const { view } = wrong.written;
    const spoils = (other: ViewCheck): boolean => wrong.onTop(() => other.onTop(() => !wrong.holds()));
    const others = checks.filter((check) => check !== wrong);
    const rival = (others.find(spoils) ?? others[0])?.written.view;
    if (!rival)
      return blaming(
        view,
        invalid(say`would not be read back from the ${counted(this.end - this.start, 'byte')} that it shares`),
      );
    const [first, second] = checks
      .map(({ written }) => written.view)
      .filter((one) => one === view || one === rival);
    return blaming(
      second,
      invalid(
        say`${known(first.name)} and ${known(second.name)} share their bytes and disagree; give only one of them`,
      ),
    );
  }

  /** A view of varying size may read on into what follows, and would then move all later fields. */
  private guardEnd(writer: Writer): void {
    const { end } = this;
    const varies = (view: View): boolean => view.adjacent && view.content.facts.size === undefined;
    if (!this.views.all.some(varies)) return;
    for (const view of [...this.written.map((own) => own.view), ...this.idle].filter(varies)) {
      const start = this.start + view.offset;
      testLater(writer, start, (reader) => {
        const { pos } = reader;
        const length = readBack(reader, view, pos) && reader.pos - pos;
        const own = this.written.find((one) => one.view === view);
        if (own ? length === own.bytes.length : !(length! > end - start)) return undefined;
        return locate(
          blaming(view, invalid(say`would be read on into the bytes after those that it shares`)),
          undefined,
          start,
        );
      });
    }
  }
}
