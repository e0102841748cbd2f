import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show, toHex } from '../../../errors/show.js';
import type { Details } from '../../../plan/node.js';
import { fromHex } from '../../../text/hex.js';
import { type Codec, define } from '../../codec.js';
import type { AbsentForms, Missing } from '../../ground/absent.js';
import {
  DecimalNode,
  type DecimalOptions,
  type DecimalType,
  type DecimalValue,
  type Picture,
  checkPicture,
} from './decimal-node.js';
import { type DigitGroup, emitDigitPairs } from './digit-code.js';

export class PackedNode extends DecimalNode {
  /** An even number of digits leaves the first half-byte spare. */
  private readonly spare: number;

  constructor(picture: Picture) {
    super(
      `packed(${picture.digits}${picture.scale ? `, ${picture.scale}` : ''})`,
      (picture.digits >> 1) + 1,
      picture,
    );
    this.spare = 1 - (picture.digits % 2);
  }

  override details(): Details {
    const { digits, scale, signed } = this.picture;
    return { type: 'packed', digits, scale, signed };
  }

  protected readUnits(bytes: Uint8Array): string {
    const hex = toHex(bytes);
    const digits = hex.slice(0, -1);
    const sign = hex.at(-1)!;
    const negative = sign === 'd' || sign === 'b';
    if (/\D/.test(digits)) throw invalid(say`expected packed digits, found ${show(bytes)}`);
    if (sign <= '9') throw invalid(say`expected a sign (a to f) in the last half-byte, found ${show(bytes)}`);
    if (negative && !this.picture.signed) throw invalid(say`expected no sign, found the negative ${show(bytes)}`);
    if (this.spare && digits[0] !== '0')
      throw invalid(say`expected ${known(this.picture.digits)} digits, found ${show(bytes)}`);
    return negative ? `-${digits}` : digits;
  }

  protected writeUnits(bytes: Uint8Array, at: number, digits: string, negative: boolean): void {
    bytes.set(fromHex('0'.repeat(this.spare) + digits + (negative ? 'd' : this.picture.signed ? 'c' : 'f'))!, at);
  }

  emitReadUnits(code: ReadEmitter, at: At): { groups: DigitGroup[]; negative: string } {
    const bytes = Array.from({ length: this.facts.size! }, (_, i) => code.local(`b[${at(i)}]`));
    if (this.spare) code.bailIf(`${bytes[0]} > 15`);
    const last = bytes.pop();
    const sign = code.local(`${last} & 15`);
    const negative = `${sign} === 13 || ${sign} === 11`;
    code.bailIf(`${last} >= 0xa0 || ${sign} < 10${this.picture.signed ? '' : ` || ${negative}`}`);
    return { groups: [...emitDigitPairs(code, bytes), [code.local(`${last} >> 4`), 1]], negative };
  }

  protected emitWriteUnits(code: WriteEmitter, at: At, digits: string[], negative: string): void {
    const sign = this.picture.signed ? `(${negative} ? 13 : 12)` : '15';
    const halves = [...(this.spare ? ['0'] : []), ...digits, sign];
    for (let i = 0; i < this.facts.size!; i++)
      code.line(`b[${at(i)}] = ${halves[2 * i]} << 4 | ${halves[2 * i + 1]};`);
  }
}

/** COBOL's COMP-3: two digits a byte, then a sign. It is `signed` (C or D) unless that is `false` (F). */
export function packed<As extends DecimalType = NumberConstructor, const Absent extends AbsentForms = never>(
  options: DecimalOptions<As, Absent> & { signed?: boolean },
): Codec<DecimalValue<As> | Missing<Absent>> {
  return define((planner) => {
    planner.checkOptions('packed()', options, ['digits', 'scale', 'as', 'signed', 'absent']);
    return new PackedNode(checkPicture(options, options?.signed ?? true)).orAbsent(planner, options.absent);
  });
}
