import { DataError } from '../../errors/errors.js';
import { plural } from '../../errors/show.js';
import { warn } from '../../errors/warnings.js';
import type { Type } from '../../plan/types.js';
import { RecordReader } from '../../stream/record-reader.js';
import { checkDecodeFlags, endsWithCounts } from '../feeds/check-flags.js';
import { Load } from '../feeds/load.js';
import { RowWriter } from '../feeds/row-writer.js';
import { type Flags, optionsOf } from '../flags.js';
import { loadFormat } from '../formats/load-format.js';
import { loadLayout } from '../layouts/load-layout.js';
import { type Write, withOutput } from '../output.js';
import { type Conversion, type Outputs, USUAL_PIECE } from '../parts/conversion.js';
import type { Helper } from '../parts/helpers.js';
import { openInputs, serve, withHelpers } from '../parts/inputs.js';
import { type Terminal, complain } from '../terminal.js';
import { BadRecords } from './bad-records.js';

/** A piece ends a batch or a row group, and its columns take less memory than its text would. */
const TABLE_PIECE = [1 << 19, 1 << 22] as const;

async function decodingOf(
  layout: Type,
  terminal: Terminal,
  flags: Flags,
): Promise<Conversion & { rows: RowWriter }> {
  const toTerminal = flags.output === undefined && terminal.stdout.isTTY === true;
  const rows = new RowWriter(layout, flags, await loadFormat(flags, toTerminal));
  const options = { ...optionsOf(flags), onError() {} };
  // It refuses flags that do not suit the layout, before any file is opened.
  void new RecordReader(rows.type, options);
  return {
    rows,
    readAs: () => [rows.type, options],
    pieceBytes: rows.format.isTyped ? TABLE_PIECE : USUAL_PIECE,
    hasOwnErrors: true,
    newRun: (bad) => new Load(layout, rows, flags, bad),
  };
}

export async function decodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  const load = (): Promise<Type> => loadLayout(flags.layout, flags);
  if (terminal.port) return serve(terminal, await decodingOf(await load(), terminal, flags), flags);
  await checkDecodeFlags(file === undefined ? [] : [file, ...(flags.moreInputs ?? [])], flags);
  const named = /\.(arrow|parquet)$/.exec(flags.output ?? '')?.[1];
  if (named && flags.format === undefined)
    warn(`the output is JSON Lines, whatever its name; for the other, pass --format ${named}`);
  return withHelpers(terminal, file, flags, async (helpers) =>
    decodeBy(await load(), terminal, file, flags, helpers),
  );
}

/** The files change only if `work` succeeds, but for that of the errors, which then says why the data was bad. */
async function withOutputs(
  terminal: Terminal,
  flags: Flags,
  work: (outputs: Outputs) => Promise<void>,
): Promise<void> {
  const withAny = (file: string | undefined, inner: (write?: Write) => Promise<void>): Promise<void> =>
    file === undefined ? inner() : withOutput(terminal, file, inner);
  let failure: DataError | undefined;
  const keepFailure = (error: unknown): void => {
    if (!(error instanceof DataError)) throw error;
    failure = error;
  };
  await withOutput(terminal, flags.output, (rows) =>
    withAny(flags.rejects, async (rejects) => {
      await withAny(flags.errors, (errors) => work({ rows, rejects, errors }).catch(keepFailure));
      if (failure) throw failure;
    }),
  );
}

export async function decodeBy(
  layout: Type,
  terminal: Terminal,
  file: string | undefined,
  flags: Flags,
  helpers: readonly Helper[] = [],
): Promise<number> {
  const conversion = await decodingOf(layout, terminal, flags);
  const run = new Load(layout, conversion.rows, flags, new BadRecords(terminal, flags));
  const { tally, bad } = run;
  const convert = await openInputs(terminal, file, flags, { conversion, run, helpers });
  const counts = (): string => tally.summary({ written: tally.written, rejected: tally.rejected });
  try {
    await withOutputs(terminal, flags, async (files) => {
      const envelope = await conversion.rows.format.open(files.rows, (flags.part?.number ?? 1) === 1);
      await convert({ ...files, rows: envelope.write });
      await envelope.end?.();
    });
  } catch (error) {
    if (!(error instanceof DataError) || !endsWithCounts(flags)) throw error;
    complain(terminal, error.message);
    complain(terminal, `stopped after ${counts()}`);
    return 1;
  }
  if (!endsWithCounts(flags)) {
    if (tally.filtered > 0) complain(terminal, `passed over ${plural(tally.filtered, 'record')} of other kinds`);
    return bad.finish();
  }
  complain(terminal, counts());
  return bad.exitCode;
}
