import type { ReadEmitter } from '../../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../../compile/write-emitter.js';
import { LayoutError } from '../../../../errors/errors.js';
import { invalid } from '../../../../errors/fault.js';
import { known, say } from '../../../../errors/redaction.js';
import { show } from '../../../../errors/show.js';
import { Field, NO_VARIABLE } from '../../../../plan/field.js';
import type { Binding } from '../../../../plan/names/outer-names.js';
import type { Scope, StructStep } from '../../../../plan/names/scope.js';
import { InPlaceNode, type Node } from '../../../../plan/node.js';
import type { Planner } from '../../../../plan/planner.js';
import { isRecord } from '../../../../plan/property.js';
import { writeProvisionally } from '../../../../plan/provisional.js';
import { checkNumeric } from '../../../../plan/sizes/plan-size.js';
import { sameValue } from '../../../../plan/values/same-value.js';
import type { Reader } from '../../../../runtime/reader.js';
import type { Writer } from '../../../../runtime/writer.js';
import { placeholderField, withNames } from '../../../fields/derived/given.js';
import { AroundStructNode, type StructHooks } from './around-struct.js';

// A late target may name fields that come after it. On reading they are taken from their records, which are whole by then.
// On encoding they enter the ledger at the start of their struct, and can then be worked out as earlier fields are.

/** A later field that a target works out. It is written as the entry says that the target has seen. */
class EnteredEarlyNode extends InPlaceNode {
  constructor(
    content: Node,
    private readonly early: number,
    private readonly own: number,
  ) {
    super(content, { omittable: true });
  }

  read(reader: Reader): unknown {
    return this.content.read(reader);
  }

  write(writer: Writer): void {
    const entry = (writer.variables[this.own] = writer.entryOf(this.early)!);
    // A bigint is not known for one before its turn.
    const isBig = this.facts.valueType === 'bigint' && Number.isSafeInteger(entry.value);
    const value = isBig ? BigInt(entry.value as number) : entry.value;
    if (writer.final) this.content.write(writer, value);
    else writeProvisionally(writer, this.content, value);
  }

  override emitRead(code: ReadEmitter): string {
    return code.read(this.content);
  }

  override emitWrite(code: WriteEmitter): boolean {
    if (!this.facts.bitOrder) code.walk(this, 'write');
    return !this.facts.bitOrder;
  }
}

/** A field of a struct, as all the late targets that name it see it. */
class LaterField implements StructStep, StructHooks {
  readonly record: number;
  /** The fields that stand for it in those targets. */
  readonly standIns: Field[] = [];
  field!: Field;
  private isOpen = false;

  constructor(
    private readonly scope: Scope,
    private readonly name: string,
    /** The variable for its early entry. */
    readonly early: number,
  ) {
    this.record = scope.record();
  }

  whole(): void {
    const { scope } = this;
    const field = (this.field = scope.find(this.name)!);
    const own = scope.variableOf(field);
    this.isOpen = !field.node.facts.omittable && this.standIns.some(({ links }) => links.measures);
    if (!this.isOpen) return;
    checkNumeric(field.node, `${this.name}, which a late target calculates with,`);
    field.links.measures = true;
    field.links.uses++;
    scope.replaceNode(field, new EnteredEarlyNode(field.node, this.early, own));
  }

  around(struct: Node): Node {
    return new AroundStructNode(struct, this);
  }

  beforeWrite(writer: Writer, record: unknown): void {
    const given = isRecord(record) ? this.field.givenIn(record) : undefined;
    const entry = (writer.variables[this.early] = writer.ledger.enter(this.early, given, false));
    entry.fixed = !this.isOpen || (this.field.conditional && given === undefined);
  }

  /** The next pass must see what has been written, where that is computed or absent. */
  afterWrite(writer: Writer): void {
    const early = writer.entryOf(this.early)!;
    const own = writer.entryOf(this.field.links.variable);
    if (own === early) return;
    if (this.isOpen && early.solved)
      return writer.doubt(invalid(say`${known(this.name)} is needed, but is absent`));
    if (!sameValue(own?.value, early.value)) writer.ledger.solve(early, own?.value);
  }
}

const laterFields = new WeakMap<Scope, Map<string, LaterField>>();

function laterFieldFor(planner: Planner, name: string, standIn: Field): Binding & { later: LaterField } {
  const scope = planner.structWith(name);
  if (scope === undefined) throw new LayoutError(`${show(name)} is no field of this struct or of one around it`);
  const known = laterFields.get(scope) ?? laterFields.set(scope, new Map()).get(scope)!;
  if (!known.has(name))
    scope.steps.push(known.set(name, new LaterField(scope, name, planner.newVariable())).get(name)!);
  const later = known.get(name)!;
  later.standIns.push(standIn);
  planner.noteLookup(scope, `later ${standIn.links.measures} ${name}`, (again) =>
    laterFieldFor(again, name, standIn),
  );
  return { later, struct: scope.declaration, isLater: true, variables: () => [later.record, later.early] };
}

/** The names that the planner would not know yet, or whose fields `isLate` says have no value yet. */
export function laterNamesIn({ scope: innermost }: Planner, isLate: (field: Field) => boolean): string[] {
  const nearest = new Map<string, boolean>();
  for (let scope = innermost; scope; scope = scope.parent)
    for (const name of scope.struct === scope ? scope.names : scope.fields.map((field) => field.name)) {
      const field = scope.find(name);
      if (!nearest.has(name)) nearest.set(name, field === undefined || isLate(field));
    }
  return [...nearest].flatMap(([name, isLater]) => (isLater ? name : []));
}

/** The later fields that one target names. */
export class LaterNames {
  constructor(private readonly used: readonly { variable: number; later: LaterField }[]) {}

  bindToRead({ variables }: Reader): void {
    for (const { variable, later } of this.used)
      variables[variable] = later.field.property.get(variables[later.record] as object);
  }

  bindToWrite({ variables }: Writer): void {
    for (const { variable, later } of this.used) variables[variable] = variables[later.early];
  }
}

export function withLaterNames<T>(planner: Planner, names: readonly string[], build: () => T): [T, LaterNames] {
  const standIns = names.map(placeholderField);
  const built = withNames(planner, standIns, build);
  const used = standIns
    .filter(({ links }) => links.variable !== NO_VARIABLE)
    .map((standIn) => ({
      variable: standIn.links.variable,
      later: laterFieldFor(planner, standIn.name, standIn).later,
    }));
  return [built, new LaterNames(used)];
}
