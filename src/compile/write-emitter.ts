import type { Writer } from '../runtime/writer.js';
import { type Argument, Emitter, type Emittable } from './emitter.js';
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

export type CompiledWrite = (value: unknown, writer: Writer) => unknown;

type Helper = (writer: Writer, ...args: never[]) => unknown;

/** The functions that write one plan. */
export class WriteProgram extends Program {
  newEmitter(): WriteEmitter {
    return new WriteEmitter(this);
  }
}

/** Defines `(value, writer) => void | BAIL`, once for `owner`, and returns its name. In it, `d` is a `DataView` of `b`. */
export function defineWrite(
  program: WriteProgram,
  owner: object,
  title: string,
  body: (code: WriteEmitter) => void,
): string {
  return program.functionFor(owner, `write_${title}`, () => {
    const code = program.newEmitter();
    body(code);
    return code.asFunction();
  });
}

export function writeFunction(program: WriteProgram, node: WriteSource): string {
  return defineWrite(program, node, node.kind, (code) => code.inline(node, 'value'));
}

export function compileWrite(node: WriteSource): CompiledWrite {
  const program = new WriteProgram();
  return program.link(writeFunction(program, node));
}

export class WriteEmitter extends Emitter {
  declare readonly program: WriteProgram;

  protected get state(): string {
    return WRITER;
  }

  /** The statements that take the buffer anew. */
  protected get reload(): string {
    return `b = ${WRITER}.bytes; d = ${WRITER}.view;`;
  }

  protected ensure(position: string): string {
    return `if (${position} > b.length) { ${WRITER}.grow(${position}); ${this.reload} }`;
  }

  /** The parameters and the body of a function. */
  asFunction(): string {
    return `(value, ${WRITER}) {\nlet b, d, p = ${WRITER}.pos; ${this.reload}\n${this.source}\n${WRITER}.pos = ${this.position};\n}`;
  }

  /** Emits the checking and writing of the value that a local holds. A provisional value is one that a later pass may work out. */
  write(node: WriteSource, value: string, _isProvisional?: boolean): void {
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
    const result = this.handOver(`${name}(${value}, ${WRITER})`);
    if (!this.standalone) this.bailIf(`${result} === BAIL`);
  }

  /** Emits `owner.method(writer, …)`, which writes from the code's position on and moves it. */
  walk<T extends object>(owner: T, method: keyof T & string, ...args: Argument[]): string {
    return this.handOver(this.methodCall(owner, method, args));
  }

  /** Emits `owner.method(writer, …)`, which does not move the code's position. Returns the local with its result. */
  invoke<T extends object>(owner: T, method: keyof T & string, ...args: Argument[]): string {
    return this.reloaded(this.local(this.methodCall(owner, method, args)));
  }

  /** `walk`, for a free function. Unlike a node's method, that can stand in a generated module. */
  run(helper: Helper, ...args: Argument[]): string {
    return this.handOver(this.call(helper, WRITER, ...args));
  }

  /** `invoke`, for a free function. */
  ask(helper: Helper, ...args: Argument[]): string {
    return this.reloaded(this.local(this.call(helper, WRITER, ...args)));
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

  protected methodCall(owner: object, method: string, args: Argument[]): string {
    return `${this.bind(owner)}.${method}(${[WRITER, ...args].join(', ')})`;
  }

  protected handOver(call: string, node?: Emittable): string {
    return this.reloaded(this.throughCursor(node?.facts, call));
  }

  protected reloaded(result: string): string {
    this.line(this.reload);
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
