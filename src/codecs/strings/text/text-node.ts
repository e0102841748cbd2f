import type { Argument } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import type { OwnFacts } from '../../../plan/facts.js';
import { Node } from '../../../plan/node.js';
import type { Sink } from '../../../plan/sink.js';
import { extentOf } from '../../../plan/sizes/plan-size.js';
import type { Size } from '../../../plan/sizes/size.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { numberBytesOf } from '../../../text/digits.js';
import { tryEncodeText } from '../../../text/transcode.js';
import type { TextFormat } from './format.js';
import { type TextField, type TextSettings, readText, valueAt, writeText } from './text-field.js';
import { type WideField, emitReadWide, emitWriteWide } from './wide-code.js';

/** The code for wide characters makes room for the worst case, so a longer field is left to the walker. */
const WIDEST = 4096;

/** A value as text, in a field of some width. */
export class TextNode extends Node {
  readonly field: TextField;

  constructor(
    readonly width: Size,
    readonly format: TextFormat,
    readonly settings: TextSettings,
    facts: OwnFacts = {},
  ) {
    const { charset, inChars, optional } = settings;
    const extent = extentOf(width, inChars ? undefined : 8, 8);
    const { name, valueType, timeZone } = format;
    super(`text(${name})`, {
      ...extent,
      valueType,
      charset,
      timeZone,
      omittable: optional,
      trimmable: !extent.greedy,
      byteSize: inChars ? undefined : width,
      holds: {
        width: width.fixed,
        unit: inChars ? 'character' : 'byte',
        ...(format.holds.is === 'decimal' && { digits: width.fixed, signed: true }),
        ...format.holds,
      },
      ...facts,
    });
    const padded = width.fixed !== undefined || settings.padsToSize;
    this.field = { ...settings, ...format, padded, greedy: extent.greedy };
  }

  override shape(): Shape {
    const { format } = this;
    return {
      is: 'converted',
      raw: 'string',
      toValue: (text) => format.parse(text as string),
      toRaw: (value) => format.format(value),
      iso: format.iso,
    };
  }

  read(reader: Reader): unknown {
    return readText(reader, this.field, this.width.read(reader));
  }

  write(writer: Writer, value: unknown): void {
    writeText(writer, this.field, this.width.fixed ?? this.width, value, writer.pos);
    if (this.facts.greedy) writer.mustEnd();
  }

  /** Source for the value of some bytes, by the long way. */
  emitLongWay(code: ReadEmitter, range: string): string {
    return code.call(valueAt, code.bind(this.field), 'b', range);
  }

  /** Set for a field of a fixed width whose characters are not one byte each. */
  private get wide(): WideField | undefined {
    const { settings, format } = this;
    const count = (this.width.fixed ?? NaN) / (settings.inChars ? 1 : settings.charset.unit);
    const isWide = settings.inChars || settings.charset.unit === 2;
    return isWide && Number.isInteger(count) && count > 0 && count <= WIDEST
      ? { ...settings, format, count }
      : undefined;
  }

  /** Source that says whether the format's own code has given no value, or one that may be a blank. */
  private isUnsettled(value: string): string {
    const mayBeBlank = this.settings.optional && this.facts.valueType === 'string';
    return `${value} === undefined${mayBeBlank ? ` || ${value} === '' || ${value}[0] === ' '` : ''}`;
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    const copied = sink?.copy?.(code, this);
    if (copied) return copied;
    const { wide } = this;
    const byChars = (): string =>
      code.standalone
        ? code.handOver(code.call(readText, code.state, code.bind(this.field), this.width.emitRead(code)))
        : code.walk(this);
    if (wide) {
      const [value, stop] = emitReadWide(code, wide);
      code.block(`if (${this.isUnsettled(value)})`, () => code.line(`${value} = ${byChars()};`));
      code.block('else', () => code.moveTo(stop));
      return value;
    }
    if (this.settings.inChars) return byChars();
    const width = this.facts.size;
    if (width === undefined)
      return code.local(this.emitLongWay(code, `${code.takeSized(this.width.emitRead(code))}`));
    const at = code.take(width);
    const value = this.format.emitRead?.(code, { ...this.settings, at, width }) ?? code.local();
    const { charset, optional } = this.settings;
    const range = `${at()}, ${at(width)}`;
    // Standalone code has no other way to say what it has found.
    if (!code.standalone) this.emitLetterTest(code, range, value);
    const isBlank = optional && numberBytesOf(charset) && this.emitConsists(code, range, ' ');
    code.line(
      `if (${this.isUnsettled(value)}) ${value} = ${isBlank ? `${isBlank} ? undefined : ` : ''}${this.emitLongWay(code, range)};`,
    );
    return value;
  }

  private emitConsists(code: ReadEmitter, range: string, ...chars: (string | undefined)[]): string | undefined {
    const allowed = tryEncodeText(this.settings.charset, chars.join(''));
    return allowed && code.call(consistsOf, 'b', range, code.bind(allowed));
  }

  /** The long way throws for a letter in a number, which takes most of the time where that is usual, as in a view or a dirty file. */
  emitLetterTest(code: ReadEmitter, range: string, value: string): void {
    const { charset, pad, trim, trimBoth } = this.settings;
    const isNumber =
      this.format.numeric &&
      !trimBoth &&
      !charset.charStarts &&
      this.emitConsists(code, range, '0123456789+-. eE', pad, trim, this.format.marks);
    if (isNumber) code.bailIf(`${value} === undefined && !${isNumber}`);
  }

  override emitWrite(code: WriteEmitter, value: string): boolean | void {
    const { wide } = this;
    const longWay = (start: string): [typeof writeText, ...Argument[]] => [
      writeText,
      code.bind(this.field),
      this.width.fixed ?? code.bind(this.width),
      value,
      start,
    ];
    if (wide) {
      const stop = emitWriteWide(code, wide, value);
      code.block(`if (${stop} < 0)`, () => code.run(...longWay('p')));
      return code.block('else', () => code.moveTo(stop));
    }
    const width = this.facts.size;
    if (width === undefined || this.settings.inChars) {
      if (!code.standalone) return false;
      code.run(...longWay(code.position));
      if (this.facts.greedy) code.tell('mustEnd', 'p');
      return;
    }
    const at = code.take(width);
    const written = this.format.emitWrite?.(code, { ...this.settings, at, width }, value) ?? 'false';
    const { optional, pad, charset } = this.settings;
    const space = optional && (pad === ' ' || pad === '0') ? numberBytesOf(charset)?.blank : undefined;
    if (space !== undefined)
      code.line(`if (${value} === undefined) for (let i = ${at()}; i < ${at(width)}; i++) b[i] = ${space}; else`);
    code.line(`if (!(${written})) {`);
    code.ask(...longWay(at()));
    code.line('}');
  }
}

export function consistsOf(bytes: Uint8Array, start: number, end: number, allowed: Uint8Array): boolean {
  for (let at = start; at < end; at++) {
    let index = 0;
    while (allowed[index] !== bytes[at]) if (++index >= allowed.length) return false;
  }
  return true;
}
