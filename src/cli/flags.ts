import { InvalidArgumentError } from 'commander';
import type { CopybookOptions } from '../cobol/options.js';
import { constant } from '../codecs/checks/constant.js';
import { struct } from '../codecs/fields/struct.js';
import { u64 } from '../codecs/numbers/big-integer.js';
import { u8, u16, u24, u32 } from '../codecs/numbers/integer.js';
import { uvarint, varint } from '../codecs/numbers/varints/varint.js';
import { text as textCodec } from '../codecs/strings/text/text.js';
import { parseJson } from '../json/json-value.js';
import type { LayoutOptions } from '../plan/options.js';
import { type Bag, getOwn, isRecord } from '../plan/property.js';
import type { Typed } from '../plan/types.js';
import { RECORD_WORD } from '../stream/framings/descriptor-words.js';
import type { Framing, StreamOptions } from '../stream/options.js';
import { fromHex } from '../text/hex.js';
import { UsageError } from './terminal.js';

/** `number` counts from 1. */
export interface PartNumber {
  readonly number: number;
  readonly count: number;
}

/** The flags of all commands, parsed. */
export interface Flags extends LayoutOptions, Omit<CopybookOptions, 'copy'> {
  layout: string;
  type?: string;
  output?: string;
  context?: Bag;
  framing?: Framing;
  newline?: string;
  blockSize?: number;
  skipBytes?: number;
  resync?: boolean;
  skip?: number;
  maxRecordBytes?: number;
  allowTrailing?: boolean;
  keepGoing?: boolean;
  html?: boolean;
  check?: boolean;
  redact?: boolean;
  javaResults?: boolean;
  recordSize?: number;
  include?: string[];
  abi?: string;
  cc?: string;
  define?: Map<string, string>;
  fields?: string[];
  format?: 'jsonl' | 'csv' | 'arrow' | 'parquet' | 'json' | 'markdown' | 'json-schema';
  rawText?: boolean;
  csvCharset?: string;
  csvDecimal?: '.' | ',';
  dateFormat?: string;
  part?: PartNumber;
  jobs?: number | 'auto';
  salvage?: boolean;
  rejects?: string;
  errors?: string;
  maxErrors?: number;
  where?: string;
  meta?: Meta[];
  carry?: string[];
  skipLast?: number;
  skipLastBytes?: number;
  gunzip?: boolean;
  set?: string[];
  /** The inputs after the first. */
  moreInputs?: string[];
  /** The flags as they were typed, each with its value. */
  typed?: [flag: string, value: string | undefined][];
}

const METAS = ['file', 'record', 'offset'] as const;
type Meta = (typeof METAS)[number];

export const isUnframed = ({ framing = 'none' }: Flags): boolean => framing === 'none';

export const hasJobs = ({ jobs = 1 }: Flags): boolean => jobs !== 1;

export const flagOf = (name: keyof Flags): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function optionsOf(flags: Flags): StreamOptions {
  // The other flags have the names of the library's options.
  return { ...flags, limits: { maxRecordBytes: flags.maxRecordBytes } };
}

export function layoutFileOf(argument: string | undefined, flags: Partial<Flags>): string {
  if ((argument === undefined) === (flags.layout === undefined))
    throw new UsageError('give one layout file, as the argument or with --layout');
  return argument ?? flags.layout!;
}

export function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

export function parsePart(text: string): PartNumber {
  const [number, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (number >= 1 && number <= count) return { number, count };
  throw new InvalidArgumentError('Give K/N, as in 2/8, where K is from 1 to N.');
}

const MOST_JOBS = 256;

export function parseJobs(text: string): number | 'auto' {
  if (text === 'auto') return text;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_JOBS) return Number(text);
  throw new InvalidArgumentError(`Give a number from 1 to ${MOST_JOBS}, or auto.`);
}

/** A list with commas, added to what earlier uses of the flag gave. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (!names.includes('')) return [...earlier, ...names];
  throw new InvalidArgumentError('Give names with commas between them, as in id,amount.');
}

export function parseMeta(text: string, earlier: Meta[] = []): Meta[] {
  const names = parseNames(text, earlier) as Meta[];
  if (names.every((name) => METAS.includes(name))) return names;
  throw new InvalidArgumentError(`Give any of ${METAS.join(',')}.`);
}

/** A parser for a flag that is one of a few words. */
export function parseWord<T>(values: Record<string, T>): (text: string) => T {
  return (text) => {
    if (Object.hasOwn(values, text)) return values[text];
    throw new InvalidArgumentError(`Give one of ${Object.keys(values).join(', ')}.`);
  };
}

/** `name=value` or a JSON object, added to what earlier uses of the flag gave. */
export function parseContext(text: string, earlier: Bag = {}): Bag {
  const pair = /^([^={]+)=(.*)$/s.exec(text);
  if (pair) return { ...earlier, [pair[1]]: String(Number(pair[2])) === pair[2] ? Number(pair[2]) : pair[2] };
  try {
    const values = parseJson(text);
    if (isRecord(values)) return { ...earlier, ...values };
  } catch {
    // The advice is the same.
  }
  throw new InvalidArgumentError('Give name=value, or a JSON object.');
}

const PREFIXES: Record<string, Typed<number | bigint>> = {
  ...Object.fromEntries(
    Object.entries({ u8, u16, u24, u32, u64 }).flatMap(([name, codec]) => [
      [name, codec],
      [`${name}.le`, codec.le],
      [`${name}.be`, codec.be],
    ]),
  ),
  varint,
  uvarint,
};

/** A record descriptor word with its four bytes in reverse order, as programs on a PC write it. */
const REVERSED_RECORD_WORD = struct({ segment: constant(0, u16), length: u16.le }).map(
  ({ length }) => length,
  (length) => ({ length, segment: 0 as const }),
);

export function parseFraming(text: string): Framing {
  if (/^(none|lines|rdw|bdw|slip|hdlc|cobs)$/.test(text)) return text as Framing;
  const word = /^rdw(:le)?(:exclusive)?$/.exec(text);
  if (word) return { prefix: word[1] ? REVERSED_RECORD_WORD : RECORD_WORD, inclusive: !word[2] };
  const [, escaped, byte, codes] =
    /^delimiter:0x((?:[\da-f]{2})+):escape:([\da-f]{2}):((?:[\da-f]{2}=[\da-f]{2}(?:,|$))+)$/i.exec(text) ?? [];
  if (escaped) {
    const pairs = codes.match(/..=../g)!.map((pair) => [...fromHex(pair.replace('=', ''))!] as [number, number]);
    return { delimiter: fromHex(escaped)!, escape: { byte: parseInt(byte, 16), codes: new Map(pairs) } };
  }
  const [, prefix, inclusive] = /^prefix:([\w.]+)(:inclusive)?$/.exec(text) ?? [];
  const digits = /^text([1-9]\d?)$/.exec(prefix ?? '')?.[1];
  const codec = digits
    ? textCodec(Number(digits), Number)
    : (getOwn(PREFIXES, prefix ?? '') as Typed<number> | undefined);
  if (codec) return { prefix: codec, inclusive: inclusive !== undefined };
  const delimiter = /^delimiter:(.+)$/s.exec(text)?.[1];
  if (delimiter) return { delimiter: (delimiter.startsWith('0x') && fromHex(delimiter.slice(2))) || delimiter };
  throw new InvalidArgumentError(
    'Give none, lines, rdw[:le][:exclusive], bdw, slip, hdlc, cobs, prefix:CODEC, prefix:CODEC:inclusive, delimiter:TEXT or delimiter:0xHEX.',
  );
}
