import { DecodeError, EncodeError, LayoutError, configure, decode, encode } from 'byteplan';
import { createDecoder } from 'byteplan/stream';
import { expect } from 'vitest';
import { decodedByCode, encodedByCode } from './probes.js';

export const hex = (text) => new Uint8Array(Buffer.from(text.replaceAll(' ', ''), 'hex'));
export const utf8 = (text) => new TextEncoder().encode(text);
export const toHex = (bytes) => Buffer.from(bytes).toString('hex');
export const toText = (bytes) => Buffer.from(bytes).toString();
export const MODES = [{ compile: true }, { compile: false }];

/** A string is hex. */
const asBytes = (bytes) => (typeof bytes === 'string' ? hex(bytes) : bytes);

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  return expect.unreachable('nothing was thrown');
}

/** Compiled, with no fall back to the walker, and walked; also from the middle of a larger buffer. */
export function expectDecodes(type, bytes, value, options?) {
  const inside = Uint8Array.from([0xff, 0xff, 0xff, ...asBytes(bytes), 0xff]).subarray(3, -1);
  for (const mode of MODES) {
    for (const input of [asBytes(bytes), inside])
      expect(decode(type, input, { ...options, ...mode })).toEqual(value);
  }
  if (options?.compile !== false) decodedByCode(type, options, () => decode(type, inside, options));
}

export function expectEncodes(type, value, bytes, options?) {
  for (const mode of MODES) expect(toHex(encode(type, value, { ...options, ...mode }))).toBe(toHex(asBytes(bytes)));
  if (options?.compile !== false) encodedByCode(type, options, () => encode(type, value, options));
}

export function expectBothWays(type, value, bytes, options?) {
  expectDecodes(type, bytes, value, options);
  expectEncodes(type, value, bytes, options);
}

/** `expected` is a code, or fields of the error; its `message` may be a pattern. */
export function expectFailure(kind, work, expected) {
  const error = thrownBy(work);
  const { message = '', ...fields } = typeof expected === 'string' ? { code: expected } : expected;
  expect(error).toBeInstanceOf(kind);
  expect({ ...error, cause: error.cause }, error.message).toMatchObject(fields);
  expect(error.message).toMatch(message);
  return error;
}

function expectSameFailure(kind, work, expected) {
  const [compiled, walked] = MODES.map((mode) => expectFailure(kind, () => work(mode), expected));
  expect(compiled.message).toBe(walked.message);
  return compiled;
}

export const expectBadBytes = (type, bytes, expected, options?) =>
  expectSameFailure(DecodeError, (mode) => decode(type, asBytes(bytes), { ...options, ...mode }), expected);

export const expectBadValue = (type, value, expected, options?) =>
  expectSameFailure(EncodeError, (mode) => encode(type, value, { ...options, ...mode }), expected);

export const expectBadLayout = (type, message, options?) =>
  expectFailure(LayoutError, () => decode(type, new Uint8Array(0), options), { message });

export function refuseWarning(message) {
  throw new Error(`an unexpected warning: ${message}`);
}

/** The warnings that `work` gives. */
export function warningsOf(work) {
  const given = [];
  configure({ onWarning: (message) => given.push(message) });
  try {
    work();
  } finally {
    configure({ onWarning: refuseWarning });
  }
  return given;
}

/** `work` gives one warning, which has each of `parts`. */
export function expectWarning(work, ...parts) {
  const given = warningsOf(work);
  expect(given).toHaveLength(1);
  for (const part of parts) expect(given[0]).toMatch(part);
}

/** Pushes through one reused chunk, as a socket may. */
export function decodeInChunks(type, bytes, size, options?) {
  const decoder = createDecoder(type, options);
  const chunk = new Uint8Array(size);
  const records = [];
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    chunk.fill(0xee).set(piece);
    for (const record of decoder.push(chunk.subarray(0, piece.length))) records.push(record);
  }
  return [...records, ...decoder.end()];
}

/** A class with a decorator on each of these fields, applied as `experimentalDecorators` does. */
export function classOf(fields, name = 'Record', initial = {}) {
  const { [name]: type } = {
    [name]: class {
      constructor() {
        Object.assign(this, initial);
      }
    },
  };
  for (const [field, decorator] of Object.entries(fields)) decorator(type.prototype, field);
  return type;
}

/** The records, what `onError` gets and any error that ends the reading, having checked that chunks change nothing. */
export function readWithReports(type, input, options?) {
  const bytes = asBytes(input);
  const shown = (error) => ({ ...error, message: error.message });
  const [whole, ...others] = [bytes.length, 1, 3].map((size) => {
    const [records, reports] = [[], []];
    const decoder = createDecoder(type, {
      onError: (error, raw) => reports.push({ ...shown(error), raw: toHex(raw) }),
      ...options,
    });
    try {
      for (let at = 0; at < bytes.length; at += size) {
        const chunk = bytes.slice(at, at + size);
        records.push(...decoder.push(chunk));
        chunk.fill(0xee);
      }
      return { records: [...records, ...decoder.end()], reports };
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return { records: [...records, ...(error.records ?? [])], reports, error: shown(error) };
    }
  });
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}
