import { statSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { destinationOf, writeAll } from './descriptors.js';
import { Draft } from './output-file.js';
import { cannot, type OutputStream, type Terminal, UsageError } from './terminal.js';

export type Write = (data: string | Uint8Array) => Promise<void>;

/** Whoever read the output has stopped, as `head` does. */
export class OutputClosed extends Error {}

function failure(name: string, error: unknown): Error {
  return (error as NodeJS.ErrnoException).code === 'EPIPE' ? new OutputClosed() : cannot(`write ${name}`, error);
}

function toScreen(screen: OutputStream, name: string): Write {
  let first: Error | undefined;
  return (data) =>
    new Promise((resolve, reject) => {
      screen.write(data, (error) => (error ? reject((first ??= failure(name, error))) : resolve()));
    });
}

/** Refuses an `--output` that is this file of the layout, under whatever name. */
export function refuseToReplace(source: string, output: string | undefined): void {
  if (output === undefined || output === '-') return;
  const [read, written] = [source, output].map((path) => {
    try {
      return statSync(path, { bigint: true });
    } catch {
      // Whoever opens it says what is wrong.
      return undefined;
    }
  });
  if (read?.isFile() && read.dev === written?.dev && read.ino === written.ino)
    throw new UsageError(`--output would replace the layout ${source}; give another name`);
}

/** Runs `work` with a way to write. A file's content changes only once `work` has succeeded. */
export async function withOutput(
  terminal: Terminal,
  file: string | undefined,
  work: (write: Write) => Promise<void>,
): Promise<void> {
  const refuse = (error: unknown): never => {
    throw failure(file!, error);
  };
  const target = file === undefined || file === '-' ? 1 : await destinationOf(file).catch(refuse);
  if (target === 1) return work(toScreen(terminal.stdout, 'standard output'));
  if (target === 2) return work(toScreen(terminal.stderr, 'standard error'));
  // To open it anew would empty a log that the shell has opened for appending.
  if (typeof target === 'number') return work((data) => writeAll(target, data).catch(refuse));

  const existing = await stat(file!).catch(() => undefined);
  // A device or a pipe has no content to keep.
  if (existing && !existing.isFile()) {
    const handle = await open(file!, 'w').catch(refuse);
    return work((data) => handle.writeFile(data).catch(refuse)).finally(() => handle.close());
  }
  const draft = await Draft.open(target, existing).catch(refuse);
  try {
    await work((data) => draft.handle.writeFile(data).catch(refuse));
    await draft.publish().catch(refuse);
  } finally {
    await draft.discard();
  }
}
