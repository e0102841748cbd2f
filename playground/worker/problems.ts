import { UsageError, inFlagTerms } from '../../src/cli/terminal.js';
import { ByteplanError } from '../../src/errors/errors.js';
import { stemOf } from '../language.js';
import type { LayoutFile, Problem } from '../messages.js';

/** A mistake at a known line of a layout file. */
export class PlacedError extends Error {
  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** The name under which a script shows in a stack. */
export const scriptUrlOf = (file: string): string => `layout:${encodeURIComponent(file).replace(/[()]/g, escape)}`;

/** The library and the command give advice that is for a program or a shell. */
const PAGE_TERMS: readonly (readonly [RegExp, string])[] = [
  [/put it beside the copybook, or name its folder with -I/, 'drop its file on this page'],
  [/drop (--[a-z-]+)/g, 'clear $1'],
  [/^--set:? /, ''],
];

export const inPageTerms = (message: string): string =>
  PAGE_TERMS.reduce((text, term) => text.replace(...term), inFlagTerms(message));

function placeOf(error: unknown, files: readonly LayoutFile[], main: string): Omit<Problem, 'message'> {
  if (error instanceof PlacedError) return { file: error.file, line: error.line };
  if (!(error instanceof Error)) return {};
  const [, script, scriptLine] = /layout:([^:\s]+):(\d+):\d+/.exec(error.stack ?? '') ?? [];
  if (script) return { file: decodeURIComponent(script), line: Number(scriptLine) };
  // In a member of a copybook it starts as `rec.cpy: line 2: in PART, line 7:`.
  const [, member, line] = /^(?:[^:]*: )?(?:line \d+: in ([^,]+), )*(?:line|row) (\d+)/.exec(error.message) ?? [];
  const copied = files.find(({ name }) => member && stemOf(name).toLowerCase() === stemOf(member).toLowerCase());
  return line ? { file: copied?.name ?? main, line: Number(line) } : {};
}

export function problemOf(error: unknown, files: readonly LayoutFile[], main: string): Problem {
  const isWorded =
    [ByteplanError, UsageError, PlacedError].some((kind) => error instanceof kind) ||
    (error as Error)?.name === 'Error';
  return {
    message: inPageTerms(isWorded ? (error as Error).message : String(error)),
    ...placeOf(error, files, main),
  };
}
