// For `--salvage`: generated code that notes a bad field of a fixed size and goes on, straight into the row. It is run on a record that
// the usual code has given up on, and looks out for the fields that have been bad before. Any other fault makes it give up too, and the record is then salvaged by the walker.
import { mayBePartial, triesCases } from '../../codecs/salvage/parts.js';
import { MOST_FAULTS, suspects } from '../../codecs/salvage/salvaging-reader.js';
import { BAIL } from '../../compile/program.js';
import { type CompiledRead, type ReadEmitter, ReadProgram, compileRead } from '../../compile/read-emitter.js';
import { Fault, locateIn, toFault } from '../../errors/fault.js';
import { type ShapeOf, describe } from '../../json/description.js';
import { fieldsOf } from '../../plan/field.js';
import type { Node } from '../../plan/node.js';
import type { ArraySink, RecordSink, Sink } from '../../plan/sink.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import { CodeOnlyNode } from '../../rows/code-only-node.js';
import { Reader } from '../../runtime/reader.js';

const LEFT_OUT = Symbol('left out');

/** The way to a field, innermost first. A number is the depth of an array, whose index is known only at run time. */
type Way = readonly (readonly [key: string | number, node: Node])[];

export class NotingProgram extends ReadProgram {
  faults: Fault[] = [];
  /** By depth: the element that is being read. */
  readonly indexes: number[] = [];
  private readonly reader = new Reader(new Uint8Array(0), 0);

  /** The value of a leaf, or `LEFT_OUT`. */
  readLeaf(way: Way, read: CompiledRead, bytes: Uint8Array, start: number, end: number, outer: Reader): unknown {
    const [[, node]] = way;
    const { reader } = this;
    reader.options = outer.options;
    try {
      const value = read(bytes, start, end, reader);
      return value === BAIL ? node.read(reader.reset(bytes, start, end, 'closed')) : value;
    } catch (thrown) {
      const fault = toFault(thrown);
      if (fault.code === 'limit' || this.faults.length >= MOST_FAULTS) return BAIL;
      for (const [key, part] of way)
        locateIn(fault, typeof key === 'number' ? this.indexes[key] : key, start, part);
      this.faults.push(fault);
      return LEFT_OUT;
    }
  }
}

/** The code of a leaf that has been bad before, and can be read and passed over by itself. */
function codeOfLeaf(node: Node): CompiledRead | undefined {
  const { size, bitOrder, constant, valueType } = node.facts;
  if (!size || bitOrder !== undefined || constant !== undefined || valueType === 'none') return undefined;
  if (!suspects.has(node) || !mayBePartial(node)) return undefined;
  const program = new ReadProgram();
  const read = compileRead(node, program);
  return program.stateful ? undefined : read;
}

class NotedNode extends CodeOnlyNode {
  constructor(
    private readonly way: Way,
    private readonly code: CompiledRead,
  ) {
    super(way[0][1]);
  }

  override emitRead(code: ReadEmitter): string {
    const at = code.take(this.facts.size!);
    const value = code.local(
      `${code.bind(code.program)}.readLeaf(${code.bind(this.way)}, ${code.bind(this.code)}, b, ${at()}, ${at(this.facts.size)}, s)`,
    );
    code.bailIf(`${value} === BAIL`);
    return value;
  }
}

function notedNode(way: Way): Node | undefined {
  const code = codeOfLeaf(way[0][1]);
  return code && new NotedNode(way, code);
}

/** Emits one of two branches, neither of which reads. */
function emitEither(code: ReadEmitter, value: string, leftOut: () => void, there: () => void): void {
  code.line(`if (${value} === ${code.bind(LEFT_OUT)}) {`);
  leftOut();
  code.line('} else {');
  there();
  code.line('}');
}

class NotingSink implements Sink {
  constructor(
    private readonly inner: Sink,
    private readonly way: Way,
  ) {}

  record(struct: Node, isWatched: boolean): RecordSink | undefined {
    const taker = this.inner.record(struct, isWatched);
    const untracked = fieldsOf(struct)?.filter(({ tracked, view }) => !tracked && !view);
    if (!taker || !untracked) return taker;
    const ways = new Map<RecordField, Way>(
      untracked.map((field) => [field, [[field.name, field.node], ...this.way]]),
    );
    const noted = new Map(Array.from(ways, ([field, way]) => [field, notedNode(way)]));
    return {
      ...taker,
      skip: (field) => noted.get(field),
      field(code, record, field, read) {
        if (!noted.get(field))
          return taker.field(code, record, field, (sink) => read(noting(sink, ways.get(field))));
        const value = read();
        emitEither(
          code,
          value,
          () => taker.absent?.(code, record, field),
          () => taker.field(code, record, field, () => value),
        );
      },
    };
  }

  array(array: Node): ArraySink | undefined {
    const taker = this.inner.array?.(array);
    if (!taker?.absent) return taker;
    const depth = this.way.filter(([key]) => typeof key === 'number').length;
    const way: Way = [[depth, (array.shape() as ShapeOf<'array'>).element], ...this.way];
    const noted = notedNode(way);
    const indexIn = (code: ReadEmitter): string => `${code.bind(code.program)}.indexes[${depth}]`;
    return {
      ...taker,
      begin: (code) => (code.line(`${indexIn(code)} = -1;`), taker.begin(code)),
      element(code, read) {
        code.line(`${indexIn(code)}++;`);
        if (!noted) return taker.element(code, (sink) => read(noting(sink, way)));
        const value = code.read(noted);
        emitEither(
          code,
          value,
          () => taker.absent!(code),
          () => taker.element(code, () => value),
        );
      },
    };
  }

  copy(code: ReadEmitter, leaf: Node): string | undefined {
    return this.inner.copy?.(code, leaf);
  }
}

const mayBeEntered = (node: Node): boolean => mayBePartial(node) && !triesCases(node) && !describe(node).recursive;

function noting(sink: Sink | undefined, way: Way | undefined): Sink | undefined {
  return sink && way && mayBeEntered(way[0][1]) ? new NotingSink(sink, way) : sink;
}

/** The sink, made to leave out bad fields if the code is that of a `NotingProgram`. */
export function notingIfAsked(code: ReadEmitter, sink: Sink, content: Node): Sink {
  return code.program instanceof NotingProgram && mayBeEntered(content) ? new NotingSink(sink, []) : sink;
}
