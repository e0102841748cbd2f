// The inputs of `decode` and `encode`: whole, by `--part`, or on several cores.
import { type Flags, hasJobs } from '../flags.js';
import { openInput } from '../source.js';
import type { Terminal } from '../terminal.js';
import type { Conversion, Outputs, Run } from './conversion.js';
import { FileCuts } from './cuts.js';
import type { Helper } from './helpers.js';

const WHOLE = { number: 1, count: 1 };

/** Starts the helpers of `--jobs` before `work` loads the layout, since each must load it too. */
export async function withHelpers(
  terminal: Terminal,
  file: string | undefined,
  flags: Flags,
  work: (helpers: readonly Helper[]) => Promise<number>,
): Promise<number> {
  const paths = file === undefined ? [] : [file, ...(flags.moreInputs ?? [])];
  const helpers = hasJobs(flags) ? (await import('./helpers.js')).startHelpers(terminal, paths, flags) : [];
  return work(helpers).finally(() => helpers.forEach((helper) => helper.stop()));
}

/** What a helper does in place of the command. */
export async function serve(terminal: Terminal, conversion: Conversion, flags: Flags): Promise<never> {
  const [{ servePieces }, { PieceConverter }] = [
    await import('./helpers.js'),
    await import('./piece-converter.js'),
  ];
  return servePieces(terminal.port!, new PieceConverter(conversion, terminal, flags));
}

/** Opens the first input, so that a bad call shows before any output. The result converts them all. */
export async function openInputs(
  terminal: Terminal,
  file: string | undefined,
  flags: Flags,
  { conversion, run, helpers }: { conversion: Conversion; run: Run; helpers: readonly Helper[] },
): Promise<(outputs: Outputs) => Promise<void>> {
  const { moreInputs = [], part: share } = flags;
  if (hasJobs(flags)) {
    const crew = new (await import('./jobs.js')).Crew(helpers, conversion, run, terminal, flags);
    const cutsOf = (path: string | undefined): FileCuts => new FileCuts(path, conversion.readAs, '--jobs');
    const first = cutsOf(file);
    return async (outputs) => {
      for (const path of [undefined, ...moreInputs]) {
        const cuts = path === undefined ? first : cutsOf(path);
        await crew.convert(cuts, cuts.share(share ?? WHOLE), outputs);
      }
    };
  }
  const cuts = share && new FileCuts(file, conversion.readAs, '--part');
  const part = cuts?.partOf(cuts.share(share!));
  const input = await openInput(terminal, file, flags, part);
  return async (outputs) => {
    await run.readFile(input, part, outputs);
    for (const next of moreInputs) await run.readFile(await openInput(terminal, next, flags), undefined, outputs);
  };
}
