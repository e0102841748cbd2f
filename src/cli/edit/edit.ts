import { bytes as bytesCodec } from '../../codecs/strings/bytes.js';
import { planOf } from '../../engine/plan-cache.js';
import { DataError, EncodeError } from '../../errors/errors.js';
import { type Fault, invalid, toFault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { encodeError } from '../../errors/report.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Plan } from '../../plan/plan.js';
import { rest } from '../../plan/sizes/plan-size.js';
import type { Type } from '../../plan/types.js';
import { columnsOf } from '../../rows/columns.js';
import { LineEnds } from '../../stream/lines/line-ends.js';
import { RecordReader } from '../../stream/record-reader.js';
import { RecordWriter } from '../../stream/record-writer.js';
import { Adviser } from '../advice/adviser.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { pump } from '../convert/pump.js';
import { Filter } from '../feeds/json-paths.js';
import { Tally } from '../feeds/tally.js';
import { Tape, placeOf } from '../feeds/tape.js';
import { type Flags, isUnframed, optionsOf } from '../flags.js';
import { asStreamType, loadLayout } from '../layouts/load-layout.js';
import { PASSED_OVER, ofOneKind } from '../layouts/one-kind.js';
import { withOutput } from '../output.js';
import { openInput } from '../source.js';
import { type Terminal, complain } from '../terminal.js';
import { checkingAllBut } from './checking-sink.js';
import { RecordPatcher } from './record-patcher.js';

/** Copies a file by way of a tape, and changes its records on the way. */
export class Editor {
  readonly tape = new Tape();
  readonly output = new OutputBuffer();
  readonly tally = new Tally();
  readonly counts = { changed: 0, unchanged: 0 };
  readonly reader: RecordReader;
  private readonly plan: Plan;
  private readonly patcher: RecordPatcher;
  private readonly ends: LineEnds | undefined;
  private readonly isWanted: (record: unknown) => boolean;
  /** Set where a frame goes by the bytes in it. */
  private readonly reframer: RecordWriter | undefined;
  private readonly hasMarks: boolean;

  constructor(
    layout: Type,
    private readonly flags: Flags,
  ) {
    const { framing, where } = flags;
    const options = optionsOf(flags);
    const { node, charset } = (this.plan = planOf(asStreamType(layout, flags), options));
    const filter = where === undefined ? undefined : new Filter(where, columnsOf(node));
    const toPlain = new ToPlain(options);
    this.isWanted = (record) => record !== PASSED_OVER && (filter?.holds(toPlain.convert(node, record)) ?? true);
    this.ends = framing === 'lines' ? new LineEnds(charset) : undefined;
    this.patcher = new RecordPatcher(layout, flags, this.ends);
    const names = filter ? undefined : this.patcher.neededNames;
    const own = names ? checkingAllBut(layout, names) : layout;
    this.reader = new RecordReader(asStreamType(ofOneKind(layout, own, flags), flags), options);
    const isReframed = !isUnframed(flags) && framing !== 'lines' && framing !== 'bdw';
    this.reframer = isReframed ? new RecordWriter(bytesCodec(rest), options) : undefined;
    this.hasMarks = isReframed && framing !== 'rdw' && !(typeof framing === 'object' && 'prefix' in framing);
  }

  edit(record: unknown): void {
    const { framer, input } = this.reader;
    try {
      if (!this.isWanted(record)) return void this.tally.filtered++;
      const isInRow = !this.hasMarks && framer.places === undefined;
      const quick = isInRow
        ? this.patcher.overwrite(
            record,
            input.bytes,
            framer.start,
            framer.end,
            this.tape,
            input.base + framer.start,
          )
        : undefined;
      if (quick ?? this.patch()) this.counts.changed++;
      else this.counts.unchanged++;
    } catch (thrown) {
      throw this.placed(thrown);
    }
  }

  private patch(): boolean {
    const { ends, tape, reframer } = this;
    const { framer, input } = this.reader;
    const { base } = input;
    const old = framer.raw();
    const patched = this.patcher.patch(old);
    if (patched === undefined) return false;
    const hasEnd = (bytes: Uint8Array): boolean => ends!.find(bytes, 0, bytes.length) >= 0;
    if (ends && hasEnd(patched) && !hasEnd(old))
      throw invalid(say`the new value has a line end, which would split the record`);
    const { places } = framer;
    if (patched.length === old.length && !this.hasMarks) {
      if (places) patched.forEach((byte, i) => tape.overwrite(base + places(i), Uint8Array.of(byte)));
      else tape.overwrite(base + framer.start, patched);
    } else if (this.flags.framing === 'bdw' || (places && !this.hasMarks)) throw cannotResize();
    else if (reframer) reframer.write(patched, (bytes, start, end) => this.reframe(bytes.subarray(start, end)));
    else this.replace(base + framer.start, base + framer.end, patched);
    return true;
  }

  /** The delimiter that may lead a frame of SLIP or HDLC is no part of the frame that was read. */
  private reframe(frame: Uint8Array): void {
    const { framer, input } = this.reader;
    const { framing } = this.flags;
    const leads = (framing === 'slip' || framing === 'hdlc') && frame[0] === frame.at(-1);
    const start = this.hasMarks ? framer.start : framer.frameStart;
    this.replace(input.base + start, placeOf(this.reader), frame.subarray(leads ? 1 : 0));
  }

  private replace(start: number, end: number, bytes: Uint8Array): void {
    this.tape.moveTo(start, this.output);
    this.output.append(bytes, 0, bytes.length);
    this.tape.dropTo(end);
  }

  /** `patch` knows only the record, and not where that stands. */
  private placed(thrown: unknown): DataError {
    const { place, framer, input } = this.reader;
    const base = input.base + framer.start;
    if (!(thrown instanceof DataError))
      return encodeError(toFault(thrown), this.plan.title, { ...place, base, options: this.flags });
    const counts = [`record ${place.record}`, place.line && `line ${place.line}`].filter(Boolean).join(', ');
    const moved = (_: string, start: string): string => ` at byte ${base + Number(start)} (${counts}):`;
    const message = thrown.message.replace(/ at byte (\d+)(?: \(record \d+\))?:/, moved);
    const isInside = /^[^:]*, in the field at byte/.test(message);
    return new EncodeError(message, {
      ...thrown,
      ...place,
      offset: isInside ? thrown.offset : base + thrown.offset,
    });
  }
}

function cannotResize(): Fault {
  return invalid(
    say`the record's length would change, and so would the blocks or segments around it; use decode and encode`,
  );
}

export async function editCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  return editBy(await loadLayout(flags.layout, flags), terminal, file, flags);
}

