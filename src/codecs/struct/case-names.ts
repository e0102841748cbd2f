import { show } from '../../errors/show.js';
import type { Child, Node } from '../../plan/node.js';
import type { Class } from '../../plan/property.js';
import { marksOf } from './marks.js';

/** The class whose bytes these are, whatever wraps or maps them. */
export function classOf(node: Node): Class | undefined {
  const shape = node.shape();
  if (shape.is === 'record' || shape.is === 'entity') return shape.is === 'record' ? shape.type : shape.declared;
  const [content] = shape.is === 'same' || shape.is === 'converted' ? node.children() : [];
  return content && node.facts.constant === undefined ? classOf(content.node) : undefined;
}

/** A minifier leaves a class a name such as `e`, which says less than its constant. */
export function nameOfCase({ node, caseName }: Child): string {
  if (caseName !== undefined) return caseName;
  const name = classOf(node)?.name ?? '';
  if (/^\p{Lu}/u.test(name)) return name;
  const [mark] = marksOf(node);
  return mark ? show(mark.value) : 'other';
}
