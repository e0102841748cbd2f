import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { toFault } from '../../errors/fault.js';
import { show } from '../../errors/show.js';
import { evaluateTerm } from '../../plan/expressions/expression.js';
import { expressionOf, operandOf } from '../../plan/expressions/formula.js';
import { narrow } from '../../plan/expressions/operators.js';
import type { Field } from '../../plan/field.js';
import type { Scope } from '../../plan/names/scope.js';
import { type Details, type Node, WrapperNode } from '../../plan/node.js';
import { isBoolean } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { getOwn, getPath } from '../../plan/property.js';
import { writeProvisionally } from '../../plan/provisional.js';
import type { Infer, InferInput, Traits, Type } from '../../plan/types.js';
import { amend } from '../../plan/values/record-view.js';
import { sameValue } from '../../plan/values/same-value.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import {
  type LooseTree,
  type FullSurroundings,
  planSurroundings,
  recordLevels,
  surroundingsOf,
} from '../fields/scoped.js';
import { type Spot, atRecordEnd, planAtRecordEnd, spotOf, verifyComputed } from './at-record-end.js';

/** Gives the value for a field, from its record as that is now. */
type Compute = (cursor: Cursor, spot: Spot) => unknown;

/** Stands for a value that cannot be computed in this pass, since a field that it needs is yet to be worked out. */
const UNSETTLED = Symbol('unsettled');

interface Computing {
  readonly name: string;
  /** Its place in the ledger. */
  readonly variable: number;
  readonly verifies: boolean;
  /** The user's expression or function. */
  readonly declared: unknown;
  /** When encoding computes it again, in case a later field was written otherwise than given. */
  readonly rechecks: 'never' | 'atOwnEnd' | 'atRootEnd';
}

class ComputedNode extends WrapperNode {
  constructor(
    content: Node,
    private readonly compute: Compute,
    private readonly how: Computing,
  ) {
    super(content, { omittable: true }, `computed(${content.kind})`);
  }

  override details(): Details {
    return { type: 'computed', formula: this.how.declared, verified: this.how.verifies };
  }

  private expectedAt(cursor: Cursor, spot: Spot): unknown {
    const value = this.compute(cursor, spot);
    return this.facts.valueType === 'bigint' && Number.isSafeInteger(value) ? BigInt(value as number) : value;
  }

  read(reader: Reader): unknown {
    const start = reader.pos;
    const found = this.content.read(reader);
    if (this.how.verifies) this.verifyLater(reader, start, found);
    return found;
  }

  verifyLater(reader: Reader, start: number, found: unknown): void {
    if (reader.skimming) return;
    const spot = spotOf(reader, this.how.name, this, start);
    atRecordEnd(spot, () => verifyComputed(this.content, this.expectedAt(reader, spot), found, reader.options));
  }

  /** The value to write at the writer's position, or `UNSETTLED`. */
  valueToWrite(writer: Writer): unknown {
    const { name, variable, rechecks } = this.how;
    const spot = spotOf(writer, name, this, writer.pos);
    const entry = writer.ledger.enter(variable, undefined, false);
    entry.fixed = true;
    if (!entry.solved) entry.value = this.attempt(writer, spot);
    if (rechecks === 'never') return entry.value;
    const { own } = spot;
    let seen = entry.solved || rechecks === 'atRootEnd' ? -1 : own.changes;
    const recheck = (): void => {
      if (own.changes === seen) return;
      const value = this.attempt(writer, spot);
      if (value !== UNSETTLED && !sameValue(value, entry.value)) {
        const isWholeField = Object.is(
          getOwn(own.record!, name),
          entry.value === UNSETTLED ? undefined : entry.value,
        );
        if (isWholeField) amend(own, [name], value);
        writer.ledger.solve(entry, value);
      }
      seen = own.changes;
    };
    // The last field first, so that one pass settles a chain of fields that each need the next.
    atRecordEnd(spot, recheck, rechecks === 'atOwnEnd' ? own : recordLevels(own).at(-1), true);
    return entry.value;
  }

  private attempt(writer: Writer, spot: Spot): unknown {
    try {
      return this.expectedAt(writer, spot);
    } catch (thrown) {
      writer.doubt(toFault(thrown));
      return UNSETTLED;
    }
  }

  write(writer: Writer, given: unknown): void {
    this.writeValue(writer, given, this.valueToWrite(writer));
  }

