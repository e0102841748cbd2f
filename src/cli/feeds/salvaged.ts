import { type Codec, define } from '../../codecs/codec.js';
import { SalvageNode } from '../../codecs/salvage/salvage.js';
import { suspects } from '../../codecs/salvage/salvaging-reader.js';
import { mayCompileExtras, tryCompile } from '../../compile/permission.js';
import { BAIL } from '../../compile/program.js';
import { type CompiledRead, compileRead } from '../../compile/read-emitter.js';
import type { DecodeError } from '../../errors/errors.js';
import { type Fault, locateIn } from '../../errors/fault.js';
import { declarationOf } from '../../plan/declaration.js';
import { nodesIn } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Type } from '../../plan/types.js';
import { hasPart } from '../../plan/values/value-parts.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Reader } from '../../runtime/reader.js';
import { NotingProgram } from './noting-sink.js';

/** A record that lacks its bad fields. */
export class Damaged {
  constructor(
    readonly value: unknown,
    readonly errors: readonly DecodeError[],
  ) {}
}

class BareSalvageNode extends SalvageNode {
  private noting: { program: NotingProgram; read: CompiledRead; suspectCount: number } | undefined;
  /** How many records the walker has had to salvage. */
  private misses = 0;

  constructor(
    planner: Planner,
    type: Type,
    private readonly writesRows: boolean,
  ) {
    super(planner, type);
  }

  /** Makes the code anew, if more fields have been bad. */
  private learn(): void {
    const { content } = this;
    const suspectCount = nodesIn(content).filter((node) => suspects.has(node)).length;
    // A type inside itself has no end of ways to its fields.
    const isRecursive = hasPart(content, (shape) => shape.is === 'same' && shape.recursive === true);
    if (suspectCount === (this.noting?.suspectCount ?? 0) || this.hasLines || isRecursive || !mayCompileExtras())
      return;
    const program = new NotingProgram();
    const read = tryCompile(this, () => compileRead(content, program));
    if (read) this.noting = { program, read, suspectCount };
  }

  private byNotingCode(reader: Reader, faults: Fault[]): unknown {
    if (this.noting === undefined) return BAIL;
    const { program, read } = this.noting;
    const { pos, end } = reader;
    program.faults = [];
    const value = this.readGood(reader, read, []);
    reader.end = end;
    if (value !== BAIL)
      for (const fault of program.faults) faults.push(locateIn(fault, undefined, pos, this.content));
    return value;
  }

  protected override salvageByCode(reader: Reader, faults: Fault[]): unknown {
    if (!this.writesRows || reader.edge !== 'closed' || faults.length > 0) return BAIL;
    const value = this.byNotingCode(reader, faults);
    // Ever more rarely, since some faults are never the code's to note.
    if (value !== BAIL || !Number.isInteger(Math.log2(++this.misses))) return value;
    this.learn();
    return this.byNotingCode(reader, faults);
  }

  override shape(): Shape {
    return { is: 'same', content: this.content };
  }

  protected override resultOf(value: unknown, errors: DecodeError[]): unknown {
    return errors.length === 0 ? value : new Damaged(value, errors);
  }
}

/** `salvage`, but a good record decodes to its bare value, and any other to a `Damaged`. `writesRows`: the type comes from `writingRows`. */
export function salvaging(type: Type, writesRows = false): Type {
  return define<Codec>((planner) => new BareSalvageNode(planner, type, writesRows), declarationOf(type).title);
}
