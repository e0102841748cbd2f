// Generated code has its own way through an edited number and one with marks, so it is compared with the walker on many of them.
import { DecodeError, EncodeError, LayoutError, decode, encode, text } from 'byteplan';
import { edited } from 'byteplan/cobol';
import fc from 'fast-check';
import { agreedOutcome, damage, edits, outcomeOf } from '../outcomes.js';

const ANY = [DecodeError, EncodeError, LayoutError];
const some = (...choices) => fc.constantFrom('', ...choices);

const pictures = fc
  .tuple(
    some('', '+', '-', '$', '-$', 'S'),
    some('ZZZ', 'Z,ZZZ', '***', '*,**', '$$$', '$,$$$', '---', '++,++', 'ZBZ', 'Z0Z'),
    some('9', '999', '9/99', ',999'),
    some('.99', '.9', 'V99', '.ZZ', '.**', '.$$', '.--', 'PP', '.'),
    some('', '', '-', '+', 'CR', 'DB', 'BCR'),
  )
  .map((parts) => parts.join(''));

const marks = fc.record(
  {
    value: fc.integer({ min: 1, max: 18 }),
    sign: fc.constantFrom('leading', 'trailing'),
    plus: some('+', ' '),
    group: some(',', '.', ' '),
    pad: fc.constantFrom('0', ' ', '*'),
    align: fc.constantFrom('left', 'right'),
    charset: fc.constantFrom('ascii', 'ibm037', 'utf-16le'),
  },
  { requiredKeys: ['value'] },
);
const markedTypes = fc.constantFrom(
  [Number, {}],
  [Number, { point: ',' }],
  [Number, { point: ',', format: '0.00' }],
  [Number, { scale: 2 }],
  [Number, { scale: -2 }],
  [String, { scale: 0 }],
  [String, { scale: 2 }],
  [BigInt, {}],
);

export const editedProperties = {
  'a number with marks is the same compiled and walked': fc.property(
    marks,
    markedTypes,
    fc.array(fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.constantFrom(0.01, 1, 100, 1e4, 1e12))),
    fc.array(fc.string({ unit: fc.constantFrom(...'000123 ,.+-'), maxLength: 9 })),
    (options, [as, more], numbers, typed) => {
      const type = text({ ...options, ...more }, as);
      for (const number of numbers.map(([units, factor]) => units * factor))
        agreedOutcome(ANY, (mode) => encode(type, as(as === BigInt ? Math.round(number) : number), mode));
      for (const [given, align, pad] of typed.flatMap((one) => [
        [one, 'left', ' '],
        [one, 'right', '0'],
      ])) {
        const bytes = outcomeOf(ANY, () =>
          encode(text({ value: options.value, charset: options.charset, align, pad }), given),
        ).value;
        if (bytes) agreedOutcome(ANY, (mode) => decode(type, bytes, mode));
      }
    },
  ),

  'an edited number is the same compiled and walked': fc.property(
    pictures,
    fc.record({
      as: fc.constantFrom(Number, Number, String),
      blankWhenZero: fc.boolean(),
      decimalComma: fc.boolean(),
      charset: fc.constantFrom('ascii', 'ibm037'),
    }),
    fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.constantFrom(0.01, 0.1, 1, 101, 1e4)), {
      size: 'xsmall',
    }),
    edits,
    (picture, options, numbers, changes) => {
      const swap = (mark) => (options.decimalComma ? { ',': '.', '.': ',' }[mark] : mark);
      const type = edited(picture.replace(/[.,]/g, swap), options);
      for (const value of [0, ...numbers.map(([units, factor]) => units * factor)]) {
        const bytes = agreedOutcome(ANY, (mode) => encode(type, options.as(value), mode)).value;
        const swapped = bytes?.map(
          (_, i) => bytes[i === changes[0].place % bytes.length ? changes[0].byte % bytes.length : i],
        );
        for (const input of bytes ? [bytes, damage(bytes, changes), bytes.toReversed(), swapped] : [])
          agreedOutcome(DecodeError, (mode) => decode(type, input, mode));
      }
    },
  ),
};
