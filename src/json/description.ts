import { type Node, unwrap } from '../plan/node.js';
import type { RecordField, Shape } from '../plan/values/value-shape.js';

/** What JSON needs to know of a node. JSON has one word for nothing, and values have two. */
export interface Description {
  /** The node that gives it its value, past all wrappers, and that node's shape. */
  readonly core: Node;
  readonly shape: Shape;
  /** The way to `core` goes a level deeper into a recursive type. */
  readonly recursive: boolean;
  /** Any part of its value may be missing. */
  readonly partial: boolean;
  /** Those of each `given` on the way to `core`. */
  readonly parameters: readonly (readonly RecordField[])[];
  readonly allowsNull: boolean;
  readonly allowsUndefined: boolean;
  /** `null` is no value of the node, and so can stand for `undefined`. */
  readonly nullIsFree: boolean;
}

const CHOICES: readonly Shape['is'][] = ['switch', 'oneOf', 'entity'];
const NEVER_NULL: readonly Shape['is'][] = ['record', 'array', 'map', 'either', 'entity'];

/** The node and those that it wraps, flags included, outermost first. */
function layersOf(node: Node): Map<Node, Shape> {
  const layers = new Map<Node, Shape>();
  for (let layer: Node | undefined = node; layer && !layers.has(layer);) {
    const shape: Shape = layer.shape();
    layers.set(layer, shape);
    layer = shape.is === 'same' ? shape.content : shape.is === 'optional' ? shape.present : undefined;
  }
  return layers;
}

function describeAnew(node: Node): Description {
  const layers = [...layersOf(node)];
  const core = unwrap(node);
  const coreIndex = layers.findIndex(([layer]) => layer === core);
  const [{ facts: lastFacts }, last] = layers.at(-1)!;
  const allowsNull = layers.some(
    ([{ facts }, shape]) => facts.nullable || (shape.is === 'optional' && shape.absent === null),
  );
  // A choice does not say so itself: its case decides.
  const deciding = CHOICES.includes(last.is) ? layers.filter(([, shape]) => shape.is === 'optional') : layers;
  const known =
    NEVER_NULL.includes(last.is) ||
    lastFacts.valueType !== 'other' ||
    (last.is === 'converted' && last.iso !== undefined);
  return {
    core,
    shape: layers[coreIndex][1],
    recursive: layers.slice(0, coreIndex).some(([, shape]) => shape.is === 'same' && shape.recursive),
    partial: layers.slice(0, coreIndex).some(([, shape]) => shape.is === 'same' && shape.partial),
    parameters: layers
      .slice(0, coreIndex)
      .flatMap(([, shape]) => (shape.is === 'same' && shape.parameters ? [shape.parameters] : [])),
    allowsNull,
    allowsUndefined: deciding.some(([{ facts }]) => facts.omittable),
    nullIsFree: known && !allowsNull,
  };
}

const descriptions = new WeakMap<Node, Description>();

export function describe(node: Node): Description {
  let description = descriptions.get(node);
  if (description === undefined) descriptions.set(node, (description = describeAnew(node)));
  return description;
}

/** The shape of one kind. */
export type ShapeOf<Kind extends Shape['is']> = Extract<Shape, { is: Kind }>;
