import { DataError } from '../../errors/errors.js';
import { plural } from '../../errors/show.js';
import type { Type } from '../../plan/types.js';
import { checkDecodeFlags, endsWithCounts } from '../feeds/check-flags.js';
import { Load, type Outputs } from '../feeds/load.js';
import { RowWriter } from '../feeds/row-writer.js';
import { type Flags, optionsOf } from '../flags.js';
import { loadFormat } from '../formats/load-format.js';
import { loadLayout } from '../layouts/load-layout.js';
import { type Write, withOutput } from '../output.js';
import { openInput } from '../source.js';
import { type Terminal, complain } from '../terminal.js';
import { findPart } from './part.js';

export async function decodeCommand(terminal: Terminal, file: string | undefined, flags: Flags): Promise<number> {
  await checkDecodeFlags(file === undefined ? [] : [file, ...(flags.moreInputs ?? [])], flags);
  return decodeBy(await loadLayout(flags.layout, flags), terminal, file, flags);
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
): Promise<number> {
  const { moreInputs = [] } = flags;
  const toTerminal = flags.output === undefined && terminal.stdout.isTTY === true;
  const rows = new RowWriter(layout, flags, await loadFormat(flags, toTerminal));
  const load = new Load(layout, rows, terminal, flags, moreInputs.length > 0);
  const { tally, bad } = load;
  const reader = load.newReader();
  const part = flags.part && findPart(file, flags.part, () => [rows.type, optionsOf(flags)]);
  const input = await openInput(terminal, file, flags, part);
  const counts = (): string => tally.summary({ written: tally.written, rejected: tally.rejected });
  try {
    await withOutputs(terminal, flags, async (files) => {
      const envelope = await rows.format.open(files.rows, (flags.part?.number ?? 1) === 1);
      const outputs = { ...files, rows: envelope.write };
      await load.readFile(input, reader, part, outputs);
      for (const next of moreInputs)
        await load.readFile(await openInput(terminal, next, flags), load.newReader(), undefined, outputs);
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
