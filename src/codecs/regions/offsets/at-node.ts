import { BAIL } from '../../../compile/program.js';
import { type CompiledRead, type ReadEmitter, readFunction } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { Fault, invalid, locateIn, toFault, withoutOffset } from '../../../errors/fault.js';
import { counted, known, say } from '../../../errors/redaction.js';
import { type OwnFacts, onBytesOf } from '../../../plan/facts.js';
import { type Child, Node } from '../../../plan/node.js';
import type { Sink } from '../../../plan/sink.js';
import { unfollowed } from '../../../plan/values/unfollowed.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Jump, Reader } from '../../../runtime/reader.js';
import { traceJump } from '../../../runtime/trace.js';
import type { Writer } from '../../../runtime/writer.js';
import { densityOf } from './density.js';
import { checkOffset } from './pointer.js';
import { type AtPlan, TargetWriter } from './target-writer.js';

/** What following one offset counts as, in bytes, so that targets without bytes are bounded too. */
const JUMP_COST = 8;

function factsOfAt({ pointer: { stored }, none }: AtPlan, { facts }: Node): OwnFacts {
  return {
    ...(stored ? onBytesOf(stored) : { bits: 0 }),
    storedAs: undefined,
    charset: stored?.facts.charset ?? facts.charset,
    timeZone: facts.timeZone,
    valueType: facts.valueType,
    omittable: facts.omittable || none !== undefined,
    weight: (stored?.facts.weight ?? 0) + facts.weight + 4,
  };
}

/** A value that lies where an offset says. */
export class AtNode extends Node {
  protected readonly none: number | undefined;
  private readonly targets: TargetWriter;
  private density: number | undefined = undefined;

