// Changes a file only when a run has finished, and keeps its links, its owner and its mode.
import { type Stats, closeSync, ftruncateSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { type FileHandle, access, constants, open, rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** It never waits, so no signal can stop it half way. */
function copyInPlace(draft: FileHandle, target: string): void {
  const descriptor = openSync(target, constants.O_WRONLY);
  try {
    const chunk = Buffer.allocUnsafe(1 << 20);
    let size = 0;
    for (let count; (count = readSync(draft.fd, chunk, 0, chunk.length, size)) > 0; size += count)
      writeFileSync(descriptor, chunk.subarray(0, count));
    ftruncateSync(descriptor, size);
  } finally {
    closeSync(descriptor);
  }
}

/** Whether the draft could be made to pass for the file, so that it can take its place. */
async function madeAlike(draft: FileHandle, existing: Stats): Promise<boolean> {
  if (existing.nlink > 1) return false;
  try {
    const { uid, gid } = await draft.stat();
    if (uid !== existing.uid || gid !== existing.gid) await draft.chown(existing.uid, existing.gid);
    await draft.chmod(existing.mode & 0o777);
    return true;
  } catch {
    return false;
  }
}

/** The next content of a file, gathered in another. */
export class Draft {
  private readonly interrupt = (signal: NodeJS.Signals): void => {
    rmSync(this.path, { force: true });
    process.kill(process.pid, signal);
  };

  /** `renames` says that the draft will take the target's place. Otherwise it is copied into it. */
  private constructor(
    readonly handle: FileHandle,
    private readonly path: string,
    private readonly target: string,
    private readonly renames: boolean,
  ) {
    for (const signal of SIGNALS) process.once(signal, this.interrupt);
  }

  /** `target` is no symbolic link. */
  static async open(target: string, existing: Stats | undefined): Promise<Draft> {
    const suffix = `${crypto.randomUUID().slice(0, 8)}.tmp`;
    const beside = `${target}.${suffix}`;
    if (existing === undefined) return new Draft(await open(beside, 'wx+'), beside, target, true);

    const handle = await open(beside, 'wx+', 0o600).catch(() => undefined);
    if (handle && (await madeAlike(handle, existing))) return new Draft(handle, beside, target, true);
    // A file may be open to us in a folder that is not.
    const path = handle ? beside : join(tmpdir(), `byteplan.${suffix}`);
    const draft = new Draft(handle ?? (await open(path, 'wx+', 0o600)), path, target, false);
    await access(target, constants.W_OK).catch(async (error: unknown) => {
      await draft.discard();
      throw error;
    });
    return draft;
  }

  async publish(): Promise<void> {
    if (!this.renames) return copyInPlace(this.handle, this.target);
    await this.handle.close();
    await rename(this.path, this.target);
  }

  async discard(): Promise<void> {
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    await this.handle.close();
    rmSync(this.path, { force: true });
  }
}
