// The command `generate`, which writes a module that needs no library.
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { transform } from 'sucrase';
import { planOf } from '../engine/plan-cache.js';
import { printable } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import { Uncovered } from '../generate/covered.js';
import { Library } from '../generate/declarations.js';
import { type Message, type ModuleSource, moduleOf } from '../generate/module.js';
import type { Plan } from '../plan/plan.js';
import { type Flags, layoutFileOf, optionsOf } from './flags.js';
import { isOnlyPart, loadAll } from './layouts/load-layout.js';
import { refuseToReplace, withOutput } from './output.js';
import { ownFolder } from './own-package.js';
import { type Terminal, UsageError, cannot, complain } from './terminal.js';

export const ownLibrary = new Library((path) => readFileSync(join(ownFolder(), 'src', `${path}.ts`), 'utf8'));

export function withoutTypes(typeScript: string): string {
  return transform(typeScript, { transforms: ['typescript'], disableESTransforms: true }).code;
}

/** Whether it names a field that only a record around it could have. */
function needsOuterNames(plan: Plan): boolean {
  try {
    plan.checkContext(undefined);
    return false;
  } catch {
    return true;
  }
}

/** A layout file may also export the parts that its messages are made of. */
async function messagesOf(file: string, flags: Flags): Promise<Message[]> {
  const plans = (await loadAll(file, flags)).named.flatMap(([name, type]) => {
    try {
      return [{ name, plan: planOf(type, optionsOf(flags)) }];
    } catch (error) {
      if (isOnlyPart(error)) return [];
      throw error;
    }
  });
  if (plans.length === 0)
    throw new UsageError(`${file} exports only parts of layouts; export the structs or classes`);
  const whole = plans.filter(({ plan }) => !needsOuterNames(plan));
  const chosen = whole.length > 0 ? whole : plans;
  for (const { name } of plans.filter((other) => !chosen.includes(other)))
    warn(`${name} is left out, since it names a field that it does not have`);
  return chosen.map(({ name, plan }) => ({ name, node: plan.node }));
}

function sourceOf(messages: readonly Message[]): ModuleSource {
  try {
    return moduleOf(messages, ownLibrary);
  } catch (error) {
    if (error instanceof Uncovered && messages.length > 1) error.message += ', or choose another type with --type';
    throw error;
  }
}

/** As the project's own Prettier would have it, so that neither check undoes the other. */
async function formatted(source: string, file: string | undefined, parser: string): Promise<string> {
  const settings = file === undefined ? null : await resolveConfig(file, { editorconfig: true });
  return format(source, { ...settings, parser, plugins: [], requirePragma: false });
}

/** By name, which is `undefined` for standard output. */
async function filesOf(
  layout: string,
  output: string | undefined,
  flags: Flags,
): Promise<Map<string | undefined, string>> {
  const { typeScript, declarations } = sourceOf(await messagesOf(layout, flags));
  const head = `// Made by byteplan generate from ${printable(basename(layout))}. Change that, and not this file.\n/* eslint-disable */\n\n`;
  if (!output?.endsWith('js')) return new Map([[output, await formatted(head + typeScript, output, 'babel-ts')]]);
  const types = output.replace(/\.(m?)js$/, '.d.$1ts');
  refuseToReplace(layout, types);
  return new Map([
    [output, await formatted(head + withoutTypes(typeScript), output, 'babel')],
    [types, await formatted(head + declarations, types, 'babel-ts')],
  ]);
}

/** Git may have changed the line ends. */
async function isCurrent(file: string, text: string): Promise<boolean> {
  const found = await readFile(file, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw cannot(`read ${file}`, error);
  });
  return found?.replaceAll('\r\n', '\n') === text.replaceAll('\r\n', '\n');
}

export async function generateCommand(
  terminal: Terminal,
  argument: string | undefined,
  flags: Flags,
): Promise<number> {
  const layout = layoutFileOf(argument, flags);
  const output = flags.output === '-' ? undefined : flags.output;
  if (output !== undefined && (!/\.m?[jt]s$/.test(output) || /\.d\.m?ts$/.test(output)))
    throw new UsageError('--output must end in .ts, .mts, .js or .mjs');
  if (flags.check && output === undefined) throw new UsageError('--check needs the --output to compare with');
  let code = 0;
  for (const [file, text] of await filesOf(layout, output, flags)) {
    if (!flags.check) await withOutput(terminal, file, (write) => write(text));
    else if (!(await isCurrent(file!, text))) {
      complain(terminal, `${file} is out of date; run this command without --check`);
      code = 1;
    }
  }
  return code;
}
