import { Emitter, type Shape } from './emitter.js';
import type { Program } from './program.js';
import type { Writer } from './writer.js';

export interface WriteSource extends Shape {
  write(writer: Writer, value: unknown): void;
  /** Returning `false` leaves the node to the walker. */
  emitWrite?(code: WriteEmitter, value: string): boolean | void;
}

const RELOAD = 'b = s.bytes; d = s.view;';

/** Defines `(value, s) => void | BAIL`, once for `owner`, and returns its name. In it, `d` is a `DataView` of `b`. */
export function defineWrite(
  program: Program,
  owner: object,
  title: string,
  body: (code: WriteEmitter) => void,
): string {
  return program.functionFor(owner, `write_${title}`, () => {
    const code = new WriteEmitter(program);
    body(code);
    return `(value, s) {\nlet b = s.bytes, d = s.view, p = s.pos;\n${code.source}\ns.pos = ${code.position};\n}`;
  });
}

export function writeFunction(program: Program, node: WriteSource): string {
  return defineWrite(program, node, node.kind, (code) => code.inline(node, 'value'));
}

export class WriteEmitter extends Emitter {
  protected ensure(position: string): string {
    return `if (${position} > b.length) { b = s.grow(${position}); d = s.view; }`;
  }

  /** Emits the checking and writing of the value that a local holds. */
  write(node: WriteSource, value: string): void {
    if (this.isHeavy(node)) this.writeApart(node, value);
    else this.inline(node, value);
  }

  inline(node: WriteSource, value: string): void {
    if (node.emitWrite && this.canInline(node) && node.emitWrite(this, value) !== false) return;
    this.walk(`${this.bind(node)}.write(s, ${value})`, node);
  }

  /** Through a function of its own. */
  writeApart(node: WriteSource, value: string): void {
    this.callWrite(writeFunction(this.program, node), value);
  }

  callWrite(name: string, value: string): void {
    this.bailIf(`${this.walk(`${name}(${value}, s)`)} === BAIL`);
  }

  /** Emits a call that writes through the cursor, and returns the local with its result. */
  walk(call: string, node?: Shape): string {
    const result = this.throughCursor(node, call);
    this.line(RELOAD);
    return result;
  }

  fillVariable(length: string): void {
    this.line(`for (let i = ${this.takeVariable(length)}; i < p; i++) b[i] = 0;`);
  }

  fill(length: number, byte = 0): void {
    const at = this.take(length);
    if (length > 16) this.line(`b.fill(${byte}, ${at()}, ${at(length)});`);
    else for (let i = 0; i < length; i++) this.line(`b[${at(i)}] = ${byte};`);
  }
}
