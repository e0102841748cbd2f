import { planOf } from '../../engine/plan-cache.js';
import { DataError, DecodeError } from '../../errors/errors.js';
import { type Place, encodeError } from '../../errors/report.js';
import { limitOf } from '../../runtime/limits.js';
import type { StreamOptions } from '../../stream/options.js';
import { RecordReader } from '../../stream/record-reader.js';
import { RecordWriter } from '../../stream/record-writer.js';
import { type Flags, optionsOf } from '../flags.js';
import { asStreamType, loadLayout } from '../layouts/load-layout.js';
import { withOutput } from '../output.js';
import { openInput } from '../source.js';
import { type Terminal, UsageError } from '../terminal.js';
import { BadRecords } from './bad-records.js';
import { JSON_LINE } from './json-line.js';
import { WatchfulFromPlain, aboutJsonText, faultOfLine, parseLine } from './json-mistakes.js';
import { OutputBuffer } from './output-buffer.js';
import { findPart } from './part.js';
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

export async function encodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  if (flags.part && flags.framing === 'bdw')
    throw new UsageError('--part cannot write blocks, since each part would end one early');
  const type = asStreamType(await loadLayout(flags.layout, flags), flags);
  const options = optionsOf(flags);
  const { node, title } = planOf(type, options);
  const writer = new RecordWriter(type, options);
  const part = flags.part && findPart(file, flags.part, (first) => [JSON_LINE, lineOptionsOf(flags, first)]);
  const input = await openInput(terminal, file, flags.output, part);
  const bad = new BadRecords(terminal, flags);
  bad.progress = input.progress;

  let lines: RecordReader;
  function readerFor([first]: Uint8Array): RecordReader {
    const own = part?.options ?? lineOptionsOf(flags, first);
    lines = new RecordReader(JSON_LINE, { ...own, onError: (error) => bad.report(aboutJsonText(error)) });
    if (part) lines.startAt(part);
    return lines;
  }

  const output = new OutputBuffer();
  const deliver = (bytes: Uint8Array, start: number, end: number): void => output.append(bytes, start, end);
  const place = (): Place => lines.place;
  const fromPlain = new WatchfulFromPlain(options);
  function convert(line: unknown): void {
    let plain = line;
    try {
      if (typeof line === 'string') plain = parseLine(line);
      writer.write(fromPlain.convert(node, plain), deliver, place);
    } catch (thrown) {
      if (thrown instanceof DataError) bad.report(thrown);
      else
        bad.report(encodeError(faultOfLine(thrown, node, plain), title, { ...place(), offsetless: true, options }));
    }
  }

  await withOutput(terminal, flags.output, async (write) => {
    try {
      await pump({ chunks: input.chunks, readerFor, convert, output }, write);
    } catch (error) {
      // The lines cannot go on after this one, so it has not been reported.
      throw error instanceof DecodeError ? aboutJsonText(error) : error;
    } finally {
      await writer.flush((block) => write(block));
    }
  });
  return bad.finish();
}
