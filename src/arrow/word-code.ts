// Generated code that puts a number into the words of an exact column, by integer arithmetic alone.
import { type DigitGroup, INT_DIGITS, joinToNumber, toIntegers } from '../codecs/numbers/decimal/digit-code.js';
import type { UnitsTaker } from '../codecs/numbers/decimal/units-code.js';
import type { ReadEmitter } from '../compile/read-emitter.js';
import { EXACT_DIGITS } from '../text/decimal.js';
import type { ExactVector } from './exact-vector.js';

/** So many digits times a word, summed over a whole decimal, stay below 2^53. */
const GROUP_DIGITS = 5;
/** Multiplying by it is exact, and faster than dividing. */
const PER_WORD = 2 ** -32;

/** `scale` is that of the field. */
export function unitsTakerOf(code: ReadEmitter, vector: ExactVector, scale: number): UnitsTaker {
  const { stride, storage } = vector;
  const shift = vector.scale - scale;

  /** The last of `words` fills those that are missing. */
  function store(words: string[]): void {
    const values = code.local(`${code.bind(vector)}.values`);
    const at = code.local(`${vector.slot(code)} * ${stride}`);
    for (let i = 0; i < stride; i++) code.line(`${values}[${at} + ${i}] = ${words[i] ?? words.at(-1)};`);
    code.line(`${vector.emitMark(code)};`);
  }

  function number(units: string, isSmall = false): void {
    const shifted = code.local(shift === 0 ? units : `(${units}) * 1e${shift}`);
    if (stride === 1) return store([shifted]);
    const high = code.local(isSmall ? `${shifted} >> 31` : `Math.floor(${shifted} * ${PER_WORD})`);
    store([shifted, high, code.local(`${high} >> 31`)]);
  }

  /** Each word is the sum of the groups, times that word of their powers of ten, and of the carry. Rounding down gives the two's complement. */
  function sumOf(groups: DigitGroup[], sign: string): void {
    let place = BigInt(shift);
    const terms = groups.toReversed().map(([source, count]) => {
      const power = 10n ** place;
      place += BigInt(count);
      return { group: code.local(`Math.imul(${source}, ${sign})`), power };
    });
    let carry = '0';
    const words = Array.from({ length: stride }, (_, i) => {
      const products = terms.flatMap(({ group, power }) => {
        const word = BigInt.asUintN(32, power >> BigInt(32 * i));
        return word === 0n ? [] : `${group} * ${word}`;
      });
      const sum = code.local([carry, ...products].join(' + '));
      carry = `Math.floor(${sum} * ${PER_WORD})`;
      return sum;
    });
    store(words);
  }

  return {
    shift,
    digits: String(storage.max + 1n).length - 1,
    number,
    words: store,
    digitGroups(groups, negative) {
      const digits = groups.reduce((sum, [, count]) => sum + count, shift);
      const sign = code.local(`${negative} ? -1 : 1`);
      if (digits > EXACT_DIGITS) sumOf(toIntegers(groups, GROUP_DIGITS), sign);
      else if (digits > INT_DIGITS) number(`${joinToNumber(groups)} * ${sign}`);
      else number(`Math.imul(${joinToNumber(groups)}, ${sign})`, true);
    },
  };
}
