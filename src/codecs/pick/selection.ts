import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Node } from '../../plan/node.js';
import { nearestName } from '../../plan/option-names.js';
import { RecursionNode } from '../../plan/recursion.js';
import type { RecordField, Shape } from '../../plan/values/value-shape.js';

/** The fields that are wanted of a record, in the order asked for. */
export type Selection = ReadonlyMap<RecordField, Selection | 'whole'>;

const MOST_WRAPPERS = 100;

/** The fields of the record that is a node's value, where that value is not absent. */
function recordFieldsOf(outer: Node): readonly RecordField[] | 'unknown yet' | undefined {
  let node: Node | undefined = outer;
  for (let depth = 0; node && depth < MOST_WRAPPERS; depth++) {
    const shape: Shape = node.shape();
    if (shape.is === 'leaf' && node instanceof RecursionNode) return 'unknown yet';
    if (shape.is === 'record') return shape.fields.filter(({ assigned }) => assigned);
    if (shape.is === 'entity') node = shape.variants.find(({ type }) => type === shape.declared)?.body;
    else node = shape.is === 'same' ? shape.content : shape.is === 'optional' ? shape.present : undefined;
  }
  return undefined;
}

/** `undefined` while a type on the way is still being built. `prefix` is the path to this node, with its dot. */
export function select(node: Node, names: readonly string[], prefix = ''): Selection | undefined {
  const fields = recordFieldsOf(node);
  if (fields === 'unknown yet') return undefined;
  if (fields === undefined) {
    throw new LayoutError(
      prefix === ''
        ? `pick() takes a struct or a class, not ${node.kind}; use it inside an array, a choice or a .map()`
        : `pick() cannot look into ${prefix.slice(0, -1)}, which is no struct or class; pick all of it`,
    );
  }
  const named = (name: string) => fields.find(({ property }) => property.name === name);
  const inner = new Map<RecordField, (string | undefined)[]>();
  for (const name of names) {
    const [first, ...path] = named(name) ? [name] : name.split('.');
    const field = named(first);
    if (field === undefined) {
      const nearest = nearestName(
        first,
        fields.map(({ property }) => property.name),
      );
      const advice = nearest === undefined ? '' : `; did you mean ${prefix}${nearest}?`;
      throw new LayoutError(`pick() finds no field ${show(prefix + first)}${advice}`);
    }
    inner.set(field, [...(inner.get(field) ?? []), path.length > 0 ? path.join('.') : undefined]);
  }
  const selection = new Map<RecordField, Selection | 'whole'>();
  for (const [field, paths] of inner) {
    const given = paths.filter((path) => path !== undefined);
    const part = given.length > 0 && select(field.node, given, `${prefix}${field.property.name}.`);
    if (part === undefined) return undefined;
    selection.set(field, part && given.length === paths.length ? part : 'whole');
  }
  return selection;
}
