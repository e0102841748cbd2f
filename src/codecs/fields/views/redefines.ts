import { LayoutError } from '../../../errors/errors.js';
import { show } from '../../../errors/show.js';
import type { Field, Sharing } from '../../../plan/field.js';
import type { Scope } from '../../../plan/names/scope.js';
import type { Node } from '../../../plan/node.js';
import { checkCount } from '../../../plan/options.js';
import type { Planner } from '../../../plan/planner.js';
import type { Infer, InferInput, Redefinition, SizesOf, Traits, Type } from '../../../plan/types.js';
import { WholeBytesNode } from '../../../plan/whole-bytes.js';
import { type Codec, define } from '../../codec.js';
import type { FieldStep } from '../field-steps.js';
import { insidePresence } from '../presence.js';
import { ShiftedBitsNode } from './shifted-bits.js';
import { ViewNode } from './view-node.js';
import { agreeByFields } from './by-fields.js';
import type { Agree, View } from './view.js';

/** A view's `when` goes into its node, so that the shared bytes are there whatever it says. */
function viewOf(fields: readonly Field[], place: number, adjacent: boolean): View {
  const field = fields[place];
  const { name, node } = field;
  const { when, ignorable } = field.presence ?? {};
  if (ignorable) throw new LayoutError(`${name} shares its bytes, so it cannot be ignorable`);
  if (node.facts.bitOrder && [fields[place - 1], fields[place + 1]].some((next) => next?.node.facts.bitOrder))
    throw new LayoutError(`only whole bytes can be shared; put ${name} in a struct with the bit fields beside it`);

  const { ownSize } = field.view!;
  if (ownSize && !when) throw new LayoutError(`${name} has ownSize, so it needs a when`);
  field.change({ presence: undefined });
  return {
    name,
    content: node.facts.bitOrder ? new WholeBytesNode(node) : node,
    offset: Math.floor(field.view!.bitOffset / 8),
    when,
    size: ownSize ? undefined : node.facts.size,
    adjacent,
  };
}

/** `places` are the indexes of the fields that share the bytes. */
function planViews(planner: Planner, scope: Scope, places: readonly number[], agree: Agree | undefined): void {
  const all = places.map((place, i) => viewOf(scope.fields, place, place === places[0] + i));
  const room = all.reduce((most, { offset, size = 0 }) => Math.max(most, offset + size), 0);
  // Only the walker counts what a view that turns out to be invalid has read through offsets.
  const views = { all, room, agree, variable: planner.newVariable(), compiles: planner.offsets === undefined };
  places.forEach((place, i) => scope.replaceNode(scope.fields[place], new ViewNode(views, all[i])));
}

/** Where a view starts, if not at the first of the shared bytes. */
interface Place {
  /** How many bytes come before it. */
  offset?: number;
  /** For a bit field: how many bits of its first byte come before it. */
  bitOffset?: number;
  /** For a view with a `when`: it takes room only where that holds. */
  ownSize?: boolean;
}

/**
 * A struct's field that lies over the bytes of the earlier field `name`: COBOL's REDEFINES, or a member of a C union. Each
 * of these views is `undefined` where the bytes are not valid for it, and any one of them is enough to encode.
 */
export function redefines<C extends Type, const Name extends string>(
  name: Name,
  type: C,
  place?: Place,
): Codec<Infer<C> | undefined> & Traits<InferInput<C> | undefined, Redefinition<Name> | SizesOf<C>>;
export function redefines(name: string, type: unknown, place?: Place): Codec {
  return insidePresence(type, (present) =>
    define((planner) => {
      planner.checkOptions('redefines()', place, ['offset', 'bitOffset', 'ownSize']);
      const offset = checkCount('offset', place?.offset ?? 0);
      const bitOffset = checkCount('bitOffset', place?.bitOffset ?? 0, 0, 7);
      const shift = (own: Node): Node => (bitOffset === 0 ? own : new ShiftedBitsNode(bitOffset, own));
      return planView(
        planner,
        name,
        present,
        { bitOffset: offset * 8 + bitOffset, ownSize: place?.ownSize === true },
        shift,
        agreeByFields,
      );
    }),
  );
}

/** `shift` moves a bit field to its place in its first byte. The caller brings it and `agree`, so that the decorators' bundle lacks them. */
function planView(
  planner: Planner,
  name: string,
  type: unknown,
  place: Pick<Sharing, 'bitOffset' | 'ownSize'>,
  shift = (own: Node): Node => own,
  agree?: Agree,
): Node {
  const scope = planner.enclosing('redefines()');
  const named = scope.find(name);
  if (named === undefined) {
    const earlier = scope.fields.map((field) => field.name).join(', ') || 'there is none';
    throw new LayoutError(`redefines takes an earlier field of its struct (${earlier}), not ${show(name)}`);
  }
  const first = named.view?.first ?? named;
  const places = first.view?.places ?? [scope.fields.lastIndexOf(first)];
  if (first.view === undefined) {
    scope.steps.push({ whole: () => planViews(planner, scope, places, agree) });
    first.change({ view: { first, places, bits: first.node.facts.bits, bitOffset: 0 } });
  }
  const own = planner.branch(() => planner.bitNode(type));
  const shifted = shift(own);
  const node = own.facts.bitOrder ? new WholeBytesNode(shifted) : own;
  scope.steps.push({
    placed(field) {
      if (field.node !== node)
        throw new LayoutError(
          'redefines() must be the outermost part of a field; put .map() and the like on its type',
        );
      places.push(scope.fields.length - 1);
      field.change({ view: { first, places, bits: own.facts.bits, ...place } });
    },
  });
  return node;
}

/** The option `redefines` of a class's field. */
export const REDEFINES_STEP: FieldStep = {
  options: ['redefines'],
  plan(member, next, planner) {
    const { redefines: given } = member.options as { redefines?: string };
    const name = planner.newOption('redefines', given, "a field's name", (value) => typeof value === 'string');
    if (name === undefined) return next(member);
    const view = (type: unknown): Codec => define((inner) => planView(inner, name, type, { bitOffset: 0 }));
    return next({ ...member, type: insidePresence(member.type, view) });
  },
};
