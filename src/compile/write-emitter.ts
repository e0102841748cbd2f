import type { Writer } from '../runtime/writer.js';
import { Emitter, type Emittable } from './emitter.js';
import { Program } from './program.js';

export interface WriteSource extends Emittable {
  write(writer: Writer, value: unknown): void;
  /** Returning `false` leaves the node to the walker. */
  emitWrite?(code: WriteEmitter, value: string): boolean | void;
}

/**
 * Whoever holds the writer can replace its buffer, and the code keeps that buffer in `b` and `d`. So no node knows
 * the writer's name: it reaches the writer only through `WriteEmitter`, which takes the buffer anew after each call.
 */
const WRITER = '$writer';
const RELOAD = `b = ${WRITER}.bytes; d = ${WRITER}.view;`;

export type CompiledWrite = (value: unknown, writer: Writer) => unknown;

type Argument = string | number;

/** Defines `(value, writer) => void | BAIL`, once for `owner`, and returns its name. In it, `d` is a `DataView` of `b`. */
export function defineWrite(
  program: Program,
  owner: object,
  title: string,
  body: (code: WriteEmitter) => void,
): string {
  return program.functionFor(owner, `write_${title}`, () => {
    const code = new WriteEmitter(program);
    body(code);
    return `(value, ${WRITER}) {\nlet b, d, p = ${WRITER}.pos; ${RELOAD}\n${code.source}\n${WRITER}.pos = ${code.position};\n}`;
  });
}

function writeFunction(program: Program, node: WriteSource): string {
  return defineWrite(program, node, node.kind, (code) => code.inline(node, 'value'));
}

export function compileWrite(node: WriteSource): CompiledWrite {
  const program = new Program();
  return program.link(writeFunction(program, node));
}

export class WriteEmitter extends Emitter {
  protected get state(): string {
    return WRITER;
  }

  protected ensure(position: string): string {
    return `if (${position} > b.length) { ${WRITER}.grow(${position}); ${RELOAD} }`;
  }

  /** Emits the checking and writing of the value that a local holds. */
  write(node: WriteSource, value: string): void {
    if (this.isHeavy(node)) this.writeApart(node, value);
    else this.inline(node, value);
  }

  inline(node: WriteSource, value: string): void {
    if (node.emitWrite && this.canInline(node) && node.emitWrite(this, value) !== false) return;
    this.handOver(this.methodCall(node, 'write', [value]), node);
  }

  /** Through a function of its own. */
  writeApart(node: WriteSource, value: string): void {
    this.callWrite(writeFunction(this.program, node), value);
  }

  callWrite(name: string, value: string): void {
    this.bailIf(`${this.handOver(`${name}(${value}, ${WRITER})`)} === BAIL`);
  }

  /** Emits `owner.method(writer, …)`, which writes from the code's position on and moves it. */
  walk<T extends object>(owner: T, method: keyof T & string, ...args: Argument[]): string {
    return this.handOver(this.methodCall(owner, method, args));
  }

  /** Emits `owner.method(writer, …)`, which does not move the code's position. Returns the local with its result. */
  invoke<T extends object>(owner: T, method: keyof T & string, ...args: Argument[]): string {
    return this.reloaded(this.local(this.methodCall(owner, method, args)));
  }

  /** `invoke`, for a method of the writer itself. */
  tell(method: keyof Writer, ...args: Argument[]): string {
    return this.reloaded(this.local(`${WRITER}.${method}(${args.join(', ')})`));
  }

  /** Sets a variable that has no other setter. */
  setVariable(variable: number, value: string): void {
    this.localVariables.add(variable);
    this.line(`var x${variable} = ${this.stored(variable)} = ${value};`);
  }

  /** Asks for another pass, or for the walker if none can help. */
  doubtIf(condition: string): void {
    this.line(`if (${condition}) ${WRITER}.doubted = true;`);
  }

  private methodCall(owner: object, method: string, args: Argument[]): string {
    return `${this.bind(owner)}.${method}(${[WRITER, ...args].join(', ')})`;
  }

  private handOver(call: string, node?: Emittable): string {
    return this.reloaded(this.throughCursor(node?.facts, call));
  }

  private reloaded(result: string): string {
    this.line(RELOAD);
    return result;
  }

  fillVariable(length: string, byte = 0): void {
    this.line(`for (let i = ${this.takeVariable(length)}; i < p; i++) b[i] = ${byte};`);
  }

  fill(length: number, byte = 0): void {
    const at = this.take(length);
    if (length > 16) this.line(`b.fill(${byte}, ${at()}, ${at(length)});`);
    else for (let i = 0; i < length; i++) this.line(`b[${at(i)}] = ${byte};`);
  }
}
