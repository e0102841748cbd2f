import { type Copier, emitCopy } from '../../codecs/strings/text/copy-code.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { ShapeOf } from '../../json/description.js';
import { scalarTypeOf } from '../../json/record-code.js';
import type { ToPlain } from '../../json/to-plain.js';
import type { ValueType } from '../../plan/facts.js';
import type { Node } from '../../plan/node.js';
import type { ArraySink } from '../../plan/sink.js';
import { type RecordWriting, WRITTEN, isBareNull, plainBytesOf } from '../../rows/row-sink.js';
import type { Reader } from '../../runtime/reader.js';
import { type JsonWriter, UNESCAPED, packKey } from './json-writer.js';
import type { OutputBuffer } from '../convert/output-buffer.js';
import { TextSink } from './text-sink.js';

const COMMA = 0x2c;

/** Writes what `JSON.stringify` would make of `toPlain`. Each key and element gets a comma, and the first becomes the bracket. */
export class JsonSink extends TextSink {
  constructor(
    private readonly output: OutputBuffer,
    private readonly writer: JsonWriter,
    private readonly toPlain: ToPlain,
  ) {
    super();
  }

  beginRow(code: ReadEmitter): string {
    return `${code.bind(this.output)}.drop();`;
  }

  endRow(): string {
    return '';
  }

  protected recordWriting(): RecordWriting {
    const { output } = this;
    return {
      begin: (code) => code.local(`${code.bind(output)}.length`),
      member: (code, member, read) => {
        const out = code.bind(output);
        // The key must stand before all that is read into the output, so it is taken back if there is no value.
        const start = member.required ? undefined : code.local(`${out}.length`);
        this.emitKey(code, member.key);
        const value = read(this);
        if (start === undefined) return this.take(code, member.node, value);
        code.line(`if (${value} === undefined) ${out}.length = ${start};`);
        code.line(`else if (${isBareNull(member, value)}) ${out}.text('null'); else {`);
        this.take(code, member.node, value);
        code.line('}');
      },
      end: (code, start) => code.line(`${code.bind(output)}.closeObject(${start});`),
    };
  }

  /** `OutputBuffer.key`, with the words in the code. */
  private emitKey(code: ReadEmitter, key: string): void {
    const { words, length } = packKey(key);
    const output = code.bind(this.output);
    const at = code.local(`${output}.advance(${length})`);
    const view = code.local(`${output}.view`);
    code.line(words.map((word, i) => `${view}.setInt32(${at} + ${4 * i}, ${word}, true);`).join(' '));
  }

  override array(array: Node): ArraySink {
    const { element } = array.shape() as ShapeOf<'array'>;
    const { output } = this;
    return {
      begin: (code) => code.local(`${code.bind(output)}.length`),
      element: (code, read) => {
        code.line(`${code.bind(output)}.byte(${COMMA});`);
        this.take(code, element, read(this));
      },
      absent: (code) => code.line(`${code.bind(output)}.text(',null');`),
      end(code, start) {
        code.line(`${code.bind(output)}.closeArray(${start});`);
        return code.bind(WRITTEN);
      },
    };
  }

  copy(code: ReadEmitter, text: Node): string | undefined {
    const output = code.bind(this.output);
    const copier: Copier = {
      text: (range, charset) => `${output}.copyText(b, ${range}, ${code.bind(plainBytesOf(charset, UNESCAPED))})`,
      digits: (range, decimals, zero) => `${output}.copyDigits(b, ${range}, ${decimals}, ${zero})`,
      time: (epochMs) => `${output}.date(${epochMs})`,
    };
    return emitCopy(code, text, copier, code.bind(WRITTEN));
  }

  protected override emitUsual(code: ReadEmitter, node: Node, value: string): string {
    if (scalarTypeOf(node) !== 'date') return super.emitUsual(code, node, value);
    return `if (${value}?.constructor === Date && ${code.bind(this.output)}.date(${value}.getTime())); else`;
  }

  protected emitScalar(code: ReadEmitter, valueType: ValueType, value: string): string {
    if (valueType === 'number') return `${code.bind(this.output)}.number(${value})`;
    return `${code.bind(this.writer)}.${valueType === 'string' ? `string(${value})` : `value(${value}, 0)`}`;
  }

  writePlain(node: Node, value: unknown, reader: Reader | undefined): boolean {
    this.toPlain.reader = reader;
    return this.writer.value(this.toPlain.convert(node, value), 0);
  }
}
