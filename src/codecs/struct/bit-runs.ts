// Mistakes with bit fields that still give a layout, but not the one that was meant.
import type { Field } from '../../plan/field.js';
import type { Planner } from '../../plan/planner.js';

/** `field` is about to follow `earlier` in the struct that is being planned. */
export function checkBitRun(planner: Planner, earlier: readonly Field[], { node }: Field): void {
  if (node.facts.bitOrder === undefined) {
    const run = earlier.slice(earlier.findLastIndex((field) => field.node.facts.bitOrder === undefined) + 1);
    const used = run.reduce((sum, field) => sum + (field.conditional ? NaN : field.node.facts.bits!), 0) % 8;
    if (used > 0 && run.every((field) => field.node.facts.unitBytes === undefined) && node.facts.startsWithBits) {
      planner.warn(
        `starts at the next byte, not in the ${8 - used} bits that are left; declare its bit fields beside the others, or fill the byte with bits(${8 - used})`,
      );
    }
  } else if (
    planner.layout.pack !== 1 &&
    node.facts.unitBytes === undefined &&
    earlier.every((field) => field.node.facts.bitOrder === undefined)
  ) {
    planner.warn(
      'pack does not place a bit field in the storage unit of its C type, as gcc does; give each its type, as in bits(3, { unit: u32 })',
    );
  }
}
