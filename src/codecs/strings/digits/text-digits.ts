import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { type Alphabet, alphabetOf } from '../../../text/alphabet.js';
import type { Charset } from '../../../text/charset.js';
import { encodeText, tryEncodeText } from '../../../text/transcode.js';
import { emitJoin, gatherText, putText } from './digit-code.js';
import { type DigitSettings, DigitsNode } from './digits-node.js';

/** Digits as text in a charset. */
export class TextDigitsNode extends DigitsNode {
  private readonly alphabet: Alphabet | undefined;

  constructor(
    settings: DigitSettings,
    private readonly charset: Charset,
  ) {
    super('digits', settings, charset.unit * 8, charset);
    // Both forms of the separator are read as `=`.
    const alphabet = (this.alphabet = alphabetOf(this.characters + (settings.separator ? 'D' : ''), (char) =>
      tryEncodeText(charset, char),
    ));
    if (alphabet === undefined || !settings.separator) return;
    const [equals, letter] = [...'=D'].map((char) => char.charCodeAt(0));
    alphabet.asciiOf[alphabet.byteOf[letter]] = equals;
    if (settings.separator === 'D') alphabet.byteOf[equals] = alphabet.byteOf[letter];
    alphabet.byteOf[letter] = -1;
  }

  protected digitsIn(bytes: Uint8Array): string {
    const text = this.charset.decode(bytes, 0, bytes.length);
    const digits = text?.replaceAll('D', '=');
    // Shifts that enclose nothing would be lost.
    if (digits !== undefined && this.isValid(digits) && this.lengthFor(digits.length) === bytes.length)
      return digits;
    throw invalid(say`expected ${known(this.expected)}, found ${show(text ?? bytes)}`);
  }

  protected bytesOf(digits: string): Uint8Array {
    return encodeText(this.charset, this.settings.separator === 'D' ? digits.replaceAll('=', 'D') : digits);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (this.alphabet === undefined) return undefined;
    if (this.fewDigits !== undefined) {
      const at = code.take(this.fewDigits);
      return emitJoin(
        code,
        this.alphabet,
        Array.from({ length: this.fewDigits }, (_, i) => `b[${at(i)}]`),
      );
    }
    const taken = this.emitTake(code);
    const [start, , count] = taken;
    return this.emitString(
      code,
      taken,
      count,
      code.call(gatherText, code.bind(this.alphabet.asciiOf), 'b', start, count),
    );
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.alphabet === undefined) return false;
    if (this.fewDigits !== undefined) {
      const units = this.emitFew(code, this.alphabet, value);
      const at = code.take(units.length);
      units.forEach((unit, i) => code.line(`b[${at(i)}] = ${unit};`));
      return true;
    }
    const start = this.emitReserve(code, value);
    code.bailIf(`!${code.call(putText, code.bind(this.alphabet.byteOf), value, 'b', start)}`);
    return true;
  }
}
