import { isBytes, isList } from '../../../buffer/binary.js';
import { isDate } from '../../../errors/realms.js';
import { type Node, unwrap } from '../../../plan/node.js';
import { isRecord } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Mark, MarkedCase, Shape } from '../../../plan/values/value-shape.js';
import { marksOf } from '../../struct/marks.js';
import { ByValue } from '../one-of/by-value.js';

/** Whether some constant in the value tells the two apart. */
function differ(first: readonly Mark[], second: readonly Mark[]): boolean {
  return first.some(({ path, value }) =>
    second.some((other) => path && sameValue(path, other.path) && !sameValue(value, other.value)),
  );
}

/** Whether no value of the node has the place of one of these constants. */
function lacks(node: Node, marks: readonly Mark[]): boolean {
  const shape = unwrap(node).shape();
  if (shape.is !== 'record') return node.facts.valueType !== 'other' && marks.some(({ path }) => path?.length);
  return marks.some(({ path }) => path?.length && !shape.fields.some(({ property }) => property.name === path[0]));
}

function mayHold(node: Node, value: unknown): boolean {
  if (value === undefined || value === null) return true;
  const { valueType } = node.facts;
  const { is } = unwrap(node).shape();
  if (valueType === 'other')
    return is === 'record' ? isRecord(value) && !isList(value) : is !== 'array' || isList(value);
  return valueType === 'bytes' ? isBytes(value) : valueType === 'date' ? isDate(value) : typeof value === valueType;
}

/** The shape of a choice whose case only its value can show. JSON then treats it as it does a `oneOf`. */
export function shapeByValueAlone(nodes: readonly Node[]): Shape {
  const marks = nodes.map(marksOf);
  const cases = nodes.map((node, index): MarkedCase => {
    const shape = unwrap(node).shape();
    const standsOut = marks.every(
      (other, i) => i === index || differ(marks[index], other) || lacks(nodes[i], marks[index]),
    );
    return {
      index,
      node,
      type: shape.is === 'record' ? shape.type : undefined,
      marks: standsOut ? marks[index] : [],
    };
  });
  const byValue = new ByValue(cases);
  function candidates(value: unknown): readonly MarkedCase[] {
    let likely: readonly MarkedCase[] = [];
    try {
      likely = byValue.candidates(value).filter(({ node }) => mayHold(node, value));
    } catch {
      // Any case may be the one.
    }
    const possible = likely.length > 0 ? likely : cases.filter(({ node }) => mayHold(node, value));
    return possible.length > 0 ? possible : cases;
  }
  return { is: 'oneOf', cases, candidates };
}
