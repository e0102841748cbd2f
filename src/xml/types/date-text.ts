// The text of a DateTimeString. Java reads its pattern as a SimpleDateFormat; the default is to read it as java.time does.
import { dateFormat } from '../../codecs/strings/text/date-format.js';
import { dateMistakes } from '../../codecs/strings/text/date-mistakes.js';
import type { TextFormat } from '../../codecs/strings/text/format.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { wallTimeAt } from '../../text/calendar.js';
import { DatePattern, datePattern } from '../../text/date-pattern.js';
import { timeZoneNamed } from '../../text/time-zone.js';
import type { JavaResults } from '../java-results.js';
import type { BlockSettings } from './data-type.js';
import { SimpleDatePattern } from './simple-date-pattern.js';

/** By the fields of a pattern, what Java makes of them. */
const DIFFERENCES: [field: RegExp, meaning: string][] = [
  [/^u+$/, 'u for the day of the week'],
  [/^(SS?|S{4,})$/, 'S for a count of milliseconds, not a fraction'],
  [/^yy?$/, 'a year of two digits to be at most 20 years ahead'],
  [/^Z{5}$/, 'ZZZZZ for an offset without a colon'],
];

function patternOf({ properties, layout }: BlockSettings): SimpleDatePattern {
  return new SimpleDatePattern(properties.get('format') ?? 'yyyyMMddHHmmss', timeZoneNamed(layout.timeZone));
}

/** The result, or the error of this kind that it ends in. */
function attempt<T, Failure>(work: () => T, kind: new (...args: never[]) => Failure): T | Failure {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof kind) return thrown;
    throw thrown;
  }
}

function javaFormat(pattern: SimpleDatePattern, { layout, java }: BlockSettings): TextFormat {
  const zone = timeZoneNamed(layout.timeZone);
  const { name, valueType, timeZone, holds, parse, format } = dateFormat(pattern, zone);
  function formatHalfDay(value: unknown): string {
    const text = format(value);
    const epochMs = (value as Date).getTime();
    if (wallTimeAt(epochMs, zone.offsetAt(epochMs)).hour >= 12)
      java.noteLoss('h without a writes the afternoon as the morning; use H');
    return text;
  }
  return { name, valueType, timeZone, holds, parse, format: pattern.losesAfternoon ? formatHalfDay : format };
}

/** Gives the default results, and says when Java's are others. Text that only Java reads is read as it does. */
function comparing(own: TextFormat, theirs: TextFormat, java: JavaResults, difference: string): TextFormat {
  return {
    ...own,
    parse(text) {
      const [date, other] = [own, theirs].map(({ parse }) => attempt(() => parse(text) as Date, Fault));
      if (date instanceof Fault && other instanceof Fault) throw date;
      if (Number(date) !== Number(other)) java.noteDifference(difference);
      return date instanceof Fault ? other : date;
    },
    format(value) {
      const [text, other] = [own, theirs].map(({ format }) => attempt(() => format(value), Fault));
      if (text instanceof Fault && other instanceof Fault) throw text;
      if (text instanceof Fault)
        throw new Fault(
          text.code,
          say`${text.reason}; set javaResults: true among the bindings to write it as Java does`,
        );
      if (text !== other) java.noteDifference(difference);
      return text;
    },
  };
}

/** `format`, with the generated code of `own` for the years from 2000 on in which `yy` is the same to both. */
function withCodeOf(own: TextFormat, format: TextFormat): TextFormat {
  const end = Date.UTC(new Date().getUTCFullYear() + 19, 0);
  return {
    ...format,
    emitRead(code, slot) {
      const date = own.emitRead!(code, slot);
      return date && code.local(`${date}?.getTime() < ${end} ? ${date} : undefined`);
    },
    emitWrite(code, slot, value) {
      const written = own.emitWrite!(code, slot, value);
      return written && `${written} && ${value}.getTime() < ${end}`;
    },
  };
}

export function dateTextOf(settings: BlockSettings): TextFormat {
  const { java, layout } = settings;
  const pattern = patternOf(settings);
  const theirs = javaFormat(pattern, settings);
  const ownPattern = attempt(() => datePattern(pattern.source), LayoutError);
  if (ownPattern instanceof LayoutError) return theirs;

  const own = dateFormat(ownPattern, timeZoneNamed(layout.timeZone));
  const meanings = DIFFERENCES.filter(([field]) =>
    ownPattern.tokens.some(({ letter, text }) => letter && field.test(text)),
  );
  if (meanings.length === 0) return own;
  const difference = `uia-message takes ${meanings.map(([, meaning]) => meaning).join(', and ')}`;
  const format = java.chosen ? theirs : comparing(own, theirs, java, difference);
  if (java.chosen === false) return format;
  const differsInYyAlone = ownPattern.tokens.every(
    ({ letter, text }) => !letter || text === 'yy' || !meanings.some(([field]) => field.test(text)),
  );
  return differsInYyAlone ? withCodeOf(own, format) : { ...format, emitRead: undefined, emitWrite: undefined };
}

export function dateTextMistakes(settings: BlockSettings): string[] {
  // Where u is still taken for the year, it is no sign of a mistake.
  const own = settings.java.chosen
    ? undefined
    : attempt(() => datePattern(patternOf(settings).source), LayoutError);
  return dateMistakes(
    own instanceof DatePattern ? own : patternOf(settings),
    timeZoneNamed(settings.layout.timeZone),
  );
}
