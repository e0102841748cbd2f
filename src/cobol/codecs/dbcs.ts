import { type Codec, define } from '../../codecs/codec.js';
import { invalid, overflow, unexpected } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Details, Node } from '../../plan/node.js';
import { checkCount } from '../../plan/options.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { SHIFT_IN, SHIFT_OUT } from '../../text/charsets/shifted.js';
import { encodeText, tryEncodeText } from '../../text/transcode.js';

const WIDE_SPACE = '\u3000';

function betweenShifts(pairs: Uint8Array): Uint8Array {
  const whole = new Uint8Array(pairs.length + 2).fill(SHIFT_IN).fill(SHIFT_OUT, 0, 1);
  whole.set(pairs, 1);
  return whole;
}

class DbcsNode extends Node<string> {
  /** The charset has shifts, which such a field goes without. */
  private readonly shifts: boolean;
  private readonly blank: Uint8Array;
  private readonly space: number;

  constructor(
    private readonly length: number,
    private readonly charset: Charset,
    private readonly justified: boolean,
  ) {
    super('dbcs', {
      bits: length * 16,
      valueType: 'string',
      holds: { is: 'text', width: length, unit: 'character' },
      charset,
    });
    this.shifts = charset.charStarts !== undefined;
    const narrow = encodeText(charset, ' ');
    this.blank = this.pairsOf(WIDE_SPACE) ?? narrow;
    this.space = narrow[0];
  }

  override details(): Details {
    return { type: 'dbcs', charset: this.charset, align: this.justified ? 'right' : 'left' };
  }

  /** `undefined` unless each character takes two bytes. */
  private pairsOf(text: string): Uint8Array | undefined {
    const bytes = tryEncodeText(this.charset, text);
    const pairs =
      this.shifts && text !== '' ? (bytes?.[0] === SHIFT_OUT ? bytes.subarray(1, -1) : undefined) : bytes;
    const hasShift = this.shifts && pairs?.includes(SHIFT_IN);
    return (this.shifts ? !hasShift : pairs?.length === 2 * text.length) ? pairs : undefined;
  }

  read(reader: Reader): string {
    let start = reader.take(this.facts.size!);
    let end = reader.pos;
    const { bytes } = reader;

    const isPadding = (at: number): boolean =>
      (bytes[at] === bytes[at + 1] && (bytes[at] === 0 || bytes[at] === this.space)) ||
      (bytes[at] === this.blank[0] && bytes[at + 1] === this.blank[1]);
    if (this.justified) while (start < end && isPadding(start)) start += 2;
    else while (end > start && isPadding(end - 2)) end -= 2;
    const pairs = bytes.subarray(start, end);
    const whole = this.shifts ? betweenShifts(pairs) : pairs;
    const text = this.charset.decode(whole, 0, whole.length);
    if (text !== undefined && this.pairsOf(text)?.length === pairs.length) return text;
    throw invalid(
      say`expected characters of two bytes in the charset ${known(this.charset.name)}, found ${show(pairs)}`,
    );
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'string') throw unexpected('a string', value);
    const pairs = this.pairsOf(value);
    if (pairs === undefined)
      throw invalid(
        say`expected characters of two bytes in the charset ${known(this.charset.name)}, found ${show(value)}`,
      );
    if (pairs.length > 2 * this.length)
      throw overflow(
        say`${show(value)} takes ${counted(pairs.length / 2, 'character')}, but the field has ${known(this.length)}`,
      );
    const spare = this.facts.size! - pairs.length;
    if (this.justified) writer.repeat(spare, this.blank);
    writer.append(pairs);
    if (!this.justified) writer.repeat(spare, this.blank);
  }
}

/** COBOL's PIC G: `length` characters of two bytes each, without a shift-out and a shift-in, padded with wide spaces. */
export function dbcs(length: number, options?: { align?: 'left' | 'right'; charset?: string }): Codec<string> {
  return define((planner) => {
    planner.checkOptions('dbcs()', options, ['align', 'charset']);
    const charset = planner.with(options, () => planner.charset);
    return new DbcsNode(checkCount('the length of dbcs()', length), charset, options?.align === 'right');
  });
}
