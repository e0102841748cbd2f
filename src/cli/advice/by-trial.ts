// Names the dialect of a copybook that would read a bad record, by trying each on it.
import { decodeWith } from '../../engine/decode.js';
import { planOf } from '../../engine/plan-cache.js';
import { ByteplanError } from '../../errors/errors.js';
import type { Type } from '../../plan/types.js';
import { DRY, RecordReader } from '../../stream/record-reader.js';
import { type Flags, isUnframed, optionsOf } from '../flags.js';
import { type Dialects, type Setting, tolerancesFor, withSettings } from '../layouts/dialects.js';
import { asStreamType } from '../layouts/load-layout.js';
import { UsageError } from '../terminal.js';

/** Each trial reads the copybook anew, and that may be huge. */
const MOST_MS = 2000;

function reads(type: Type, flags: Flags, record: Uint8Array): boolean {
  const options = {
    ...optionsOf(flags),
    compile: false,
    skip: 0,
    skipBytes: 0,
    skipLast: 0,
    skipLastBytes: 0,
    resync: false,
  };
  if (flags.framing !== 'lines' && !isUnframed(flags))
    return Boolean([decodeWith(planOf(type, options), record, options, !flags.allowTrailing)]);
  const reader = new RecordReader(type, options);
  reader.feed(record);
  reader.end();
  return reader.next() !== DRY;
}

/** Without a framing, `record` goes on into those that follow it. */
export function dialectAdvice(dialects: Dialects, flags: Flags, record: Uint8Array): string | undefined {
  const deadline = Date.now() + MOST_MS;
  function helps(settings: readonly Setting[]): boolean {
    const own = withSettings(flags, settings);
    try {
      return Date.now() < deadline && reads(asStreamType(dialects(own), own), own, record);
    } catch (error) {
      if (error instanceof ByteplanError || error instanceof UsageError) return false;
      throw error;
    }
  }
  // What is wrong may lie outside the record, as a bad length does.
  if (helps([])) return undefined;
  const settings = tolerancesFor(flags);
  const alone = settings.filter((one) => helps([one])).map(({ text }) => text);
  if (alone.length > 0) return `this record can be read with ${alone.join(', or with ')}`;
  const pair = settings.flatMap((one, i) => settings.slice(i + 1).map((other) => [one, other])).find(helps);
  return pair && `this record can be read with ${pair.map(({ text }) => text).join(' ')}`;
}
