import { invalid, unexpected } from '../../../errors/fault.js';
import { isDate } from '../../../errors/realms.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { wallTimeAt } from '../../../text/calendar.js';
import type { DatePattern } from '../../../text/date-pattern.js';
import { instantOf } from '../../../text/instant.js';
import type { TimeZone } from '../../../text/time-zone.js';
import { emitReadDate, emitWriteDate } from './date-code.js';
import type { TextFormat } from './format.js';

export function dateFormat(pattern: DatePattern, zone: TimeZone): TextFormat {
  return {
    name: `Date ${pattern.source}`,
    valueType: 'date',
    holds: { is: 'date', pattern: pattern.source },
    declared: { pattern, zone },
    timeZone: zone,
    parse(text) {
      const reading = pattern.read(text);
      if (reading.nano % 1e6 !== 0)
        throw invalid(say`a Date cannot hold the microseconds of ${show(text)}; use a Temporal class`);
      return new Date(instantOf(reading, zone) + reading.nano / 1e6);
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
