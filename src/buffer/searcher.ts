/** Knuth-Morris-Pratt search for a non-empty needle. It keeps its place, so the haystack may come in pieces. */
export class Searcher {
  /** For each length matched, the longest shorter match that it ends with. */
  private readonly fallback: Int32Array;
  private matched = 0;

  constructor(private readonly needle: Uint8Array) {
    this.fallback = new Int32Array(needle.length + 1);
    for (let i = 1; i < needle.length; i++) this.fallback[i + 1] = this.step(this.fallback[i], needle[i]);
  }

  private step(matched: number, byte: number): number {
    while (matched > 0 && this.needle[matched] !== byte) matched = this.fallback[matched];
    return this.needle[matched] === byte ? matched + 1 : 0;
  }

  /** Forgets what has been matched, so that the next match does not overlap the last. */
  reset(): void {
    this.matched = 0;
  }

  /** The position just past the next match, or -1. */
  findEnd(bytes: Uint8Array, start: number, end: number): number {
    for (let at = start; at < end; at++) {
      this.matched = this.step(this.matched, bytes[at]);
      if (this.matched === this.needle.length) {
        this.matched = this.fallback[this.matched];
        return at + 1;
      }
    }
    return -1;
  }
}
