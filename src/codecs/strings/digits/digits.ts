import { LayoutError } from '../../../errors/errors.js';
import { LAYOUT_OPTIONS } from '../../../plan/option-names.js';
import { checkChoice, checkCount, isBoolean } from '../../../plan/options.js';
import { type PlainSize, type SizeSpec, isRest, planSize } from '../../../plan/sizes/plan-size.js';
import type { LooseRecord, SizeTie, Traits } from '../../../plan/types.js';
import { type Codec, define } from '../../codec.js';
import { PackedDigitsNode } from './packed-digits.js';
import { TextDigitsNode } from './text-digits.js';

const SEPARATOR = 0xd;

/** A string of digits with its leading zeros, such as a card number. The size counts digits; `rest` takes all the bytes. */
export function digits<const S extends PlainSize = never, R = LooseRecord>(
  size: SizeSpec<S, R>,
  options: {
    /** Two to a byte, in place of text in the charset. */
    packed?: boolean;
    /** Where an odd number of packed digits stands in its bytes. `'right'` by default. */
    align?: 'left' | 'right';
    /** The half-byte that is left over then. 0 by default. */
    fill?: number;
    /** With `'bytes'`, a `fill` above 9 takes up all the half-bytes that the digits leave. */
    counts?: 'digits' | 'bytes';
    /** Allows `=`, as in track 2. It is packed as D. In text a D is read as `=`, and written with `'D'`. */
    separator?: boolean | 'D';
    charset?: string;
  } = {},
): Codec<string> & Traits<string, SizeTie<S>> {
  return define((planner) => {
    planner.checkOptions('digits()', options, [
      'packed',
      'align',
      'fill',
      'counts',
      'separator',
      ...LAYOUT_OPTIONS,
    ]);
    const packed = planner.newOption('packed', options.packed, 'true or false', isBoolean);
    const separator =
      planner.newOption(
        'separator',
        options.separator,
        "true, false or 'D'",
        (value) => isBoolean(value) || value === 'D',
      ) ?? false;
    const align = checkChoice('align', options.align ?? 'right', ['left', 'right']);
    const fill = checkCount('fill', options.fill ?? 0, 0, 15);
    const counts = checkChoice('counts', options.counts ?? 'digits', ['digits', 'bytes']);
    const countsBytes = counts === 'bytes' || isRest(size);
    if (!packed && (options.align ?? options.fill) !== undefined)
      planner.warn('align and fill are for packed digits, so they are ignored; set packed: true');
    if (packed && separator && countsBytes && fill === SEPARATOR)
      throw new LayoutError('the fill D would be taken for the separator; use 0xf');
    return planner.with(options, () => {
      const settings = {
        size: planSize(planner, size, countsBytes ? 'byte' : 'digit'),
        countsBytes,
        separator,
        fills: packed === true && countsBytes && fill > 9,
      };
      return packed
        ? new PackedDigitsNode(settings, align === 'right', fill)
        : new TextDigitsNode(settings, planner.charset);
    });
  });
}
