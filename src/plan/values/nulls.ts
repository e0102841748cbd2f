// Databases and other programs write `null` for a value that is not there.
import type { Emitter } from '../../compile/emitter.js';
import { Writer } from '../../runtime/writer.js';
import type { Node } from '../node.js';
import { partsOf } from './value-parts.js';

const takers = new WeakMap<Node, boolean>();

function findIfTakesNull(node: Node): boolean {
  const { nullable, omittable, constant } = node.facts;
  const shape = node.shape();
  if (nullable || (shape.is === 'optional' && shape.absent === null)) return true;
  // What is worked out, as a checksum is, takes anything.
  if (shape.is === 'same' && omittable && !shape.content.facts.omittable && constant === undefined) return true;
  if (['same', 'optional', 'switch', 'oneOf'].includes(shape.is)) return partsOf(node).some(takesNull);
  try {
    if (shape.is === 'converted') shape.toRaw(null);
    else node.write(new Writer(), null);
    return true;
  } catch {
    return false;
  }
}

function takesNull(node: Node): boolean {
  // The first `set` ends the way round a recursive type.
  if (!takers.has(node)) takers.set(node, false).set(node, findIfTakesNull(node));
  return takers.get(node)!;
}

/** For a place that may be left empty: `null` counts as `undefined`, unless it is a value of the node. */
export function nullAsAbsent(node: Node, value: unknown): unknown {
  return value === null && !takesNull(node) ? undefined : value;
}

/** `nullAsAbsent`, for a place that only its node can leave empty, such as an element. */
export function givenFor(node: Node, value: unknown): unknown {
  return value === null && node.facts.omittable ? nullAsAbsent(node, value) : value;
}

/** `nullAsAbsent`, as code. Returns the local that holds the value. */
export function emitNullAsAbsent(code: Emitter, node: Node, source: string): string {
  const value = code.local(source);
  code.line(`if (${value} === null) ${value} = ${code.call(nullAsAbsent, code.bind(node), value)};`);
  return value;
}
