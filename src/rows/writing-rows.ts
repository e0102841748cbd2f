// How a record becomes a row: straight from its bytes, from its value by the same sink, or else by way of its whole JSON.
import { type Codec, define } from '../codecs/codec.js';
import { mayCompileExtras, tryCompile } from '../compile/permission.js';
import { BAIL } from '../compile/program.js';
import { type ReadEmitter, ReadProgram } from '../compile/read-emitter.js';
import { declarationOf } from '../plan/declaration.js';
import type { Node } from '../plan/node.js';
import type { Plan } from '../plan/plan.js';
import type { Sink } from '../plan/sink.js';
import type { Type } from '../plan/types.js';
import { hasSwitch } from '../plan/values/value-parts.js';
import { CodeOnlyNode } from './code-only-node.js';
import { type RowSink, WRITTEN } from './row-sink.js';

/** Writes a record, less its line end. */
export type WriteRow = (value: unknown) => void;

function emitRow(code: ReadEmitter, node: Node, sink: RowSink, read: () => string): void {
  code.line(sink.beginRow(code));
  sink.take(code, node, read());
  code.line(sink.endRow(code));
}

class SinkingNode extends CodeOnlyNode {
  constructor(
    content: Node,
    private readonly emitUsual: (code: ReadEmitter, content: Node) => string,
  ) {
    super(content);
  }

  override emitRead(code: ReadEmitter): string {
    const { content } = this;
    if (code.stepwise) return code.read(content);
    const value = code.local();
    // The checks of an unusual line look at its record.
    code.block("if (s.edge === 'line')", () => code.line(`${value} = ${code.readApart(content)};`));
    code.block('else', () => code.line(`${value} = ${this.emitUsual(code, content)};`));
    return value;
  }
}

/** The same layout, whose usual records are read by the code of `emitUsual`. */
export function readBy(type: Type, emitUsual: (code: ReadEmitter, content: Node) => string): Type {
  return define<Codec>((planner) => new SinkingNode(planner.node(type), emitUsual), declarationOf(type).title);
}

/** The same layout, which decodes to `WRITTEN` wherever its generated code could write the row itself. `through` may put another sink before it. */
export function writingRows(
  type: Type,
  sink: RowSink,
  through?: (code: ReadEmitter, sink: Sink, content: Node) => Sink,
): Type {
  return readBy(type, (code, content) => {
    emitRow(code, content, sink, () => code.inline(content, through?.(code, sink, content) ?? sink));
    return code.bind(WRITTEN);
  });
}

/** Gives `BAIL`, or throws, where it cannot write the value. */
type RowCode = (value: unknown) => unknown;

function rowCodeOf(node: Node, sink: RowSink): RowCode | null | undefined {
  // There is no reader, in which a choice could find its tag.
  if (!mayCompileExtras() || hasSwitch(node)) return undefined;
  const program = new ReadProgram();
  return tryCompile(node, () =>
    program.link<RowCode>(sink.define({ program }, node, (code) => emitRow(code, node, sink, () => 'value'))),
  );
}

/** For what `writingRows` decodes to. `byPlain` must first drop what there is of the row. */
export function sinkRows({ node }: Plan, sink: RowSink, byPlain: WriteRow): WriteRow {
  let code: RowCode | undefined;
  return (value) => {
    if (value === WRITTEN) return;
    code ??= rowCodeOf(node, sink) ?? (() => BAIL);
    try {
      if (code(value) !== BAIL) return;
    } catch {
      // `toPlain` meets it again, and knows where.
    }
    byPlain(value);
  };
}
