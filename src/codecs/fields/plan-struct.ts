import { Field } from '../../plan/field.js';
import type { Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Class } from '../../plan/property.js';
import { StructNode } from '../struct/struct-node.js';
import { leaveRoomForTrailers } from './before-trailer.js';
import { FIELD_STEPS, type FieldStep, type Member } from './field-steps.js';

/** Takes each member through `steps`, and then does what the fields have asked of the struct. */
export function planStruct(
  planner: Planner,
  members: readonly Member[],
  type?: Class,
  steps: readonly FieldStep[] = FIELD_STEPS,
): Node {
  const names = members.map(({ property }) => property.name);
  return planner.inScope(names, (scope) => {
    const planField = steps.reduceRight<(member: Member) => Field>(
      (next, step) => (member) => step.plan(member, next, planner, scope),
      (member) => new Field(member.property, planner.bitNode(member.type)),
    );
    for (const member of members) {
      planner.at(member.property.name, () => {
        const known = scope.steps.length;
        const field = planField(member);
        scope.fields.push(field);
        for (const step of scope.steps.slice(known)) step.placed?.(field);
      });
    }
    for (const step of scope.steps) step.whole?.();
    leaveRoomForTrailers(scope.fields, planner.layout.pack);
    // A record's own setting says what its file is in, even if its first text is in something else.
    const charset = planner.layout.charset === 'utf-8' ? undefined : planner.charset;
    const struct = new StructNode(scope.fields, {
      type,
      pack: planner.layout.pack,
      recordVariable: scope.fields.some((field) => field.looksAround) ? scope.record() : scope.recordVariable,
      charset,
      bitOrder: scope.bitOrder,
    });
    return scope.steps
      .toSorted((a, b) => (b.closeness ?? 0) - (a.closeness ?? 0))
      .reduce<Node>((node, step) => step.around?.(node) ?? node, struct);
  });
}
