import { pick } from '../../codecs/pick/pick.js';
import { planOf } from '../../engine/plan-cache.js';
import { DataError } from '../../errors/errors.js';
import { plural } from '../../errors/show.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Type } from '../../plan/types.js';
import { unevenInput } from '../../stream/framers/fixed-framer.js';
import { RecordReader } from '../../stream/record-reader.js';
import { HEAD_BYTES, adviceOn } from '../advice.js';
import { type Flags, optionsOf } from '../flags.js';
import { asStreamType, loadLayout } from '../layouts/load-layout.js';
import { PASSED_OVER, ofOneKind } from '../layouts/one-kind.js';
import { withOutput } from '../output.js';
import { CsvSink } from '../sinks/csv-sink.js';
import { JsonSink } from '../sinks/json-sink.js';
import { plainRows, sinkRows, writingRows } from '../sinks/rows.js';
import { type InputFile, openInput } from '../source.js';
import { type Terminal, UsageError, complain } from '../terminal.js';
import { BadRecords } from './bad-records.js';
import { arePickable, chooseColumns, columnsOf } from './columns.js';
import { CsvRows } from './csv.js';
import { JsonWriter } from './json-writer.js';
import { OutputBuffer } from './output-buffer.js';
import { findPart } from './part.js';
import { pump } from './pump.js';

const NEWLINE = 0x0a;

const isUnframed = ({ framing = 'none' }: Flags): boolean => framing === 'none';

/** A layout of the wrong size shows as a bad field long before the file ends, so the sizes are given with that. */
function misfitOf({ size }: InputFile, type: Type, flags: Flags): string | undefined {
  const recordSize = isUnframed(flags) ? planOf(type, optionsOf(flags)).node.facts.size : undefined;
  const total = (size ?? 0) - (flags.skipBytes ?? 0);
  return recordSize && total > 0 && total % recordSize !== 0 ? unevenInput(total, recordSize) : undefined;
}

export async function decodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  if (flags.rawText && flags.format !== 'csv') throw new UsageError('--raw-text is for --format csv');
  return decodeBy(await loadLayout(flags.layout, flags), terminal, file, flags);
}

export async function decodeBy(
  layout: Type,
  terminal: Terminal,
  file: string | undefined,
  flags: Flags,
): Promise<number> {
  const { fields, format, rawText = false } = flags;
  const options = optionsOf(flags);
  const all = fields || format === 'csv' ? columnsOf(planOf(layout, options).node) : undefined;
  const columns = all && fields ? chooseColumns(all, fields) : all;
  const picks = fields !== undefined && arePickable(columns!);
  const chosen = fields && !picks ? columns : undefined;
  const output = new OutputBuffer();
  const toTerminal = flags.output === undefined && terminal.stdout.isTTY === true;
  const csv = format === 'csv' ? new CsvRows(output, columns!, { rawText, toTerminal }) : undefined;
  const json = new JsonWriter(output);
  const sink = csv ? new CsvSink(csv, columns!, options) : new JsonSink(output, json, new ToPlain(options));
  const own = chosen ? layout : writingRows(picks ? pick(layout, fields) : layout, sink);
  const type = asStreamType(ofOneKind(layout, own, flags), flags);
  const plan = planOf(type, options);

  const bad = new BadRecords(terminal, flags);
  const reader = new RecordReader(type, { ...options, onError: (error) => bad.report(error) });
  const part = flags.part && findPart(file, flags.part, () => [type, options]);
  if (part) reader.startAt(part);
  const input = await openInput(terminal, file, flags.output, part);
  bad.progress = input.progress;

  const byPlain = plainRows(plan, options, csv ?? json, chosen);
  const writeRow = chosen ? byPlain : sinkRows(plan, sink, output, byPlain);
  let hasRows = false;
  let passedOver = 0;
  function convert(value: unknown): void {
    if (value === PASSED_OVER) {
      // A bad record before it may have left the start of a row.
      output.drop();
      return void passedOver++;
    }
    try {
      writeRow(value);
      output.byte(NEWLINE);
      hasRows = true;
    } catch (error) {
      output.drop();
      bad.report(error);
    }
  }

  // With no framing, nothing tells leftover bytes from another record.
  const most = flags.allowTrailing && isUnframed(flags) ? 1 : Infinity;
  const misfit = most === 1 ? undefined : misfitOf(input, type, flags);
  function readerFor(first: Uint8Array): RecordReader {
    const head = new Uint8Array(first.subarray(part ? 0 : (flags.skipBytes ?? 0)).subarray(0, HEAD_BYTES));
    bad.advise = (error) => adviceOn(head, plan, flags, error);
    return reader;
  }
  await withOutput(terminal, flags.output, async (write) => {
    if (csv && (flags.part?.number ?? 1) === 1) {
      csv.writeHeader();
      output.byte(NEWLINE);
      output.keep();
      await write(output.take());
    }
    await pump({ chunks: input.chunks, readerFor, convert, output, most }, write).catch((error: unknown) => {
      if (!(error instanceof DataError)) throw error;
      bad.stop(error, hasRows);
    });
  }).catch((error: unknown) => {
    // At the end of the input, the error says so itself.
    if (misfit && error instanceof DataError && error.code !== 'short-input') error.message += `\n${misfit}`;
    if (error instanceof DataError) bad.addAdvice(error);
    throw error;
  });
  if (passedOver > 0) complain(terminal, `passed over ${plural(passedOver, 'record')} of other kinds`);
  return bad.finish();
}
