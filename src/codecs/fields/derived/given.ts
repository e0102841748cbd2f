import type { ReadEmitter } from '../../../compile/read-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { show } from '../../../errors/show.js';
import { isCodec } from '../../../plan/declaration.js';
import { Formula } from '../../../plan/expressions/formula.js';
import { Field } from '../../../plan/field.js';
import type { Reference } from '../../../plan/names/reference.js';
import type { Scope } from '../../../plan/names/scope.js';
import type { Details, Node } from '../../../plan/node.js';
import type { Planner } from '../../../plan/planner.js';
import { Property, isRecord, setOwn } from '../../../plan/property.js';
import { LevelNode } from '../../../plan/region.js';
import type { Sink } from '../../../plan/sink.js';
import type { Infer, InferInput, SizeTie, Switch, TiesOf, Traits, Type } from '../../../plan/types.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Cursor } from '../../../runtime/cursor.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Codec, define } from '../../codec.js';
import { type LooseTree, type FullSurroundings, parametersIn } from '../scoped.js';
import { UnitNode } from '../unit.js';
import { DerivedNode, enrol } from './derived-node.js';
import { constantRule, planRule } from './rule.js';

class GivenNode extends LevelNode {
  /** `isWatched`: a function in it may ask for the parameters. */
  constructor(
    content: Node,
    private readonly parameters: readonly Field[],
    private readonly isWatched: boolean,
  ) {
    super(content);
  }

  override details(): Details {
    const rules = this.parameters.map(({ name, node }) => [name, (node as DerivedNode).rule.declared]);
    return { type: 'given', parameters: rules };
  }

  override shape(): Shape {
    return { is: 'same', content: this.content, parameters: this.parameters };
  }

  private enter(cursor: Cursor, bind: (node: DerivedNode) => unknown): void {
    // All are worked out before any is bound, since one may have the variable of another a level further out.
    const bound = this.parameters.map(({ node }) => bind(node as DerivedNode));
    this.parameters.forEach(({ links }, i) => (cursor.variables[links.variable] = bound[i]));
    const outer = cursor.nesting;
    const level = cursor.enter();
    if (!this.isWatched) return;
    const values = { ...parametersIn(outer) };
    for (const { name, links } of this.parameters) setOwn(values, name, cursor.variableValue(links.variable));
    level.parameters = values;
  }

  enterRead(reader: Reader): void {
    this.enter(reader, (node) => node.read(reader));
  }

  enterWrite(writer: Writer): void {
    this.enter(writer, (node) => node.entryIn(writer));
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    if (this.isWatched) return super.emitRead(code, sink);
    const values = this.parameters.map(({ node }) => code.read(node));
    const variables = this.parameters.map(({ links }) => links.variable);
    variables.forEach((variable, i) => code.setVariable(variable, values[i]));
    const value = code.read(this.content, sink);
    code.finish(variables);
    return value;
  }
}

class PlaceholderNode extends UnitNode {}

/** For a name whose value has no known type. */
export const placeholderField = (name: string): Field =>
  new Field(new Property(name), new PlaceholderNode(() => undefined));

/** Plans something that has these names nearer than any field. */
export function withNames<T>(planner: Planner, names: readonly Field[], build: (scope: Scope) => T): T {
  return planner.inScope([], (scope) => {
    scope.struct = scope.parent?.struct;
    scope.fields.push(...names);
    return build(scope);
  });
}

/** Whether the fields so far of a value show what a name stands for. They do not show a position, a later field or a function's parameter. */
export function showsInValue({ builtIn, name, root }: Reference): boolean {
  if (builtIn) return name !== '$position' && name !== '$remaining';
  const node = root?.node;
  if (node instanceof PlaceholderNode) return false;
  if (!(node instanceof DerivedNode) || node.scope) return true;
  const { declared } = node.rule;
  return declared instanceof Formula && declared.references.every(showsInValue);
}

function planParameter(planner: Planner, name: string, given: unknown): Field {
  const rule =
    typeof given === 'number' || typeof given === 'bigint'
      ? constantRule(given)
      : planRule(planner, typeof given === 'boolean' ? String(given) : given, `the parameter ${name} of given()`);
  const node = enrol(planner, new DerivedNode(rule, typeof given === 'bigint' ? { valueType: 'bigint' } : {}));
  return (node.field = new Field(new Property(name), node));
}

/**
 * Names for use inside `type`, nearer than those of the records around it. Each is an expression, a function of the record so far, or
 * a number. Functions find them in `given`.
 */
export function given<
  const P extends object,
  C extends Type,
  R = LooseTree,
  Outer = LooseTree,
  Root = LooseTree,
  Item = LooseTree,
  Given = LooseTree,
>(
  parameters: P &
    Record<
      string,
      | string
      | number
      | bigint
      | boolean
      | ((record: R, surroundings: FullSurroundings<Outer, Root, Item, Given>) => unknown)
    >,
  type: C,
): Codec<Infer<C>> & Traits<InferInput<C>, SizeTie<P[keyof P]> | Exclude<TiesOf<C>, Switch<keyof P>>> {
  return define((planner) => {
    if (!isRecord(parameters) || isCodec(parameters))
      throw new LayoutError(`given() takes an object of parameters and then a type, not ${show(parameters)}`);
    const fields = Object.entries(parameters).map(([name, rule]) => planParameter(planner, name, rule));
    const { nestingUses } = planner;
    for (const { links } of fields) links.variable = planner.newVariable();
    const content = withNames(planner, fields, () => planner.bitNode(type));
    return new GivenNode(content, fields, planner.nestingUses > nestingUses);
  });
}
