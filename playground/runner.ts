import type { Job, Outcome } from './messages.js';

/** The bundled worker, which the build puts in. */
declare const WORKER_SOURCE: string;

const MOST_SECONDS = 10;
/** A job that is still running after so long gives way to a newer one. */
const PATIENCE_MS = 1000;

/** Runs jobs in a worker, one at a time. Of those that wait, only the newest is run. */
export class Runner {
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  private worker: Worker | undefined;
  private sentBytes: Uint8Array | undefined;
  private waiting: Job | undefined;
  private watch: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly show: (outcome: Outcome) => void) {}

  run(job: Job): void {
    this.waiting = job;
    if (this.watch === undefined) this.startNext();
  }

  private startNext(): void {
    const job = this.waiting!;
    this.waiting = undefined;
    this.worker ??= Object.assign(new Worker(this.url), {
      onmessage: ({ data }: MessageEvent<Outcome>) => this.finish(data),
    });
    this.worker.postMessage({ ...job, bytes: job.bytes === this.sentBytes ? undefined : job.bytes });
    this.sentBytes = job.bytes;
    const deadline = Date.now() + MOST_SECONDS * 1000;
    this.watch = setInterval(() => {
      if (this.waiting === undefined && Date.now() < deadline) return;
      this.worker!.terminate();
      this.worker = this.sentBytes = undefined;
      const problem = `Stopped after ${MOST_SECONDS} seconds. The layout may loop for ever, or the record is too large for this page.`;
      this.finish({ types: [], warnings: [], problem });
    }, PATIENCE_MS);
  }

  private finish(outcome: Outcome): void {
    clearInterval(this.watch);
    this.watch = undefined;
    if (this.waiting) this.startNext();
    else this.show(outcome);
  }
}
