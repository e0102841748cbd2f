// Keeps what Babel has made of a layout, since loading Babel takes longer than all the rest of the command's start.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** A file is named by so many digits of its key, which bounds the cache at 4,096 files with no need to clean it. */
const NAME_DIGITS = 3;

/** What is kept there is run, so the folder is used only if no one else can write to it. */
function privateFolder(): string | undefined {
  try {
    const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
    const given = [XDG_CACHE_HOME, LOCALAPPDATA].find((path) => path && isAbsolute(path));
    const folder = join(given ?? join(homedir(), '.cache'), 'byteplan');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = statSync(folder);
    return process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0) ? folder : undefined;
  } catch {
    return undefined;
  }
}

interface Entry {
  /** `undefined` if it is not there yet. */
  readonly code: string | undefined;
  keep(code: string): void;
}

/** `inputs` is all that the code depends on. A cache that cannot be read or written is done without. */
export function cacheEntry(inputs: readonly unknown[]): Entry {
  const folder = privateFolder();
  if (folder === undefined) return { code: undefined, keep() {} };
  const key = createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
  const path = join(folder, key.slice(0, NAME_DIGITS));
  let kept = '';
  try {
    kept = readFileSync(path, 'utf8');
  } catch {
    // The caller compiles it.
  }
  return {
    code: kept.endsWith(key) ? kept.slice(0, -key.length) : undefined,
    keep(code) {
      try {
        // Other parts of the same job may be reading it.
        const draft = `${path}.${process.pid}`;
        writeFileSync(draft, code + key, { mode: 0o600 });
        renameSync(draft, path);
      } catch {
        // The next run compiles it again.
      }
    },
  };
}
