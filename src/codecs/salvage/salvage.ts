import { BAIL } from '../../compile/program.js';
import type { CompiledRead, ReadEmitter } from '../../compile/read-emitter.js';
import { type DecodeError, LayoutError } from '../../errors/errors.js';
import { type Fault, locateIn, toFault, unexpected } from '../../errors/fault.js';
import { decodeError } from '../../errors/report.js';
import { declarationOf, isCodec, isDecorated } from '../../plan/declaration.js';
import { onBytesOf } from '../../plan/facts.js';
import { type Child, type Details, InPlaceNode, Node, nodesIn, unwrap } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { Property } from '../../plan/property.js';
import type { Infer, SizesOf, Traits, Type } from '../../plan/types.js';
import type { RecordField, Shape } from '../../plan/values/value-shape.js';
import { type Reader, leftOver } from '../../runtime/reader.js';
import type { Charset } from '../../text/charset.js';
import { type Codec, define } from '../codec.js';
import { THROWN, readByCode } from '../fields/views/reading.js';
import { SalvagingReader, copyState } from './salvaging-reader.js';

/** A value of which any field or element may be missing. */
export type Salvaged<T> = T extends
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | Date
  | ArrayBufferView
  | ReadonlyMap<unknown, unknown>
  | ((...args: never) => unknown)
  ? T
  : T extends readonly (infer Item)[]
    ? (Salvaged<Item> | undefined)[]
    : { -readonly [K in keyof T]?: Salvaged<T[K]> };

/** A stream knows where its record stands, and so makes the errors. A fault's offset then counts from the start of the record. */
export const errorMakers = /* @__PURE__ */ new WeakMap<Reader, (fault: Fault) => DecodeError>();

const ONLY_DECODES = 'salvage() only decodes, since bad fields are left out; encode with the whole type';

/** These two only describe the parts of a result. */
class PartialNode extends InPlaceNode {
  constructor(content: Node) {
    super(content, { omittable: true });
  }

  override shape(): Shape {
    return { is: 'same', content: this.content, partial: true };
  }

  read(): void {}
  write(): void {}
}

class ErrorsNode extends Node {
  constructor() {
    super('errors', { bits: 0 });
  }

  override shape(): Shape {
    return {
      is: 'json',
      toJson(errors) {
        if (!Array.isArray(errors)) throw unexpected('an array of errors', errors);
        return errors.map(({ path, offset, code, message }) => ({ path, offset, code, message }));
      },
      fromJson() {
        throw new LayoutError(ONLY_DECODES);
      },
    };
  }

  read(): void {}
  write(): void {}
}

const fieldOf = (name: string, node: Node, required: boolean): RecordField => ({
  property: new Property(name),
  node,
  required,
  assigned: true,
  conditional: false,
  clearsWhenAbsent: true,
});

export class SalvageNode extends Node {
  private readonly fields: readonly RecordField[];
  protected readonly content: Node;
  private readonly subject: { readonly title: string; readonly charset: Charset };
  /** Nothing may follow it, so bytes that do are one more error. */
  private readonly isWholeMessage: boolean;
  private knownToHaveLines: boolean | undefined = undefined;

  constructor(planner: Planner, type: unknown) {
    const isWholeMessage = planner.depth === 1;
    const content = planner.node(type);
    super(content.kind, { ...onBytesOf(content), weight: 1, needsFraming: content.facts.needsFraming });
    this.content = content;
    this.isWholeMessage = isWholeMessage;
    this.subject = { title: declarationOf(type).title, charset: content.facts.charset ?? planner.charset };
    this.fields = [fieldOf('value', new PartialNode(content), false), fieldOf('errors', new ErrorsNode(), true)];
  }

