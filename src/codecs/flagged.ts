import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import { invalid } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import { type Child, Node } from '../plan/node.js';
import type { Sink } from '../plan/sink.js';
import type { Shape } from '../plan/values/value-shape.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';

export function readFlagByte(reader: Reader): boolean {
  const byte = reader.bytes[reader.take(1)];
  if (byte > 1) throw invalid(say`expected a flag of 0 or 1, found ${byte}`);
  return byte === 1;
}

export function emitReadFlagByte(code: ReadEmitter): string {
  const byte = code.local(`b[${code.take(1)()}]`);
  code.bailIf(`${byte} > 1`);
  return `${byte} === 1`;
}

/** A byte that says whether a value follows. */
export class FlaggedNode extends Node {
  constructor(
    readonly present: Node,
    readonly absent: null | undefined,
  ) {
    const { weight, mayBeGreedy, spacing } = present.facts;
    const facts = { minBits: 8, weight: weight + 1, mayBeGreedy, spacing, omittable: absent === undefined };
    super(absent === null ? 'nullable' : 'optional', facts);
  }

  override children(): readonly Child[] {
    return [{ node: this.present, bitOffset: 8 }];
  }

  override shape(): Shape {
    return { is: 'optional', present: this.present, absent: this.absent };
  }

  read(reader: Reader): unknown {
    return readFlagByte(reader) ? this.present.read(reader) : this.absent;
  }

  write(writer: Writer, value: unknown): void {
    writer.fill(1, value === this.absent ? 0 : 1);
    if (value !== this.absent) this.present.write(writer, value);
  }

  override leastBytes(value: unknown): number {
    return value === this.absent ? 0 : this.present.leastBytes(value);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const value = code.local(code.literal(this.absent));
    code.block(`if (${emitReadFlagByte(code)})`, () => code.line(`${value} = ${code.read(this.present, sink)};`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const present = `${value} !== ${code.literal(this.absent)}`;
    code.line(`b[${code.take(1)()}] = ${present} ? 1 : 0;`);
    code.block(`if (${present})`, () => code.write(this.present, value));
  }
}