export async function editBy(
  layout: Type,
  terminal: Terminal,
  file: string | undefined,
  flags: Flags,
): Promise<number> {
  const editor = new Editor(layout, flags);
  const { reader, tape, output, tally } = editor;
  const input = await openInput(terminal, file, flags);
  const adviser = new Adviser(layout, flags, input, reader);
  const source = input.chunks[Symbol.asyncIterator]();
  const chunks = tape.recording(source);
  await withOutput(terminal, flags.output, async (write) => {
    async function copyTo(offset: number): Promise<void> {
      tape.moveTo(offset, output);
      output.keep();
      if (output.kept > 0) await write(output.take());
    }
    let good = 0;
    try {
      await pump(
        {
          chunks,
          readerFor: (first) => (adviser.see(first), reader),
          convert: (record) => (editor.edit(record), (good = placeOf(reader))),
          output,
          most: flags.allowTrailing && isUnframed(flags) ? 1 : Infinity,
          flush: () => copyTo(good),
        },
        write,
      );
      for await (const _ of chunks) await copyTo(tape.end);
      await copyTo(tape.end);
    } catch (error) {
      const isBadRecord = error instanceof DataError && !(error instanceof EncodeError);
      if (isBadRecord)
        error.message = [error.message, adviser.onSize(error), adviser.on(error)].filter(Boolean).join('\n');
      throw error;
    } finally {
      await source.return?.();
    }
  });
  tally.addSkipped(reader, flags, true, true);
  complain(terminal, tally.summary(editor.counts));
  return 0;
}
