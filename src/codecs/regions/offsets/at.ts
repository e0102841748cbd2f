import { LayoutError } from '../../../errors/errors.js';
import { show } from '../../../errors/show.js';
import { isCodec } from '../../../plan/declaration.js';
import { expressionOf } from '../../../plan/expressions/formula.js';
import type { Binding } from '../../../plan/names/outer-names.js';
import type { Scope } from '../../../plan/names/scope.js';
import { type Node, describedAs } from '../../../plan/node.js';
import { StartOver } from '../../../plan/offset-support.js';
import { checkCount, isBoolean } from '../../../plan/options.js';
import type { Planner } from '../../../plan/planner.js';
import { RegionNode } from '../../../plan/region.js';
import { checkNumeric } from '../../../plan/sizes/plan-size.js';
import type { Infer, InferInput, SizeTie, SizesOf, Traits, Type, Typed } from '../../../plan/types.js';
import type { UserFunction } from '../../../plan/user-function.js';
import { planAtRecordEnd } from '../../checks/at-record-end.js';
import { type Codec, define } from '../../codec.js';
import { type LooseTree, type FullSurroundings, bindScoped } from '../../fields/scoped.js';
import { PaddingNode } from '../padding.js';
import { LateAtNode, isLate } from './ahead/late.js';
import { laterNamesIn, withLaterNames } from './ahead/later-names.js';
import { InputRegionNode, Within } from './ahead/within.js';
import { AtNode } from './at-node.js';
import { type BasePlan, planBase } from './base.js';
import { NamedPointer } from './named-pointer.js';
import { GivenPointer, type Pointer, StoredPointer } from './pointer.js';
import { type StoragePlan, planStorage } from './storage.js';
import { Support } from './support.js';
import type { AtPlan } from './target-writer.js';

function planPointer(planner: Planner, offset: unknown): Pointer {
  if (typeof offset === 'string') return new NamedPointer(planner, offset);
  if (typeof offset === 'function') {
    const record = planner.nearestRecord();
    const compute = bindScoped(planner, offset as UserFunction);
    return new GivenPointer((cursor) => compute(record === undefined ? {} : cursor.variables[record], cursor));
  }
  if (!isCodec(offset)) {
    if (Number.isSafeInteger(offset)) return new GivenPointer(() => offset);
    throw new LayoutError(
      `the offset of at() must be a codec, a name, an expression, a function or a whole number, not ${show(offset)}`,
    );
  }
  const stored = planner.bitNode(offset);
  checkNumeric(stored, 'an offset');
  return new StoredPointer(stored, planner.newVariable());
}

/** The struct that has the field which an option names. */
function structFor(planner: Planner, option: string, name: unknown): Scope {
  const scope = typeof name === 'string' ? planner.structWith(name) : undefined;
  if (scope === undefined)
    throw new LayoutError(`${option} must be a field of this struct or of one around it, not ${show(name)}`);
  if (scope.depth <= planner.outside)
    throw new LayoutError(`${option} is ${show(name)}, but an offset cannot lead out of its frame`);
  return scope;
}

function baseFor(planner: Planner, name: string): Binding & { plan: BasePlan } {
  const scope = structFor(planner, 'from', name);
  const plan = planBase(planner, scope, name);
  planner.noteLookup(scope, `from ${name}`, (again) => baseFor(again, name));
  const isLater = plan.anchor !== undefined;
  return { plan, struct: scope.declaration, isLater, variables: () => [plan.start, plan.anchor] };
}

function storageFor(planner: Planner, name: string, isLate: boolean): Binding & { plan: StoragePlan } {
  const scope = structFor(planner, 'in', name);
  const plan = planStorage(planner, scope, name);
  plan.isLate ||= isLate;
  planner.noteLookup(scope, `in ${isLate} ${name}`, (again) => storageFor(again, name, isLate));
  return { plan, struct: scope.declaration, variables: () => [plan.start, plan.end] };
}

/** The field that holds the target. Padding that is its input has no bytes but those of its targets. */
function holderFor(
  planner: Planner,
  holder: string | undefined,
  input: string | undefined,
  from: string | undefined,
): string | undefined {
  if (input === undefined) return holder;
  if ((from ?? input) !== input)
    throw new LayoutError('an offset counts from the start of within, so leave from out');
  if ((holder ?? input) !== input) throw new LayoutError('in and within must be the same field');
  return holder ?? (planner.structWith(input)?.find(input)?.node instanceof PaddingNode ? input : undefined);
}

/** No offset in it leads out of its input. */
function planInInput(planner: Planner, type: Type): Node {
  const { outside } = planner;
  planner.outside = planner.scope?.depth ?? 0;
  const node = planner.region(() => planner.node(type));
  planner.outside = outside;
  return node instanceof RegionNode ? new InputRegionNode(node.content, planner.newVariable()) : node;
}

