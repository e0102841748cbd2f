import { type Codec, define } from '../../codecs/codec.js';
import { type AbsentForms, type Missing, withAbsent } from '../../codecs/ground/absent.js';
import { BigIntegerNode } from '../../codecs/numbers/big-integer.js';
import {
  type DecimalOptions,
  type DecimalType,
  type DecimalValue,
  checkPicture,
} from '../../codecs/numbers/decimal/decimal-node.js';
import { scaled } from '../../codecs/numbers/decimal/scaled.js';
import { IntegerNode } from '../../codecs/numbers/integer.js';
import type { Node } from '../../plan/node.js';
import { checkCount, isByte } from '../../plan/options.js';
import { FixedSize } from '../../plan/sizes/size.js';
import { Reader } from '../../runtime/reader.js';
import type { Charset } from '../../text/charset.js';
import { tryEncodeText } from '../../text/transcode.js';

/** The fewest bytes that hold this many digits. */
export function leastSize(digits: number, signed: boolean): number {
  return Math.ceil((digits * Math.log2(10) + Number(signed)) / 8);
}

/** As IBM's compilers have it. They stop at 18 digits. */
export function binarySize(digits: number): number {
  return digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : leastSize(digits, true);
}

/** Any bytes are a binary number, so only a filling that the picture cannot hold can mean that there is none. */
function isBeyondPicture(form: string | number, integer: Node, digits: number, charset: Charset): boolean {
  const unit = isByte(form)
    ? [form]
    : typeof form === 'string' && form.length === 1
      ? tryEncodeText(charset, form)
      : undefined;
  if (unit?.length !== 1) return false;
  const { size } = integer.facts;
  const filled = integer.read(new Reader(new Uint8Array(size!).fill(unit[0]), size!));
  return String(filled).replace('-', '').length > digits;
}

/** The options of `binary`. */
export interface BinaryOptions<
  As extends DecimalType = DecimalType,
  Absent extends AbsentForms = AbsentForms,
> extends DecimalOptions<As, Absent> {
  /** True by default. */
  signed?: boolean;
  /** In bytes. By default 2, 4 or 8, or above 18 digits the fewest that hold them. */
  size?: number;
  endian?: 'big' | 'little';
}

/**
 * COBOL's COMP, of any number of digits. It holds whatever its bytes can. Of the forms in `absent`, only a character or a byte counts,
 * and only if a field that is filled with it has more than `digits` digits.
 */
export function binary<As extends DecimalType = NumberConstructor, const Absent extends AbsentForms = never>(
  options: BinaryOptions<As, Absent>,
): Codec<DecimalValue<As> | Missing<Absent>> {
  return define((planner) => {
    planner.checkOptions('binary()', options, ['digits', 'scale', 'as', 'signed', 'size', 'endian', 'absent']);
    const { digits, scale, as, signed } = checkPicture(options, options?.signed ?? true);
    const size = checkCount('size', options.size ?? binarySize(digits), 1, 32);
    const little = planner.with(options, () => planner.layout.endian === 'little');
    const integer = size <= 6 ? new IntegerNode(size, signed, little) : new BigIntegerNode(size, signed, little);
    const node = planner.node(
      scaled(
        define<Codec<number | bigint>>(() => integer),
        scale,
        { as },
      ),
    );
    const forms = ([options.absent ?? []].flat() as (string | number)[]).filter((form) =>
      isBeyondPicture(form, integer, digits, planner.charset),
    );
    return withAbsent(planner, node, forms, { width: new FixedSize(size, 'byte'), spell: () => [] });
  });
}
