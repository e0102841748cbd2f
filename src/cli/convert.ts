// The commands that stream: `decode` and `encode`. Each returns its exit code.

import { copyOf } from '../buffer/binary.js';
import { string } from '../codecs/strings/string.js';
import { planOf } from '../engine/plan-cache.js';
import { DataError } from '../errors/errors.js';
import { toFault } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import { plural, printable } from '../errors/show.js';
import { FromPlain } from '../json/from-plain.js';
import { parseJson } from '../json/json-value.js';
import { toPlain } from '../json/to-plain.js';
import { rest } from '../plan/sizes/plan-size.js';
import type { Type } from '../plan/types.js';
import { limitOf } from '../runtime/limits.js';
import { unevenInput } from '../stream/framers/fixed-framer.js';
import { DRY, RecordReader } from '../stream/record-reader.js';
import { RecordWriter } from '../stream/record-writer.js';
import { type Flags, optionsOf } from './flags.js';
import { loadStreamType } from './layouts/load-layout.js';
import { type Write, withOutput } from './output.js';
import type { Progress } from './progress.js';
import { type InputFile, openInput } from './source.js';
import { type Terminal, complain } from './terminal.js';

/** Reports bad records under `--keep-going`, and otherwise lets the first one end the run. */
class BadRecords {
  private count = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly flags: Flags,
    private readonly progress: Progress,
  ) {}

  report(error: unknown): void {
    if (!this.flags.keepGoing || !(error instanceof DataError)) throw error;
    this.count++;
    this.progress.erase();
    complain(this.terminal, error.message);
  }

  finish(): number {
    if (this.count > 0) complain(this.terminal, `${plural(this.count, 'bad record')} left out`);
    return Math.sign(this.count);
  }
}

/** Writes once for each chunk of input, and writes what came before a bad record too. */
async function pump(
  { chunks }: InputFile,
  readerFor: (first: Uint8Array) => RecordReader,
  convert: (value: unknown, reader: RecordReader) => Uint8Array | string | undefined,
  write: Write,
  most = Infinity,
): Promise<void> {
  let left = most;
  async function drain(reader: RecordReader): Promise<void> {
    const pieces: (Uint8Array | string)[] = [];
    try {
      for (let value; left > 0 && (value = reader.next()) !== DRY; left--) {
        const piece = convert(value, reader);
        if (piece !== undefined) pieces.push(piece);
      }
    } finally {
      if (pieces.length > 0)
        await write(typeof pieces[0] === 'string' ? pieces.join('') : Buffer.concat(pieces as Uint8Array[]));
    }
  }
  let reader: RecordReader | undefined;
  for await (const chunk of chunks) {
    (reader ??= readerFor(chunk)).feed(chunk);
    await drain(reader);
    if (left === 0) return;
  }
  reader?.end();
  if (reader) await drain(reader);
}

/** `JSON.stringify` lets through some characters that steer a terminal. */
function jsonLine(plain: unknown): string {
  return `${printable(JSON.stringify(plain))}\n`;
}

/** A layout of the wrong size shows as a bad field long before the file ends, so the sizes are given with that. */
function misfitOf({ size }: InputFile, type: Type, flags: Flags): string | undefined {
  const recordSize =
    (flags.framing ?? 'none') === 'none' ? planOf(type, optionsOf(flags)).node.facts.size : undefined;
  const total = (size ?? 0) - (flags.skipBytes ?? 0);
  return recordSize && total > 0 && total % recordSize !== 0 ? unevenInput(total, recordSize) : undefined;
}

export async function decodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const type = await loadStreamType(flags);
  const options = optionsOf(flags);
  const reader = new RecordReader(type, { ...options, onError: (error) => bad.report(error) });
  const input = await openInput(terminal, file, flags.output);
  const bad = new BadRecords(terminal, flags, input.progress);
  // With no framing, nothing tells leftover bytes from another record.
  const most = flags.allowTrailing && (flags.framing ?? 'none') === 'none' ? 1 : Infinity;
  const misfit = most === 1 ? undefined : misfitOf(input, type, flags);
  await withOutput(terminal, flags.output, (write) =>
    pump(
      input,
      () => reader,
      (value) => jsonLine(toPlain(type, value, options)),
      write,
      most,
    ),
  ).catch((error: unknown) => {
    // At the end of the input, the error says so itself.
    if (misfit && error instanceof DataError && error.code !== 'short-input') error.message += `\n${misfit}`;
    throw error;
  });
  return bad.finish();
}

const JSON_LINE = /* @__PURE__ */ string(rest);

export async function encodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const type = await loadStreamType(flags);
  const options = optionsOf(flags);
  const { node, title } = planOf(type, options);
  const writer = new RecordWriter(type, options);
  const input = await openInput(terminal, file, flags.output);
  const bad = new BadRecords(terminal, flags, input.progress);

  // Windows PowerShell saves redirected output as UTF-16.
  const linesFrom = ([first]: Uint8Array): RecordReader =>
    new RecordReader(JSON_LINE, {
      charset: first === 0xff ? 'utf-16le' : first === 0xfe ? 'utf-16be' : 'utf-8',
      framing: 'lines',
      skip: flags.skip,
      redact: flags.redact,
      limits: { maxRecordBytes: 16 * limitOf(options, 'maxRecordBytes') },
      onError: (error) => bad.report(error),
    });

  function encodeLine(text: unknown, { record, framer: { line } }: RecordReader): Uint8Array | undefined {
    try {
      return writer.write(new FromPlain(options).convert(node, parseJson(text as string)), copyOf, {
        record,
        line,
      });
    } catch (thrown) {
      bad.report(
        thrown instanceof DataError
          ? thrown
          : encodeError(toFault(thrown), title, { record, line, offsetless: true, options }),
      );
      return undefined;
    }
  }
  await withOutput(terminal, flags.output, async (write) => {
    try {
      await pump(input, linesFrom, encodeLine, write);
    } finally {
      await writer.flush((block) => write(block));
    }
  });
  return bad.finish();
}
