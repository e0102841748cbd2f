import type { ReadEmitter } from '../../compile/read-emitter.js';
import { Fault, invalid, toFault } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { onBytesOf } from '../../plan/facts.js';
import { type Details, Node } from '../../plan/node.js';
import { checkSize } from '../../plan/sizes/size.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

/**
 * Writes the prefix of a record of `count` bytes through `put`, which returns how many bytes it took. One that counts
 * itself is first taken to have `least`, and is written again for as long as it grows.
 */
export function writeLength(
  count: number,
  inclusive: boolean,
  least: number,
  put: (length: number) => number,
): void {
  let own = inclusive ? least : 0;
  for (let taken; (taken = put(count + own)) > own && inclusive;) own = taken;
}

/** The length before a frame, as the number of bytes that follow it. With `inclusive`, what is stored counts itself too. */
export class LengthPrefixNode extends Node<number> {
  private readonly big: boolean;

  /** `lead` is the variable for the size of a tag that `inclusive` counts too. `check` sees each length that is written. */
  constructor(
    private readonly stored: Node,
    private readonly inclusive: boolean,
    private readonly lead?: number,
    private readonly check?: (count: number) => void,
  ) {
    super(stored.kind, { ...onBytesOf(stored), alignment: 1, valueType: 'number' });
    this.big = stored.facts.valueType === 'bigint';
  }

  override details(): Details {
    return { type: 'prefix', stored: this.stored, inclusive: this.inclusive || undefined };
  }

  private leadIn({ variables }: Cursor): number {
    return this.lead === undefined ? 0 : (variables[this.lead] as number);
  }

  read(reader: Reader): number {
    const start = reader.pos;
    const mark = reader.mark();
    try {
      const length = checkSize(this.stored.read(reader));
      const own = this.inclusive ? reader.pos - start + this.leadIn(reader) : 0;
      if (length >= own) return length - own;
      throw invalid(
        say`the length, ${length}, must count the ${known(this.lead === undefined ? 'prefix' : 'header')}'s own ${counted(own, 'byte')}`,
      );
    } catch (thrown) {
      const { code, reason, cause, needed } = toFault(thrown);
      throw Object.assign(new Fault(code, say`in the record's length prefix: ${reason}`, cause), { needed });
    } finally {
      reader.trace?.truncate(mark);
    }
  }

  write(writer: Writer, count: unknown): void {
    const start = writer.pos;

    try {
      writeLength((count as number) + this.leadIn(writer), this.inclusive, this.facts.minBits / 8, (length) => {
        writer.pos = start;
        this.stored.write(writer, this.big ? BigInt(length) : length);
        return writer.pos - start;
      });
    } catch (thrown) {
      const { code, reason, cause } = toFault(thrown);
      throw new Fault(code, reason, cause);
    }
    this.check?.(count as number);
  }

  override emitRead(code: ReadEmitter): string {
    const start = code.local(code.position);
    const length = code.call(checkSize, code.read(this.stored));
    const lead = this.lead === undefined ? 0 : code.variable(this.lead);
    return code.local(this.inclusive ? `${length} - (${code.position} - ${start} + ${lead})` : length);
  }
}
