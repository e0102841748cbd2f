// What the page and its worker say to each other.
import type { Framing } from '../src/stream/options.js';

export interface Settings {
  charset: string;
  endian: 'big' | 'little';
  framing: Extract<Framing, string>;
  /** From 1. */
  record: number;
}

export interface Job {
  source: string;
  /** The name of the type to use, if the layout has it. */
  type: string;
  settings: Settings;
  /** Sent only when the worker does not have them yet. */
  bytes?: Uint8Array;
}

export interface Outcome {
  types: string[];
  type?: string;
  /** The inspector's page. Without it, `problem` says why there is none. */
  page?: string;
  problem?: string;
  warnings: string[];
}
