import { parse } from 'node:path';
import { type Codec, define } from '../../codecs/codec.js';
import { aligned } from '../../codecs/regions/aligned.js';
import { sized } from '../../codecs/regions/sized.js';
import { planOf } from '../../engine/plan-cache.js';
import { LayoutError } from '../../errors/errors.js';
import { plural } from '../../errors/show.js';
import { declarationOf } from '../../plan/declaration.js';
import { type Bag, isRecord } from '../../plan/property.js';
import { rest } from '../../plan/sizes/plan-size.js';
import type { Type } from '../../plan/types.js';
import { type Flags, optionsOf } from '../flags.js';
import { UsageError } from '../terminal.js';
import { chooseType, isType } from './choose.js';
import { isDescribed, kindOf, readLayoutFile } from './files.js';

/** The types among a module's exports, and in an exported object such as `loadXml` gives. */
function typesIn(exports: Bag): Map<string, Type> {
  const entries = Object.entries(isType(exports) ? { default: exports } : exports);
  const nested = entries.flatMap(([, value]) => (isRecord(value) && !isType(value) ? Object.entries(value) : []));
  return new Map([...nested, ...entries].filter((entry): entry is [string, Type] => isType(entry[1])));
}

/** Each kind of layout has its reader loaded on demand, to keep the command's start short. */
async function exportsOf(file: string, kind: 'xml' | 'module', { javaResults, output }: Flags): Promise<Bag> {
  const exports =
    kind === 'xml'
      ? (await import('../../xml/load.js')).loadXml(await readLayoutFile(file), { javaResults })
      : await (await import('./module.js')).loadModule(file, output);
  if (typesIn(exports).size === 0)
    throw new UsageError(`${file} has no message, and exports no codec or decorated class`);
  return exports;
}

function chooseExport(exports: Bag, file: string, name: string | undefined): Type {
  const types = typesIn(exports);
  const titled = [...types.values()].find((type) => declarationOf(type).title === name);
  return chooseType(types, file, name, name === undefined ? types.get('default') : titled);
}

/** A default export is called after its class, or else `nameless`. */
function nameIn(exports: Bag, type: Type, wanted: string | undefined, nameless: string): string {
  const names = [...typesIn(exports)]
    .filter(([name, other]) => other === type && name !== 'default')
    .map(([name]) => name);
  return names.find((name) => name === wanted) ?? names[0] ?? (declarationOf(type).title || nameless);
}

/** With the name that the layout has for it. */
export async function loadNamedLayout(file: string, flags: Flags): Promise<{ type: Type; name: string }> {
  const kind = kindOf(file, flags);
  if (isDescribed(kind)) {
    const type = await (await import('./described.js')).loadDescribed(file, kind, flags);
    return { type, name: declarationOf(type).title };
  }
  const exports = await exportsOf(file, kind, flags);
  const type = chooseExport(exports, file, flags.type);
  return { type, name: nameIn(exports, type, flags.type, 'The default export') };
}

export async function loadLayout(file: string, flags: Flags): Promise<Type> {
  return (await loadNamedLayout(file, flags)).type;
}

/** All of a layout's types with their names, or the one that `--type` names. `exports` is all that a module exports. */
export async function loadAll(
  file: string,
  flags: Flags,
): Promise<{ named: [string, Type][]; exports: unknown[] }> {
  const kind = kindOf(file, flags);
  if (isDescribed(kind)) {
    const types = await (await import('./described.js')).loadAllDescribed(file, kind, flags);
    return { named: types.map((type) => [declarationOf(type).title, type]), exports: [] };
  }
  const exports = await exportsOf(file, kind, flags);
  const types =
    flags.type === undefined ? [...new Set(typesIn(exports).values())] : [chooseExport(exports, file, flags.type)];
  return {
    named: types.map((type) => [nameIn(exports, type, flags.type, parse(file).name), type]),
    exports: Object.values(exports),
  };
}

/** Whether planning has failed because an export, such as `computed(…)`, is only a part of other layouts. */
export function isOnlyPart(error: unknown): boolean {
  return error instanceof LayoutError && /^[^:]* must be (inside a struct|the outermost part)/.test(error.message);
}

function around(type: Type, whole: Type): Type {
  return define<Codec>((planner) => planner.node(whole), declarationOf(type).title);
}

/** The layout as one record of the data. With `--record-size`, spaces fill a record that is shorter. */
export function asRecordType(type: Type, flags: Flags): Type {
  const { recordSize } = flags;
  if (recordSize === undefined) return type;
  const { minBits } = planOf(type, optionsOf(flags)).node.facts;
  if (recordSize < Math.max(1, minBits / 8))
    throw new UsageError(
      `--record-size is ${recordSize}, but a record takes at least ${plural(Math.max(1, minBits / 8), 'byte')}`,
    );
  return around(type, sized(recordSize, aligned(recordSize, type, { fill: ' ' })));
}

/** Without a framing, a layout with offsets takes the whole input as its one record. */
export function asStreamType(layout: Type, flags: Flags): Type {
  const type = asRecordType(layout, flags);
  const { needsFraming } = planOf(type, optionsOf(flags)).node.facts;
  return needsFraming && (flags.framing ?? 'none') === 'none' ? around(type, sized(rest, type)) : type;
}
