import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import type { Node } from '../../plan/node.js';
import { PrefixSize } from '../../plan/sizes/prefix-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';

/** A prefix that counts the characters of the bytes after it, as the lengths of a payment QR code do. */
export class CharCountSize extends PrefixSize {
  constructor(
    prefix: Node,
    private readonly charset: Charset,
  ) {
    super(prefix, 'character');
    if (charset.charLength === undefined)
      throw new LayoutError(`lengths cannot count the characters of ${charset.name}, which has shifts`);
  }

  override read(reader: Reader): number {
    let count = super.read(reader);
    const { bytes, pos, end } = reader;
    let at = pos;
    for (; count > 0 && at < end; count--) at += this.charset.charLength!(bytes, at, end);
    // Each character that is missing takes at least a byte.
    return at - pos + count;
  }

  protected override countOf({ bytes }: Writer, start: number, end: number): number {
    const { charset } = this;
    let [count, at] = [0, start];
    for (; at < end; count++) at += charset.charLength!(bytes, at, end);
    if (at > end)
      throw invalid(say`ends inside a character of ${known(charset.name)}, so its length cannot count it`);
    return count;
  }

  override emitRead(code: ReadEmitter): string {
    return code.walk(this);
  }

  override emitAround(code: WriteEmitter, body: () => void): void {
    const start = code.walk<Size>(this, 'open');
    body();
    code.walk<Size>(this, 'close', start);
  }
}
