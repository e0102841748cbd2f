// The types of a copybook, a header or a table, for loading and for importing.
import { codecOfPart } from '../../imported/codec.js';
import type { EnumPart, Root } from '../../imported/description.js';
import type { Type } from '../../plan/types.js';
import type { Flags } from '../flags.js';
import { UsageError } from '../terminal.js';
import { chooseType } from './choose.js';
import { readCopybook } from './copybook.js';
import { type Dialects, dialectsOf } from './dialects.js';
import { type DescribedKind, readSource } from './files.js';
import { readHeader } from './header.js';
import { noteKinds } from './one-kind.js';

export interface Described {
  /** The one that `--type` names, or else the only one. */
  chosen(): Root;
  all(): { roots: Root[]; enums?: EnumPart[] };
}

function describedBy(roots: Root[], file: string, { type }: Flags): Described {
  const byName = new Map(roots.map((root) => [root.names[0], root]));
  return {
    chosen: () =>
      chooseType(byName, file, type, type === undefined ? roots.find(({ isDefault }) => isDefault) : undefined),
    all: () => ({ roots }),
  };
}

export async function describe(file: string, kind: DescribedKind, flags: Flags): Promise<Described> {
  const { type } = flags;
  if (kind === 'copybook') return describedBy((await readCopybook(file, flags))(flags), file, flags);
  if (kind === 'table')
    return describedBy(
      [await (await import('./table.js')).readTable(file, await readSource(file), flags)],
      file,
      flags,
    );
  const header = await readHeader(file, flags);
  const atLeastOne = <T>(found: T[]): T[] => {
    if (found.length === 0) throw new UsageError(`${file} defines no struct or union`);
    return found;
  };
  const byName = (): Map<string, string> =>
    new Map(atLeastOne(header.names()).flatMap((all) => all.map((name) => [name, all[0]] as const)));
  const checked = <T>(result: T): T => (header.checkReadings(), result);
  return {
    chosen: () =>
      checked(
        (type === undefined ? undefined : header.named(type)) ?? header.named(chooseType(byName(), file, type))!,
      ),
    all: () => checked({ roots: atLeastOne(header.all()), enums: header.enums() }),
  };
}

/** The type that a copybook has under any flags. */
export async function loadDialects(file: string, flags: Flags): Promise<Dialects> {
  const rootsUnder = await readCopybook(file, flags);
  return (own) => typeOf(describedBy(rootsUnder(own), file, own));
}

export async function loadDescribed(file: string, kind: DescribedKind, flags: Flags): Promise<Type> {
  if (kind !== 'copybook') return typeOf(await describe(file, kind, flags));
  const dialects = await loadDialects(file, flags);
  const type = dialects(flags);
  dialectsOf.set(type, dialects);
  return type;
}

function typeOf(described: Described): Type {
  const { part, names, kind: wanted } = described.chosen();
  const type = codecOfPart(part, names[0]);
  if (wanted) {
    const all = described
      .all()
      .roots.flatMap((root) => (root.kind ? { ...root.kind, type: codecOfPart(root.part, '') } : []));
    noteKinds(type, { wanted, all });
  }
  return type;
}

export async function loadAllDescribed(file: string, kind: DescribedKind, flags: Flags): Promise<Type[]> {
  const described = await describe(file, kind, flags);
  const roots = flags.type === undefined ? described.all().roots : [described.chosen()];
  return roots.map(({ part, names }) => codecOfPart(part, names[0]));
}
