import { writeFile } from 'node:fs';
import { open, readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { Draft } from './output-file.js';
import { type OutputStream, type Terminal, cannot } from './terminal.js';

export type Write = (data: string | Uint8Array) => Promise<void>;

/** Whoever read the output has stopped, as `head` does. */
export class OutputClosed extends Error {}

const MOST_LINKS = 40;

function failure(name: string, error: unknown): Error {
  return (error as NodeJS.ErrnoException).code === 'EPIPE' ? new OutputClosed() : cannot(`write ${name}`, error);
}

function toScreen(screen: OutputStream, name: string): Write {
  return (data) =>
    new Promise((resolve, reject) => {
      screen.write(data, (error) => (error ? reject(failure(name, error)) : resolve()));
    });
}

/**
 * Where a path's symbolic links lead: to a file, which need not exist yet, or to a descriptor that is already open,
 * as `/dev/stdout` does. To open that anew would empty a log that the shell has opened for appending.
 */
async function destinationOf(file: string): Promise<string | number> {
  let path = file;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = await realpath(dirname(path)).catch(() => undefined);
    if (folder === undefined || path.endsWith(sep)) return path;
    const name = basename(path);
    if ((folder === '/dev/fd' || folder === `/proc/${process.pid}/fd`) && /^\d+$/.test(name)) return Number(name);
    const next = await readlink(path).catch(() => undefined);
    if (next === undefined) return join(folder, name);
    path = isAbsolute(next) ? next : folder + sep + next;
  }
  throw new Error('too many symbolic links');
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
  if (typeof target === 'number') return work((data) => promisify(writeFile)(target, data).catch(refuse));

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