  writeValue(writer: Writer, given: unknown, value: unknown): void {
    const written = value === UNSETTLED ? undefined : value;
    if (writer.final) this.content.write(writer, written);
    else writeProvisionally(writer, this.content, written);
    writer.noteRewritten(given, written);
  }

  override emitRead(code: ReadEmitter): string {
    const start = code.local(code.position);
    const found = code.read(this.content);
    if (this.how.verifies) code.line(`${code.bind(this)}.verifyLater(${code.state}, ${start}, ${found});`);
    return found;
  }

  override emitWrite(code: WriteEmitter, given: string): boolean {
    if (this.facts.bitOrder !== undefined) return false;
    code.sharePosition();
    const value = code.invoke(this, 'valueToWrite');
    code.block(`if (${value} === ${code.bind(UNSETTLED)} || ${value} === undefined || ${value} !== ${value})`, () =>
      code.walk(this, 'writeValue', given, value),
    );
    code.block('else', () => {
      code.write(this.content, value);
      code.tell('noteRewritten', given, value);
    });
    return true;
  }
}

/** Unlike in a size, a name may be any field of the record, a later one too. */
function byExpression(planner: Planner, scope: Scope, source: string, { facts }: Node): Compute {
  const { term, names } = scope.declares(source)
    ? { term: { name: 0 }, names: [source] }
    : expressionOf(planner, source, 'expression');

  const operands = names.map((name): Compute => {
    const [first, ...path] = scope.declares(name) ? [name] : name.split('.');
    if (first === scope.current) throw new LayoutError(`${show(name)} cannot be computed from itself`);
    let field: Field | undefined;
    if (scope.declares(first))
      return (_, { own }) => narrow(getPath((field ??= scope.find(first)!).property.get(own.record!), path));
    const reference = planner.reference(name);
    if (!reference.builtIn) return (cursor) => operandOf(reference, cursor);
    return (cursor, { level, start, origin }) => {
      const place = { nesting: level, pos: start, origin, pinnedAt: cursor.pinnedAt };
      const value = reference.fromContext(cursor.options?.context, place);
      cursor.pinnedAt = place.pinnedAt;
      return narrow(value);
    };
  });
  return (cursor, spot) => {
    const value = evaluateTerm(
      term,
      operands.map((operand) => operand(cursor, spot)),
    );
    if (facts.valueType === 'boolean') return Boolean(value);
    return typeof value === 'boolean' && facts.valueType !== 'other' ? Number(value) : value;
  };
}

/**
 * A value that follows from others, such as a count or a total. Encoding always computes it, from the whole record.
 * Decoding compares it once its struct is read, unless `verify` is false.
 */
export function computed<
  C extends Type,
  R = LooseTree,
  Outer = LooseTree,
  Root = LooseTree,
  Item = LooseTree,
  Given = LooseTree,
>(
  type: C,
  compute: string | ((record: R, surroundings: FullSurroundings<Outer, Root, Item, Given>) => InferInput<C>),
  options?: { verify?: boolean },
): Codec<Infer<C>> & Traits<InferInput<C> | undefined> {
  return define((planner) => {
    planner.checkOptions('computed()', options, ['verify']);
    const verifies = planner.newOption('verify', options?.verify, 'true or false', isBoolean) ?? true;
    const scope = planner.enclosing('computed()');
    const content = planner.bitNode(type);
    const how = {
      name: planAtRecordEnd(planner, scope),
      variable: planner.newVariable(),
      verifies,
      declared: compute,
    };
    if (typeof compute === 'string')
      return new ComputedNode(content, byExpression(planner, scope, compute, content), {
        ...how,
        rechecks: 'atOwnEnd',
      });
    if (typeof compute !== 'function')
      throw new LayoutError(`computed() takes an expression or a function, not ${show(compute)}`);
    planSurroundings(planner, compute);
    // What is not verified may be a clock or a counter, which takes no argument, or may look ahead in an outer record.
    const rechecks = verifies
      ? 'atOwnEnd'
      : compute.length === 0
        ? 'never'
        : compute.length === 1
          ? 'atOwnEnd'
          : 'atRootEnd';
    const byFunction: Compute = (cursor, { own, level, start, origin }) =>
      compute(own.record as R, surroundingsOf(cursor, level, start, false, origin) as never);
    return new ComputedNode(content, byFunction, { ...how, rechecks });
  });
}
