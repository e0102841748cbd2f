import {
  ZStream,
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from 'pako';
import { Fault } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { plural } from '../errors/show.js';

/** zlib tells the formats apart by these. */
export const WINDOW_BITS = { zlib: 15, raw: -15, gzip: 31 } as const;

export type DeflateFormat = keyof typeof WINDOW_BITS;

function faultOf({ msg }: ZStream, status: number, format: DeflateFormat): Fault {
  const data = known(format === 'raw' ? 'raw deflate data' : `${format} data`);
  if (status === Z_BUF_ERROR) return new Fault('short-input', say`the ${data} ends before it is complete`);
  const code = /data check|length check|crc mismatch/.test(msg) ? 'checksum-mismatch' : 'invalid-value';
  return new Fault(code, say`is no valid ${data}: ${known(msg || 'it needs a dictionary')}`);
}

/** It stops as soon as it has made more than `most` bytes. The members of a gzip file are joined. */
export function inflate(input: Uint8Array, format: DeflateFormat, most: number): Uint8Array {
  const stream = Object.assign(new ZStream(), { input, next_in: 0, avail_in: input.length });
  zlibInflateInit2(stream, WINDOW_BITS[format]);
  let output = new Uint8Array(0);
  for (let length = 0; length <= most;) {
    if (length === output.length) {
      const larger = new Uint8Array(Math.min(Math.floor(most) + 1, Math.max(2 * length, 4 * input.length, 256)));
      larger.set(output);
      output = larger;
    }
    Object.assign(stream, { output, next_out: length, avail_out: output.length - length });
    const status = zlibInflate(stream, Z_NO_FLUSH);
    length = stream.next_out;
    if (status === Z_OK) continue;
    if (status !== Z_STREAM_END) throw faultOf(stream, status, format);
    if (stream.avail_in === 0) return output.subarray(0, length);
    if (format !== 'gzip' || input[stream.next_in] !== 0x1f)
      throw new Fault(
        'trailing-bytes',
        say`${known(plural(stream.avail_in, 'byte'))} left over after the compressed data`,
      );
    zlibInflateReset(stream);
  }
  return output;
}
