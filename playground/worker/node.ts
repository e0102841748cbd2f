// What the command, its compiler and a layout get in place of Node's modules. The only files are those on the page.
import { basename } from 'pathe';
import { Buffer } from 'buffer';

export { Buffer };

/** No layout file can have this name. */
export const DATA_FILE = '\0data';

/** By name. There are no folders. */
export const disk = new Map<string, Uint8Array>();

function contentOf(path: string | URL): Buffer {
  const name = basename(path instanceof URL ? decodeURIComponent(path.pathname) : path);
  const bytes = disk.get(name);
  if (bytes === undefined) throw new Error(`there is no file ${name} here; drop it on this page`);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function readFileSync(
  path: string | URL,
  options?: BufferEncoding | { encoding?: BufferEncoding },
): Buffer | string {
  const encoding = typeof options === 'string' ? options : options?.encoding;
  return encoding ? contentOf(path).toString(encoding) : contentOf(path);
}

export const readFile = async (...args: Parameters<typeof readFileSync>): Promise<Buffer | string> =>
  readFileSync(...args);
export const createReadStream = (path: string): Buffer[] => [contentOf(path)];
export const readdirSync = (): string[] => [...disk.keys()];
export const statSync = (path: string): object => ({ isFile: () => true, size: contentOf(path).length });

export async function open(path: string): Promise<object> {
  const bytes = contentOf(path);
  let at = 0;
  return {
    stat: async () => ({ size: bytes.length }),
    async read(chunk: Uint8Array, _offset: number, length: number) {
      const piece = bytes.subarray(at, (at += length));
      chunk.set(piece);
      return { bytesRead: piece.length };
    },
    async close() {},
  };
}

// Babel and commander look at these as they load.
export const process = {
  env: {},
  argv: [],
  versions: { node: '20.19.0' },
  features: {},
  stderr: {},
  cwd: () => '/',
};
export const builtinModules = [];
export const EventEmitter = Object;
export const isatty = (): boolean => false;
export const deprecate = <T>(original: T): T => original;
export const createRequire = (): undefined => undefined;
export const pathToFileURL = (path: string): URL => new URL(encodeURIComponent(basename(path)), 'file:///');

export function assert(holds: unknown, message = 'the compiler has failed'): void {
  if (!holds) throw new Error(message);
}
