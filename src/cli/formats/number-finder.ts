import { ToPlain } from '../../json/to-plain.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { isDecimal } from '../../text/decimal.js';

class NumberFinder extends ToPlain {
  readonly found = new Set<unknown>();

  protected override convertCore(node: Node, shape: Shape, value: unknown): unknown {
    const plain = super.convertCore(node, shape, value);
    const { is, json } = node.facts.holds ?? {};
    const isOwnNumber = json !== undefined && typeof plain === 'string' && isDecimal(plain);
    if (is === 'decimal' || isOwnNumber || typeof value === 'number' || typeof value === 'bigint')
      this.found.add(plain);
    return plain;
  }
}

/** The strings in a value's JSON that are the forms of numbers, such as `"-5"` for a bigint. CSV must not guard those as text. */
export function numberTextsIn(
  node: Node,
  value: unknown,
  options: CallOptions,
  reader?: Reader,
  isPartial = false,
): Set<unknown> {
  const finder = Object.assign(new NumberFinder({ ...options, compile: false }), { reader });
  if (isPartial) finder.convertPartial(node, value);
  else finder.convert(node, value);
  return finder.found;
}
