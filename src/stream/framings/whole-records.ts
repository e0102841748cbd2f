import type { RecordTest } from '../../codecs/regions/delimiter-search.js';
import { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Plan } from '../../plan/plan.js';
import { limitOf } from '../../runtime/limits.js';
import { Reader } from '../../runtime/reader.js';

/** The `RecordTest` of a stream. */
export function recordTestOf(plan: Plan, options: CallOptions): RecordTest {
  return (bytes, start, end) =>
    // The start of a longer one is no longer there.
    end - start <= limitOf(options, 'maxRecordBytes') &&
    readsExactly(plan.node, new Reader(bytes, end, options).reset(bytes, start, end, 'closed'));
}

export function readsExactly(node: Node, reader: Reader): boolean {
  try {
    node.read(reader);
    return reader.pos === reader.end;
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    return false;
  }
}

/** A last record without its delimiter stands only if its layout shows that it is whole: `read` reads it as if more could come. */
export function checkWhole<T>(read: () => T): T {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof Fault) || thrown.needed === 0) throw thrown;
    throw Object.assign(thrown, { reason: say`the input ends inside the record, before its delimiter`, needed: 0 });
  }
}
