import { type Condition, Field } from '../../plan/field.js';
import type { Scope } from '../../plan/names/scope.js';
import type { Node } from '../../plan/node.js';
import type { LayoutOptions } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import type { Class, Property } from '../../plan/property.js';
import { ExpressionSize } from '../../plan/sizes/expression-size.js';
import { checkBitRun } from '../ground/bit-runs.js';
import { StructNode } from '../struct/struct-node.js';
import { leaveRoomForTrailers } from './before-trailer.js';
import { both, planCondition } from './conditions.js';
import { type Presence, splitPresence } from './presence.js';

/** A field as a `struct` or a decorator declares it. */
export interface Member {
  readonly property: Property;
  readonly type: unknown;
  readonly options: LayoutOptions & Presence;
  /** One that no user has written. */
  readonly condition?: Condition;
}

/** If the field's length gives away an earlier count, encoding can fill that count in before it writes it. */
export function noteGuess(earlier: readonly Field[], source: Field): void {
  const size = source.node.facts.lengthSize;
  if (!(size instanceof ExpressionSize) || size.line === undefined || source.conditional) return;
  const [{ root, target }] = size.references;
  if (!root || !target || earlier.lastIndexOf(root) < 0 || root.conditional || target.conditional) return;
  if (!root.guesses.some((guess) => guess.target === target))
    root.guesses = root.guesses.concat({
      target,
      source,
      size,
      factor: size.line.factor,
      constant: size.line.constant,
    });
}

function planField(planner: Planner, scope: Scope, { property, type, options, condition }: Member): Field {
  const [own, whens, ignorable] = splitPresence(type, options);
  const { looks } = planner;
  const { recordUses } = scope;
  const conditions = condition ? [condition] : whens.map((when) => planCondition(planner, scope, when));
  const build = () => planner.with(options, () => planner.bitNode(own));
  const field = new Field(property, conditions.length > 0 || ignorable ? planner.branch(build) : build());
  field.ignorable = ignorable;
  field.looksAround = planner.looks > looks;
  field.seesRecord = scope.recordUses > recordUses;
  if (conditions.length > 0) field.when = conditions.reduce(both);
  noteGuess(scope.fields, field);
  checkBitRun(planner, scope.fields, field);
  return field;
}

export function planStruct(planner: Planner, members: readonly Member[], type?: Class): Node {
  const names = members.map(({ property }) => property.name);
  return planner.inScope(names, (scope) => {
    for (const member of members) {
      planner.at(member.property.name, () => {
        const field = planField(planner, scope, member);
        scope.fields.push(field);
        for (const finish of scope.afterField.splice(0)) finish(field);
      });
    }
    for (const finish of scope.whenPlanned) finish();
    leaveRoomForTrailers(scope.fields, planner.layout.pack);
    // A record's own setting says what its file is in, even if its first text is in something else.
    const charset = planner.layout.charset === 'utf-8' ? undefined : planner.charset;
    const struct = new StructNode(scope.fields, {
      type,
      pack: planner.layout.pack,
      recordVariable: scope.fields.some((field) => field.looksAround) ? scope.record() : scope.recordVariable,
      charset,
    });
    return scope.wrappers.reduce<Node>((node, wrap) => wrap(node), struct);
  });
}
