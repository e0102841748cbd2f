// 3 * 0.1 is 0.30000000000000004, but 3 / 10 is 0.3. So a factor is taken for the fraction that it was written as.
export type Fraction = readonly [numerator: bigint, denominator: bigint];

/** A number of more digits than this was not typed, but calculated. */
const TYPED_DIGITS = 12;

function asDecimal(value: number): Fraction {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  const power = Number(exponent) - decimals.length;
  const digits = BigInt(whole + decimals);
  return power < 0 ? [digits, 10n ** BigInt(-power)] : [digits * 10n ** BigInt(power), 1n];
}

/** 0.1 is 1/10, and `100 / 255` is 20/51. */
export function fractionOf(value: number): Fraction {
  const decimal = asDecimal(value);
  if (Number(value.toPrecision(TYPED_DIGITS)) === value) return decimal;
  // The continued fraction, for as long as it is much shorter than the digits.
  let [above, below] = [decimal[0] < 0n ? -decimal[0] : decimal[0], decimal[1]];
  let [before, last]: Fraction[] = [
    [0n, 1n],
    [1n, 0n],
  ];
  while (below > 0n) {
    const whole = above / below;
    [above, below] = [below, above % below];
    [before, last] = [last, [whole * last[0] + before[0], whole * last[1] + before[1]]];
    if (last[0] * last[1] > 10n ** 14n) break;
    if (Number(last[0]) / Number(last[1]) === Math.abs(value)) return [value < 0 ? -last[0] : last[0], last[1]];
  }
  return decimal;
}

export function commonDivisor(first: bigint, second: bigint): bigint {
  return second === 0n ? first : commonDivisor(second, first % second);
}

/** The nearest number, for terms that are too large to be exact as numbers. */
export function nearestNumber([numerator, denominator]: Fraction): number {
  const places = String(denominator).length + 40;
  return Number(`${(numerator * 10n ** BigInt(places)) / denominator}e-${places}`);
}
