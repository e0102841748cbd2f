import { BAIL } from '../../compile/program.js';
import { type CompiledRead, compileRead } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Node } from '../../plan/node.js';
import type { BoundFunction } from '../../plan/user-function.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { EndMark } from '../ground/array-shape.js';

/** An array's `until`. Encoding sees to it that the last element, and no other, would end the array. */
export class Until implements EndMark {
  /** Padding, rounding or a count that is worked out can make an end mark of a value that is given as none. */
  private readonly readsBack: boolean;

  constructor(
    readonly isLast: BoundFunction,
    private readonly element: Node,
    private readonly keepsNesting: boolean,
  ) {
    const { signature, charset, storedAs } = element.facts;
    this.readsBack = signature === undefined || charset !== undefined || storedAs === 'float';
  }

  ends(writer: Writer, item: unknown): boolean {
    return Boolean(this.isLast(item, writer));
  }

  checker(writer: Writer, length: number): ReturnType<EndMark['checker']> {
    if (length === 0) throw new Fault('missing-value', say`is empty, but must have the element that ends it`);
    const reader = this.readsBack ? writer.readerAt(0) : undefined;
    return (item, index, start) => {
      const last = index === length - 1;
      if (this.ends(writer, reader ? this.readBack(writer, reader, start, item) : item) === last) return;
      writer.doubt(
        invalid(
          last
            ? say`is the last element, but does not end the array`
            : say`ends the array, but is not its last element`,
        ),
      );
    };
  }

  emitChecker(code: WriteEmitter, length: string): ReturnType<EndMark['emitChecker']> {
    code.bailIf(`${length} === 0`);
    const reader = this.readsBack && code.tell('readerAt', 0);
    return (given, index, start) => {
      const item = reader
        ? code.walk(this, 'readBack', reader, `${start} * 8`, given, code.bind(compileRead(this.element)))
        : given;
      if (this.keepsNesting) code.sharePosition();
      const ends = this.keepsNesting ? code.invoke(this, 'ends', item) : code.call(this.isLast, item);
      code.doubtIf(`!${ends} === (${index} === ${length} - 1)`);
    };
  }

  /** The element that has just been written from the bit `start` on, as `until` will see it; `given` if that cannot be told. */
  readBack(writer: Writer, reader: Reader, start: number, given: unknown, read?: CompiledRead): unknown {
    reader.bytes = writer.bytes;
    reader.nesting = writer.nesting;
    reader.pos = Math.floor(start / 8);
    reader.bit = start % 8;
    reader.end = writer.pos + Math.sign(writer.bit);
    reader.emptyItems = reader.backtracked = 0;
    try {
      const item = read ? read(reader.bytes, reader.pos, reader.end, reader) : this.element.read(reader);
      if (item !== BAIL) return item;
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
    }
    return read ? this.readBack(writer, writer.readerAt(0), start, given) : given;
  }
}
