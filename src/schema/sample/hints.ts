import { derivedIn } from '../../codecs/fields/derived/derived-node.js';
import type { Term } from '../../plan/expressions/expression.js';
import { Formula } from '../../plan/expressions/formula.js';
import type { Field } from '../../plan/field.js';
import type { Node } from '../../plan/node.js';
import { partsOf } from '../../plan/values/value-parts.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import { conditionsOf, detailsOf } from '../spec/core-details.js';

function literalsIn(term: Term | undefined): unknown[] {
  if (typeof term !== 'object') return term === undefined ? [] : [term];
  return 'name' in term ? [] : [term.left, term.right, term.otherwise].flatMap(literalsIn);
}

/** The literals in the rules of `valid` around a node, and the numbers beside those. */
export function valuesThatRulesName(node: Node): unknown[] {
  return detailsOf(node)
    .flatMap(({ type, formula }) =>
      type === 'valid' && formula instanceof Formula ? literalsIn(formula.expression.term) : [],
    )
    .flatMap((value) => (Number.isInteger(value) ? [-1, 0, 1].map((step) => (value as number) + step) : [value]))
    .flatMap((value) => (Number.isInteger(value) ? [value, BigInt(value as number)] : [value]));
}

/** By field: the values that a choice or a condition looks for. Chance alone would not find `'IEND'`. */
export function hintsIn(root: Node): Map<RecordField, unknown[]> {
  const [tags, literals] = [new Map<RecordField, unknown[]>(), new Map<RecordField, unknown[]>()];
  const add = (hints: typeof tags, field: Field | undefined, values: unknown[]): void => {
    const { valueType } = field?.node.facts ?? {};
    const typed = values.map((value) =>
      valueType === 'bigint' && Number.isInteger(value) ? BigInt(value as number) : value,
    );
    const fitting = typed.filter((value) => value !== undefined && (hints === tags || typeof value === valueType));
    const rule = derivedIn(field?.node)?.rule.declared;
    if (rule instanceof Formula) addLiterals(rule, values);
    if (field && fitting.length > 0) hints.set(field, [...(hints.get(field) ?? []), ...fitting]);
  };
  const addLiterals = ({ references, expression }: Formula, more: unknown[] = []): void =>
    references.forEach(({ target }) => add(literals, target, [...literalsIn(expression.term), ...more]));
  const nodes = new Set([root]);
  for (const node of nodes) {
    const shape = node.shape();
    if (shape.is === 'switch' && shape.reference)
      add(
        tags,
        shape.reference.target,
        shape.cases.map(({ tag }) => tag),
      );
    else if (shape.is === 'switch')
      addLiterals(
        shape.tag as Formula,
        shape.cases.flatMap(({ key }) => [key, Number(key)]).filter((key) => !Number.isNaN(key)),
      );
    for (const rule of shape.is === 'record' ? shape.fields.flatMap(conditionsOf) : [])
      if (rule instanceof Formula) addLiterals(rule);
    for (const part of partsOf(node)) nodes.add(part);
  }
  return new Map([...literals, ...tags]);
}
