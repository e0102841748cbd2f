// The threads of `--jobs`. Each runs the same command, and so has the same layout, but only converts the pieces that it is sent.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type MessagePort, Worker } from 'node:worker_threads';
import { attempt } from '../../json/own/opaque.js';
import type { Flags } from '../flags.js';
import { ownFolder } from '../own-package.js';
import type { Terminal } from '../terminal.js';
import type { PieceResult } from './conversion.js';
import type { Piece } from './cuts.js';
import type { PieceConverter } from './piece-converter.js';

/** A thread takes about as long to start as so much input does to convert. */
const BYTES_FOR_A_HELPER = 1 << 22;

export class Helper {
  private readonly worker: Worker;
  private readonly waiting: ((result: PieceResult | undefined) => void)[] = [];
  /** Set once it has died. */
  failure: Error | undefined = undefined;
  /** It settles once the helper has loaded the layout, or has died. */
  readonly started: Promise<unknown> = new Promise((resolve) => this.waiting.push(resolve));
  /** How many pieces it has been sent. */
  sent = 0;

  constructor(args: readonly string[]) {
    this.worker = new Worker(join(ownFolder(), 'dist/cjs/helper.js'), { workerData: args });
    const die = (cause: string): void => {
      this.failure ??= new Error(`a worker of --jobs has died: ${cause}`);
      for (const resolve of this.waiting.splice(0)) resolve(undefined);
    };
    this.worker.on('message', (result: PieceResult) => this.waiting.shift()!(result));
    this.worker.on('error', (error: unknown) => die(error instanceof Error ? error.message : String(error)));
    this.worker.on('exit', (code) => die(`it ended with the code ${code}`));
  }

  /** How many pieces it has yet to answer. It takes none before it has started. */
  get load(): number {
    return this.failure || (this.sent === 0 && this.waiting.length > 0) ? Infinity : this.waiting.length;
  }

  /** `undefined` if it dies first. */
  convert(path: string, piece: Piece, memory: SharedArrayBuffer | undefined): Promise<PieceResult | undefined> {
    this.sent++;
    this.worker.postMessage([path, piece, memory], []);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    void this.worker.terminate();
  }
}

/** The command's own thread is one of the jobs. */
export function startHelpers({ args }: Terminal, paths: readonly string[], { jobs = 1, part }: Flags): Helper[] {
  // Whoever opens a file says what is wrong with it.
  const sizeOf = (path: string): number => attempt(() => statSync(path).size)[0] ?? 0;
  const bytes = Math.max(0, ...paths.map(sizeOf)) / (part?.count ?? 1);
  const count = Math.min(
    (jobs === 'auto' ? availableParallelism() : jobs) - 1,
    Math.ceil(bytes / BYTES_FOR_A_HELPER),
  );
  return args ? Array.from({ length: count }, () => new Helper(args)) : [];
}

/** A helper's side. It never ends by itself. */
export function servePieces(port: MessagePort, converter: PieceConverter): Promise<never> {
  return new Promise((_, reject) => {
    let last = Promise.resolve();
    port.postMessage(undefined, []);
    port.on('message', ([path, piece, memory]: [string, Piece, SharedArrayBuffer?]) => {
      last = last
        .then(() => converter.convert(path, piece, memory))
        .then((result) => port.postMessage(result, []))
        .catch(reject);
    });
  });
}
