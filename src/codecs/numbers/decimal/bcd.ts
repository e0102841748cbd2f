import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show, toHex } from '../../../errors/show.js';
import type { Details } from '../../../plan/node.js';
import { checkCount } from '../../../plan/options.js';
import { fromHex } from '../../../text/hex.js';
import { Codec, type EndianCodec, define } from '../../codec.js';
import type { AbsentForms, Missing } from '../../ground/absent.js';
import { DecimalNode, type DecimalType, type DecimalValue, checkDecimalType } from './decimal-node.js';
import { type DigitGroup, emitDigitPairs } from './digit-code.js';

export class BcdNode extends DecimalNode {
  constructor(
    width: number,
    private readonly little: boolean,
    as: DecimalType = Number,
  ) {
    super(`bcd(${width})${little ? '.le' : ''}`, width, { digits: width * 2, scale: 0, as, signed: false });
  }

  override details(): Details {
    return { type: 'bcd', digits: this.picture.digits, reversed: this.little || undefined };
  }

  private placeOf(pair: number): number {
    return this.little ? this.facts.size! - 1 - pair : pair;
  }

  protected readUnits(bytes: Uint8Array): string {
    const digits = toHex(this.little ? bytes.toReversed() : bytes);
    if (/\D/.test(digits)) throw invalid(say`expected BCD digits, found ${show(bytes)}`);
    return digits;
  }

  protected writeUnits(bytes: Uint8Array, at: number, digits: string): void {
    fromHex(digits)!.forEach((byte, i) => (bytes[at + this.placeOf(i)] = byte));
  }

  emitReadUnits(code: ReadEmitter, at: At): { groups: DigitGroup[]; negative: string } {
    const bytes = Array.from({ length: this.facts.size! }, (_, i) => `b[${at(this.placeOf(i))}]`);
    return { groups: emitDigitPairs(code, bytes), negative: 'false' };
  }

  protected emitWriteUnits(code: WriteEmitter, at: At, digits: string[]): void {
    for (let i = 0; i < this.facts.size!; i++)
      code.line(`b[${at(this.placeOf(i))}] = ${digits[2 * i]} << 4 | ${digits[2 * i + 1]};`);
  }
}

/** An unsigned integer at two digits a byte. The first digits come first, whatever `endian` says; `.le` reverses the bytes. */
export function bcd<As extends DecimalType = NumberConstructor, const Absent extends AbsentForms = never>(
  bytes: number,
  options: {
    /** `Number` by default. Above 15 digits, `BigInt` or `String`. */
    as?: As;
    /** What stands for `undefined`: a byte that fills the field, its digits, or a list of these. */
    absent?: Absent;
  },
): EndianCodec<DecimalValue<As> | Missing<Absent>>;
/** An unsigned integer at two digits a byte. The first digits come first, whatever `endian` says; `.le` reverses the bytes. */
export function bcd(bytes: number): EndianCodec<number>;
export function bcd(bytes: number, options?: { as?: DecimalType; absent?: AbsentForms }): EndianCodec<unknown> {
  const [be, le] = [false, true].map((little) =>
    define<Codec>((planner) => {
      // `sizes.map(bcd)` passes an index here.
      if (typeof options !== 'number') planner.checkOptions('bcd()', options, ['as', 'absent']);
      const as = planner.newOption(
        'as',
        options?.as,
        'Number, BigInt or String',
        (value) => typeof value === 'function',
      );
      return new BcdNode(checkCount('the size of bcd()', bytes, 1, 32), little, checkDecimalType(as, 0)).orAbsent(
        planner,
        options?.absent,
      );
    }),
  );
  return Object.assign(be, { be, le });
}
