import { invalid, unexpected } from '../../errors/fault.js';
import { isDate } from '../../errors/realms.js';
import { show } from '../../errors/show.js';
import { type WallTime, wallTimeAt, wallTimeMs } from '../../text/calendar.js';
import type { DatePattern } from '../../text/date-pattern.js';
import { type TimeZone, offsetOfWallTime } from '../../text/time-zone.js';
import { emitReadDate, emitWriteDate } from './date-code.js';
import type { TextFormat } from './format.js';

/** The whole seconds of the instant that `text` names, in milliseconds since 1970. */
export function instantOf(time: WallTime, zone: TimeZone, pattern: DatePattern, text: string): number {
  const wallMs = wallTimeMs(time);
  // Where clocks skip midnight, the day still exists: it starts when they have jumped.
  const dayStart = pattern.has('Hh') ? undefined : zone.offsetAt(wallMs - 86_400_000);
  const offset = time.offset ?? offsetOfWallTime(zone, wallMs) ?? dayStart;
  if (
    offset === undefined ||
    (zone.offsetAt(wallMs - offset) - offset >= 86_400_000 && time.offset === undefined)
  ) {
    throw invalid(`there is no ${show(text)} in ${zone.name}: the clocks skipped it`);
  }
  return wallMs - offset;
}

export function dateFormat(pattern: DatePattern, zone: TimeZone): TextFormat {
  return {
    name: `Date ${pattern.source}`,
    valueType: 'date',
    parse(text) {
      const time = pattern.parse(text);
      if (time.nano % 1e6 !== 0)
        throw invalid(`a Date cannot hold the microseconds of ${show(text)}; use a Temporal class`);
      return new Date(instantOf(time, zone, pattern, text) + time.nano / 1e6);
    },
    format(value) {
      const epochMs = isDate(value) ? value.getTime() : NaN;
      if (Number.isNaN(epochMs)) throw unexpected('a valid Date', value);
      return pattern.format(wallTimeAt(epochMs, zone.offsetAt(epochMs)));
    },
    emitRead: (code, slot) => emitReadDate(code, slot, pattern, zone),
    emitWrite: (code, slot, value) => emitWriteDate(code, slot, pattern, zone, value),
  };
}
