import type { Readable, Reader } from '../runtime/reader.js';
import type { Spacing } from '../runtime/spacing.js';
import { Emitter, type Emittable } from './emitter.js';
import { Program } from './program.js';

export interface ReadSource extends Emittable, Readable {
  emitRead?(code: ReadEmitter): string | undefined;
}

/** The functions that read one plan. */
export class ReadProgram extends Program {
  newEmitter(): ReadEmitter {
    return new ReadEmitter(this);
  }
}

/** Defines `(b, p, end, s, record?) => value | BAIL`, once for `owner`, and returns its name. It leaves its end in `s.pos`. */
export function defineRead(
  program: ReadProgram,
  owner: object,
  title: string,
  body: (code: ReadEmitter) => string,
  recordParameter = '',
): string {
  return program.functionFor(owner, `read_${title}`, () => {
    const code = program.newEmitter();
    const value = body(code);
    return `(b, p, end, s, ${recordParameter}) {\nlet d;\n${code.source}\ns.pos = ${code.position};\nreturn ${value};\n}`;
  });
}

export type CompiledRead = (bytes: Uint8Array, start: number, end: number, reader: Reader) => unknown;

function readFunction(program: ReadProgram, node: ReadSource): string {
  return defineRead(program, node, node.kind, (code) => code.inline(node));
}

export function compileRead(node: ReadSource, program = new ReadProgram()): CompiledRead {
  return program.link(readFunction(program, node));
}

export class ReadEmitter extends Emitter {
  declare readonly program: ReadProgram;
  /** Whether it is a `StepwiseEmitter`. */
  readonly stepwise: boolean = false;
  /** Whether `d` is a `DataView` of `b`. Making one pays only for a long array. Positions then fit in 31 bits. */
  hasView = false;
  /** The local variables whose struct has been read to its end. */
  private readonly finishedVariables = new Set<number>();

  /** The reader `s`, for code that uses its variables, options or counters. */
  get state(): string {
    this.program.stateful = true;
    return 's';
  }

  protected ensure(position: string): string {
    return `if (${position} > end) { s.needed = s.edge === 'closed' ? 0 : ${position}; return BAIL; }`;
  }

  /** Emits the reading of a node, and returns a local or a literal that holds the value. */
  read(node: ReadSource): string {
    if (this.isHeavy(node)) return this.readApart(node);
    return this.inline(node);
  }

  inline(node: ReadSource): string {
    return (this.canInline(node) ? node.emitRead?.(this) : undefined) ?? this.walk(node);
  }

  /** Sets a variable that has no other setter. If no code needs the cursor's copy, the engine drops that store. */
  setVariable(variable: number, value: string): void {
    this.localVariables.add(variable);
    this.finishedVariables.delete(variable);
    this.line(`var x${variable} = ${value}; if (STATEFUL) s.variables[${variable}] = x${variable};`);
  }

  /** Notes that the struct which sets these variables has been read. */
  finish(variables: readonly number[]): void {
    for (const variable of variables) this.finishedVariables.add(variable);
  }

  /** Code elsewhere may read a finished struct again, and then sets only the cursor's copy of its variables. */
  private leave(): void {
    for (const variable of this.finishedVariables) this.localVariables.delete(variable);
    this.finishedVariables.clear();
  }

  /** Through a function of its own. */
  readApart(node: ReadSource): string {
    return this.callRead(readFunction(this.program, node));
  }

  callRead(name: string, record = ''): string {
    this.leave();
    const value = this.local(`${name}(b, ${this.position}, end, s, ${record})`);
    this.bailIf(`${value} === BAIL`);
    this.moveTo('s.pos');
    return value;
  }

  /** Through the walker. With `content`, its `read` gets that node's generated function as a second argument. */
  walk(node: Readable & Partial<Emittable>, content?: ReadSource): string {
    this.leave();
    this.line('s.end = end;');
    return this.throughCursor(
      node.facts,
      `${this.bind(node)}.read(s, ${content ? readFunction(this.program, content) : ''})`,
    );
  }

  /** The generated twin of `Reader.lacks`. */
  demandUnlessTrimmed(length: string): void {
    this.demand(length);
  }

  /** Adds an element to the array that began at `start`. */
  collect(items: string, item: string, _start: string): void {
    this.line(`${items}.push(${item});`);
  }

  /** The value of an array of `count` elements that were passed to `collect`. */
  collected(items: string, _count: string): string {
    return items;
  }

  /** Source that says whether the input ends here, fit for the head of a loop. */
  atEnd(spacing?: Spacing): string {
    this.flush();
    return `${this.state}.atEnd(${this.after(spacing)}, end)`;
  }

  /** `Reader.after`, as source. */
  after(spacing: Spacing | undefined): string {
    return spacing ? `${this.bind(spacing)}.skip(b, ${this.position}, end)` : this.position;
  }
}
