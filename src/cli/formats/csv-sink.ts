import { type Copier, emitCopy } from '../../codecs/strings/text/copy-code.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { ToPlain } from '../../json/to-plain.js';
import type { ValueType } from '../../plan/facts.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Column } from '../../rows/columns.js';
import { type KeyedMember, type RecordWriting, WRITTEN, isBareNull, plainBytesOf } from '../../rows/row-sink.js';
import type { Reader } from '../../runtime/reader.js';
import { type CsvRows, UNQUOTED } from './csv.js';
import { numberTextsIn } from './number-finder.js';
import { TextSink } from './text-sink.js';

/** Writes the cells of one column, and of those inside it. An array is one cell of JSON, so it is left to `toPlain`. */
export class CsvSink extends TextSink {
  private readonly toPlain: ToPlain;
  private readonly inner = new Map<string, CsvSink>();

  constructor(
    private readonly rows: CsvRows,
    private readonly column: Column,
    private readonly options: CallOptions,
  ) {
    super();
    this.toPlain = new ToPlain(options);
  }

  beginRow(code: ReadEmitter): string {
    return `${code.bind(this.rows)}.beginRow();`;
  }

  endRow(code: ReadEmitter): string {
    return `${code.bind(this.rows)}.endRow();`;
  }

  private at(key: string): CsvSink {
    if (!this.inner.has(key)) this.inner.set(key, new CsvSink(this.rows, this.column.keys.get(key)!, this.options));
    return this.inner.get(key)!;
  }

  emptyCells(code: ReadEmitter): string {
    return `${code.bind(this.rows)}.place(${code.bind(this.column)}, undefined);`;
  }

  /** The cases of a choice share their columns. A record's own must stand in its order, and the others stay empty. */
  protected recordWriting(members: readonly KeyedMember[]): RecordWriting | undefined {
    const { column, rows } = this;
    const keys = [...column.keys.keys()];
    const placeOf = new Map(keys.map((key, place) => [key, place]));
    const places = members.map(({ key }) => (key[0] === '$' ? NaN : (placeOf.get(key) ?? NaN)));
    if (keys.length === 0 || !places.every((place, i) => place > (places[i - 1] ?? -1))) return undefined;
    const own = new Set(places);
    const fillFrom = (code: ReadEmitter, first: number): void => {
      for (let place = first; place < keys.length && !own.has(place); place++)
        code.line(this.at(keys[place]).emptyCells(code));
    };
    return {
      begin(code) {
        if (column.holdsValue) code.line(`${code.bind(rows)}.cell(undefined, false);`);
        fillFrom(code, 0);
        return 'undefined';
      },
      member: (code, member, read) => {
        const sink = this.at(member.key);
        const value = read(sink);
        const isAbsent = `${!member.required} && ${value} === undefined || ${isBareNull(member, value)}`;
        code.line(`if (${isAbsent}) ${sink.emptyCells(code)} else {`);
        sink.take(code, member.node, value);
        code.line('}');
        fillFrom(code, placeOf.get(member.key)! + 1);
      },
      absent: (code, { key }) => {
        code.line(this.at(key).emptyCells(code));
        fillFrom(code, placeOf.get(key)! + 1);
      },
      end() {},
    };
  }

  copy(code: ReadEmitter, text: Node): string | undefined {
    const { keys, holdsValue } = this.column;
    if (keys.size > 0 || !holdsValue) return undefined;
    const rows = code.bind(this.rows);
    const copier: Copier = {
      text: (range, charset) => `${rows}.copyText(b, ${range}, ${code.bind(plainBytesOf(charset, UNQUOTED))})`,
      digits: (range, decimals, zero) => `${rows}.copyDigits(b, ${range}, ${decimals}, ${zero})`,
      time: (epochMs) => `${rows}.time(${epochMs})`,
    };
    return emitCopy(code, text, copier, code.bind(WRITTEN));
  }

  protected emitScalar(code: ReadEmitter, valueType: ValueType, value: string): string | undefined {
    const { keys, holdsText, holdsNumberText } = this.column;
    if (keys.size > 0 || (valueType === 'string' && holdsText && holdsNumberText)) return undefined;
    return `${code.bind(this.rows)}.cell(${value}, ${holdsText})`;
  }

  writePlain(node: Node, value: unknown, reader: Reader | undefined): boolean {
    let isSure = true;
    this.toPlain.reader = reader;
    // Text counts as a number where any field of the record has that number, and the other fields are not at hand.
    const isNumber = (text: string): boolean =>
      (isSure &&= numberTextsIn(node, value, this.options, reader).has(text));
    this.rows.place(this.column, this.toPlain.convert(node, value), isNumber);
    return isSure;
  }
}
