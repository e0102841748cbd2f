import { show } from '../../../errors/show.js';
import type { DatePattern } from '../../../text/date-pattern.js';
import type { TimeZone } from '../../../text/time-zone.js';

/** The names of three letters that the IANA database has. Engines add Java's old abbreviations. */
const IANA_SHORT_NAMES = /^(UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK])$/i;

/** Letters that are meant as those of the other case. The tests are on the pattern's letters, one for each field. */
const WRONG_CASE: [test: RegExp, problem: string][] = [
  [
    /^(?=.*[yudD])[^MHh]*m[^MHh]*$|^(?=.*[yu])(?=.*d)[^M]*m[^M]*m[^M]*$/,
    'm, the minute, but no month; write the month as MM',
  ],
  [/^[^m]*[Hh]M(?![dyu])[^m]*$/, 'M, the month, after the hour; write the minute as mm'],
  [/^(?=.*M)[^d]*D[^d]*$/, 'D, the day of the year, beside a month; write the day of the month as dd'],
  [/^[^s]*mS[^s]*$/, 'S, a fraction of a second, after the minute; write the second as ss'],
];

/** A warning's text for each thing in a date's declaration that runs, but is surely not what was meant. */
export function dateMistakes(pattern: DatePattern | undefined, { name, fixedOffset }: TimeZone): string[] {
  const letters = pattern?.tokens.map(({ letter }) => letter).join('') ?? '';
  const problems = WRONG_CASE.filter(([test]) => test.test(letters)).map(([, problem]) => problem);
  if (pattern?.ambiguous)
    problems.push('numbers of varying width side by side; give them full widths, as in yyyyMMdd');
  const mistakes = problems.map((problem) => `the date format ${show(pattern!.source)} has ${problem}`);
  if (fixedOffset === undefined && name.length === 3 && !IANA_SHORT_NAMES.test(name)) {
    const { timeZone } = new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions();
    mistakes.push(`timeZone ${show(name)} is taken as ${timeZone}; give the full name of the zone that you mean`);
  }
  return mistakes;
}
