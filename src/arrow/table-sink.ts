import { emitUnits } from '../codecs/numbers/decimal/units-code.js';
import { type Copier, emitCopy } from '../codecs/strings/text/copy-code.js';
import type { ReadEmitter } from '../compile/read-emitter.js';
import { type ShapeOf, describe } from '../json/description.js';
import { scalarTypeOf } from '../json/record-code.js';
import type { ToPlain } from '../json/to-plain.js';
import type { Node } from '../plan/node.js';
import type { ArraySink } from '../plan/sink.js';
import {
  type KeyedMember,
  type RecordWriting,
  RowSink,
  WRITTEN,
  isBareNull,
  plainBytesOf,
} from '../rows/row-sink.js';
import type { Reader } from '../runtime/reader.js';
import { ExactVector } from './exact-vector.js';
import { BytesVector, DateVector } from './leaf-vectors.js';
import { ListVector, StructVector } from './nested-vectors.js';
import type { Table } from './table.js';
import { emitPaddedCopy } from './text-code.js';
import type { Vector } from './vector.js';
import { unitsTakerOf } from './word-code.js';

const ASCII = /* @__PURE__ */ new Uint8Array(0x80).fill(1);

/** Fills one vector, and those inside it. */
export class TableSink extends RowSink {
  private readonly inner = new Map<Vector, TableSink>();

  /** `conversion.toPlain` may be replaced between runs. */
  constructor(
    private readonly table: Table,
    private readonly conversion: { readonly toPlain: ToPlain },
    private readonly vector: Vector = table.root.keys.size > 0 ? table.root : table.root.own!,
  ) {
    super();
  }

  beginRow(code: ReadEmitter): string {
    return `${code.bind(this.table)}.beginRow();`;
  }

  /** Only the caller knows whether the record was good to its end. */
  endRow(): string {
    return '';
  }

  private of(vector: Vector): TableSink {
    if (!this.inner.has(vector)) this.inner.set(vector, new TableSink(this.table, this.conversion, vector));
    return this.inner.get(vector)!;
  }

  protected recordWriting(members: readonly KeyedMember[]): RecordWriting | undefined {
    const { vector } = this;
    if (!(vector instanceof StructVector) || !members.every(({ key }) => vector.keys.has(key) && key[0] !== '$'))
      return undefined;
    return {
      begin: (code) => (code.line(`${vector.emitMark(code)};`), 'undefined'),
      member: (code, member, read) => {
        const sink = this.of(vector.keys.get(member.key)!);
        const value = read(sink);
        code.line(`if (${member.required} || (${value} !== undefined && !(${isBareNull(member, value)}))) {`);
        sink.take(code, member.node, value);
        code.line('}');
      },
      end() {},
    };
  }

  override array(array: Node): ArraySink | undefined {
    const { vector } = this;
    if (!(vector instanceof ListVector)) return undefined;
    const { element } = array.shape() as ShapeOf<'array'>;
    const sink = this.of(vector.element);
    return {
      begin: (code) => code.local(`${code.bind(vector.inner)}.count`),
      element(code, read) {
        code.line(`${code.bind(vector.inner)}.makeRoom();`);
        sink.take(code, element, read(sink));
        code.line(`${code.bind(vector.inner)}.count++;`);
      },
      absent: (code) => code.line(`${code.bind(vector.inner)}.makeRoom(); ${code.bind(vector.inner)}.count++;`),
      end(code, first) {
        code.line(`${code.bind(vector)}.close(${first}); ${vector.emitMark(code)};`);
        return code.bind(WRITTEN);
      },
    };
  }

  copy(code: ReadEmitter, leaf: Node): string | undefined {
    const { vector } = this;
    const written = code.bind(WRITTEN);
    if (vector instanceof ExactVector)
      return emitUnits(code, leaf, unitsTakerOf(code, vector, leaf.facts.holds?.scale ?? 0), written);
    const { valueType } = leaf.facts;
    const takes =
      valueType === 'date'
        ? vector instanceof DateVector
        : valueType === 'string' && vector instanceof BytesVector && vector.isText;
    const marked = (call: string): string => `(${code.bind(vector)}.${call} && ${vector.emitMark(code)})`;
    const copier: Copier = {
      text: (range, charset) => marked(`copyText(b, ${range}, ${code.bind(plainBytesOf(charset, ASCII))})`),
      padded: (slot) => emitPaddedCopy(code, vector as BytesVector, this.table.input, slot),
      digits: () => 'false',
      time: (epochMs) => marked(`putTime(${epochMs})`),
    };
    return takes ? emitCopy(code, leaf, copier, written) : undefined;
  }

  protected emitUsual(code: ReadEmitter, node: Node, value: string): string {
    const { vector } = this;
    const valueType = scalarTypeOf(node);
    const put = valueType && vector.emitPut?.(code, valueType, value);
    const absent = vector.nullable && describe(node).allowsUndefined ? `if (${value} === undefined); else ` : '';
    return put ? `${absent}if (${put}) ${vector.emitMark(code)}; else` : absent;
  }

  writePlain(node: Node, value: unknown, reader: Reader | undefined): boolean {
    const { toPlain } = this.conversion;
    const { root } = this.table;
    toPlain.reader = reader;
    (root.keys.size === 0 && this.vector === root.own ? root : this.vector).put(toPlain.convert(node, value));
    return true;
  }
}
