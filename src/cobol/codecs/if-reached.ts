// Records that end early. Each field keeps its size, so that all others keep their places, and the outermost struct lets the input end.
import { type Codec, define } from '../../codecs/codec.js';
import { copyOf, isBytes } from '../../buffer/binary.js';
import { THROWN, readByCode } from '../../codecs/fields/views/reading.js';
import { BAIL } from '../../compile/program.js';
import type { CompiledRead, ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, toFault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import type { Scope } from '../../plan/names/scope.js';
import { type Details, InPlaceNode, type Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Sink } from '../../plan/sink.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { limitOf } from '../../runtime/limits.js';
import type { Reader } from '../../runtime/reader.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import type { Writer } from '../../runtime/writer.js';
import { encodeText } from '../../text/transcode.js';

/** On encoding: where the first field starts that was left out, and how far those reach that were not. */
interface Ending {
  missingAt: number;
  reached: number;
}

interface Setting {
  /** Holds the `Ending`. */
  readonly variable: number;
  readonly blank: Uint8Array;
}

class ShortRecordNode extends InPlaceNode {
  constructor(
    content: Node,
    private readonly setting: Setting,
  ) {
    super(content, { bits: undefined, minBits: 8, mayBeGreedy: true });
  }

  /** A short record reads as a trimmed line does: text goes on in blanks, and padding may be missing. */
  read(reader: Reader, code?: CompiledRead): unknown {
    const { edge, line } = reader;
    const whole = code ? readByCode(reader, code) : BAIL;
    if (whole !== BAIL && whole !== THROWN) return whole;
    if (edge !== 'closed') return this.content.read(reader);
    reader.edge = 'line';
    reader.line = new TrimmedLine(this.setting.blank, limitOf(reader.options, 'maxRecordBytes'));
    try {
      return this.content.read(reader);
    } finally {
      reader.edge = edge;
      reader.line = line;
    }
  }

  begin(writer: Writer): void {
    writer.variables[this.setting.variable] = { missingAt: Infinity, reached: 0 } satisfies Ending;
  }

  finish(writer: Writer): void {
    const { missingAt, reached } = writer.variables[this.setting.variable] as Ending;
    if (missingAt >= writer.pos) return;
    writer.pos = Math.max(missingAt, reached);
    writer.mustEnd();
  }

  write(writer: Writer, value: unknown): void {
    this.begin(writer);
    this.content.write(writer, value);
    this.finish(writer);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const { size } = this.content.facts;
    if (size === undefined) return code.walk(this, code.stepwise ? undefined : this.content);
    const value = code.local();
    code.block(`if (${code.position} + ${size} <= end)`, () =>
      code.line(`${value} = ${code.read(this.content, sink)};`),
    );
    code.block('else', () => code.line(`${value} = ${code.walk(this)};`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.invoke(this, 'begin');
    code.write(this.content, value);
    code.walk(this, 'finish');
  }
}

class IfReachedNode extends InPlaceNode {
  /** Set for a table of a fixed count, whose last elements may be missing. */
  private readonly count: number | undefined;
  private readonly isLeaf: boolean;

  constructor(
    content: Node,
    private readonly setting: Setting,
  ) {
    super(content, { omittable: true, trimmable: true });
    const shape = content.shape();
    this.count =
      shape.is === 'array' && shape.element instanceof IfReachedNode ? content.facts.lengthSize?.fixed : undefined;
    this.isLeaf = shape.is !== 'array' && shape.is !== 'record';
  }

  override details(): Details {
    return { type: 'ifReached' };
  }

  override shape(): Shape {
    return { is: 'optional', present: this.content, absent: undefined };
  }

  read(reader: Reader): unknown {
    const { bytes, pos, end, edge } = reader;
    if (edge === 'open') return this.content.read(reader);
    if (pos >= end) return this.readNothing(reader);
    const { size = 0, valueType } = this.facts;
    if (valueType === 'bytes' && pos + size > end) return copyOf(bytes, reader.take(end - pos), end);
    const value = this.content.read(reader);
    if (this.count && pos + size > end) (value as unknown[]).length = Math.ceil(((end - pos) * this.count) / size);
    return value;
  }

  /** A table whose count is 0 is there, though no input is left. */
  private readNothing(reader: Reader): unknown {
    try {
      const value = this.facts.minBits === 0 ? this.content.read(reader) : undefined;
      return Array.isArray(value) && value.length === 0 ? value : undefined;
    } catch (thrown) {
      return void toFault(thrown);
    }
  }

  /** Returns the value to write, or `undefined` once it has taken the room of one that is missing. */
  enter(writer: Writer, value: unknown): unknown {
    const ending = writer.variables[this.setting.variable] as Ending;
    const { pos } = writer;
    if (value === undefined) {
      if (this.content.facts.omittable && pos < ending.missingAt) return void this.content.write(writer, undefined);
      ending.missingAt = Math.min(ending.missingAt, pos);
      return writer.repeat(this.facts.size ?? 0, this.setting.blank);
    }
    if (this.isLeaf && pos >= ending.missingAt)
      writer.doubt(new Fault('missing-value', say`follows a field that is left out, where the record ends`));
    if (this.facts.valueType === 'bytes' && isBytes(value) && value.length < this.facts.size!) {
      writer.append(value);
      ending.missingAt = Math.min(ending.missingAt, writer.pos);
      return writer.repeat(this.facts.size! - value.length, this.setting.blank);
    }
    if (this.isLeaf) ending.reached = Math.max(ending.reached, pos + (this.facts.size ?? 0));
    const isShort = this.count !== undefined && Array.isArray(value) && value.length < this.count;
    return isShort ? Array.from({ length: this.count! }, (_, i) => value[i]) : value;
  }

  write(writer: Writer, value: unknown): void {
    const given = this.enter(writer, value);
    if (given !== undefined) this.content.write(writer, given);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    // Where the input ends early, the code gives up, and the record is walked.
    return code.stepwise || !this.facts.minBits ? undefined : code.read(this.content, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const given = code.walk(this, 'enter', value);
    code.block(`if (${given} !== undefined)`, () => code.write(this.content, given));
  }
}

const settings = new WeakMap<Scope, Setting>();

function settingOf(planner: Planner): Setting {
  let scope = planner.enclosing('ifReached()');
  while (scope.parent && scope.parent.depth > planner.outside) scope = scope.parent;
  // What is built around it belongs to that struct, and is not shared.
  planner.noteLookup(scope, 'ifReached', () => ({ struct: undefined, variables: () => [] }));
  if (settings.has(scope)) return settings.get(scope)!;
  const setting = { variable: planner.newVariable(), blank: encodeText(planner.charset, ' ') };
  scope.steps.push({ around: (struct) => new ShortRecordNode(struct, setting) });
  return settings.set(scope, setting).get(scope)!;
}

/**
 * A field of a record that may end early. It is `undefined` if the input ends before it, and text is read as far as it goes. The
 * first that is left out on encoding ends the record.
 */
export function ifReached<C extends Type>(
  type: C,
): Codec<Infer<C> | undefined> & Traits<InferInput<C> | undefined, TiesOf<C>> {
  return define((planner) => new IfReachedNode(planner.node(type), settingOf(planner)));
}
