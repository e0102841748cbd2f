// Mistakes with bit fields that still give a layout, but not the one that was meant.
import { type Field, fieldsOf } from '../../../plan/field.js';
import { type Node, unwrap } from '../../../plan/node.js';
import type { BitChecks, Planner } from '../../../plan/planner.js';

/** The bits that these fields leave of their last byte. 0 if that is not known, or if they are C's, which has such gaps. */
function spareBits(fields: readonly Field[]): number {
  const run = fields.slice(fields.findLastIndex((field) => field.node.facts.bitOrder === undefined) + 1);
  const used = run.reduce(
    (sum, { conditional, node }) => sum + (conditional || node.facts.unitBytes ? NaN : node.facts.bits!),
    0,
  );
  return -used & 7;
}

function checkElement(planner: Planner, element: Node): void {
  const spare =
    element.facts.startsWithBits && !element.facts.unaligned && spareBits(fieldsOf(unwrap(element)) ?? []);
  if (spare)
    planner.warn(
      `each element starts a new byte, and leaves ${spare} bits unused; fill them with bits(${spare}), or give the struct the option unaligned`,
    );
}

function checkField(planner: Planner, earlier: readonly Field[], { node }: Field): void {
  // A field without bytes, such as a `unit`, ends a run too.
  const last = earlier.findLastIndex(({ node: { facts } }) => facts.bits !== 0 || facts.bitOrder !== undefined);
  const startsByte = node.facts.bitOrder === undefined || last < earlier.length - 1;
  if (startsByte) {
    const spare = node.facts.startsWithBits && spareBits(earlier.slice(0, last + 1));
    if (spare)
      planner.warn(
        `starts at the next byte, not in the ${spare} bits that are left; give it the option unaligned, or fill the byte with bits(${spare})`,
      );
  }
  if (
    node.facts.bitOrder !== undefined &&
    planner.layout.pack !== 1 &&
    node.facts.unitBytes === undefined &&
    earlier.every((field) => field.node.facts.bitOrder === undefined)
  ) {
    planner.warn(
      'pack does not place a bit field in the storage unit of its C type, as gcc does; give each its type, as in bits(3, { unit: u32 })',
    );
  }
}

export const BIT_CHECKS: BitChecks = { checkElement, checkField };
