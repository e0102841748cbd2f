import { made } from '../../../compile/recipes.js';
import { invalid, unexpected } from '../../../errors/fault.js';
import { isDate } from '../../../errors/realms.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { wallTimeAt } from '../../../text/calendar.js';
import type { DatePattern } from '../../../text/date-pattern.js';
import { instantOf } from '../../../text/instant.js';
import { type TimeZone, offsetOfWallTime } from '../../../text/time-zone.js';
import { emitReadClock, emitWriteClock } from './date-code.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { Slot, TextFormat } from './format.js';

export const dateParser =
  (pattern: DatePattern, zone: TimeZone) =>
  (text: string): Date => {
    const reading = pattern.read(text);
    if (reading.nano % 1e6 !== 0)
      throw invalid(say`a Date cannot hold the microseconds of ${show(text)}; use a Temporal class`);
    return new Date(instantOf(reading, zone) + reading.nano / 1e6);
  };

export const dateFormatter =
  (pattern: DatePattern, zone: TimeZone) =>
  (value: unknown): string => {
    const epochMs = isDate(value) ? value.getTime() : NaN;
    if (Number.isNaN(epochMs)) throw unexpected('a valid Date', value);
    return pattern.format(wallTimeAt(epochMs, zone.offsetAt(epochMs)));
  };

export function dateFormat(pattern: DatePattern, zone: TimeZone): TextFormat {
  function emitTime(code: ReadEmitter, slot: Slot): string | undefined {
    const clock = emitReadClock(code, slot, pattern);
    if (!clock) return undefined;
    const [time, nano, offset = zone.fixedOffset ?? code.call(offsetOfWallTime, code.bind(zone), time)] = clock;
    if (offset !== 0) code.line(`if (${time} === ${time}) ${time} -= ${offset};`);
    return code.local(`${nano} % 1e6 === 0 ? ${time} + ${nano} / 1e6 : NaN`);
  }
  return {
    name: `Date ${pattern.source}`,
    valueType: 'date',
    holds: { is: 'date', pattern: pattern.source },
    declared: { pattern, zone },
    timeZone: zone,
    parse: made(dateParser, pattern, zone),
    format: made(dateFormatter, pattern, zone),
    emitTime,
    emitRead(code, slot) {
      const time = emitTime(code, slot);
      return time && code.local(`${time} === ${time} ? new Date(${time}) : undefined`);
    },
    emitWrite(code, slot, value) {
      const time = code.local(`${value} instanceof Date ? ${value}.getTime() : NaN`);
      const offset = code.local(
        `${zone.fixedOffset ?? `${time} === ${time} ? ${code.bind(zone)}.offsetAt(${time}) : 0`}`,
      );
      return emitWriteClock(code, slot, pattern, [code.local(`${time} + ${offset}`), '0', offset]);
    },
  };
}
