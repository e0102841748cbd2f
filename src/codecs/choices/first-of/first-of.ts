import {
  type CompiledRead,
  type ReadEmitter,
  compileRead,
  defineRead,
  readFunction,
} from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { type Fault, invalid, toFault } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import type { Details, Node } from '../../../plan/node.js';
import type { Infer, InferInput, SizesOf, Traits, Type } from '../../../plan/types.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Codec, define } from '../../codec.js';
import { planCases } from '../../fields/unaligned.js';
import { THROWN } from '../../fields/views/reading.js';
import { testLater } from '../../ground/trial-writing.js';
import { UnionNode } from '../union-node.js';
import { shapeByValueAlone } from './by-value-alone.js';
import { Likeness } from './likeness.js';
import { Trials } from './reading.js';
import { chooseCase, isRehearsing, withoutChecks } from './rehearsal.js';
import { TrialProgram } from './trial-program.js';

export class FirstOfNode extends UnionNode {
  private knownShape: Shape | undefined = undefined;
  private knownLikeness: Likeness | undefined = undefined;

  /** `rulesOut` says whether a fault in a case lets the next be tried. */
  constructor(
    cases: readonly Node[],
    kind = 'firstOf',
    private readonly rulesOut: (fault: Fault, index: number) => boolean = () => true,
  ) {
    super(kind, cases);
  }

  override details(): Details {
    return { type: this.kind };
  }

  override shape(): Shape {
    return (this.knownShape ??= shapeByValueAlone(this.cases));
  }

  read(reader: Reader): unknown {
    return new Trials(reader).walk(this.cases, this.rulesOut);
  }

  readByCode(_bytes: Uint8Array, pos: number, end: number, reader: Reader, ...codes: CompiledRead[]): unknown {
    reader.pos = pos;
    reader.end = end;
    const value = reader.edge === 'closed' ? new Trials(reader).run(codes) : THROWN;
    return value === THROWN ? this.read(reader) : value;
  }

  private get likeness(): Likeness {
    return (this.knownLikeness ??= new Likeness(this));
  }

  /** Why the reader's bytes, written as the case `index`, do not give the value. */
  private misreading(reader: Reader, index: number, value: unknown, bits?: number): Fault | undefined {
    const start = reader.pos * 8 + reader.bit;
    let found = index;
    reader.skimming = this.likeness.hasOffsets;
    try {
      const read = new Trials(reader).walk(this.cases, this.rulesOut, (tried) => (found = tried));
      const isWhole = bits === undefined || reader.pos * 8 + reader.bit - start === bits;
      if (isWhole && this.likeness.holds(value, read)) return undefined;
    } catch (thrown) {
      const fault = toFault(thrown);
      if (fault.needed > 0) throw fault;
      return invalid(say`would not be read back: ${fault.reason}`);
    }
    return invalid(
      found === index
        ? say`no case reads back as the value; case ${known(index + 1)} would give another`
        : say`would be read back as case ${known(found + 1)} of ${known(this.kind)}(), and so as another value`,
    );
  }

  indexToWrite(writer: Writer, value: unknown): number {
    return chooseCase(writer, this.cases, value, (index, reader) => !this.misreading(reader, index, value));
  }

  /** With the bytes that follow, an earlier case may come to fit. */
  guard(writer: Writer, index: number, start: number, bit: number, value: unknown): void {
    // Skimming cannot tell whether an earlier case would fail in its target.
    if (this.likeness.hasOffsets || isRehearsing()) return;
    const { pos, endAt } = writer;
    const bits = (pos - start) * 8 + writer.bit - bit;
    testLater(writer, start, (reader) => {
      if (endAt === pos) reader.end = reader.pos + endAt - start;
      return this.misreading(Object.assign(withoutChecks(reader), { bit }), index, value, bits);
    });
  }

  write(writer: Writer, value: unknown): void {
    const { pos, bit } = writer;
    const index = this.indexToWrite(writer, value);
    this.cases[index].write(writer, value);
    this.guard(writer, index, pos, bit, value);
  }

  override emitRead(code: ReadEmitter): string | undefined {
    if (this.facts.bitOrder) return undefined;
    const { program } = code;
    program.stateful = true;
    if (program instanceof TrialProgram)
      return code.callRead(
        `${code.bind(this)}.readByCode`,
        this.cases.map((node) => readFunction(program, node)).join(),
      );
    const onTrial = (inner: ReadEmitter): string =>
      inner.callRead(inner.bind(compileRead(this, new TrialProgram())));
    return code.callRead(defineRead(program, program.ownerOf(this, TrialProgram), 'firstOf', onTrial));
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.facts.bitOrder) return false;
    const index = code.walk(this, 'indexToWrite', value);
    const start = code.local('p');
    this.emitWriteCase(code, index, value);
    code.walk(this, 'guard', index, start, 0, value);
    return true;
  }
}

/** The first type that decodes. Encoding takes the first whose bytes read back as the value. Where constants tell the cases apart, `oneOf` is faster, and its errors say more. */
export function firstOf<const Types extends readonly Type[]>(
  ...types: Types
): Codec<Infer<Types[number]>> & Traits<InferInput<Types[number]>, SizesOf<Types[number]>> {
  return define((planner) => {
    if (types.length === 0) throw new LayoutError('firstOf() needs at least one type');
    return new FirstOfNode(planCases(planner, types));
  });
}
