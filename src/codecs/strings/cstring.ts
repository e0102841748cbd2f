import { bail } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid, overflow, unexpected } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Details, Node } from '../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import { type Size, sizeMismatch } from '../../plan/sizes/size.js';
import type { LooseRecord, SizeTie, Traits } from '../../plan/types.js';
import { inBytes } from '../../plan/values/holding.js';
import { type Reader, readInSteps } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { decodeText, encodeText } from '../../text/transcode.js';
import { type Codec, define } from '../codec.js';
import { emitDecode, emitEncode } from './text/string-code.js';

/** Where the first whole unit of zeros starts, or where the search ran out. */
export function findTerminator(bytes: Uint8Array, start: number, end: number, unit: number): number {
  let at = start;
  while (at + unit <= end && (bytes[at] !== 0 || bytes[at + unit - 1] !== 0)) at += unit;
  return at;
}

export const unterminated = (): Fault =>
  new Fault('short-input', say`the input ends before the zero that ends the string`);

export function writeCString(writer: Writer, value: unknown, encoding: Charset, size: Size | undefined): void {
  if (typeof value !== 'string') throw unexpected('a string', value);
  if (value.includes('\0')) throw invalid(say`${show(value)} has a zero, which would end it early`);
  const text = encodeText(encoding, value);
  const terminated = text.length + encoding.unit;
  const fixed = size?.fixed;
  if (fixed !== undefined && text.length > fixed) {
    throw overflow(say`${show(value)} takes ${counted(text.length, 'byte')}, but the field has ${known(fixed)}`);
  }
  const full = size?.given(writer) === text.length;
  const length = size === undefined ? terminated : size.writeAtLeast(writer, full ? text.length : terminated);
  writer.append(text);
  writer.fill(length - text.length);
}

/** How far the search for the zero has come. */
interface Search {
  readonly start: number;
  stop: number;
}

export class CStringNode extends Node<string> {
  constructor(
    private readonly encoding: Charset,
    private readonly length: Size | undefined,
  ) {
    const extent = length ? extentOf(length, 8) : { minBits: encoding.unit * 8 };
    super('cstring', {
      ...extent,
      valueType: 'string',
      holds: inBytes('text', length?.fixed),
      alignment: encoding.unit,
      charset: encoding,
    });
  }

  override details(): Details {
    return { type: 'cstring', length: this.length, charset: this.encoding };
  }

  read(reader: Reader): string {
    if (this.length === undefined) return readInSteps<Search, string>(reader, this);
    const { unit } = this.encoding;
    const start = reader.take(this.length.read(reader));
    const stop = findTerminator(reader.bytes, start, reader.pos, unit);
    return decodeText(this.encoding, reader.bytes, start, stop + unit > reader.pos ? reader.pos : stop);
  }

  override passOver(reader: Reader): void {
    if (this.length !== undefined) return reader.skip(this.length.read(reader));
    const search = this.begin(reader);
    this.step(reader, search);
    reader.pos = search.stop + this.encoding.unit;
  }

  begin({ pos }: Reader): Search {
    return { start: pos, stop: pos };
  }

  step(reader: Reader, search: Search): boolean {
    const { unit } = this.encoding;
    search.stop = findTerminator(reader.bytes, search.stop, reader.end, unit);
    if (search.stop + unit <= reader.end) return false;
    const fault = reader.shortInput(search.stop + unit - search.start);
    fault.reason = unterminated().reason;
    fault.searchedTo = reader.end;
    throw fault;
  }

  finish(reader: Reader, { start, stop }: Search): string {
    reader.pos = stop + this.encoding.unit;
    return decodeText(this.encoding, reader.bytes, start, stop);
  }

  write(writer: Writer, value: unknown): void {
    writeCString(writer, value, this.encoding, this.length);
    if (this.facts.greedy) writer.mustEnd();
  }

  /** The code is for single bytes. */
  override emitRead(code: ReadEmitter): string | undefined {
    const { length, encoding } = this;
    if (encoding.unit !== 1) return undefined;
    const [start, end] = length ? code.takeSized(length.fixed ?? length.emitRead(code)) : [code.position, 'end'];
    const stop = code.local(code.call(findTerminator, 'b', start, end, 1));
    if (!length) {
      const wait = code.standalone ? '' : "s.needed = s.edge === 'closed' ? 0 : end + 1; p = end;";
      code.line(`if (${stop} === end) { ${wait} ${bail(code, unterminated)} }`);
    }
    const value = emitDecode(code, encoding, start, stop, 'b', length?.fixed);
    if (!length) code.moveTo(`${stop} + 1`);
    code.bailIf(`${value} === undefined`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const { length, encoding } = this;
    const { size, greedy } = this.facts;
    if (encoding.unit !== 1 || (length && size === undefined)) {
      code.run(writeCString, value, code.bind(encoding), length ? code.bind(length) : 'undefined');
      if (greedy) code.tell('mustEnd', 'p');
      return;
    }
    code.bailIf(`typeof ${value} !== 'string' || ${value}.includes('\\0')`);
    code.demand(`${value}.length * ${encoding.maxBytes} + ${size ?? 1}`);
    const stop = emitEncode(code, encoding, value, 'p');
    const end = code.local(size === undefined ? `${stop} + 1` : `p + ${size}`);
    code.bailIf(`${stop} < 0`);
    if (length) code.bailIf(`${stop} > ${end}`, sizeMismatch, `${stop} - p`, size, "'byte'");
    code.line(`while (${stop} < ${end}) b[${stop}++] = 0;`);
    code.moveTo(end);
  }
}

/**
 * Text that ends at a zero. With `size` it is C's `char[size]`: zeros fill it, and text that fills it whole has no
 * terminator.
 */
export function cstring<const S extends PlainSize = never, R = LooseRecord>(
  options: { size?: SizeSpec<S, R>; charset?: string } = {},
): Codec<string> & Traits<string, SizeTie<S>> {
  return define((planner) => {
    planner.checkOptions('cstring()', options, ['size', ...LAYOUT_OPTIONS]);
    const length = options.size === undefined ? undefined : planSize(planner, options.size, 'byte');
    return planner.with(options, () => new CStringNode(planner.charset, length));
  });
}
