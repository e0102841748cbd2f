import { planOf } from '../engine/plan-cache.js';
import { DataError } from '../errors/errors.js';
import type { Type } from '../plan/types.js';
import { Reader } from '../runtime/reader.js';
import type { StreamOptions } from './options.js';
import { DRY, RecordReader } from './record-reader.js';

/** Without a framing, bytes after a record are more records only if they all read as such. */
function holdsSeveral(type: Type, bytes: Uint8Array, options: StreamOptions): boolean {
  const { size, needsFraming } = planOf(type, options).node.facts;
  if (needsFraming) return false;
  if (size) return bytes.length > size && bytes.length % size === 0;
  try {
    const records = new RecordReader(type, options);
    records.feed(bytes);
    records.end();
    while (records.next() !== DRY);
    return records.record > 1;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

/** A reader of the first record after `skip`, if there is one, or of the whole input if that is one message. */
export function readerOfRecord(type: Type, bytes: Uint8Array, options: StreamOptions): Reader | undefined {
  const framed = (options.framing ?? 'none') !== 'none' || Boolean(options.skipBytes);
  const first = !options.skip && (options.allowTrailing || bytes.length === 0);
  if (!framed && (first || (options.skip === undefined && !holdsSeveral(type, bytes, options))))
    return new Reader(bytes, bytes.length, options);
  const records = new RecordReader(type, options);
  records.feed(bytes);
  records.end();
  return records.readerOfNext();
}
