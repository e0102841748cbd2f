import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid, locate, locateIn, unexpected } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { spacingAmong, totalWeight } from '../../plan/facts.js';
import { type Child, type Details, Node } from '../../plan/node.js';
import { isRecord, notRecord } from '../../plan/property.js';
import type { Infer, InferInput, Traits, Type } from '../../plan/types.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { emitReadFlagByte, readFlagByte } from '../flagged.js';

export function sideOf(value: unknown): 'left' | 'right' {
  if (!isRecord(value)) throw unexpected('{ left } or { right }', value);
  if ('left' in value !== 'right' in value) return 'left' in value ? 'left' : 'right';
  if ((value.left === undefined) !== (value.right === undefined))
    return value.left === undefined ? 'right' : 'left';
  throw invalid(say`expected exactly one of left and right`);
}

export class EitherNode extends Node<object> {
  constructor(
    readonly left: Node,
    readonly right: Node,
  ) {
    const { bits, minBits } = left.facts;
    super('either', {
      bits: bits !== undefined && bits === right.facts.bits ? 8 + bits : undefined,
      minBits: 8 + Math.min(minBits, right.facts.minBits),
      spacing: spacingAmong([left, right]),
      weight: totalWeight([left, right]) + 1,
      mayBeGreedy: left.facts.mayBeGreedy || right.facts.mayBeGreedy,
    });
  }

  override details(): Details {
    return { type: 'either' };
  }

  override children(): readonly Child[] {
    return (['left', 'right'] as const).map((key) => ({ node: this[key], key, bitOffset: 8 }));
  }

  override shape(): Shape {
    return { is: 'either', left: this.left, right: this.right };
  }

  read(reader: Reader): object {
    const side = readFlagByte(reader) ? 'right' : 'left';
    const start = reader.pos;
    try {
      return { [side]: reader.child(this[side], side) };
    } catch (thrown) {
      throw locateIn(thrown, side, start, this[side]);
    }
  }

  write(writer: Writer, value: unknown): void {
    const side = sideOf(value);
    writer.fill(1, side === 'right' ? 1 : 0);
    const start = writer.pos;
    try {
      writer.child(this[side], side, (value as Record<string, unknown>)[side]);
    } catch (thrown) {
      throw locate(thrown, side, start);
    }
  }

  override emitRead(code: ReadEmitter): string {
    const value = code.local();
    code.block(`if (${emitReadFlagByte(code)})`, () =>
      code.line(`${value} = { right: ${code.read(this.right)} };`),
    );
    code.block('else', () => code.line(`${value} = { left: ${code.read(this.left)} };`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(notRecord(value));
    const right = code.local(`${code.call(sideOf, value)} === 'right'`);
    code.line(`b[${code.take(1)()}] = ${right} ? 1 : 0;`);
    code.block(`if (${right})`, () => code.write(this.right, code.local(`${value}.right`)));
    code.block('else', () => code.write(this.left, code.local(`${value}.left`)));
  }
}

/** `{ left }` after a byte of 0, or `{ right }` after a byte of 1. */
export function either<L extends Type, R extends Type>(
  left: L,
  right: R,
): Codec<{ left: Infer<L> } | { right: Infer<R> }> & Traits<{ left: InferInput<L> } | { right: InferInput<R> }> {
  return define((planner) => planner.branch(() => new EitherNode(planner.node(left), planner.node(right))));
}
