import { type Codec, define } from '../../codecs/codec.js';
import { ArrayNode } from '../../codecs/ground/array-node.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { type Fault, invalid, overflow } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { Formula } from '../../plan/expressions/formula.js';
import type { Reference } from '../../plan/names/reference.js';
import { SlotsNode } from '../../codecs/collections/slots.js';
import { checkCount, isBoolean } from '../../plan/options.js';
import { ExpressionSize } from '../../plan/sizes/expression-size.js';
import { planAmounts } from '../../plan/sizes/plan-size.js';
import type { Infer, InferInput, SizeTie, SizesOf, Traits, Type } from '../../plan/types.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';

export const badCount = (name: string, count: number, range: string): Fault =>
  invalid(say`${known(name)} is ${count}, but the table occurs ${known(range)} times`);

export const badLength = (length: number, isTooLong: boolean, range: string): Fault =>
  (isTooLong ? overflow : invalid)(say`expected ${known(range)} elements, found ${length}`);

/** The value of one field, which must lie between two bounds. */
class BoundedCount extends ExpressionSize {
  override readonly bounds: readonly [number, number];
  private readonly range: string;

  constructor(
    count: Reference,
    private readonly min: number,
    private readonly max: number,
  ) {
    const expression = { source: count.name, term: { name: 0 }, names: [count.name] };
    super(new Formula(expression, [count]), planAmounts(expression, [count], 'count'), 'element', undefined);
    this.bounds = [min, max];
    this.range = max === Infinity ? `${min} or more` : `${min} to ${max}`;
  }

  override read(reader: Reader): number {
    const count = super.read(reader);
    if (count >= this.min && count <= this.max) return count;
    throw badCount(this.references[0].name, count, this.range);
  }

  override write(writer: Writer, count: number): void {
    if (count < this.min || count > this.max) throw badLength(count, count > this.max, this.range);
    super.write(writer, count);
  }

  override emitRead(code: ReadEmitter): string {
    const count = super.emitRead(code);
    code.bailIf(
      this.isOutside(count),
      badCount,
      code.literal(this.references[0].name),
      count,
      code.literal(this.range),
    );
    return count;
  }

  override emitWrite(code: WriteEmitter, count: string): void {
    code.bailIf(this.isOutside(count), badLength, count, `${count} > ${this.max}`, code.literal(this.range));
    super.emitWrite(code, count);
  }

  private isOutside(count: string): string {
    return `${count} < ${this.min} || ${count} > ${this.max}`;
  }
}

/** COBOL's OCCURS DEPENDING ON: an array of `min` to `max` elements, as many as the earlier field `count` says. That is worked out on encoding. With `fixed`, it keeps the room of `max`. */
export function occurs<C extends Type, const Name extends string>(
  type: C,
  count: Name,
  bounds: { min?: number; max?: number; fixed?: boolean } = {},
): Codec<Infer<C>[]> & Traits<readonly InferInput<C>[], SizeTie<Name> | SizesOf<C>> {
  return define((planner) => {
    if (typeof count !== 'string') throw new LayoutError(`occurs() takes the name of a field, not ${show(count)}`);
    planner.checkOptions('occurs()', bounds, ['min', 'max', 'fixed']);
    const min = checkCount('min', bounds.min ?? 0);
    const reference = planner.reference(count);
    // A count of more than 15 digits is a string.
    reference.textual = reference.target?.node.facts.valueType === 'string';
    const size = new BoundedCount(
      reference,
      min,
      bounds.max === undefined ? Infinity : checkCount('max', bounds.max, min),
    );
    const { nestingUses } = planner;
    const element = planner.node(type);
    const keepsNesting = planner.nestingUses > nestingUses;
    if (!planner.newOption('fixed', bounds.fixed, 'true or false', isBoolean))
      return new ArrayNode(element, { size }, keepsNesting);
    return new SlotsNode(
      element,
      size,
      checkCount('max, which fixed needs,', bounds.max),
      planner.charset,
      keepsNesting,
    );
  });
}