  override details(): Details {
    return { type: 'salvage' };
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: 0 }];
  }

  override shape(): Shape {
    return { is: 'record', type: undefined, fields: this.fields };
  }

  protected get hasLines(): boolean {
    return (this.knownToHaveLines ??= nodesIn(this.content).some(({ facts }) => facts.spacing));
  }

  protected resultOf(value: unknown, errors: DecodeError[]): unknown {
    return { value, errors };
  }

  /** `BAIL` if the bytes are bad, or if only salvaging can tell. `faults` gets the walker's, if that was asked. */
  protected readGood(reader: Reader, code: CompiledRead | undefined, faults: Fault[]): unknown {
    const { pos, followed, message } = reader;
    const jump = message?.jump;
    const mark = reader.mark();
    const checks = reader.nesting?.checks?.length ?? 0;
    try {
      const value = code ? readByCode(reader, code) : BAIL;
      if (value !== BAIL && value !== THROWN) return value;
      if (!code || reader.edge !== 'closed' || this.hasLines) return this.content.read(reader);
    } catch (thrown) {
      if (toFault(thrown).needed > 0) throw thrown;
      faults.push(locateIn(thrown, undefined, pos, this.content));
    }
    reader.rewind(pos, mark);
    reader.nesting?.checks?.splice(checks);
    reader.followed = followed;
    // Generated code that gives up leaves its offsets open.
    reader.message = message;
    if (message) message.jump = jump;
    return BAIL;
  }

  /** A faster way for some bad records. It adds their faults, or gives `BAIL` and leaves the reader where it was. */
  protected salvageByCode?(reader: Reader, faults: Fault[]): unknown;

  /** `code` is the content's generated function. */
  read(reader: Reader, code?: CompiledRead): unknown {
    const { end } = reader;
    let faults: Fault[] = [];
    let value = this.readGood(reader, code, faults);
    reader.end = end;
    if (value === BAIL && code && this.salvageByCode) value = this.salvageByCode(reader, faults);
    if (value === BAIL) {
      const own = new SalvagingReader(reader, code !== undefined);
      if (errorMakers.has(reader)) errorMakers.set(own, errorMakers.get(reader)!);
      const result = own.salvage(this.content);
      copyState(own, reader);
      value = result.value ?? (unwrap(this.content).shape().is === 'record' ? {} : result.value);
      // On its way out, a frame of lines adds to a fault what it knows of the line.
      const [strict] = faults;
      ({ faults } = own);
      if (strict && strict.offset === faults[0]?.offset && strict.code === faults[0].code) faults[0] = strict;
      if (result.isLost) {
        reader.bit = 0;
        reader.pos += reader.rest();
      }
    }
    if (this.isWholeMessage && reader.pos < end) this.takeLeftOver(reader, faults);
    return this.resultOf(value, faults.length === 0 ? [] : faults.map((fault) => this.errorOf(fault, reader)));
  }

  private takeLeftOver(reader: Reader, faults: Fault[]): void {
    if (reader.unframed || reader.mayGoOn || reader.options?.allowTrailing) return;
    const stop = reader.after(this.facts.spacing);
    if (!reader.atEnd(stop)) faults.push(leftOver(stop, reader.end));
    reader.pos = reader.end;
  }

  private errorOf(fault: Fault, reader: Reader): DecodeError {
    const { bytes, origin, options } = reader;
    const inStream = errorMakers.get(reader);
    if (inStream) return inStream(Object.assign(fault, { offset: fault.offset - origin }));
    const line = this.facts.spacing?.countLines?.().pass(bytes, 0, fault.offset).line;
    return decodeError(fault, this.subject, bytes, { line, options: options as CallOptions | undefined });
  }

  write(): never {
    throw new LayoutError(ONLY_DECODES);
  }

  override emitRead(code: ReadEmitter): string {
    return code.walk(this, this.content);
  }
}

/**
 * Decodes as much as it can. A bad field whose end is known is left out, and reading goes on. Any other fault ends it, with all
 * that was read, and takes the rest of the input. It cannot encode.
 */
export function salvage<C extends Type>(
  type: C,
): Codec<{
  value: Salvaged<Infer<C>> | (object extends Salvaged<Infer<C>> ? never : undefined);
  errors: DecodeError[];
}> &
  Traits<never, SizesOf<C>> {
  return define(
    (planner) => new SalvageNode(planner, type),
    isCodec(type) ? type.title : isDecorated(type) ? type.name : '',
  );
}
