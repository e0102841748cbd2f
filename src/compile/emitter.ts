import type { Program } from './program.js';

/** What the code builders need to know of a node. */
export interface Emittable {
  readonly kind: string;
  readonly facts: {
    readonly bits: number | undefined;
    readonly bitOrder: string | undefined;
    readonly weight: number;
    readonly trimmable: boolean;
  };
}

/** Source for the position `delta` bytes into a field. Valid until the emitter next moves `p`. */
export type At = (delta?: number) => string;

export type Argument = string | number | boolean | undefined;

/** A free function that throws or returns the walker's fault, and source for its arguments. */
export type Cause = [] | [fault: (...args: never[]) => unknown, ...args: Argument[]];

/** What code needs that has no walker behind it, and so must itself say where data is bad. `byteplan generate` makes such code. */
export interface Standalone {
  /** What follows belongs to the field or the element `key`, which is source. Without arguments, it belongs to none. */
  enter(key?: string, start?: string): void;
  /** Emits `body`, and `otherwise` for where that has thrown. `otherwise` gets the name of the fault. */
  attempt(body: () => void, otherwise: (fault: string) => void): void;
  /** The name of the function that makes a string of up to `longest` bytes of ASCII, or else of so many units. */
  shortText(longest: number, isAscii: boolean): string;
  /** The statement that throws: `invalid-value`, unless a cause is given. */
  refusal(...cause: Cause): string;
}

/** Heavier nodes get a function of their own: engines do not optimise very long ones. */
export const INLINE_WEIGHT = 64;

/**
 * Builds the body of one function. In the code, `b` is the bytes and `p` a position in them.
 * Fixed-size fields do not move `p`: the builder keeps count, and they use constant offsets from it.
 */
export abstract class Emitter {
  declare readonly standalone?: Standalone;
  protected readonly lines: string[] = [];
  /** Bytes that the real position is ahead of `p`. */
  protected offset = 0;
  /** Bytes from `p` on that have been checked to exist. */
  protected ensured = 0;
  /** Bits used of the current byte. `undefined` if only the cursor knows; otherwise the cursor's `bit` is 0. */
  phase: number | undefined = 0;
  /** The variables whose value the code holds in a local. */
  protected readonly localVariables = new Set<number>();

  constructor(readonly program: Program) {}

  /** The name of the reader or writer in the code. */
  protected abstract get state(): string;

  /** Source that makes sure that there are bytes up to a position. */
  protected abstract ensure(position: string): string;

  get source(): string {
    return this.lines.join('\n');
  }

  /** The real position. */
  get position(): string {
    return this.offset === 0 ? 'p' : `(p + ${this.offset})`;
  }

  /** The position after the last byte that has been started. */
  get byteEnd(): string {
    return `${this.position} + ${this.phase === undefined ? `Math.sign(${this.state}.bit)` : Math.sign(this.phase)}`;
  }

  /** `Cursor.little`. */
  get isLittle(): string {
    return `${this.state}.little`;
  }

  /** Source for the cursor's copy of a variable. */
  stored(variable: number): string {
    return `${this.state}.variables[${variable}]`;
  }

  variable(variable: number): string {
    return this.localVariables.has(variable) ? `x${variable}` : this.stored(variable);
  }

  line(source: string): void {
    this.program.count(source);
    this.lines.push(source);
  }

  bind(value: unknown): string {
    return this.program.bind(value);
  }

  literal(value: unknown): string {
    return this.program.literal(value);
  }

  /** Declares a local and returns its name. */
  local(initial = 'undefined'): string {
    const name = this.program.fresh('v');
    this.line(`let ${name} = ${initial};`);
    return name;
  }

  /** Source for a call to a helper. */
  call(helper: unknown, ...args: Argument[]): string {
    return `${this.bind(helper)}(${args.join(', ')})`;
  }

  bailIf(condition: string, ...cause: Cause): void {
    this.line(`if (${condition}) ${this.standalone?.refusal(...cause) ?? 'return BAIL;'}`);
  }

  private need(length: number): void {
    if (this.offset + length <= this.ensured) return;
    this.ensured = this.offset + length;
    this.line(this.ensure(`p + ${this.ensured}`));
  }

  /** Checks once for a whole run of fixed-size fields. */
  expect(length: number): void {
    this.need(length);
  }

  /** Takes it as checked that `length` bytes follow. */
  assume(length: number): void {
    this.ensured = Math.max(this.ensured, this.offset + length);
  }

