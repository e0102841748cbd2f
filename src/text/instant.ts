import { invalid } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import { DAY_MS } from './calendar.js';
import { type TimeZone, offsetOfWallTime } from './time-zone.js';

/** What a text says of a moment. */
export interface Reading {
  readonly text: string;
  /** The whole seconds on the clock, in milliseconds since 1970 as if it were in UTC. */
  readonly wallMs: number;
  readonly nano: number;
  readonly offset: number | undefined;
  /** Otherwise it names only a day. */
  readonly hasTime: boolean;
}

/** The whole seconds of the instant, in milliseconds since 1970. `zone` applies if the text has no offset. */
export function instantOf({ text, wallMs, offset: own, hasTime }: Reading, zone: TimeZone): number {
  if (own !== undefined) return wallMs - own;
  // Where clocks skip midnight, the day still exists: it starts when they have jumped.
  const offset = offsetOfWallTime(zone, wallMs) ?? (hasTime ? undefined : zone.offsetAt(wallMs - DAY_MS));
  if (offset === undefined || zone.offsetAt(wallMs - offset) - offset >= DAY_MS)
    throw invalid(say`there is no ${show(text)} in ${known(zone.name)}: the clocks skipped it`);
  return wallMs - offset;
}
