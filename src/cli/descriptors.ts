// Descriptors that are already open. Node's standard streams lose the rest of a short write to a file, and pass
// for empty when they are a folder or a disk.
import { createReadStream, fstatSync, writeSync } from 'node:fs';
import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OutputStream, Terminal } from './terminal.js';

const MOST_LINKS = 40;
const LONGEST_PAUSE_MS = 50;

/** Where a path's symbolic links lead: to a file, which need not exist yet, or to a descriptor, as `/dev/stdout` does. */
export async function destinationOf(file: string): Promise<string | number> {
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

/** Writes every byte, or fails. It waits for a full pipe that was opened not to block. */
export async function writeAll(descriptor: number, data: string | Uint8Array): Promise<void> {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let at = 0, pause = 1; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
      pause = 1;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      await sleep(pause);
      pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
    }
  }
}

function outputOf(descriptor: number, standard: OutputStream): OutputStream {
  const stats = fstatSync(descriptor);
  if (!stats.isFile() && !stats.isBlockDevice() && !stats.isDirectory()) return standard;
  return new Writable({
    write: (chunk: Buffer, _, done) => void writeAll(descriptor, chunk).then(() => done(), done),
  });
}

/** The terminal of this process. */
export function ownTerminal(args?: readonly string[]): Terminal {
  let stdin: Terminal['stdin'] | undefined;
  return {
    get stdin() {
      const stats = fstatSync(0);
      return (stdin ??=
        stats.isDirectory() || stats.isBlockDevice() ? createReadStream('', { fd: 0 }) : process.stdin);
    },
    stdout: outputOf(1, process.stdout),
    stderr: outputOf(2, process.stderr),
    env: process.env,
    args,
  };
}
