/** Which bytes the rows of an explanation account for. Targets and views come in any order, and may overlap. */
export class Coverage {
  private readonly covered: Uint8Array;

  constructor(length: number) {
    this.covered = new Uint8Array(length);
  }

  /** Positions count bits. */
  add(start: number, end: number): void {
    if (end > start) this.covered.fill(1, Math.floor(start / 8), Math.ceil(end / 8));
  }

  /** Where the free bytes just before `end` start. They then count as covered. */
  takeBefore(end: number): number {
    let start = end;
    while (this.covered[start - 1] === 0) this.covered[--start] = 1;
    return start;
  }

  /** The start and the end of each run of free bytes. */
  *free(): Generator<[number, number]> {
    const { covered } = this;
    for (let start = covered.indexOf(0), end; start >= 0; start = covered.indexOf(0, end)) {
      end = covered.indexOf(1, start);
      if (end < 0) end = covered.length;
      yield [start, end];
    }
  }
}
