import { planOf } from '../../engine/plan-cache.js';
import { walk } from '../../engine/read.js';
import { isRefusal } from '../../errors/warnings.js';
import { Declaration } from '../../plan/declaration.js';
import type { CallOptions, FullLayout } from '../../plan/options.js';
import { sameValue } from '../../plan/values/same-value.js';
import { limitOf } from '../../runtime/limits.js';
import { Reader } from '../../runtime/reader.js';
import { TrimmedLine } from '../../runtime/trimmed-line.js';
import type { Charset } from '../../text/charset.js';
import { utf8 } from '../../text/charsets/utf8.js';
import { encodeText } from '../../text/transcode.js';
import { hasSizeInChars, isUtf8Text } from './line-hints.js';

/** Widths that were meant as characters can push nothing but blanks off a line's end, and shift every field unnoticed. */
export class WidthCheck {
  /** `size` is that of a record, if that is fixed. */
  constructor(
    private readonly declaration: Declaration,
    private readonly layout: FullLayout,
    private readonly charset: Charset,
    private readonly size: number | undefined,
  ) {}

  /** Whether a line of this length, which has been read, could have that fault. */
  suspects(length: number, repair: TrimmedLine, options: CallOptions | undefined): boolean {
    return (
      options?.widthUnit === undefined && (this.size === undefined ? repair.restored > 0 : length !== this.size)
    );
  }

  /** The line's length shows the fault. */
  isWrong(line: Uint8Array, value: unknown, options: CallOptions | undefined): boolean {
    return (
      line.length > this.size! &&
      hasSizeInChars(line, this.charset, this.size) &&
      this.readsOtherwise(line, value, options)
    );
  }

  /** A trimmed line shows no length to go by, so its value stays. */
  isDoubtful(line: Uint8Array, value: unknown, options: CallOptions | undefined): boolean {
    return this.charset === utf8 && isUtf8Text(line) && this.readsOtherwise(line, value, options);
  }

  private readsOtherwise(line: Uint8Array, value: unknown, options: CallOptions | undefined): boolean {
    try {
      const plan = planOf(this.declaration, { ...this.layout, widthUnit: 'chars' });
      const reader = new Reader(line, line.length, options).reset(line, 0, line.length, 'line');
      reader.line = new TrimmedLine(encodeText(this.charset, ' '), limitOf(options, 'maxRecordBytes'));
      return !sameValue(value, walk(plan, reader));
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
      return false;
    }
  }
}
