// What the page and its worker say to each other.
import type { LayoutKind } from '../src/cli/layouts/files.js';

export type { LayoutKind };

export interface LayoutFile {
  readonly name: string;
  readonly text: string;
  /** As it was opened, in whatever encoding, until it is edited. */
  readonly bytes?: Uint8Array;
}

/** By flag, as it is typed after the command. A flag that may be repeated has a value on each line, and one without a value has `'on'`. */
export type Options = Readonly<Record<string, string>>;

export interface Setup {
  readonly files: readonly LayoutFile[];
  /** The name of the file that the others serve. */
  readonly main: string;
  /** The type that the user has chosen, if any. */
  readonly type: string;
  readonly options: Options;
}

export interface FlagControl {
  readonly flag: string;
  readonly description: string;
  readonly heading: string;
  readonly form: 'switch' | 'choice' | 'line' | 'lines';
  readonly choices: readonly string[];
  readonly kinds: readonly LayoutKind[];
}

export interface Problem {
  readonly message: string;
  readonly file?: string;
  /** From 1. */
  readonly line?: number;
}

export interface Opened {
  readonly types: readonly string[];
  readonly type: string;
  readonly warnings: readonly string[];
  /** The command that reads the data as the page does. */
  readonly command: string;
}

export interface Progress {
  readonly count: number;
  readonly bad: number;
  /** From 0 to 1. It is 1 only at the end. */
  readonly done: number;
  /** Why the rest of the data is not read, and what may help. */
  readonly notes: readonly string[];
}

export interface TableRow {
  /** As errors count it. */
  readonly number: number;
  readonly offset: number;
  readonly isBad: boolean;
  readonly cells: readonly (readonly [path: string, text: string, isBad: boolean])[];
}

export interface RecordView {
  readonly number: number;
  /** Where it lies in the data. */
  readonly start: number;
  readonly end: number;
  readonly error: string | undefined;
  readonly bytes: Uint8Array;
  readonly words: string[];
  readonly table: number[];
  /** By the index of a row: the character of each of its bytes. Those of a long row are in `byteGlyphs`. */
  readonly glyphs: readonly (readonly string[] | undefined)[];
  readonly byteGlyphs: readonly string[];
}

export interface FieldValue {
  readonly path: string;
  readonly text: string;
  /** Why it cannot be changed, if it cannot. */
  readonly lock: string | undefined;
}

export type Call = { id: number; method: string; args: unknown[] };
export type Answer = { id: number; result?: unknown; problem?: Problem };

export const MOST_DATA_BYTES = 2 ** 28;
