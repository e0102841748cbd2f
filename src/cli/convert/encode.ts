import { DataError, DecodeError } from '../../errors/errors.js';
import { toFault } from '../../errors/fault.js';
import { type Place, encodeError } from '../../errors/report.js';
import type { Type } from '../../plan/types.js';
import { limitOf } from '../../runtime/limits.js';
import type { StreamOptions } from '../../stream/options.js';
import { DRY, RecordReader } from '../../stream/record-reader.js';
import { RecordWriter } from '../../stream/record-writer.js';
import { type Flags, flagOf, hasJobs, optionsOf } from '../flags.js';
import { asStreamType, loadLayout } from '../layouts/load-layout.js';
import { withOutput } from '../output.js';
import { type Conversion, type Outputs, type PieceResult, type Run, USUAL_PIECE } from '../parts/conversion.js';
import type { Part } from '../parts/cuts.js';
import { openInputs, serve, withHelpers } from '../parts/inputs.js';
import type { InputFile, NamedInput } from '../source.js';
import { type Terminal, UsageError } from '../terminal.js';
import { BadRecords } from './bad-records.js';
import { FromJsonLine } from './from-json-line.js';
import { aboutJsonText } from './json-mistakes.js';
import { OutputBuffer } from './output-buffer.js';
import { pump } from './pump.js';

const CSV_FLAGS = ['csvDecimal', 'dateFormat', 'rawText'] as const;

/** How the lines of JSON are read, by the input's first byte. Windows PowerShell saves redirected output as UTF-16. */
function lineOptionsOf(flags: Flags, first: number | undefined): StreamOptions {
  return {
    charset: first === 0xff ? 'utf-16le' : first === 0xfe ? 'utf-16be' : 'utf-8',
    framing: 'lines',
    skip: flags.skip,
    redact: flags.redact,
    limits: { maxRecordBytes: 16 * limitOf(optionsOf(flags), 'maxRecordBytes') },
  };
}

/** How much of the lines before a part is tried first. */
const LOOK_BACK = 1 << 10;

/**
 * A writer that has had the lines before a part, so that it admits and refuses what the whole's would. The last good
 * one is enough, unless that may itself have been left out for what came before it.
 */
function writerAfter(part: Part, type: Type, flags: Flags, fromJson: FromJsonLine): RecordWriter {
  const options = optionsOf(flags);
  for (let length = LOOK_BACK; ; length *= 16) {
    const writer = new RecordWriter(type, options);
    const { node } = writer.plan;
    const { start, blocks, isAll } = part.linesBack(length);
    const lines = new RecordReader(fromJson.line, { ...part.options, onError: () => {} });
    let hasWritten = false;
    function replay(): void {
      for (let line; (line = lines.next()) !== DRY;) {
        try {
          hasWritten = writer.write(fromJson.valueOf(line), () => true)!;
        } catch {
          // Its own part reports it.
        }
      }
    }
    lines.startAt(start);
    for (const block of blocks) {
      lines.feed(block);
      replay();
    }
    lines.end();
    replay();
    const isUnsure =
      flags.keepGoing && (flags.framing ?? 'none') === 'none' && (writer.isPicky || node.facts.mayBeGreedy);
    if (isAll || (hasWritten && !isUnsure)) return writer;
  }
}

/** A run of `encode` on JSON Lines. */
class Encoding implements Run {
  /** So many bytes of output have come from other jobs. */
  private absorbed = 0;

  constructor(
    private readonly type: Type,
    private readonly fromJson: FromJsonLine,
    private readonly flags: Flags,
    readonly bad: BadRecords,
  ) {}

  async absorb(_input: NamedInput, { rows }: PieceResult, outputs: Outputs): Promise<void> {
    this.absorbed += rows.length;
    await outputs.rows(rows);
  }

  async readFile(input: InputFile, part: Part | undefined, { rows: write }: Outputs): Promise<number> {
    const { type, fromJson, flags, bad } = this;
    const options = optionsOf(flags);
    const writer = part ? writerAfter(part, type, flags, fromJson) : new RecordWriter(type, options);
    writer.restartCount(this.absorbed);
    bad.progress = input.progress;

    let lines: RecordReader | undefined;
    function readerFor([first]: Uint8Array): RecordReader {
      const own = part?.options ?? lineOptionsOf(flags, first);
      lines = new RecordReader(fromJson.line, { ...own, onError: (error) => bad.report(aboutJsonText(error)) });
      if (part?.from) lines.startAt(part.from);
      return lines;
    }

    const output = new OutputBuffer();
    const deliver = (bytes: Uint8Array, start: number, end: number): void => output.append(bytes, start, end);
    const place = (): Place => lines!.place;
    function convert(line: unknown): void {
      try {
        writer.write(fromJson.valueOf(line), deliver, place);
      } catch (thrown) {
        if (thrown instanceof DataError) bad.report(thrown);
        else bad.report(encodeError(toFault(thrown), writer.plan.title, { ...place(), offsetless: true, options }));
      }
    }

    try {
      await pump({ chunks: input.chunks, readerFor, convert, output }, write);
    } catch (error) {
      // The lines cannot go on after this one, so it has not been reported.
      if (!(error instanceof DecodeError)) throw error;
      aboutJsonText(error);
      if (!bad.mayStop(output.hasKept || this.absorbed > 0)) throw error;
      bad.stop(error);
    } finally {
      await writer.flush((block) => write(block));
    }
    return lines?.record ?? part?.from?.record ?? 0;
  }
}

function encodingOf(layout: Type, flags: Flags): Conversion {
  const type = asStreamType(layout, flags);
  const options = optionsOf(flags);
  // The writer refuses flags that do not suit the layout, before any file is opened.
  const fromJson = new FromJsonLine(new RecordWriter(type, options).plan.node, options);
  return {
    readAs: (first) => [fromJson.line, lineOptionsOf(flags, first)],
    pieceBytes: USUAL_PIECE,
    // An error's offset counts in the output.
    hasOwnErrors: false,
    newRun: (bad) => new Encoding(type, fromJson, flags, bad),
  };
}

export async function encodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const load = async (): Promise<Conversion> => encodingOf(await loadLayout(flags.layout, flags), flags);
  if (terminal.port) return serve(terminal, await load(), flags);
  const forCsv = CSV_FLAGS.find((name) => flags[name] !== undefined);
  if (flags.format !== 'csv' && forCsv) throw new UsageError(`${flagOf(forCsv)} is for --format csv`);
  if (flags.format === 'csv') {
    if (flags.part || hasJobs(flags))
      throw new UsageError(`${flags.part ? '--part' : '--jobs'} cannot cut CSV, since a cell may hold line ends`);
    const type = asStreamType(await loadLayout(flags.layout, flags), flags);
    return (await import('../csv/encode-csv.js')).encodeCsv(type, terminal, file, flags);
  }
  if ((flags.part || hasJobs(flags)) && flags.framing === 'bdw')
    throw new UsageError(
      `${flags.part ? '--part' : '--jobs'} cannot write blocks, since each part would end one early`,
    );
  return withHelpers(terminal, file, flags, async (helpers) => {
    const conversion = await load();
    const run = conversion.newRun(new BadRecords(terminal, flags));
    const convert = await openInputs(terminal, file, flags, { conversion, run, helpers });
    await withOutput(terminal, flags.output, (rows) => convert({ rows }));
    return run.bad.finish();
  });
}
