import type { CompiledRead, ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { locate } from '../../../errors/fault.js';
import type { OwnFacts } from '../../../plan/facts.js';
import { type Child, Node } from '../../../plan/node.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { SharedInput } from './reading.js';
import { emitPlainView } from './view-code.js';
import type { View, Views } from './view.js';
import { SharedOutput } from './writing.js';

function factsOfView({ all, room }: Views, view: View): OwnFacts {
  const { facts } = view.content;
  const isFirst = view === all[0];
  const ownBits = isFirst ? room * 8 : 0;
  const varies = view.adjacent && view.size === undefined;
  const leastBits =
    isFirst && all.some(({ when }) => !when) ? Math.min(...all.map(({ content }) => content.facts.minBits)) : 0;
  return {
    bits: varies ? undefined : ownBits,
    minBits: Math.max(ownBits, leastBits),
    greedy: varies && facts.greedy && !view.when,
    mayBeGreedy: varies && facts.mayBeGreedy,
    alignment: isFirst ? Math.max(...all.map(({ content }) => content.facts.alignment)) : 1,
    charset: facts.charset,
    timeZone: facts.timeZone,
    valueType: facts.valueType,
    weight: facts.weight + 3,
    omittable: true,
  };
}

/** A field that shares its bytes. The first of them takes the room, and the last sees that they agree. */
export class ViewNode extends Node {
  constructor(
    readonly views: Views,
    readonly view: View,
  ) {
    const { kind } = view.content;
    super(view === views.all[0] ? kind : `redefines(${kind})`, factsOfView(views, view));
  }

  override children(): readonly Child[] {
    return [{ node: this.view.content, bitOffset: 0 }];
  }

  override shape(): Shape {
    return { is: 'optional', present: this.view.content, absent: undefined };
  }

  read(reader: Reader, code?: CompiledRead): unknown {
    const { views, view } = this;
    const isResumed = (reader.variables[views.variable] as SharedInput | undefined)?.checksBefore !== undefined;
    if (view === views.all[0] && !isResumed) reader.variables[views.variable] = new SharedInput(views, reader);
    return (reader.variables[views.variable] as SharedInput).read(reader, view, code);
  }

  private sharedIn(writer: Writer): SharedOutput {
    return writer.variables[this.views.variable] as SharedOutput;
  }

  write(writer: Writer, value: unknown): void {
    const enters = this.enter(writer, value);
    const start = writer.pos;
    try {
      if (enters) this.view.content.write(writer, value);
    } catch (thrown) {
      throw locate(thrown, undefined, start);
    }
    this.leave(writer, enters, value);
  }

  enter(writer: Writer, value: unknown): boolean {
    const { views, view } = this;
    if (view === views.all[0]) writer.variables[views.variable] = new SharedOutput(views, writer);
    return this.sharedIn(writer).enter(writer, view, value);
  }

  leave(writer: Writer, entered: boolean, value: unknown): void {
    if (entered) this.sharedIn(writer).leave(writer, this.view, value);
    this.sharedIn(writer).pass(writer, this.view);
  }

  override emitRead(code: ReadEmitter): string {
    const { views, view } = this;
    return emitPlainView(code, views, view) ?? code.walk(this, views.compiles ? view.content : undefined);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const enters = code.walk(this, 'enter', value);
    code.block(`if (${enters})`, () => code.write(this.view.content, value));
    code.walk(this, 'leave', enters, value);
  }
}
