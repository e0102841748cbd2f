// Small integers that stand side by side are read and written as one, which saves a check of bounds for each.
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import type { Field } from '../../plan/field.js';
import { IntegerNode } from '../numbers/integer.js';
import type { Placement } from './struct-layout.js';

/** Fields that take two or four bytes together, and the shift of each in the number that those make. */
export interface IntegerRun {
  readonly parts: readonly { readonly field: Field; readonly node: IntegerNode; readonly shift: number }[];
  readonly width: number;
  readonly little: boolean;
}

const isPlainInteger = ({ field, gap }: Placement): boolean =>
  gap === 0 &&
  !field.conditional &&
  !field.tracked &&
  field.links.guesses.length === 0 &&
  field.node instanceof IntegerNode;

export function integerRunAt(placements: readonly Placement[], first: number): IntegerRun | undefined {
  for (let count = 4; count > 1; count--) {
    const run = placements.slice(first, first + count);
    if (run.length < count || !run.every(isPlainInteger)) continue;
    const nodes = run.map(({ field }) => field.node as IntegerNode);
    const width = nodes.reduce((sum, node) => sum + node.width, 0);
    const [little = false, otherOrder] = new Set(nodes.filter((node) => node.width > 1).map((node) => node.little));
    if ((width !== 2 && width !== 4) || otherOrder !== undefined) continue;
    let end = 0;
    const parts = nodes.map((node, i) => {
      end += node.width;
      return { field: run[i].field, node, shift: 8 * (little ? end - node.width : width - end) };
    });
    return { parts, width, little };
  }
  return undefined;
}

/** For code that has a view. Returns the value of each field. */
export function emitRunRead(code: ReadEmitter, { parts, width, little }: IntegerRun): string[] {
  const whole = code.local(`d.getInt${width * 8}(${code.take(width)()} | 0, ${little})`);
  return parts.map(({ node, shift }) => {
    const spare = 32 - 8 * node.width;
    return code.local(
      node.signed ? `${whole} << ${spare - shift} >> ${spare}` : `${whole} >> ${shift} & ${node.range.max}`,
    );
  });
}

export function emitRunWrite(
  code: WriteEmitter,
  { parts, width, little }: IntegerRun,
  values: readonly string[],
): void {
  let offset = 0;
  parts.forEach(({ field, node }, i) => {
    code.standalone?.enter(code.literal(field.name), `${code.position} + ${offset}`);
    node.range.emitCheck(code, values[i]);
    offset += node.width;
  });
  const shifted = parts.map(({ node, shift }, i) => `(${values[i]} & ${256 ** node.width - 1}) << ${shift}`);
  code.line(`d.setInt${width * 8}(${code.take(width)()} | 0, ${shifted.join(' | ')}, ${little});`);
}
