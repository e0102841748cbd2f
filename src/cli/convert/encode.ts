import { planOf } from '../../engine/plan-cache.js';
import { DataError, DecodeError } from '../../errors/errors.js';
import { toFault } from '../../errors/fault.js';
import { encodeError, type Place } from '../../errors/report.js';
import type { Type } from '../../plan/types.js';
import { limitOf } from '../../runtime/limits.js';
import type { StreamOptions } from '../../stream/options.js';
import { DRY, RecordReader } from '../../stream/record-reader.js';
import { RecordWriter } from '../../stream/record-writer.js';
import { type Flags, optionsOf } from '../flags.js';
import { asStreamType, loadLayout } from '../layouts/load-layout.js';
import { withOutput } from '../output.js';
import { openInput } from '../source.js';
import { type Terminal, UsageError } from '../terminal.js';
import { BadRecords } from './bad-records.js';
import { FromJsonLine } from './from-json-line.js';
import { aboutJsonText } from './json-mistakes.js';
import { OutputBuffer } from './output-buffer.js';
import { findPart, type Part } from './part.js';
import { pump } from './pump.js';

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
    writer.restartCount();
    if (isAll || (hasWritten && !isUnsure)) return writer;
  }
}

export async function encodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  if (flags.part && flags.framing === 'bdw')
    throw new UsageError('--part cannot write blocks, since each part would end one early');
  const type = asStreamType(await loadLayout(flags.layout, flags), flags);
  const options = optionsOf(flags);
  const { node, title } = planOf(type, options);
  const fromJson = new FromJsonLine(node, options);
  const part = flags.part && findPart(file, flags.part, (first) => [fromJson.line, lineOptionsOf(flags, first)]);
  const writer = part ? writerAfter(part, type, flags, fromJson) : new RecordWriter(type, options);
  const input = await openInput(terminal, file, flags, part);
  const bad = new BadRecords(terminal, flags);
  bad.progress = input.progress;

  let lines: RecordReader;
  function readerFor([first]: Uint8Array): RecordReader {
    const own = part?.options ?? lineOptionsOf(flags, first);
    lines = new RecordReader(fromJson.line, { ...own, onError: (error) => bad.report(aboutJsonText(error)) });
    if (part) lines.startAt(part);
    return lines;
  }

  const output = new OutputBuffer();
  const deliver = (bytes: Uint8Array, start: number, end: number): void => output.append(bytes, start, end);
  const place = (): Place => lines.place;
  function convert(line: unknown): void {
    try {
      writer.write(fromJson.valueOf(line), deliver, place);
    } catch (thrown) {
      if (thrown instanceof DataError) bad.report(thrown);
      else bad.report(encodeError(toFault(thrown), title, { ...place(), offsetless: true, options }));
    }
  }

  await withOutput(terminal, flags.output, async (write) => {
    try {
      await pump({ chunks: input.chunks, readerFor, convert, output }, write);
    } catch (error) {
      // The lines cannot go on after this one, so it has not been reported.
      if (!(error instanceof DecodeError)) throw error;
      bad.stop(aboutJsonText(error), output.hasKept);
    } finally {
      await writer.flush((block) => write(block));
    }
  });
  return bad.finish();
}
