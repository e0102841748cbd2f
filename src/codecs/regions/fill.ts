import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { isByte } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { tryEncodeText } from '../../text/transcode.js';

export interface FillOptions {
  /** The character, or the byte as a number, that is written. A zero byte by default. */
  fill?: string | number;
}

/** The bytes that are repeated to fill a gap. `mayWrite` says whether the gap can have any. */
export function planFill(
  planner: Planner,
  owner: string,
  options: FillOptions | undefined,
  mayWrite: boolean,
): Uint8Array {
  // `sizes.map(padding)` passes an index here.
  if (typeof options !== 'number') planner.checkOptions(owner, options, ['fill']);
  const fill: unknown = options?.fill;
  if (isByte(fill)) return Uint8Array.of(fill);
  if (typeof fill === 'string' && fill.length === 1) {
    const bytes = tryEncodeText(planner.charset, fill);
    if (bytes?.length === planner.charset.unit) return bytes;
    throw new LayoutError(
      `fill must take one unit of the charset ${planner.charset.name}, which ${show(fill)} does not`,
    );
  }
  if (fill !== undefined) planner.warn(`fill must be one character or a byte, so ${show(fill)} is ignored`);
  else if (mayWrite)
    planner.warn(
      `${owner} writes NULs into a file of lines; give it { fill: ' ' }, or { fill: 0 } to keep them`,
      'writeLines',
    );
  return Uint8Array.of(0);
}
