import { withAllChecks } from '../codecs/pick/pick.js';
import { ByteMapperContext } from '../converters/byte-mapper.js';
import { ByteToObjectConverter } from '../converters/byte-to-object-converter.js';
import { planOf } from '../engine/plan-cache.js';
import { LayoutError } from '../errors/errors.js';
import { isDecorated } from '../plan/declaration.js';
import type { Node } from '../plan/node.js';
import type { LayoutOptions } from '../plan/options.js';
import { type Flags, layoutFileOf, optionsOf } from './flags.js';
import { isOnlyPart, loadAll } from './layouts/load-layout.js';
import { withOutput } from './output.js';
import { PrecompiledModule } from './precompiled-module.js';
import { type Terminal, UsageError } from './terminal.js';

const isConverter = (value: unknown): value is ByteToObjectConverter | ByteMapperContext =>
  value instanceof ByteToObjectConverter || value instanceof ByteMapperContext;

/** Nothing for an export such as `computed(…)`, which is only a part of other layouts. */
function nodesOf(type: unknown, options: LayoutOptions | undefined): Node[] {
  try {
    const plan = planOf(type, options);
    return [...new Set([plan.node, planOf(withAllChecks(plan), options).node])];
  } catch (error) {
    if (isOnlyPart(error)) return [];
    throw error;
  }
}

export async function precompileCommand(
  terminal: Terminal,
  argument: string | undefined,
  flags: Flags,
): Promise<number> {
  const file = layoutFileOf(argument, flags);

  const { named, exports } = await loadAll(file, flags);
  const types = named.map(([, type]) => type);
  const classes = types.filter((type) => isDecorated(type));
  const converted = exports.filter(isConverter).flatMap((converter) => converter['~codecs'](classes));
  const ownNodes = (type: unknown): Node[] => {
    try {
      return nodesOf(type, optionsOf(flags));
    } catch (error) {
      // A class may have a field of a type that only its converter knows.
      if (error instanceof LayoutError && converted.length > 0 && isDecorated(type)) return [];
      throw error;
    }
  };
  const nodes = [...types.flatMap(ownNodes), ...converted.flatMap((codec) => nodesOf(codec, undefined))];
  if (nodes.length === 0)
    throw new UsageError(`${file} exports only parts of layouts; export the structs or classes`);
  const module = new PrecompiledModule();
  for (const node of nodes) module.add(node);
  await withOutput(terminal, flags.output, (write) => write(module.source));
  return 0;
}
