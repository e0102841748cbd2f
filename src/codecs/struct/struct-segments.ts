import { INLINE_WEIGHT } from '../../compile/emitter.js';
import type { RecordSink } from '../../plan/sink.js';
import type { Placement, StructShape } from './struct-layout.js';

const SEGMENT_WEIGHT = INLINE_WEIGHT / 2;

/**
 * A wide struct as runs of fields that get a function each, since engines do not optimise a very long one.
 * None if it is narrow, or if its padding or its bits depend on where it starts.
 */
export function segmentsOf(
  { layout, type, recordVariable, keepsNesting, facts }: StructShape,
  sink?: RecordSink,
): StructShape[] {
  function inlineWeight({ field }: Placement): number {
    const { weight } = (sink?.skip?.(field) ?? field.node).facts;
    return (weight > INLINE_WEIGHT ? 1 : weight) + (sink?.weight ?? 0);
  }
  const total = layout.placements.reduce((sum, placement) => sum + inlineWeight(placement), 0);
  if (
    total <= INLINE_WEIGHT ||
    facts.bitOrder !== undefined ||
    layout.placements.some(({ gap }) => gap === undefined)
  )
    return [];
  const runs: Placement[][] = [];
  let weight = Infinity;
  for (const placement of layout.placements) {
    weight += inlineWeight(placement);
    if (weight > SEGMENT_WEIGHT && !placement.joinsRun) {
      runs.push([]);
      weight = inlineWeight(placement);
    }
    runs.at(-1)!.push(placement);
  }
  return runs.map((placements) => ({
    type,
    recordVariable,
    keepsNesting,
    facts,
    fields: placements.map(({ field }) => field),
    layout: { ...layout, placements, tailGap: placements === runs.at(-1) ? layout.tailGap : 0 },
  }));
}
