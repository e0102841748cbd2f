import type { Type } from '../../plan/types.js';
import { type Flags, isUnframed } from '../flags.js';

/** A copybook's record under other flags. It throws a `LayoutError` where they do not suit the copybook. */
export type Dialects = (flags: Flags) => Type;

/** For each layout that was loaded from a copybook. */
export const dialectsOf = new WeakMap<object, Dialects>();

/** Flags as they are typed, and as they are parsed. */
export interface Setting {
  readonly text: string;
  readonly flags: Partial<Flags>;
}

const absent = (name: string, form: string | number): Setting => ({
  text: `--absent ${name}`,
  flags: { absent: [form] },
});

/** Those that read what is otherwise refused. */
const TOLERANCES: readonly Setting[] = [
  { text: '--signs ascii', flags: { signs: 'ascii' } },
  { text: '--signs fujitsu', flags: { signs: 'fujitsu' } },
  { text: '--lenient', flags: { lenient: true } },
  { text: '--decimal-comma', flags: { decimalComma: true } },
  { text: '--fixed-tables', flags: { fixedTables: true } },
  { text: '--short-records', flags: { shortRecords: true } },
  absent('spaces', ' '),
  absent('low-values', 0),
  absent('high-values', 0xff),
];

/** Whether the flags say nothing against it. `--absent` may be repeated. */
export function isOpenTo(flags: Flags, setting: Setting): boolean {
  return Object.entries(setting.flags).every(([name, value]) =>
    name === 'absent'
      ? ![flags.absent ?? []].flat().includes((value as never[])[0])
      : flags[name as keyof Flags] === undefined,
  );
}

export function tolerancesFor(flags: Flags): Setting[] {
  return TOLERANCES.filter((one) => isOpenTo(flags, one) && !(one.flags.shortRecords && isUnframed(flags)));
}

export function withSettings(flags: Flags, settings: readonly Setting[]): Flags {
  const forms = [flags, ...settings.map((one) => one.flags)].flatMap((one) => one.absent ?? []);
  return Object.assign({ ...flags }, ...settings.map((one) => one.flags), forms.length > 0 && { absent: forms });
}
