import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { Formula } from '../../../plan/expressions/formula.js';
import { amountsIn } from '../../../plan/expressions/linear.js';
import type { OwnFacts } from '../../../plan/facts.js';
import { type Field, NO_VARIABLE, changeRecord } from '../../../plan/field.js';
import type { Scope } from '../../../plan/names/scope.js';
import { type Details, Node, nodesIn, unwrap } from '../../../plan/node.js';
import { StartOver } from '../../../plan/offset-support.js';
import type { Planner } from '../../../plan/planner.js';
import { allNodesIn } from '../../../plan/values/value-parts.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Cursor } from '../../../runtime/cursor.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { DerivedEntry, FormulaEntry } from './derived-entry.js';
import { factsOfFormula } from './outcome.js';
import type { Rule } from './rule.js';

/** A value that has no bytes, and follows from others. */
export class DerivedNode extends Node {
  /** Set if it is all that a field has, or is a parameter. */
  field: Field | undefined = undefined;
  /** The struct of that field. A parameter has none. */
  scope: Scope | undefined = undefined;

  constructor(
    readonly rule: Rule,
    facts: OwnFacts = {},
    kind = 'derived',
  ) {
    const { declared } = rule;
    // A weight above 1 lets its code stand anywhere in a byte.
    super(kind, {
      bits: 0,
      omittable: true,
      weight: 2,
      ...(declared instanceof Formula && factsOfFormula(declared)),
      ...facts,
    });
  }

  override details(): Details {
    return { type: 'derived', formula: this.rule.declared };
  }

  override shape(): Shape {
    return { is: 'derived', rule: this.rule.declared };
  }

  /** Makes the rule's result this node's value. Floats that happen to be whole can add up to a bigint. */
  take(_cursor: Cursor, value: unknown): unknown {
    return typeof value === 'bigint' && this.facts.valueType === 'number' ? Number(value) : value;
  }

  read(reader: Reader): unknown {
    return this.take(reader, this.rule.valueIn(reader));
  }

  entryIn(writer: Writer): DerivedEntry {
    const { declared } = this.rule;
    const fit = (value: unknown): unknown => this.take(writer, value);
    return declared instanceof Formula
      ? new FormulaEntry(writer, declared, this.field?.name ?? 'it', fit)
      : new DerivedEntry(writer).workOut(() => fit(this.rule.valueIn(writer)));
  }

  write(writer: Writer, given: unknown): void {
    const { field, scope } = this;
    const entry = this.entryIn(writer);
    const { value } = entry;
    if (field === undefined) return writer.noteRewritten(given, value);
    if (field.links.variable !== NO_VARIABLE) writer.variables[field.links.variable] = entry;
    if (scope && scope.recordVariable !== NO_VARIABLE)
      changeRecord(writer, scope.recordVariable, [field.name], value);
  }

  override emitRead(code: ReadEmitter): string {
    const value = this.rule.emit(code);
    const { valueType, holds } = this.facts;
    const isAsItIs = valueType !== 'number' || holds !== undefined;
    return code.local(isAsItIs ? value : `${code.bind(this)}.take(${code.state}, ${value})`);
  }

  override emitWrite(code: WriteEmitter, given: string): void {
    const { field, scope, rule } = this;
    const isUnseen = field?.links.variable === NO_VARIABLE && scope?.recordVariable === NO_VARIABLE;
    if (
      isUnseen &&
      !field.governsOthers &&
      rule.declared instanceof Formula &&
      rule.declared.references.every(({ isDirect }) => isDirect)
    )
      return;
    code.sharePosition();
    code.invoke<Node>(this, 'write', given);
  }
}

/** The node that gives a field its value, if that has no bytes. */
export function derivedIn(node: Node | undefined): DerivedNode | undefined {
  const core = node && unwrap(node);
  return core instanceof DerivedNode ? core : undefined;
}

/** A size that names a derived value measures the fields that this follows from. */
function passOnMeasuring({ field, rule: { declared } }: DerivedNode): void {
  if (!field?.links.measures || !(declared instanceof Formula)) return;
  const { term } = declared.expression;
  const types =
    typeof term === 'object' && 'name' in term
      ? ['number', 'bigint', 'other', 'boolean']
      : ['number', 'bigint', 'other'];
  for (const { target } of amountsIn(term).map((i) => declared.references[i]))
    if (types.includes(target?.node.facts.valueType ?? '')) target!.links.measures = true;
}

/** The derived values that a function or a name may look at from outside their own struct. */
function seenFromOutside(scopes: readonly Scope[]): Node[] {
  const seen = scopes.flatMap(({ fields }) => {
    const looks = fields.map(({ seesRecord, looksAround }) => seesRecord || looksAround);
    // Only `computed` sees the later fields as they are written.
    const computes = fields.some(
      ({ node }, i) => looks[i] && nodesIn(node).some((one) => one.details?.().type === 'computed'),
    );
    const last = computes ? fields.length : looks.lastIndexOf(true);
    return fields.filter(
      ({ node, links }, i) => (i <= last || links.variable !== NO_VARIABLE) && !derivedIn(node)?.field,
    );
  });
  return allNodesIn(seen.map(({ node }) => node));
}

/** By a plan's scopes, which are new each time that planning starts over: its derived nodes, and the rule that each was declared with. */
const planned = new WeakMap<object, Map<DerivedNode, unknown>>();

/** By plan: the rules whose values encoding must pass up to the records around them. That slows decoding too. */
const passedUp = new WeakMap<Planner, Set<unknown>>();

/** Each derived node of a plan must come through here. */
export function enrol<N extends DerivedNode>(planner: Planner, node: N): N {
  const { scopes } = planner;
  const { declared } = node.rule;
  const rule = declared instanceof Formula ? declared.expression.source : declared;
  const rules = passedUp.get(planner) ?? passedUp.set(planner, new Set()).get(planner)!;
  if (rules.has(rule)) planner.nestingUses++;
  if (planned.get(scopes)?.set(node, rule)) return node;
  const all = new Map<DerivedNode, unknown>([[node, rule]]);
  planned.set(scopes, all);
  planner.afterwards(() => {
    [...all.keys()].toReversed().forEach(passOnMeasuring);
    const { size } = rules;
    for (const seen of seenFromOutside(scopes)) if (seen instanceof DerivedNode) rules.add(all.get(seen));
    if (rules.size > size) throw new StartOver();
  });
  return node;
}

/** Plans a node that may be a field. `make` gets the facts by which it goes on with a run of bits. */
export function planDerived<N extends DerivedNode>(planner: Planner, make: (facts: OwnFacts) => N): N {
  const scope = planner.nearest();
  const node = enrol(planner, make({ bitOrder: scope?.fields.at(-1)?.node.facts.bitOrder }));
  scope?.steps.push({
    placed(field) {
      if (derivedIn(field.node) === node) Object.assign(node, { field, scope });
    },
  });
  return node;
}