  take(length: number): At {
    return this.takeBits(length * 8);
  }

  /** Only while `phase` is known. */
  takeBits(bits: number): At {
    const start = this.offset;
    const reach = this.phase! + bits;
    this.need(Math.ceil(reach / 8));
    this.offset += Math.floor(reach / 8);
    this.phase = reach % 8;
    return (delta = 0) => `p + ${start + delta}`;
  }

  /** Checks that `length` bytes follow, without taking them. `p` is then the real position. */
  demand(length: string): void {
    this.flush();
    this.line(this.ensure(`p + ${length}`));
  }

  /** Takes a number of bytes known at run time, and returns the local that says where they start. */
  takeVariable(length: string): string {
    this.demand(length);
    const start = this.local('p');
    this.moveTo(`p + ${length}`);
    return start;
  }

  /** Takes a number of bytes, or as many as some source says, and returns source for their start and end. */
  takeSized(length: number | string): [start: string, end: string] {
    if (typeof length === 'string') return [this.takeVariable(length), 'p'];
    const at = this.take(length);
    return [at(), at(length)];
  }

  moveTo(position: string): void {
    this.line(`p = ${position};`);
    this.offset = this.ensured = 0;
  }

  /** Makes `p` the real position. */
  flush(): void {
    if (this.offset === 0) return;
    this.line(`p += ${this.offset};`);
    this.ensured = Math.max(0, this.ensured - this.offset);
    this.offset = 0;
  }

  alignToByte(): void {
    if (this.phase === undefined) {
      this.flush();
      this.moveTo(`${this.state}.bit === 0 ? p : p + 1`);
      this.line(`${this.state}.bit = 0;`);
    } else if (this.phase > 0) {
      this.offset++;
    }
    this.phase = 0;
  }

  /** Call before a branch or loop around `node`, which may then end anywhere in a byte. */
  loosenFor(node: Emittable): void {
    if (node.facts.bitOrder !== undefined && node.facts.bits! % 8 !== 0) this.loosen();
  }

  private loosen(): void {
    if (this.phase !== undefined) this.line(`${this.state}.bit = ${this.phase};`);
    this.phase = undefined;
  }

  /** A loop, or a branch that may read or write. Whichever way the code goes, `p` is real after it. */
  block(header: string, body: () => void): void {
    this.flush();
    const { phase } = this;
    this.ensured = 0;
    this.line(`${header} {`);
    body();
    this.flush();
    if (phase === undefined) this.loosen();
    this.line('}');
    this.ensured = 0;
    this.phase = phase;
  }

  /** Lets the cursor know the position, for a function that only looks. */
  sharePosition(): void {
    this.line(`${this.state}.pos = ${this.position};`);
  }

  /** Hands the position to the cursor for a piece of the walker, and takes it back. */
  protected throughCursor(facts: Emittable['facts'] | undefined, call: string): string {
    const { phase, state } = this;
    this.sharePosition();
    if (phase) this.line(`${state}.bit = ${phase};`);
    const result = this.local(call);
    this.moveTo(`${state}.pos`);
    if (facts?.bitOrder !== undefined)
      this.phase = phase === undefined || facts.bits === undefined ? undefined : (phase + facts.bits) % 8;
    if (this.phase) this.line(`${state}.bit = 0;`);
    return result;
  }

  /** Whether the node's own code can stand here. A bit field needs a known phase; a container passes it on. */
  protected canInline(node: Emittable): boolean {
    return this.phase !== undefined || node.facts.bitOrder === undefined || node.facts.weight > 1;
  }

  protected isHeavy(node: Emittable): boolean {
    return node.facts.weight > INLINE_WEIGHT && node.facts.bitOrder === undefined;
  }
}

/** The statement that gives up on bad data. */
export function bail(code: Emitter, ...cause: Cause): string {
  return code.standalone?.refusal(...cause) ?? 'return BAIL;';
}

/** One branch for each label. Any other value goes to `otherwise`, or bails. It is no method, so that a bundle without choices lacks it. */
export function emitSwitch(
  code: Emitter,
  value: string,
  labels: readonly number[],
  body: (index: number) => void,
  otherwise?: () => void,
): void {
  code.flush();
  code.line(`switch (${value}) {`);
  labels.forEach((label, index) => {
    code.block(`case ${label}:`, () => body(index));
    code.line('break;');
  });
  code.block('default:', otherwise ?? (() => code.line(bail(code))));
  code.line('}');
}
