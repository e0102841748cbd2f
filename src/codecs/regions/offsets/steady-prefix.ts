import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import type { Planner } from '../../../plan/planner.js';
import { Size } from '../../../plan/sizes/size.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';

/**
 * A prefix of varying length. The usual one is put in once the data has been written, which moves the data. This one is written
 * first, as the last pass found it, so that positions in the data hold.
 */
class SteadyPrefix extends Size {
  constructor(
    override readonly inner: Size,
    private readonly variable: number,
  ) {
    super('byte');
    this.minPrefixBits = inner.minPrefixBits;
    this.prefixBits = undefined;
    this.alignment = inner.alignment;
  }

  read(reader: Reader): number {
    return this.inner.read(reader);
  }

  write(writer: Writer, count: number): void {
    this.inner.write(writer, count);
  }

  override open(writer: Writer): number {
    if (writer.targets === undefined) return this.inner.open(writer);
    const { value } = (writer.variables[this.variable] = writer.ledger.keep(this.variable));
    if (value === undefined) writer.fill(this.minPrefixBits / 8);
    else this.write(writer, value as number);
    return writer.pos;
  }

  override close(writer: Writer, start: number): void {
    if (writer.targets === undefined) return this.inner.close(writer, start);
    const entry = writer.entryOf(this.variable)!;
    if (entry.value !== writer.pos - start) writer.ledger.solve(entry, writer.pos - start);
  }

  override emitRead(code: ReadEmitter): string {
    return this.inner.emitRead(code);
  }

  override emitAround(code: WriteEmitter, body: () => void): void {
    const start = code.walk<Size>(this, 'open');
    body();
    code.walk<Size>(this, 'close', start);
  }
}

/** The size, made so that it never moves what it measures. */
export function steady(planner: Planner, size: Size): Size {
  return size.prefixBits === undefined ? new SteadyPrefix(size, planner.newVariable()) : size;
}