/** A target within a later field is late of itself. */
function planNode(
  planner: Planner,
  late: boolean | undefined,
  input: string | undefined,
  planParts: () => [Node, AtPlan],
): [Node, AtPlan] {
  const laterNames = late || input !== undefined ? laterNamesIn(planner, ({ node }) => isLate(node)) : [];
  const isLater = (name: string): boolean => laterNames.includes(name) || laterNames.includes(name.split('.')[0]);
  const hasLaterInput =
    input !== undefined &&
    (laterNames.includes(input) || expressionOf(planner, input, 'field of within').names.some(isLater));
  if (!late && !hasLaterInput) {
    const parts = planParts();
    return [new AtNode(...parts), parts[1]];
  }
  const scope = planner.enclosing('a late at()');
  const name = planAtRecordEnd(planner, scope);
  const [parts, names] = withLaterNames(planner, laterNames, planParts);
  return [new LateAtNode(...parts, names, scope, name), parts[1]];
}

type PlainOffset = number | string | Typed<number | bigint>;
type OffsetFunction<R, Outer, Root> = (record: R, surroundings: FullSurroundings<Outer, Root>) => number | bigint;

interface AtOptions {
  /** The `padding` or `bytes` field, of this struct or of one around it, that holds the target. The offset counts from the start of that field's struct. */
  in?: string;
  /** The field from whose start the offset counts. */
  from?: string;
  /** A field, or an expression that gives bytes. Those are the target's whole input, and the offset counts from their start. */
  within?: string;
  /** The target is read once the outermost record is whole, and so may name later fields. */
  late?: boolean;
  /** An offset that is worked out is a multiple of this. */
  align?: number;
}

/** A value that lies elsewhere in the message, or `undefined` where its offset is `none`. */
export function at<
  C extends Type,
  const S extends PlainOffset = never,
  R = LooseTree,
  Outer = LooseTree,
  Root = LooseTree,
>(
  offset: S | OffsetFunction<R, Outer, Root>,
  type: C,
  options: AtOptions & { none: number | bigint },
): Codec<Infer<C> | undefined> & Traits<InferInput<C> | undefined, SizeTie<S> | SizesOf<C>>;
/**
 * A value that lies elsewhere in the message. The offset is a codec that stores it here, or a name or an expression over earlier
 * fields; encoding works it out. A number or a function is taken as it is.
 */
export function at<
  C extends Type,
  const S extends PlainOffset = never,
  R = LooseTree,
  Outer = LooseTree,
  Root = LooseTree,
>(
  offset: S | OffsetFunction<R, Outer, Root>,
  type: C,
  options?: AtOptions,
): Codec<Infer<C>> & Traits<InferInput<C>, SizeTie<S> | SizesOf<C>>;
export function at(offset: unknown, type: Type, options: AtOptions & { none?: number | bigint } = {}): Codec {
  return define((planner) => {
    if (!(planner.offsets instanceof Support)) throw new StartOver(new Support(planner));
    planner.checkOptions('at()', options, ['in', 'from', 'align', 'none', 'within', 'late']);
    const { from, none } = options;
    const input = planner.newOption(
      'within',
      options.within,
      'the name of a field',
      (name) => typeof name === 'string',
    );
    const holder = holderFor(planner, options.in, input, from);
    if (none !== undefined && typeof none !== 'bigint' && !Number.isSafeInteger(none))
      throw new LayoutError(`none must be a whole number, not ${show(none)}`);
    const base = from === undefined || input !== undefined ? undefined : baseFor(planner, from).plan;
    const origin = from === undefined ? from : planner.structWith(from)!.find(from)?.node;
    if (origin instanceof AtNode && origin.facts.bits === 0)
      planner.warn(
        `from counts from where ${from} stands, not from its target; to count from that, add its offset in an expression`,
      );
    const baseIsStorage = base !== undefined && from === holder;
    // Targets are aligned by their offsets, so their storage cannot be built before the base is known.
    const isLate = base?.anchor !== undefined && !baseIsStorage;
    const storage = holder === undefined ? holder : storageFor(planner, holder, isLate).plan;
    const align = checkCount('align', options.align ?? 1, 1);
    const planParts = (): [content: Node, plan: AtPlan] => {
      const within = input === undefined ? input : new Within(planner, input);
      const pointer = planPointer(planner, offset);
      const planContent = (): Node => (within ? planInInput(planner, type) : planner.node(type));
      const content = none === undefined ? planContent() : planner.branch(planContent);
      return [content, { pointer, storage, base, baseIsStorage, within, align, none }];
    };
    const late = planner.newOption('late', options.late, 'true or false', isBoolean);
    const [node, { pointer }] = planNode(planner, late, input, planParts);
    const place =
      typeof offset === 'string' ? { field: offset } : pointer.stored ? { stored: pointer.stored } : { at: offset };
    return describedAs(node, {
      type: 'pointer',
      ...place,
      in: holder,
      from,
      inside: input,
      late: node instanceof LateAtNode || undefined,
      multiple: align > 1 ? align : undefined,
      none,
    });
  });
}
