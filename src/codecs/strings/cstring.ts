import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { invalid, overflow, unexpected } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type Details, Node } from '../../plan/node.js';
import { LAYOUT_OPTIONS } from '../../plan/option-names.js';
import { type PlainSize, type SizeSpec, extentOf, planSize } from '../../plan/sizes/plan-size.js';
import type { Size } from '../../plan/sizes/size.js';
import type { LooseRecord, SizeTie, Traits } from '../../plan/types.js';
import { inBytes } from '../../plan/values/holding.js';
import { type Reader, readInSteps } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { decodeText, encodeText } from '../../text/transcode.js';
import { type Codec, define } from '../codec.js';
import { emitDecode, emitEncode } from './text/string-code.js';

/** Where the first whole unit of zeros starts, or where the search ran out. */
function findTerminator(bytes: Uint8Array, start: number, end: number, unit: number): number {
  let at = start;
  while (at + unit <= end && (bytes[at] !== 0 || bytes[at + unit - 1] !== 0)) at += unit;
  return at;
}

/** How far the search for the zero has come. */
interface Search {
  readonly start: number;
  stop: number;
}

class CStringNode extends Node<string> {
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
    fault.reason = say`the input ends before the zero that ends the string`;
    fault.searchedTo = reader.end;
    throw fault;
  }

  finish(reader: Reader, { start, stop }: Search): string {
    reader.pos = stop + this.encoding.unit;
    return decodeText(this.encoding, reader.bytes, start, stop);
  }

  write(writer: Writer, value: unknown): void {
    if (typeof value !== 'string') throw unexpected('a string', value);
    if (value.includes('\0')) throw invalid(say`${show(value)} has a zero, which would end it early`);
    const text = encodeText(this.encoding, value);
    const terminated = text.length + this.encoding.unit;
    const fixed = this.length?.fixed;
    if (fixed !== undefined && text.length > fixed) {
      throw overflow(say`${show(value)} takes ${counted(text.length, 'byte')}, but the field has ${known(fixed)}`);
    }
    const full = this.length?.given(writer) === text.length;
    const length =
      this.length === undefined ? terminated : this.length.writeAtLeast(writer, full ? text.length : terminated);
    writer.append(text);
    writer.fill(length - text.length);
    if (this.facts.greedy) writer.mustEnd();
  }

  /** The code is for the usual case: single bytes, in a fixed size or none. */
  private get emittable(): boolean {
    return this.encoding.unit === 1 && (this.length === undefined || this.facts.size !== undefined);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (!this.emittable) return undefined;
    const [start, end] = this.facts.size === undefined ? [code.position, 'end'] : code.takeSized(this.facts.size);
    const stop = code.local(code.call(findTerminator, 'b', start, end, 1));
    if (this.facts.size === undefined)
      code.line(`if (${stop} === end) { s.needed = s.edge === 'closed' ? 0 : end + 1; p = end; return BAIL; }`);
    const value = emitDecode(code, this.encoding, start, stop);
    if (this.facts.size === undefined) code.moveTo(`${stop} + 1`);
    code.bailIf(`${value} === undefined`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (!this.emittable) return false;
    code.bailIf(`typeof ${value} !== 'string' || ${value}.includes('\\0')`);
    code.demand(`${value}.length * ${this.encoding.maxBytes} + ${this.facts.size ?? 1}`);
    const stop = emitEncode(code, this.encoding, value, 'p');
    const end = code.local(this.facts.size === undefined ? `${stop} + 1` : `p + ${this.facts.size}`);
    code.bailIf(`${stop} < 0 || ${stop} > ${end}`);
    code.line(`while (${stop} < ${end}) b[${stop}++] = 0;`);
    code.moveTo(end);
    return true;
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
