import type { Answer, Problem } from '../messages.js';
import type { Methods } from '../worker/main.js';

/** The bundled worker, which the build puts in. */
declare const WORKER_SOURCE: string;

const MOST_SECONDS = 10;
/** These go through the whole data at once. */
const LONG_CALLS: readonly string[] = ['convert', 'change', 'guess'];
const MOST_SECONDS_OF_LONG_CALL = 300;
/** A call that is still running after so long gives way to a new layout. */
const PATIENCE_MS = 1500;

export class Failure extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

interface Pending {
  readonly method: string;
  readonly args: unknown[];
  resolve(result: unknown): void;
  reject(failure: Failure): void;
}

/** The calls that need no layout are made again after a stop, so that no file and no typing is lost. */
const needsLayout = ({ method }: Pending): boolean => !/^(describe|textOf|bytesOf)/.test(method);

/** Calls the worker's methods in turn, and stops it if one does not end. */
export class WorkerClient {
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  private worker = this.start();
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private busySince = 0;
  private isOutdated = false;
  private data: Uint8Array | undefined;

  constructor(private readonly onBusy: (isBusy: boolean) => void) {
    setInterval(() => this.watch(), 100);
  }

  private start(): Worker {
    return Object.assign(new Worker(this.url), {
      onmessage: ({ data }: MessageEvent<Answer>) => this.finish(data),
    });
  }

  call<Name extends keyof Methods>(
    method: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    return new Promise((resolve, reject) => this.send({ method, args, resolve, reject }));
  }

  private send(call: Pending): void {
    if (this.pending.size === 0) this.busySince = Date.now();
    this.pending.set(++this.lastId, call);
    // oxlint-disable-next-line require-post-message-target-origin
    this.worker.postMessage({ id: this.lastId, method: call.method, args: call.args });
  }

  /** Resolves once the worker is free for a new layout, and has this data. */
  async makeWay(data: Uint8Array): Promise<void> {
    this.isOutdated = true;
    await this.call('describe');
    this.isOutdated = false;
    if (this.data !== data) await this.call('setData', (this.data = data));
  }

  private finish({ id, result, problem }: Answer): void {
    const call = this.pending.get(id);
    this.pending.delete(id);
    this.busySince = Date.now();
    if (problem) call?.reject(new Failure(problem));
    else call?.resolve(result);
  }

  private watch(): void {
    const [running] = this.pending.values();
    const waited = running ? Date.now() - this.busySince : 0;
    this.onBusy(waited > 150);
    if (!running || !needsLayout(running)) return;
    const seconds = LONG_CALLS.includes(running.method) ? MOST_SECONDS_OF_LONG_CALL : MOST_SECONDS;
    if (waited < (this.isOutdated ? PATIENCE_MS : seconds * 1000)) return;
    const message = this.isOutdated
      ? 'Stopped, since the layout or the data has changed.'
      : `Stopped after ${seconds} seconds. The layout may loop for ever.`;
    const calls = [...this.pending.values()];
    this.worker.terminate();
    this.worker = this.start();
    this.data = undefined;
    this.pending.clear();
    for (const call of calls) {
      if (needsLayout(call)) call.reject(new Failure({ message }));
      else this.send(call);
    }
  }
}
