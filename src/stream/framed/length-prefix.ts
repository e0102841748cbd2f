import { ReadEmitter } from '../../compile/read-emitter.js';
import { Fault, invalid, toFault } from '../../errors/fault.js';
import { plural } from '../../errors/show.js';
import type { Warning } from '../../errors/warnings.js';
import { onBytesOf } from '../../plan/facts.js';
import { Node } from '../../plan/node.js';
import { checkSize } from '../../plan/sizes/size.js';
import { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { LONGEST_ON_ZOS, WORD_BYTES } from '../framings/descriptor-words.js';
import { writeLength } from '../framings/seals.js';

/** The length before a frame, as the number of bytes that follow it. With `inclusive`, what is stored counts itself too. */
export class LengthPrefixNode extends Node<number> {
  private readonly big: boolean;

  /** `warnOfLong` is given for a frame that z/OS would not read. */
  constructor(
    private readonly stored: Node,
    private readonly inclusive: boolean,
    private readonly warnOfLong?: Warning,
  ) {
    super(stored.kind, { ...onBytesOf(stored), alignment: 1, valueType: 'number' });
    this.big = stored.facts.valueType === 'bigint';
  }

  read(reader: Reader): number {
    const start = reader.pos;
    const mark = reader.mark();
    try {
      const length = checkSize(this.stored.read(reader));
      const own = this.inclusive ? reader.pos - start : 0;
      if (length >= own) return length - own;
      throw invalid(`the length, ${length}, must count the prefix's own ${plural(own, 'byte')}`);
    } catch (thrown) {
      const { code, reason, cause, needed } = toFault(thrown);
      throw Object.assign(new Fault(code, `in the record's length prefix: ${reason}`, cause), { needed });
    } finally {
      reader.trace?.truncate(mark);
    }
  }

  write(writer: Writer, count: unknown): void {
    const start = writer.pos;

    try {
      writeLength(count as number, this.inclusive, this.facts.minBits / 8, (length) => {
        writer.pos = start;
        this.stored.write(writer, this.big ? BigInt(length) : length);
        return writer.pos - start;
      });
    } catch (thrown) {
      const { code, reason, cause } = toFault(thrown);
      throw new Fault(code, reason, cause);
    }
    if ((count as number) + WORD_BYTES > LONGEST_ON_ZOS) this.warnOfLong?.();
  }

  override emitRead(code: ReadEmitter): string {
    const start = code.local(code.position);
    const length = code.call(checkSize, code.read(this.stored));
    return code.local(this.inclusive ? `${length} - (${code.position} - ${start})` : length);
  }
}
