import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';
import { type OutputStream, type Terminal, cannot } from './terminal.js';

export type Write = (data: string | Uint8Array) => Promise<void>;

/** Whoever read the output has stopped, as `head` does. */
export class OutputClosed extends Error {}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function failure(name: string, error: unknown): Error {
  return (error as NodeJS.ErrnoException).code === 'EPIPE' ? new OutputClosed() : cannot(`write ${name}`, error);
}

function toScreen(screen: OutputStream): Write {
  return (data) =>
    new Promise((resolve, reject) => {
      screen.write(data, (error) => (error ? reject(failure('standard output', error)) : resolve()));
    });
}

async function toFile(
  path: string,
  name: string,
  mode: number | undefined,
  work: (write: Write) => Promise<void>,
): Promise<void> {
  const refuse = (error: unknown): never => {
    throw failure(name, error);
  };
  const handle = await open(path, 'w', mode).catch(refuse);
  try {
    if (mode !== undefined) await handle.chmod(mode).catch(refuse);
    await work((data) => handle.writeFile(data).catch(refuse));
  } finally {
    await handle.close();
  }
}

/** Runs `work` with a way to write. A file is replaced only once `work` has succeeded. */
export async function withOutput(
  terminal: Terminal,
  file: string | undefined,
  work: (write: Write) => Promise<void>,
): Promise<void> {
  if (file === undefined || file === '-') return work(toScreen(terminal.stdout));
  const existing = await stat(file).catch(() => undefined);
  // A device or a pipe cannot be replaced.
  if (existing && !existing.isFile()) return toFile(file, file, undefined, work);

  const target = existing ? await realpath(file) : file;
  const draft = `${target}.${randomUUID().slice(0, 8)}.tmp`;
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    await toFile(draft, file, existing && existing.mode & 0o777, work);
    await rename(draft, target);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    rmSync(draft, { force: true });
  }
}
