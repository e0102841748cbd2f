// What `guess` tries. A flag that was given is never tried otherwise.
import { type Flags, isUnframed, parseFraming } from '../flags.js';
import { type Setting, isOpenTo, tolerancesFor } from '../layouts/dialects.js';
import type { Sample } from './sample.js';

const charset = (name: string): Setting => ({ text: `--charset ${name}`, flags: { charset: name } });

/** One of each family, with others that differ from it in a few characters. */
const CHARSETS: Readonly<Record<string, readonly string[]>> = {
  'utf-8': [],
  ibm037: ['ibm1047', 'ibm500', 'ibm273'],
  latin1: ['windows-1252', 'shift_jis', 'cp949'],
  'utf-16le': [],
};

const FRAMINGS = [
  'lines',
  'rdw',
  'bdw',
  'rdw:le',
  'rdw:exclusive',
  'rdw:le:exclusive',
  ...['u16', 'u16.le', 'u32', 'u32.le', 'text4'].flatMap((codec) => [
    `prefix:${codec}`,
    `prefix:${codec}:inclusive`,
  ]),
  'slip',
  'hdlc',
  'cobs',
];

const LINE_ENDS = [0x0a, 0x0d, 0x15, 0x25];
/** Records are tried that are up to so many bytes longer than the layout. */
const MOST_SPARE = 512;
const MOST_SIZES = 6;

export const charsetsFor = (flags: Flags): Setting[][] =>
  flags.charset === undefined ? Object.keys(CHARSETS).map((name) => [charset(name)]) : [[]];

/** The longer sizes with which the sample repeats itself most, as the columns of a table do. */
function likelySizes({ bytes, size }: Sample, least: number, skipped: number): number[] {
  const end = Math.min(bytes.length, 1 << 15);
  const likeness = (step: number): number => {
    let same = 0;
    for (let at = skipped + step; at < end; at++) same += Number(bytes[at] >> 4 === bytes[at - step] >> 4);
    return same / Math.max(1, end - skipped - step);
  };
  const sizes = Array.from({ length: MOST_SPARE }, (_, i) => least + 1 + i).filter((one) => one <= bytes.length);
  const dividing = sizes.filter((one) => size !== undefined && (size - skipped) % one === 0);
  const best = (all: number[]): number[] =>
    all
      .map((one) => [one, likeness(one)])
      .toSorted((a, b) => b[1] - a[1])
      .slice(0, MOST_SIZES)
      .map(([one]) => one);
  return [...new Set([...best(dividing), ...best(sizes)])].toSorted((a, b) => a - b);
}

/** The ways in which the records may be told apart, the plainest first. `least` is the size of the shortest record. */
export function framingsFor(flags: Flags, sample: Sample, least: number, size: number | undefined): Setting[][] {
  const hasLines = sample.bytes.some((byte) => LINE_ENDS.includes(byte));
  const isOpen = flags.framing === undefined && flags.recordSize === undefined;
  const framings = isOpen ? FRAMINGS.filter((name) => name !== 'lines' || hasLines) : [];
  const { skipBytes = 0, skipLastBytes = 0 } = flags;
  const mayBeFixed = isUnframed(flags) && flags.recordSize === undefined;
  const spare =
    mayBeFixed && size && flags.skipBytes === undefined ? ((sample.size ?? 0) - skipLastBytes) % size : 0;
  return [
    [],
    ...framings.map((name) => [{ text: `--framing ${name}`, flags: { framing: parseFraming(name) } }]),
    ...(mayBeFixed ? likelySizes(sample, least - (size ? 0 : 1), skipBytes) : []).map((recordSize) => [
      { text: `--record-size ${recordSize}`, flags: { recordSize } },
    ]),
    ...(spare > 0 ? [[{ text: `--skip-bytes ${spare}`, flags: { skipBytes: spare } }]] : []),
  ];
}

/** Those that are worth having only if they do away with errors. */
export function mendersFor(flags: Flags, isCopybook: boolean): Setting[] {
  const others: (Setting | false)[] = [
    isCopybook && flags.select !== undefined && { text: '--variable-length', flags: { variableLength: true } },
    !isUnframed(flags) && { text: '--allow-trailing', flags: { allowTrailing: true } },
  ];
  return [
    ...(isCopybook ? tolerancesFor(flags) : []),
    ...others.filter((one) => one && isOpenTo(flags, one)),
  ] as Setting[];
}

/** Those under which the same bytes may be other values, with no error to show it. */
export function rivalsFor(given: Flags, found: Flags, isCopybook: boolean): Setting[] {
  const all: (Setting | false)[] = [
    { text: '--endian little', flags: { endian: 'little' } },
    isCopybook && { text: '--float ieee', flags: { float: 'ieee' } },
    // The usual dialect reads GnuCOBOL's signs too, but would write others.
    ...(isCopybook
      ? tolerancesFor(found).filter(({ flags }) => flags.signs === 'ascii' || flags.decimalComma)
      : []),
  ];
  const pages = given.charset === undefined ? (CHARSETS[found.charset!] ?? []).map(charset) : [];
  return [...(all.filter((one) => one && isOpenTo(found, one)) as Setting[]), ...pages];
}
