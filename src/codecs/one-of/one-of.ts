import { LayoutError } from '../../errors/errors.js';
import { toFault } from '../../errors/fault.js';
import type { Node } from '../../plan/node.js';
import type { ReadEmitter } from '../../plan/read-emitter.js';
import type { Reader } from '../../plan/reader.js';
import type { Infer, InferInput, SizesOf, Traits, Type } from '../../plan/types.js';
import type { WriteEmitter } from '../../plan/write-emitter.js';
import type { Writer } from '../../plan/writer.js';
import { type Codec, define } from '../codec.js';
import { UnionNode } from '../union-node.js';
import { ByBytes } from './by-bytes.js';
import { ByValue } from './by-value.js';
import { type Case, describeCases } from './cases.js';

export class OneOfNode extends UnionNode {
  readonly options: readonly Case[];
  readonly byValue: ByValue;
  private readonly byBytes: ByBytes;

  constructor(nodes: readonly Node[]) {
    super('oneOf', nodes);
    this.options = describeCases(nodes);
    const fallbacks = this.options.filter(({ marks }) => marks.length === 0);
    if (fallbacks.length > 1) {
      const numbers = fallbacks.map(({ index }) => index + 1).join(' and ');
      throw new LayoutError(
        `cases ${numbers} of oneOf() have no constant; give one to all but the fallback, or use switchOn()`,
      );
    }
    this.byBytes = new ByBytes(this.options);
    this.byValue = new ByValue(this.options);
  }

  read(reader: Reader): unknown {
    return this.byBytes.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const options = this.byValue.candidates(value);
    const { pos } = writer;
    for (const { node } of options.slice(0, -1)) {
      try {
        return node.write(writer, value);
      } catch (thrown) {
        if (toFault(thrown).code === 'limit') throw thrown;
        writer.pos = pos;
        writer.bit = 0;
      }
    }
    options.at(-1)!.node.write(writer, value);
  }

  /** The case that a tag's value settles; -1 if the other constants must be looked at too. */
  private settledIndex(options: readonly Case[]): number {
    const [first] = options;
    if (first === undefined) return -1;
    const { tag } = this.byBytes.table!;
    const onlyTag =
      first.marks.length === 1 &&
      first.marks[0].bitOffset === tag.bitOffset &&
      first.marks[0].node.bits === tag.node.bits;
    const tagged = !this.byBytes.table!.others.includes(first);
    // A lone candidate checks its own constants as it is read.
    return options.length === 1 || (tagged && onlyTag) ? first.index : -1;
  }

  override emitRead(code: ReadEmitter): string | undefined {
    const { table } = this.byBytes;
    if (table === undefined || table.tag.bitOffset + table.tag.node.minBits > this.minBits) return undefined;
    const start = code.local(code.position);
    code.takeBits(table.tag.bitOffset);
    const tag = code.read(table.tag.node);
    code.phase = 0;
    code.moveTo(start);
    const index = code.local(String(this.settledIndex(table.others)));
    const labels = [...table.byValue].map(
      ([value, options]) => `case ${code.literal(value)}: ${index} = ${this.settledIndex(options)}; break;`,
    );
    code.line(`switch (${tag}) { ${labels.join('\n')} }`);
    const unsure = [table.others, ...table.byValue.values()].some(
      (options) => options.length > 0 && this.settledIndex(options) < 0,
    );
    if (!unsure) return this.emitReadCase(code, index);
    code.line(
      `if (${index} < 0) { s.pos = p; s.end = end; ${index} = ${code.bind(this.byBytes)}.indexAt(${code.state}); }`,
    );
    const value = code.local();
    code.block(`if (${index} < 0)`, () => code.line(`${value} = ${code.walk(this)};`));
    code.block('else', () => code.line(`${value} = ${this.emitReadCase(code, index)};`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.emitWriteCase(code, this.byValue.emitIndex(code, value), value);
  }
}

/**
 * The first type whose `constant` fields match; one without any is the fallback. Encoding goes by the value's class,
 * or else by its constants.
 */
export function oneOf<const Types extends readonly Type[]>(
  ...types: Types
): Codec<Infer<Types[number]>> & Traits<InferInput<Types[number]>, SizesOf<Types[number]>> {
  return define((planner) => {
    if (types.length === 0) throw new LayoutError('oneOf() needs at least one type');
    return new OneOfNode(planner.branch(() => types.map((type) => planner.node(type))));
  });
}
