import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import { unexpected } from '../errors/fault.js';
import { type OwnFacts, onBytesOf } from '../plan/facts.js';
import { type Child, Node } from '../plan/node.js';
import type { Shape } from '../plan/values/value-shape.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';

type Conversion = (value: never) => unknown;

/** `flag ? 1 : 0` would turn a missing value into a zero, so nothing is mapped unless it maps back to nothing. */
export function unmapNothing(value: unknown, to: Conversion, from: Conversion, omittable: boolean): unknown {
  try {
    const raw = from(value as never);
    if (to(raw as never) === value) return raw;
  } catch {
    // The functions were not written for it.
  }
  if (value === undefined && omittable) return undefined;
  throw unexpected('a value', value);
}

/** Another node's bytes, with a pair of functions between its value and this one's. */
export class MappedNode extends Node {
  constructor(
    readonly source: Node,
    readonly to: Conversion,
    readonly from: Conversion,
    kind = source.kind,
    facts: OwnFacts = {},
  ) {
    super(kind, { ...onBytesOf(source), omittable: source.facts.omittable, ...facts });
  }

  override children(): readonly Child[] {
    return [{ node: this.source, bitOffset: 0 }];
  }

  override shape(): Shape {
    return {
      is: 'converted',
      raw: this.source,
      toValue: (raw) => this.to(raw as never),
      toRaw: (value) => this.unmap(value),
    };
  }

  read(reader: Reader): unknown {
    return this.to(this.source.read(reader) as never);
  }

  write(writer: Writer, value: unknown): void {
    this.source.write(writer, this.unmap(value));
  }

  unmap(value: unknown): unknown {
    if (value !== undefined && value !== null) return this.from(value as never);
    return unmapNothing(value, this.to, this.from, this.facts.omittable);
  }

  override emitRead(code: ReadEmitter): string {
    return code.local(code.call(this.to, code.read(this.source)));
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const nothing = code.call(unmapNothing, value, code.bind(this.to), code.bind(this.from), this.facts.omittable);
    code.write(this.source, code.local(`${value} == null ? ${nothing} : ${code.call(this.from, value)}`));
  }
}
