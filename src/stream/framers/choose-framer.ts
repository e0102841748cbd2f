import { Plan } from '../../plan/plan.js';
import { prefixPlanOf, type Frames } from '../framings/frames.js';
import { Input } from '../input.js';
import { LineFramer } from '../lines/line-framer.js';
import type { Framing, StreamOptions } from '../options.js';
import { BlockFramer } from './block-framer.js';
import { DelimiterFramer } from './delimiter-framer.js';
import { FixedFramer } from './fixed-framer.js';
import { Framer } from './framer.js';
import { LayoutFramer } from './layout-framer.js';
import { PrefixFramer } from './prefix-framer.js';
import { WordFramer } from './word-framer.js';
import { StuffedFramer } from './stuffed-framer.js';

export function framerFor(input: Input, plan: Plan, options: StreamOptions, frames: Frames): Framer {
  switch (frames.kind) {
    case 'lines':
      return new LineFramer(input, plan, options, plan.charset);
    case 'prefix':
      return new (options.framing === 'rdw' ? WordFramer : PrefixFramer)(
        input,
        plan,
        options,
        prefixPlanOf(frames.prefix, plan),
        frames.inclusive,
      );
    case 'blocks':
      return new BlockFramer(input, plan, options);
    case 'delimiter':
      return new DelimiterFramer(input, plan, options, frames.delimiter);
    case 'stuffed':
      return new StuffedFramer(input, plan, options, frames.stuffing);
    default:
      return new (plan.node.facts.size ? FixedFramer : LayoutFramer)(input, plan, options);
  }
}

/** For each kind of frames, a framing that holds nothing of a caller's. */
export const PLAIN_FRAMINGS: Record<Frames['kind'], Framing> = {
  none: 'none',
  lines: 'lines',
  prefix: 'rdw',
  blocks: 'bdw',
  delimiter: { delimiter: ';' },
  stuffed: 'slip',
};
