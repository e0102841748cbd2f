import type { Readable, Writable } from 'node:stream';
import type { MessagePort } from 'node:worker_threads';
import { DecodeError } from '../errors/errors.js';
import { printable } from '../errors/show.js';
import { warnings } from '../errors/warnings.js';

export type OutputStream = Writable & { isTTY?: boolean; columns?: number };

/** What the command needs of `process`. */
export interface Terminal {
  readonly stdin: Readable & { isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Those of the process, with which `--jobs` starts its helpers. Without them, it converts each piece itself. */
  readonly args?: readonly string[];
  /** In such a helper: where its pieces come from. */
  readonly port?: MessagePort;
}

/** The command was called wrongly. */
export class UsageError extends Error {}

/** An input is damaged around its records, as a gzip file may be. It ends any run. */
export class BrokenInput extends DecodeError {}

const STYLES = { bold: 1, faint: 2, red: 31 };

export function hasColour({ env }: Terminal, screen: OutputStream): boolean {
  if (env.NO_COLOR) return false;
  return env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : screen.isTTY === true && env.TERM !== 'dumb';
}

export function styled(text: string, style: keyof typeof STYLES | undefined, colour: boolean): string {
  return colour && style ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** The library names its options as a program spells them. */
const FLAG_TERMS: readonly (readonly [RegExp, string])[] = [
  [/pass allowTrailing: true/, 'pass --allow-trailing'],
  [/set javaResults: true among the bindings/, 'pass --java-results'],
  [/or false to keep/, 'or --no-java-results to keep'],
  [/set widthUnit: 'chars'/, 'pass --width-unit chars'],
  [/or widthUnit: 'bytes'/, 'or --width-unit bytes'],
  [/the option (skip|charset|context|replacing)\b/, '--$1'],
  [/set charset(?:, for example to|:) '([\w-]+)'/, 'pass --charset $1'],
  [/give its text through the option copy/, 'put it beside the copybook, or name its folder with -I'],
  [/variableLength needs a select/, '--variable-length needs a --select'],
  [
    /skipLast cannot count records among noise; drop resync, or use skipLastBytes/,
    '--skip-last cannot count records among noise; drop --resync, or use --skip-last-bytes',
  ],
  [/\(skipLastBytes\)/, '(--skip-last-bytes)'],
  [/\(limits\.maxRecordBytes\)/, '(--max-record-bytes)'],
];

export const inFlagTerms = (message: string): string =>
  FLAG_TERMS.reduce((text, term) => text.replace(...term), message);

export const labelOn = (terminal: Terminal): string =>
  styled('byteplan:', 'red', hasColour(terminal, terminal.stderr));

/** Most messages are one line of ASCII that names no option, and there may be millions. */
const NAMES_OPTION = new RegExp(FLAG_TERMS.map(([{ source }]) => source).join('|'));

export function complaint(label: string, message: string): string {
  const text = NAMES_OPTION.test(message) ? inFlagTerms(message) : message;
  return `${label} ${/[^ -~]/.test(text) ? text.split('\n').map(printable).join('\n') : text}\n`;
}

export function complain(terminal: Terminal, message: string): void {
  terminal.stderr.write(complaint(labelOn(terminal), message));
}

/** Runs `work` with the library's warnings going to standard error, or nowhere. */
export async function withWarnings<T>(terminal: Terminal | undefined, work: () => Promise<T>): Promise<T> {
  const { handler } = warnings;
  warnings.handler = (message) => terminal && complain(terminal, `warning: ${message}`);
  try {
    return await work();
  } finally {
    warnings.handler = handler;
  }
}

/** A system error as a fault of the call, without its code and the name of the system call. */
export function cannot(what: string, error: unknown): UsageError {
  const message = error instanceof Error ? error.message : String(error);
  return new UsageError(
    `cannot ${what}: ${message
      .replace(/^E[A-Z]+: ([^,]+),.*/s, '$1')
      .split(/\n\s*(?:at |Require stack)/)[0]
      .trim()}`,
  );
}
