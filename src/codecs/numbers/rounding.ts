/** The nearest integer to a number that is not negative, and the even one of two that are as near, as floats round. */
export function nearestEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
