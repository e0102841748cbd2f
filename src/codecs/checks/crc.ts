import { made } from '../../compile/recipes.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { checkChoice, checkCount } from '../../plan/options.js';

/** A CRC, as the CRC catalogue gives it. */
export interface CrcParameters {
  /** From 8 to 32 bits. */
  width: number;
  /** Without its highest term, and not reflected. */
  poly: number;
  /** 0 by default. */
  init?: number;
  /** `refin` and `refout`. With `'out'`, only the result is reflected, as in CRC-12/UMTS. */
  reflect?: boolean | 'out';
  /** 0 by default. */
  xorOut?: number;
}

type Algorithm = (bytes: Uint8Array) => number;
export type RangeAlgorithm = (bytes: Uint8Array, start: number, end: number) => number;

/** Each CRC, over a range of its bytes. */
export const crcRanges = /* @__PURE__ */ new WeakMap<object, RangeAlgorithm>();

/** What each CRC was made from, for `specOf`. */
export const crcParameters = /* @__PURE__ */ new WeakMap<object, Required<CrcParameters>>();

function reversed(value: number, width: number): number {
  let result = 0;
  for (let bit = 0; bit < width; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result;
}

const swapped = (word: number): number =>
  (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);

/**
 * Four tables of 256, for a byte that is followed by 0 to 3 others. The register of a CRC that is not reflected is kept in the
 * top bits with its bytes swapped, so that one loop serves both kinds.
 */
function tablesOf(width: number, poly: number, lowFirst: boolean): Int32Array {
  const tables = new Int32Array(1024);
  const divisor = lowFirst ? reversed(poly, width) : poly << (32 - width);
  for (let byte = 0; byte < 256; byte++) {
    let rest = lowFirst ? byte : byte << 24;
    for (let bit = 0; bit < 8; bit++)
      rest = lowFirst ? (rest >>> 1) ^ (rest & 1 ? divisor : 0) : (rest << 1) ^ (rest < 0 ? divisor : 0);
    tables[byte] = lowFirst ? rest : swapped(rest);
  }
  for (let i = 256; i < 1024; i++) tables[i] = tables[tables[i - 256] & 0xff] ^ (tables[i - 256] >>> 8);
  return tables;
}

function divide(tables: Int32Array, initial: number, bytes: Uint8Array, start: number, end: number): number {
  let rest = initial;
  let i = start;
  for (; i < end - 3; i += 4) {
    rest =
      tables[768 + ((rest ^ bytes[i]) & 0xff)] ^
      tables[512 + (((rest >>> 8) ^ bytes[i + 1]) & 0xff)] ^
      tables[256 + (((rest >>> 16) ^ bytes[i + 2]) & 0xff)] ^
      tables[(rest >>> 24) ^ bytes[i + 3]];
  }
  for (; i < end; i++) rest = tables[(rest ^ bytes[i]) & 0xff] ^ (rest >>> 8);
  return rest;
}

/** Its tables are built on first use. */
export function crcOver({ width, poly, init, reflect, xorOut }: Required<CrcParameters>): RangeAlgorithm {
  const lowFirst = reflect === true;
  const initial = lowFirst ? reversed(init, width) : swapped(init << (32 - width));
  let tables: Int32Array | undefined;
  return (bytes, start, end) => {
    const rest = divide((tables ??= tablesOf(width, poly, lowFirst)), initial, bytes, start, end);
    const result = lowFirst ? rest : swapped(rest) >>> (32 - width);
    return ((reflect === 'out' ? reversed(result, width) : result) ^ xorOut) >>> 0;
  };
}

/** `crc`, for parameters that are known to be good. */
export function crcOf(parameters: Required<CrcParameters>): Algorithm {
  const overRange = made(crcOver, parameters);
  const algorithm: Algorithm = (bytes) => overRange(bytes, 0, bytes.length);
  crcRanges.set(algorithm, overRange);
  crcParameters.set(algorithm, parameters);
  return algorithm;
}

/** An algorithm for `checksum`. */
export function crc(parameters: CrcParameters): (bytes: Uint8Array) => number {
  const { width, poly, init = 0, reflect = false, xorOut = 0 } = parameters ?? {};
  // A parameter that is ignored gives wrong sums, so a warning would not do.
  const [unknown] = Object.keys(parameters ?? {}).filter(
    (name) => !['width', 'poly', 'init', 'reflect', 'xorOut'].includes(name),
  );
  if (unknown !== undefined)
    throw new LayoutError(
      `crc() takes width, poly, init, reflect (for refin and refout) and xorOut, not ${show(unknown)}`,
    );
  const most = 2 ** checkCount('the width of crc()', width, 8, 32) - 1;
  return crcOf({
    width,
    poly: checkCount('poly, without its highest term,', poly, 1, most),
    init: checkCount('init', init, 0, most),
    reflect: checkChoice('reflect', reflect, [true, false, 'out']),
    xorOut: checkCount('xorOut', xorOut, 0, most),
  });
}
