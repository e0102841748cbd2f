import type { OutputStream } from './terminal.js';

const FIRST_AFTER_MS = 400;
const EVERY_MS = 100;
const WIDTH = 24;

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

/** A bar on a terminal, which appears only once the work has taken a while. */
export class Progress {
  private done = 0;
  private nextAt = Date.now() + FIRST_AFTER_MS;
  private drawn = false;

  constructor(
    private readonly screen: OutputStream | undefined,
    private readonly total: number | undefined,
  ) {}

  advance(bytes: number): void {
    this.done += bytes;
    if (!this.screen?.isTTY || Date.now() < this.nextAt) return;
    this.nextAt = Date.now() + EVERY_MS;
    let text = `${megabytes(this.done)} MB`;
    if (this.total) {
      const share = Math.min(1, this.done / this.total);
      text = `[${'#'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '-')}] ${Math.floor(share * 100)}%  ${text} of ${megabytes(this.total)}`;
    }
    this.screen.write(`\r${text.slice(0, (this.screen.columns || 80) - 1)}\x1b[K`);
    this.drawn = true;
  }

  erase(): void {
    if (this.drawn) this.screen!.write('\r\x1b[K');
    this.drawn = false;
  }
}
