import type { ReadEmitter } from '../../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../../compile/write-emitter.js';
import { InPlaceNode } from '../../../../plan/node.js';
import { StartOver } from '../../../../plan/offset-support.js';
import type { Planner } from '../../../../plan/planner.js';
import type { Sink } from '../../../../plan/sink.js';
import type { Cursor } from '../../../../runtime/cursor.js';
import type { Reader } from '../../../../runtime/reader.js';
import type { Writer } from '../../../../runtime/writer.js';

/** The bytes that a record or an array was read from, or has been written as. */
export interface Source {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

const sources = new WeakMap<Cursor, WeakMap<object, Source>>();

export const sourceOfValue = (cursor: Cursor, value: unknown): Source | undefined =>
  sources.get(cursor)?.get(value as object);

/** The content of a `sized` or a frame, in a plan whose `within` may name its value from afar, as in `'header.strings'`. */
export class SourceNode extends InPlaceNode {
  note(cursor: Cursor, value: unknown, bytes: Uint8Array, start: number, end: number): void {
    if (typeof value !== 'object' || value === null) return;
    if (!sources.has(cursor)) sources.set(cursor, new WeakMap());
    sources.get(cursor)!.set(value, { bytes, start, end });
  }

  read(reader: Reader): unknown {
    const { pos } = reader;
    const value = this.content.read(reader);
    this.note(reader, value, reader.bytes, pos, reader.pos);
    return value;
  }

  /** A name gives the value as it was given or, if something in it is computed, as it was written. */
  noteWritten(writer: Writer, given: unknown, start: number): void {
    const rewritten = writer.takeRewritten(given);
    const bytes = writer.bytes.slice(start, writer.pos);
    for (const value of [given, rewritten?.written]) this.note(writer, value, bytes, 0, bytes.length);
    if (rewritten) writer.noteRewritten(given, rewritten.written);
  }

  write(writer: Writer, value: unknown): void {
    const { pos } = writer;
    this.content.write(writer, value);
    this.noteWritten(writer, value, pos);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    const start = code.local(code.position);
    const value = code.read(this.content, sink);
    code.line(`${code.bind(this)}.note(${code.state}, ${value}, b, ${start}, ${code.position});`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const start = code.local(code.position);
    code.write(this.content, value);
    code.walk(this, 'noteWritten', value, start);
  }
}

/** The plans that note such bytes. */
export const notingSources = new WeakSet<Planner>();

export function needSources(planner: Planner): void {
  if (notingSources.has(planner)) return;
  notingSources.add(planner);
  throw new StartOver();
}
