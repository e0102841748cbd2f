import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { type Field, NO_VARIABLE } from '../../../plan/field.js';
import type { Scope, StructStep } from '../../../plan/names/scope.js';
import { InPlaceNode, type Node } from '../../../plan/node.js';
import type { Planner } from '../../../plan/planner.js';
import type { Sink } from '../../../plan/sink.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { Skim } from '../../fields/skim.js';
import { passOf } from './pass.js';
import type { Anchor } from './target.js';

/** The field of the option `from`. */
export interface BasePlan {
  /** The variable for its start. It is known once its struct has been planned. */
  start: number;
  /** If the field comes after the `at`: on writing, the variable for its anchor. */
  readonly anchor: number | undefined;
}

/** A struct with a field whose start is needed before that field's turn. */
class LaterBaseNode extends InPlaceNode {
  constructor(
    struct: Node,
    private readonly skim: Skim,
    private readonly name: string,
    private readonly plan: BasePlan,
  ) {
    super(struct);
  }

  findStart(reader: Reader, pos: number, end: number): unknown {
    Object.assign(reader, { pos, end });
    this.skim.run(reader);
    return reader.variables[this.plan.start];
  }

  checkStart(reader: Reader, found: unknown): void {
    if (reader.variables[this.plan.start] !== found)
      throw invalid(say`offsets count from ${known(this.name)}, but where that starts depends on their targets`);
  }

  read(reader: Reader): unknown {
    if (reader.skimming) return this.content.read(reader);
    const found = this.findStart(reader, reader.pos, reader.end);
    const value = this.content.read(reader);
    this.checkStart(reader, found);
    return value;
  }

  write(writer: Writer, value: unknown): void {
    this.open(writer);
    this.content.write(writer, value);
    this.close(writer);
  }

  open(writer: Writer): void {
    writer.variables[this.plan.anchor!] = { piece: passOf(writer)?.piece, pos: NaN };
  }

  close(writer: Writer): void {
    (writer.variables[this.plan.anchor!] as Anchor).pos = writer.variables[this.plan.start] as number;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const found = code.local(`${code.bind(this)}.findStart(${code.state}, ${code.position}, end)`);
    const value = code.read(this.content, sink);
    code.line(`${code.bind(this)}.checkStart(s, ${found});`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.invoke(this, 'open');
    code.write(this.content, value);
    code.invoke(this, 'close');
  }
}

function baseStep(planner: Planner, scope: Scope, name: string, plan: BasePlan): StructStep {
  let field: Field;
  const look = (reader: Reader): void => void (reader.variables[plan.start] = reader.pos);
  return {
    whole() {
      const named = scope.find(name)!;
      field = named.view?.first ?? named;
      plan.start = scope.variableOf(field, 'startVariable');
    },
    around(struct) {
      if (plan.anchor === undefined) return struct;
      const skim = new Skim(struct, planner.layout.pack, scope.fields.indexOf(field), field, look);
      return new LaterBaseNode(struct, skim, name, plan);
    },
    // Innermost, so that the input ends for it where it does for the struct's fields.
    closeness: 2 + scope.steps.length,
  };
}

const laterPlans = new WeakMap<Scope, Map<string, BasePlan>>();

/** For an `at` that is being planned, whose option `from` is a field of `scope`. */
export function planBase(planner: Planner, scope: Scope, name: string): BasePlan {
  const isLater = scope.find(name) === undefined && scope.current !== name;
  const known = laterPlans.get(scope) ?? new Map<string, BasePlan>();
  if (isLater && known.has(name)) return known.get(name)!;
  const plan = { start: NO_VARIABLE, anchor: isLater ? planner.newVariable() : undefined };
  if (isLater) laterPlans.set(scope, known.set(name, plan));
  scope.steps.push(baseStep(planner, scope, name, plan));
  return plan;
}