  constructor(
    protected readonly content: Node,
    protected readonly plan: AtPlan,
  ) {
    super(`at(${content.kind})`, factsOfAt(plan, content));
    const { align, none, pointer } = plan;
    this.none = none === undefined ? none : Number(none);
    this.targets = new TargetWriter(plan, { align, none: this.none, signed: pointer.signed });
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: undefined }];
  }

  override shape(): Shape {
    return this.plan.none === undefined
      ? { is: 'same', content: this.content }
      : { is: 'optional', present: this.content, absent: undefined };
  }

  read(reader: Reader): unknown {
    const first = reader.pos * 8 + reader.bit;
    const offset = checkOffset(this.plan.pointer.read(reader));
    if (offset === this.none) return undefined;
    return reader.skimming ? unfollowed({ offset }) : this.follow(reader, offset, first);
  }

  /** The offset was stored from the bit `first` on. `code` is the content's generated function, which may give `BAIL`. */
  protected follow(reader: Reader, offset: number, first: number, code?: CompiledRead): unknown {
    const { within } = this.plan;
    if (within === undefined) return this.readTarget(reader, offset, first, code);
    const { bytes, pos, bit, trace } = reader;
    const start = Math.floor(first / 8);
    return within.read(reader, start, () => {
      if (reader.bytes === bytes) return this.readTarget(reader, offset, first, code);
      // The target has no place in the message, so the field shows where its offset stands.
      const visit = trace?.visiting;
      const shown = visit && {
        start: first,
        end: pos * 8 + bit,
        ended: true,
        lies: visit.lies,
        pointers: visit.pointers,
      };
      try {
        return this.readTarget(reader, offset, first, code);
      } finally {
        if (visit) Object.assign(visit, shown);
      }
    });
  }

  readByCode(
    _bytes: Uint8Array,
    pos: number,
    end: number,
    reader: Reader,
    offset: number,
    code: CompiledRead,
  ): unknown {
    reader.pos = pos;
    reader.end = end;
    return offset === this.none ? undefined : this.follow(reader, offset, pos * 8, code);
  }

  private readTarget(reader: Reader, offset: number, first: number, code?: CompiledRead): unknown {
    const { pos, bit, end, edge, resumption, message, trace } = reader;
    const jump = this.jump(reader, offset);
    const isOutside = this.baseIn(reader) + offset > jump.start;
    if (!isOutside) traceJump(trace, first, pos * 8 + bit, offset, jump.start);
    Object.assign(reader, { pos: jump.start, bit: 0, end: jump.end, edge: 'closed', resumption: undefined });
    try {
      const value = code ? code(reader.bytes, jump.start, jump.end, reader) : this.content.read(reader);
      if (value === BAIL) return value;
      this.land(reader, jump, reader.pos);
      if (!isOutside) trace?.endAt(reader.pos);
      return value;
    } catch (thrown) {
      const fault = toFault(thrown);
      // What a failed trial has read counts too.
      reader.followed += Math.max(reader.pos, fault.searchedTo) - jump.start;
      message!.jump = jump.outer;
      if (isOutside) throw this.outside(reader, offset);
      trace?.endAt(reader.pos);
      throw locateIn(fault, undefined, jump.start, this.content);
    } finally {
      Object.assign(reader, { pos, bit, end, edge, resumption });
    }
  }

  private baseIn({ variables, message }: Reader): number {
    const variable = this.plan.within ? undefined : (this.plan.base ?? this.plan.storage)?.start;
    return variable === undefined ? message!.start : (variables[variable] as number);
  }

  /** A target that starts past the end is given no bytes, so that only an empty one can be read. */
  jump(reader: Reader, offset: number): Jump {
    const { message, variables } = reader;
    if (message === undefined) throw invalid(say`an offset cannot be followed here`);
    const { storage } = this.plan;
    const { mayBeGreedy } = this.content.facts;
    let start = this.baseIn(reader) + offset;
    let { end } = message;
    if (start < message.start || (start > end && mayBeGreedy)) throw this.outside(reader, offset);
    start = Math.min(start, end);
    // A file inside another ends with its own bytes.
    if (storage && !this.plan.within && start >= (variables[storage.start] as number)) {
      const ownEnd = variables[storage.end] as number;
      if (start < ownEnd || (start === ownEnd && mayBeGreedy)) end = ownEnd;
    }
    for (let { jump } = message; jump; jump = jump.outer)
      if (jump.start === start && jump.node === this)
        throw new Fault('limit', say`the offset ${offset} leads back to a target that is being read`);
    this.count(reader, JUMP_COST);
    return (message.jump = { node: this, start, end, outer: message.jump });
  }

  land(reader: Reader, jump: Jump, pos: number): void {
    reader.message!.jump = jump.outer;
    this.count(reader, pos - jump.start);
  }

  private count(reader: Reader, bytes: number): void {
    const { limit, weighsFrom } = reader.message!;
    const weight = reader.followed > weighsFrom ? (this.density ??= densityOf(this.content, JUMP_COST)) : 1;
    if ((reader.followed += Math.ceil(bytes * weight)) <= limit) return;
    const advice = weight > 1 ? '; bytes of small values count as several, unless it is set' : '';
    throw new Fault(
      'limit',
      say`more than ${known(limit)} bytes are read through offsets (limits.maxFollowedBytes)${known(advice)}`,
    );
  }

  private outside(reader: Reader, offset: number): Fault {
    const { start, end } = reader.message!;
    const input = known(this.plan.within?.name ?? 'the message');
    if (this.baseIn(reader) + offset < start)
      return invalid(say`the offset ${offset} points before the start of ${input}`);
    return new Fault(
      'short-input',
      say`the offset ${offset} points past the end of ${input}, which has ${counted(end - start, 'byte')}`,
    );
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    const { bitOrder, bits } = this.facts;
    if (bitOrder && (code.phase! + bits!) % 8 !== 0) return undefined;
    const offset = code.local(code.call(checkOffset, this.plan.pointer.emitRead(code)));
    const self = code.bind(this);
    if (this.plan.within) {
      code.program.stateful = true;
      return code.callRead(`${self}.readByCode`, `${offset}, ${readFunction(code.program, this.content)}`);
    }
    const value = code.local();
    code.block(`if (${offset} !== ${code.literal(this.none)})`, () => {
      const [pos, end, edge] = ['p', 'end', `${code.state}.edge`].map((saved) => code.local(saved));
      const jump = code.local(`${self}.jump(s, ${offset})`);
      code.moveTo(`${jump}.start`);
      code.line(`end = ${jump}.end; s.edge = 'closed';`);
      code.line(`${value} = ${code.read(this.content, sink)};`);
      code.line(`${self}.land(s, ${jump}, ${code.position}); end = ${end}; s.edge = ${edge};`);
      code.moveTo(pos);
    });
    return value;
  }

  write(writer: Writer, value: unknown): void {
    const { origin, targets } = writer;
    const forget = targets?.mark();
    const departure = this.targets.depart(writer, value);
    if (departure === undefined) return;
    try {
      this.content.write(writer, value);
      this.targets.arrive(writer, departure);
    } catch (thrown) {
      forget?.();
      writer.origin = origin;
      // The target has no place yet, so the fault gets that of its offset.
      throw withoutOffset(thrown);
    }
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.facts.bitOrder) return false;
    const departure = code.walk(this.targets, 'depart', value);
    code.block(`if (${departure} !== undefined)`, () => {
      code.write(this.content, value);
      code.walk(this.targets, 'arrive', departure);
    });
    return true;
  }
}
