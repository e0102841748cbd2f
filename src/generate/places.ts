// How standalone code knows where it is. As in the walker, each struct and array catches a fault, and adds its key and its offset.
import type { Emitter } from '../compile/emitter.js';
import { locate } from '../errors/fault.js';

/** A `try`, with the variables that its `catch` looks at. */
interface Frame {
  readonly key: string;
  readonly start: string;
  /** The line that is kept free for `try {`. */
  readonly firstLine: number;
  /** The last line that has set the variables. */
  lastEntry: number;
  /** What has been entered, for a refusal's path. */
  step: string;
  /** What is emitted once the last element has been, while the variables still name that. */
  afterLoop?: () => void;
}

export class Places {
  private readonly frames: Frame[] = [];

  /** `outer` is the path to the function that is being made. */
  constructor(
    private readonly code: Emitter,
    private readonly lines: string[],
    private readonly outer: string,
  ) {}

  get path(): string {
    return this.outer + this.frames.map(({ step }) => step).join('');
  }

  open(): void {
    const [key, start] = ['key', 'start'].map((name) => this.code.program.fresh(name));
    this.frames.push({ key, start, firstLine: this.lines.push('') - 1, lastEntry: -1, step: '' });
  }

  /** `key` is a string's literal, or the variable of an index. */
  enter(key?: string, start = key === undefined ? '-1' : this.code.position): void {
    const frame = this.frames.at(-1)!;
    if (key === undefined) frame.afterLoop?.();
    if (key === undefined && frame.lastEntry < 0) return;
    // No code has come since the last entry.
    if (frame.lastEntry === this.lines.length - 1) this.lines.pop();
    this.code.line(`${frame.key} = ${key}; ${frame.start} = ${start};`);
    frame.lastEntry = this.lines.length - 1;
    frame.step = key === undefined || key === 'undefined' ? '' : key[0] === '"' ? `.${JSON.parse(key)}` : '[]';
  }

  /** For an array: `declaration` comes before its loop, and `afterLoop` behind it. */
  aroundLoop(declaration: string, afterLoop: () => void): void {
    const frame = this.frames.at(-1)!;
    this.lines[frame.firstLine] = declaration;
    frame.afterLoop = afterLoop;
  }

  /** `instead` is source for a fault that takes the place of the one that is caught, or else for that `fault`. */
  close(instead?: string): void {
    const { key, start, firstLine, lastEntry } = this.frames.pop()!;
    if (lastEntry < 0 && !instead) return;
    if (lastEntry === this.lines.length - 1) this.lines.pop();
    this.lines[firstLine] += `var ${key}: Local = undefined, ${start} = -1;\ntry {`;
    this.code.line(`} catch (fault) { throw ${this.code.call(locate, instead ?? 'fault', key, start)}; }`);
  }

  within<T>(emit: () => T, instead?: string): T {
    this.open();
    const result = emit();
    this.close(instead);
    return result;
  }
}
