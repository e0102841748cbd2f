import { type OwnedBytes, copyOf } from '../buffer/binary.js';
import { unexpected } from '../errors/fault.js';
import { encodeError } from '../errors/report.js';
import { leastBytesOfAll } from '../plan/node.js';
import type { Encodable, Type } from '../plan/types.js';
import { Writer } from '../runtime/writer.js';
import type { StreamOptions } from './options.js';
import { RecordIterator, type RecordMaker } from './record-iterator.js';
import { DRY } from './record-reader.js';
import { RecordWriter } from './record-writer.js';
import type { Source } from './sources.js';

/** All the values, each with its framing. */
export function encodeAll<C extends Type>(
  type: C,
  values: Iterable<Encodable<C>>,
  options?: StreamOptions,
): OwnedBytes {
  const records = new RecordWriter(type, options);
  if (typeof values !== 'object' || !(Symbol.iterator in Object(values)))
    throw encodeError(unexpected('an iterable of values', values), '', { options });
  const output = new Writer();
  output.root = { leastBytes: (all) => leastBytesOfAll(records.plan.node, all) };
  output.value = values;
  const append = (bytes: Uint8Array, start: number, end: number): void => output.append(bytes.subarray(start, end));
  for (const value of values) records.write(value, append);
  records.flush(append);
  return copyOf(output.bytes, 0, output.pos);
}

export function encodingEach(records: RecordWriter): RecordMaker {
  let ready: OwnedBytes | undefined;
  let failure: { error: unknown } | undefined;
  return {
    feed(value) {
      try {
        ready = records.write(value, copyOf);
      } catch (error) {
        // The good records of the last block go out first.
        failure = { error };
        this.end();
      }
    },
    end: () => void (ready = records.flush(copyOf)),
    next() {
      const chunk = ready;
      ready = undefined;
      if (chunk === undefined && failure) throw failure.error;
      return chunk ?? DRY;
    },
  };
}

/** One chunk for each value: the whole record with its framing, never a part. With `'bdw'`, one for each block. */
export function encodeStream<C extends Type>(
  type: C,
  values: Source<Encodable<C>>,
  options?: StreamOptions,
): AsyncIterableIterator<OwnedBytes> {
  return new RecordIterator(encodingEach(new RecordWriter(type, options)), values);
}
