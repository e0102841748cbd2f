// Generated code has its own way through an edited number, so it is compared with the walker on many pictures.
import { DecodeError, EncodeError, LayoutError, decode, encode } from 'byteplan';
import { edited } from 'byteplan/cobol';
import fc from 'fast-check';
import { agreedOutcome, damage, edits } from '../outcomes.js';

const ANY = [DecodeError, EncodeError, LayoutError];
const some = (...choices) => fc.constantFrom('', ...choices);

const pictures = fc
  .tuple(
    some('', '+', '-', '$', '-$'),
    some('ZZZ', 'Z,ZZZ', '***', '*,**', '$$$', '$,$$$', '---', '++,++', 'ZBZ', 'Z0Z'),
    some('9', '999', '9/99', ',999'),
    some('.99', '.9', 'V99', '.ZZ', '.**', '.$$', '.--', 'PP', '.'),
    some('', '', '-', '+', 'CR', 'DB', 'BCR'),
  )
  .map((parts) => parts.join(''));

export const editedProperties = {
  'an edited number is the same compiled and walked': fc.property(
    pictures,
    fc.record({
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
        const bytes = agreedOutcome(ANY, (mode) => encode(type, value, mode)).value;
        for (const input of bytes ? [bytes, damage(bytes, changes), bytes.toReversed()] : [])
          agreedOutcome(DecodeError, (mode) => decode(type, input, mode));
      }
    },
  ),
};
