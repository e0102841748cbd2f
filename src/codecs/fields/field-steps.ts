// The pipeline that makes a `Field` of what was declared. Each option of a field belongs to one step.
import type { Condition, Field } from '../../plan/field.js';
import type { Scope } from '../../plan/names/scope.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import type { LayoutOptions } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { Presence } from '../../plan/presence.js';
import type { Property } from '../../plan/property.js';
import { ExpressionSize } from '../../plan/sizes/expression-size.js';
import { both, planCondition } from './conditions.js';
import { type PresenceOptions, splitPresence } from './presence.js';

/** A field as a `struct` or a decorator declares it. */
export interface Member {
  readonly property: Property;
  readonly type: unknown;
  readonly options: LayoutOptions & PresenceOptions;
  /** One that no user has written. */
  readonly condition?: Condition;
}

export interface FieldStep {
  /** The options that it acts on. */
  readonly options?: readonly string[];
  /** `next` runs the later steps. A step may change the member before that, and the field after it. */
  plan(member: Member, next: (member: Member) => Field, planner: Planner, scope: Scope): Field;
}

/** If the field's length gives away an earlier count, encoding can fill that count in before it writes it. */
export function noteGuess(earlier: readonly Field[], source: Field): void {
  const size = source.node.facts.lengthSize;
  if (!(size instanceof ExpressionSize) || size.line === undefined || source.conditional) return;
  const [{ root, target }] = size.references;
  if (!root || !target || earlier.lastIndexOf(root) < 0 || root.conditional || target.conditional) return;
  if (target.node.facts.bits === 0) return;
  const { factor, constant } = size.line;
  if (!root.links.guesses.some((guess) => guess.target === target))
    root.links.guesses = root.links.guesses.concat({ target, source, size, factor, constant });
}

/** Relates the finished field to those before it, and to the records around it. */
const NEIGHBOURS: FieldStep = {
  plan(member, next, planner, scope) {
    const { nestingUses } = planner;
    const { recordUses } = scope;
    const field = next(member);
    noteGuess(scope.fields, field);
    planner.bitChecks?.checkField(planner, scope.fields, field);
    return field.change({
      looksAround: planner.nestingUses > nestingUses,
      seesRecord: scope.recordUses > recordUses,
    });
  },
};

const PRESENCE: FieldStep = {
  options: ['when', 'ignorable'],
  plan(member, next, planner, scope) {
    const [type, whens, ignorable] = splitPresence(member.type, member.options);
    const all = member.condition ? [member.condition] : whens.map((when) => planCondition(planner, scope, when));
    const when = all.length > 0 ? all.reduce(both) : undefined;
    const build = (): Field => next({ ...member, type });
    return when || ignorable ? planner.branch(build).change({ presence: new Presence(when, ignorable) }) : build();
  },
};

const LAYOUT: FieldStep = {
  options: LAYOUT_OPTIONS,
  plan: (member, next, planner) => planner.with(member.options, () => next(member)),
};

/** Outermost first. */
export const FIELD_STEPS: readonly FieldStep[] = [NEIGHBOURS, PRESENCE, LAYOUT];
