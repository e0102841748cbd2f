import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { toFault } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { NO_VARIABLE } from '../../../plan/field.js';
import type { Scope, StructStep } from '../../../plan/names/scope.js';
import { InPlaceNode, type Node, WrapperNode } from '../../../plan/node.js';
import type { Planner } from '../../../plan/planner.js';
import type { Sink } from '../../../plan/sink.js';
import type { Size } from '../../../plan/sizes/size.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { BytesNode, checkBytes } from '../../strings/bytes.js';
import { PaddingNode } from '../padding.js';
import { Heap, type StorageRules } from './heap.js';
import { passOf } from './pass.js';
import { steady } from './steady-prefix.js';

/** A field that holds targets, and the variables for its record. */
export interface StoragePlan {
  isLate: boolean;
  /** On reading, where the record starts and where its input ends. On writing, `start` holds the `Heap`. */
  readonly start: number;
  readonly end: number;
}

export function heapOf(writer: Writer, { start }: StoragePlan): Heap | undefined {
  return writer.variables[start] as Heap | undefined;
}

/** The field. It is read as it was declared. */
export class StorageNode extends WrapperNode {
  constructor(
    declared: Node,
    private readonly length: Size,
    private readonly fill: Uint8Array | undefined,
    private readonly plan: StoragePlan,
  ) {
    super(declared);
  }

  read(reader: Reader): unknown {
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const { length, fill } = this;
    const heap = heapOf(writer, this.plan);
    if (heap === undefined) return this.content.write(writer, value);
    const kept = fill ? undefined : checkBytes(value);
    const required = length.required(writer) || 0;
    heap.field.pos = writer.pos;
    const start = length.open(writer);
    const content = heap.contentAt(start, kept);
    writer.append(content);
    if (fill) writer.repeat(Math.max(length.roundUp(content.length), required) - content.length, fill);
    const end = writer.pos;
    try {
      length.close(writer, start);
    } catch (thrown) {
      const fault = toFault(thrown);
      if (content !== kept) fault.reason = say`with its targets, ${fault.reason}`;
      writer.pos = end;
      writer.doubt(fault);
    }
    if (this.facts.greedy) writer.mustEnd();
  }

  override emitRead(code: ReadEmitter): string {
    return code.read(this.content);
  }
}

/** The struct that has the field. Offsets count from its start. */
export class OwnerNode extends InPlaceNode {
  constructor(
    struct: Node,
    private readonly plan: StoragePlan,
    private readonly rules: StorageRules,
  ) {
    super(struct);
  }

  read(reader: Reader): unknown {
    reader.variables[this.plan.start] = reader.pos;
    reader.variables[this.plan.end] = reader.end;
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const heap = this.open(writer);
    this.content.write(writer, value);
    this.close(writer, heap);
  }

  open(writer: Writer): Heap | undefined {
    const pass = passOf(writer);
    return (writer.variables[this.plan.start] = pass && new Heap(writer, pass, this.rules, this.plan.start));
  }

  close(_writer: Writer, heap: Heap | undefined): void {
    heap?.close();
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    code.line(`${code.stored(this.plan.start)} = ${code.position}; ${code.stored(this.plan.end)} = end;`);
    return code.read(this.content, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const heap = code.walk(this, 'open');
    code.write(this.content, value);
    code.walk(this, 'close', heap);
  }
}

function storageStep(planner: Planner, scope: Scope, name: string, plan: StoragePlan): StructStep {
  let fill: Uint8Array | undefined;
  return {
    whole() {
      const field = scope.find(name)!;
      const { node } = field;
      if (field.view || !(node instanceof PaddingNode || node instanceof BytesNode))
        throw new LayoutError(
          `${name} holds the targets of at(), so it must be plain padding() or bytes(), with bytes of its own`,
        );
      fill = node instanceof PaddingNode ? node.fill : undefined;
      scope.replaceNode(field, new StorageNode(node, steady(planner, node.length), fill, plan));
    },
    around(struct) {
      const isSummed = scope.fields.some(({ links }) => links.endVariable !== NO_VARIABLE);
      return new OwnerNode(struct, plan, { name, fill, isLate: plan.isLate, isSummed });
    },
  };
}

const plans = new WeakMap<Scope, Map<string, StoragePlan>>();

/** For an `at` that is being planned, whose option `in` is a field of `scope`. */
export function planStorage(planner: Planner, scope: Scope, name: string): StoragePlan {
  const known = plans.get(scope) ?? new Map<string, StoragePlan>();
  const plan = known.get(name) ?? { isLate: false, start: planner.newVariable(), end: planner.newVariable() };
  if (!known.has(name)) scope.steps.push(storageStep(planner, scope, name, plan));
  plans.set(scope, known.set(name, plan));
  plan.isLate ||= scope.find(name) !== undefined;
  return plan;
}
