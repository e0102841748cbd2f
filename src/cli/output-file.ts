// Changes a file only when a run has finished, and keeps its links, its owner and its mode.
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, rmSync, type Stats, writeSync } from 'node:fs';
import { access, constants, type FileHandle, open, rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onInterrupt } from './interrupts.js';

const CHUNK = 1 << 20;

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at, bytes.length - at, position + at);
}

/** Copies a range of one file to another, where it stands `shift` bytes later. */
function copyRange(from: number, to: number, start: number, end: number, shift = 0): void {
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (let at = start; at < end;) {
    const count = readSync(from, chunk, 0, Math.min(CHUNK, end - at), at);
    if (count === 0) throw new Error('it was shortened while it was being written');
    writeAt(to, chunk.subarray(0, count), at + shift);
    at += count;
  }
}

/** If a write fails, the old content is put back. It never waits, so no signal can stop it half way. */
function copyInPlace(draft: number, target: string, isReadable: boolean): void {
  const file = openSync(target, isReadable ? constants.O_RDWR : constants.O_WRONLY);
  try {
    const [size, oldSize] = [draft, file].map((descriptor) => fstatSync(descriptor).size);
    const overlap = Math.min(size, oldSize);
    // What will be overwritten is saved behind the new content.
    if (isReadable) copyRange(file, draft, 0, overlap, size);
    try {
      // The part that needs more of the disk goes first.
      copyRange(draft, file, overlap, size);
      copyRange(draft, file, 0, overlap);
    } catch (error) {
      ftruncateSync(file, oldSize);
      if (isReadable) copyRange(draft, file, size, size + overlap, -size);
      throw error;
    }
    ftruncateSync(file, size);
  } finally {
    closeSync(file);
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
  private readonly release = onInterrupt(() => rmSync(this.path, { force: true }));

  /** `renames` says that the draft will take the target's place. Otherwise it is copied into it. */
  private constructor(
    readonly handle: FileHandle,
    private readonly path: string,
    private readonly target: string,
    private readonly renames: boolean,
  ) {}

  /** `target` is no symbolic link. */
  static async open(target: string, existing: Stats | undefined): Promise<Draft> {
    // Not named after the target, whose name may be as long as a name can be.
    const name = `byteplan.${crypto.randomUUID().slice(0, 8)}.tmp`;
    const beside = join(dirname(target), name);
    if (existing === undefined) return new Draft(await open(beside, 'wx+'), beside, target, true);

    const handle = await open(beside, 'wx+', 0o600).catch(() => undefined);
    if (handle && (await madeAlike(handle, existing))) return new Draft(handle, beside, target, true);
    // A file may be open to us in a folder that is not.
    const path = handle ? beside : join(tmpdir(), name);
    const draft = new Draft(handle ?? (await open(path, 'wx+', 0o600)), path, target, false);
    await access(target, constants.W_OK).catch(async (error: unknown) => {
      await draft.discard();
      throw error;
    });
    return draft;
  }

  async publish(): Promise<void> {
    if (!this.renames) {
      const isReadable = await access(this.target, constants.R_OK).then(
        () => true,
        () => false,
      );
      return copyInPlace(this.handle.fd, this.target, isReadable);
    }
    await this.handle.close();
    await rename(this.path, this.target);
  }

  async discard(): Promise<void> {
    this.release();
    await this.handle.close();
    rmSync(this.path, { force: true });
  }
}
