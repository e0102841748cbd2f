import type { Readable, Reader } from '../runtime/reader.js';
import type { Spacing } from '../runtime/spacing.js';
import { Emitter, type Emittable } from './emitter.js';
import { Program } from './program.js';

/** The emitter only carries a sink from node to node. `plan/sink.ts` says what one is. */
export interface ReadSource<Sink = object> extends Emittable, Readable {
  emitRead?(code: ReadEmitter, sink?: Sink): string | undefined;
}

/** The functions that read one plan. */
export class ReadProgram extends Program {
  private readonly owners = new Map<unknown, Map<object, object>>();

  /** A node has a function for each sink that it is read into. */
  ownerOf(node: object, sink: unknown): object {
    const byNode = this.owners.get(sink) ?? new Map<object, object>();
    this.owners.set(sink, byNode.set(node, byNode.get(node) ?? {}));
    return byNode.get(node)!;
  }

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
    return code.asFunction(body(code), recordParameter);
  });
}

export type CompiledRead = (bytes: Uint8Array, start: number, end: number, reader: Reader) => unknown;

export function readFunction<Sink>(program: ReadProgram, node: ReadSource<Sink>, sink?: Sink): string {
  return defineRead(program, program.ownerOf(node, sink), node.kind, (code) => code.inline(node, sink));
}

export function compileRead<Sink>(node: ReadSource<Sink>, program = new ReadProgram(), sink?: Sink): CompiledRead {
  return program.link(readFunction(program, node, sink));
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

  /** The parameters and the body of a function that returns `value`. */
  asFunction(value: string, recordParameter: string): string {
    return `(b, p, end, s, ${recordParameter}) {\nlet d;\n${this.source}\ns.pos = ${this.position};\nreturn ${value};\n}`;
  }

  /** Emits the reading of a node, and returns a local or a literal that holds the value. */
  read<Sink>(node: ReadSource<Sink>, sink?: Sink): string {
    return this.isHeavy(node) ? this.readApart(node, sink) : this.inline(node, sink);
  }

  inline<Sink>(node: ReadSource<Sink>, sink?: Sink): string {
    return (this.canInline(node) ? node.emitRead?.(this, sink) : undefined) ?? this.walk(node);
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
  readApart<Sink>(node: ReadSource<Sink>, sink?: Sink): string {
    return this.callRead(readFunction(this.program, node, sink));
  }

  callRead(name: string, record = ''): string {
    this.leave();
    const value = this.local(`${name}(b, ${this.position}, end, s, ${record})`);
    if (!this.standalone) this.bailIf(`${value} === BAIL`);
    this.moveTo('s.pos');
    return value;
  }

  /** Through the walker. With `content`, its `read` gets that node's generated function as a second argument. */
  walk(node: Readable & Partial<Emittable>, content?: ReadSource): string {
    return this.handOver(
      `${this.bind(node)}.read(s, ${content ? readFunction(this.program, content) : ''})`,
      node.facts,
    );
  }

  /** Emits a call that reads from the code's position on, through `s`. */
  handOver(call: string, facts?: Emittable['facts']): string {
    this.leave();
    this.line('s.end = end;');
    return this.throughCursor(facts, call);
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
