// The option `as`: how single fields of a copybook or a header are to be read.
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { isRecord } from '../plan/property.js';

export type Reading = 'digits' | 'exact' | 'bytes' | 'required' | `date:${string}`;

/** By a field's name, or `*` for each field that the reading fits. Of several for `*`, the first that fits holds. */
export type Readings = Readonly<Record<string, Reading | readonly Reading[]>>;

export const READINGS = 'digits, exact, bytes, date:PATTERN or required';

export const isReading = (value: unknown): value is Reading =>
  typeof value === 'string' && /^(digits|exact|bytes|required|date:.+)$/s.test(value);

export const isReadings = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).flat().every(isReading);

export const patternOf = (reading: Reading): string | undefined => /^date:(.+)/s.exec(reading)?.[1];

/** How many characters a pattern takes, if its numbers have their full widths. */
export const widthOfPattern = (pattern: string): number => pattern.replace(/'(')|'/g, '$1').length;

/** The readings, tied to fields of some kind. */
export class FieldReadings<Field> {
  private readonly named = new Map<Field, Reading[]>();
  private readonly forAll: readonly Reading[];

  /** `find` gives the fields of a name. */
  constructor(readings: Readings = {}, find: (name: string) => readonly Field[]) {
    this.forAll = [readings['*'] ?? []].flat();
    for (const [name, own] of Object.entries(readings).filter(([key]) => key !== '*')) {
      const fields = find(name);
      if (fields.length === 0) throw new LayoutError(`as names ${show(name)}, which is no field of the layout`);
      for (const field of fields) this.named.set(field, [...(this.named.get(field) ?? []), own].flat());
    }
  }

  has(field: Field): boolean {
    return this.named.has(field);
  }

  /** Whether a view must be valid. Where that was asked for by name, `refuse` is called for a field that is none. */
  isRequired(field: Field, isView: boolean, refuse: (cause: string) => never): boolean {
    const isNamed = this.named.get(field)?.includes('required') === true;
    if (isNamed && !isView) refuse('shares its bytes with no other field, so it is required as it is');
    return isView && (isNamed || this.forAll.includes('required'));
  }

  /** What `read` makes of the field's reading. `isNamed` allows more than `*` does, and `read` gives `undefined` where it does not fit. */
  apply<T>(
    field: Field,
    read: (reading: Reading, isNamed: boolean) => T | undefined,
    refuse: (cause: string) => never,
  ): T | undefined {
    const [own, other] = new Set(this.named.get(field)?.filter((reading) => reading !== 'required'));
    if (other) refuse(`cannot be read both as ${own} and as ${other}`);
    if (own) return read(own, true) ?? refuse(`cannot be read as ${own}`);
    for (const reading of this.forAll) {
      const result = reading === 'required' ? undefined : read(reading, false);
      if (result !== undefined) return result;
    }
    return undefined;
  }
}
