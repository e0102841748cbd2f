import { standsAt } from '../../buffer/binary.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, invalid, locate } from '../../errors/fault.js';
import { isMap } from '../../errors/realms.js';
import { known, say } from '../../errors/redaction.js';
import { show, toHex } from '../../errors/show.js';
import { isByte } from '../../plan/options.js';
import { Writer } from '../../runtime/writer.js';
import type { Escape } from '../options.js';
import type { Search, Stuffing } from './stuffing.js';

type Pair = readonly [byte: number, code: number];

const MOST_LISTED = 16;

/** Certain bytes are written as an escape byte and a code, as in SLIP and HDLC. */
export class Escapes implements Stuffing {
  readonly leads = true;
  readonly signature: string;
  /** Both have -1 where there is none. */
  private readonly codeByByte = new Int16Array(256).fill(-1);
  private readonly byteByCode = new Int16Array(256).fill(-1);

  /** `accepted` has the pairs that are read, if those are more than are written. */
  constructor(
    readonly delimiter: Uint8Array,
    private readonly escape: number,
    codes: readonly Pair[],
    accepted = codes,
  ) {
    for (const [byte, code] of codes) this.codeByByte[byte] = code;
    for (const [byte, code] of accepted) this.byteByCode[code] = byte;
    this.signature = `escapes ${delimiter} ${escape} ${accepted}`;
  }

  findEnd(bytes: Uint8Array, search: Search, end: number): boolean {
    const { delimiter, escape, byteByCode } = this;
    const [first] = delimiter;
    let { at } = search;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (
        byte === first &&
        standsAt(end - at < delimiter.length ? delimiter.subarray(0, end - at) : delimiter, bytes, at)
      )
        break;
      if (byte !== escape) continue;
      if (at + 1 === end) break;
      // What follows a broken escape may be the delimiter.
      if (byteByCode[bytes[at + 1]] >= 0) at++;
    }
    search.at = at;
    return at + delimiter.length <= end && standsAt(delimiter, bytes, at);
  }

  stuff(record: Uint8Array, writer: Writer): void {
    let at = writer.reserve(2 * record.length);
    const { bytes } = writer;
    for (let i = 0; i < record.length; i++) {
      const code = this.codeByByte[record[i]];
      if (code >= 0) bytes[at++] = this.escape;
      bytes[at++] = code >= 0 ? code : record[i];
    }
    writer.pos = at;
  }

  unstuff(bytes: Uint8Array, start: number, end: number, places?: number[]): Uint8Array | Fault {
    const record = new Uint8Array(end - start);
    let length = 0;
    for (let at = start; at < end; at++) {
      places?.push(at);
      let byte = bytes[at];
      if (byte === this.escape) byte = ++at < end ? this.byteByCode[bytes[at]] : -1;
      if (byte < 0) return this.broken(bytes.subarray(at - 1, Math.min(at + 1, end)), at - 1);
      record[length++] = byte;
    }
    return length === record.length ? record : record.slice(0, length);
  }

  private broken(found: Uint8Array, offset: number): Fault {
    const codes = Uint8Array.from(this.codeByByte.filter((code) => code >= 0));
    const wanted = codes.length > MOST_LISTED ? 'a code' : `one of ${toHex(codes, ', ')}`;
    const next = found.length > 1 ? show(found.subarray(1)) : say`the end of the frame`;
    const reason = say`expected ${known(wanted)} after the escape ${known(show(found.subarray(0, 1)))}, found ${next}`;
    return locate(invalid(reason), undefined, offset, found.length);
  }
}

/** RFC 1055. */
export function slip(): Escapes {
  return new Escapes(Uint8Array.of(0xc0), 0xdb, [
    [0xc0, 0xdc],
    [0xdb, 0xdd],
  ]);
}

/** RFC 1662. A sender may escape any byte. Until a link agrees on fewer, it must escape all control characters. */
export function hdlc(): Escapes {
  const [flag, escape] = [0x7e, 0x7d];
  // An escape before the flag aborts the frame.
  const pairs = Array.from({ length: 256 }, (_, byte): Pair => [byte, byte ^ 0x20]).filter(
    ([, code]) => code !== flag,
  );
  const written = pairs.filter(([byte]) => byte < 0x20 || byte === flag || byte === escape);
  return new Escapes(Uint8Array.of(flag), escape, written, pairs);
}

/** The user's escape, if it can write every record and be read back. */
export function escapesOf(delimiter: Uint8Array, { byte, codes }: Escape): Escapes {
  const pairs: [unknown, unknown][] = isMap(codes)
    ? [...codes]
    : Object.entries(codes ?? {}).map(([key, code]) => [Number(key), code]);
  if (!isByte(byte) || !pairs.flat().every(isByte))
    throw new LayoutError(
      'an escape needs bytes as numbers, as in { byte: 0x7d, codes: { 0x7e: 0x5e, 0x7d: 0x5d } }',
    );
  const known = new Map(pairs as [number, number][]);
  if (!known.has(byte) || !known.has(delimiter[0]))
    throw new LayoutError("the escape's codes must have one for its own byte, and one for the delimiter's first");
  if (new Set(known.values()).size < known.size) throw new LayoutError("the escape's codes must all differ");
  if (delimiter[0] === byte && (delimiter.length === 1 || [...known.values()].includes(delimiter[1])))
    throw new LayoutError('the escape and a code would be taken for the delimiter; change one of them');
  return new Escapes(delimiter, byte, [...known]);
}
