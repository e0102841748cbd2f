// Dates in cells: ISO, and the pattern of `--date-format` or else the field's own. No other form is tried, since 03/04/2024 has two readings.
import { invalid, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { readIso } from '../../json/iso-date.js';
import { attempt } from '../../json/own/opaque.js';
import type { Node } from '../../plan/node.js';
import { type DatePattern, datePattern } from '../../text/date-pattern.js';
import { type Reading, instantOf } from '../../text/instant.js';
import { type TimeZone, formatOffset } from '../../text/time-zone.js';

function isoOfReading({ wallMs, nano, offset, hasTime }: Reading, needsTime: boolean): string {
  const wall = new Date(wallMs).toISOString();
  if (!hasTime && !needsTime && offset === undefined) return wall.slice(0, 10);
  return `${wall.slice(0, 19)}.${String(nano).padStart(9, '0')}${offset === undefined ? '' : formatOffset(offset, ':')}`;
}

export class CellDates {
  private readonly patterns = new Map<string, DatePattern>();

  /** `zone` is for the fields that have none of their own, such as a Unix time. */
  constructor(
    private readonly given: DatePattern | undefined,
    private readonly zone: TimeZone | undefined,
  ) {}

  /** The JSON of text in the pattern. The field's own parser knows its `baseYear`. */
  private byPattern(node: Node, text: string): string {
    const shape = node.shape();
    const { pattern, name } = node.facts.holds!;
    if (!this.given && shape.is === 'converted' && shape.raw === 'string') {
      const value = shape.toValue(text);
      return value instanceof Date ? value.toISOString() : String(value);
    }
    if (!this.given && !this.patterns.has(pattern!)) this.patterns.set(pattern!, datePattern(pattern!));
    return isoOfReading((this.given ?? this.patterns.get(pattern!)!).read(text), name === 'Temporal.PlainTime');
  }

  private inZone(node: Node, iso: string): string {
    const reading = this.zone && node.facts.valueType === 'date' && !node.facts.timeZone ? readIso(iso) : undefined;
    if (!reading?.hasTime || reading.offset !== undefined) return iso;
    return isoOfReading({ ...reading, offset: reading.wallMs - instantOf(reading, this.zone!) }, true);
  }

  /** `convert` makes the value of JSON. */
  read(node: Node, cell: string, convert: (plain: string) => unknown): unknown {
    const text = cell.trim();
    const pattern = this.given?.source ?? node.facts.holds!.pattern;
    const valueOf = (iso: string): unknown => convert(this.inZone(node, iso));
    // What `decode` writes needs no second look.
    if (/^\d{4}-\d\d-\d\dT.*Z$/.test(text) && !this.given) return valueOf(text);
    let failure: unknown;
    const noting = (read: () => unknown) => (): unknown => {
      try {
        return read();
      } catch (thrown) {
        throw (failure = thrown);
      }
    };
    // A time without a date, such as 12:30, is ISO only to Temporal.
    const mayBeIso = node.facts.valueType === 'date' ? readIso(text) !== undefined : /[:-]/.test(text);
    const values = [
      ...(pattern === undefined ? [] : attempt(noting(() => valueOf(this.byPattern(node, text))))),
      ...(mayBeIso ? attempt(noting(() => valueOf(text))) : []),
    ];
    const [value, other = value] = values;
    if (values.length > 0 && (this.given || JSON.stringify(value) === JSON.stringify(other))) return value;
    const flag = known('pass --date-format, as in --date-format dd/MM/yyyy');
    if (values.length > 0)
      throw invalid(say`${show(text)} is one date as ISO and another as ${known(pattern)}; ${flag}`);
    if (failure && (mayBeIso || this.given || !toFault(failure).text.startsWith('expected'))) throw failure;
    throw invalid(
      say`expected an ISO date${known(pattern ? ` or ${pattern}` : '')}, found ${show(text)}; for another form, ${flag}`,
    );
  }
}
