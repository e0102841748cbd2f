import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { type Fault, invalid, toFault } from '../../errors/fault.js';
import { known, say, shown } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { isRefusal } from '../../errors/warnings.js';
import { Formula, planFormula } from '../../plan/expressions/formula.js';
import { fieldsOf } from '../../plan/field.js';
import { type Details, InPlaceNode, type Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Infer, InferInput, TiesOf, Traits, Type } from '../../plan/types.js';
import type { UserFunction } from '../../plan/user-function.js';
import { withTargetsOf } from '../../plan/values/unfollowed.js';
import { allNodesIn, followsOffsets, writesItself } from '../../plan/values/value-parts.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { type Codec, define } from '../codec.js';
import { DerivedEntry } from '../fields/derived/derived-entry.js';
import { placeholderField, withNames } from '../fields/derived/given.js';
import { bindRule, checkRule } from '../fields/derived/rule.js';
import { insidePresence } from '../fields/presence.js';
import type { LooseTree, FullSurroundings } from '../fields/scoped.js';

const VALUE = '$value';

interface Requirement {
  readonly declared: Formula | UserFunction;
  /** The variable of `$value`, in an expression. */
  readonly variable?: number;
  holds(value: unknown, cursor: Cursor): unknown;
}

/** Whether encoding may write another value than the given one. Ask only once the plan is whole. */
function isRewritten(root: Node): boolean {
  return allNodesIn(root).some(
    (node) => writesItself(node) || fieldsOf(node)?.some(({ links }) => links?.measures),
  );
}

class ValidNode extends InPlaceNode {
  private hasOffsets = false;
  /** A value with a count or a checksum in it is judged as it will be read. */
  private readsBack = false;

  constructor(
    content: Node,
    private readonly requirement: Requirement,
    private readonly message: string | undefined,
  ) {
    const { constant, nullable, byteSize, lengthSize } = content.facts;
    super(content, { constant, nullable, byteSize, lengthSize });
  }

  /** Call it once the plan is whole. */
  study(): void {
    this.hasOffsets = followsOffsets(this.content);
    this.readsBack = isRewritten(this.content);
  }

  override details(): Details {
    return { type: 'valid', formula: this.requirement.declared, message: this.message };
  }

  /** The rule sees the position at which the value starts. */
  faultAt(cursor: Cursor, start: number, value: unknown): Fault | undefined {
    const { declared, variable, holds } = this.requirement;
    const { pos } = cursor;
    if (variable !== undefined)
      cursor.variables[variable] = cursor instanceof Writer ? new DerivedEntry(cursor).workOut(() => value) : value;
    cursor.pos = start;
    try {
      if (holds(value, cursor)) return undefined;
      if (this.message !== undefined) return invalid(say`${known(this.message)}, found ${shown(value)}`);
      if (!(declared instanceof Formula)) return invalid(say`${shown(value)} is not valid here`);
      const why = declared.references.length > 0 ? say`, since ${declared.explain(cursor)}` : say``;
      return invalid(say`${known(show(declared.expression.source))} is false${why}`);
    } catch (thrown) {
      return toFault(thrown);
    } finally {
      cursor.pos = pos;
    }
  }

  read(reader: Reader): unknown {
    const { pos, picking } = reader;
    // The rule may look at any part of the value.
    reader.picking = undefined;
    try {
      const value = this.content.read(reader);
      if (!(reader.skimming && this.hasOffsets)) this.verify(reader, pos, value);
      return value;
    } finally {
      reader.picking = picking;
    }
  }

  verify(reader: Reader, start: number, value: unknown): void {
    const fault = this.faultAt(reader, start, value);
    if (fault) throw fault;
  }

  override passOver(reader: Reader): void {
    this.content.read(reader);
  }

  /** A later pass may yet work out a field that the rule names. */
  judge(writer: Writer, start: number, value: unknown): void {
    const fault = this.faultAt(writer, start, value);
    if (fault) writer.doubt(fault);
  }

  judgeWritten(writer: Writer, start: number, bit: number, given: unknown): void {
    const reader = Object.assign(writer.readerAt(start), {
      bit,
      end: writer.pos + Math.sign(writer.bit),
      skimming: true,
    });
    let value = given;
    try {
      value = this.content.read(reader);
      if (this.hasOffsets) value = withTargetsOf(given, value);
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
    }
    this.judge(writer, start, value);
  }

  write(writer: Writer, value: unknown): void {
    const { pos, bit } = writer;
    const isMissing = value === undefined || value === null;
    if (!this.readsBack && !isMissing) this.judge(writer, pos, value);
    this.content.write(writer, value);
    if (this.readsBack) this.judgeWritten(writer, pos, bit, value);
    else if (isMissing) this.judge(writer, pos, value);
  }

  override emitRead(code: ReadEmitter): string {
    const { declared, variable } = this.requirement;
    const start = code.local(code.position);
    const value = code.read(this.content);
    if (declared instanceof Formula && declared.references.every(({ isDirect }) => isDirect)) {
      code.setVariable(variable!, value);
      code.bailIf(`!${declared.emit(code)}`);
      code.finish([variable!]);
    } else code.line(`${code.bind(this)}.verify(${code.state}, ${start}, ${value});`);
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    if (this.readsBack && this.facts.bitOrder) return false;
    const start = code.local(code.position);
    code.write(this.content, value);
    code.sharePosition();
    if (this.readsBack) code.invoke(this, 'judgeWritten', start, 0, value);
    else code.invoke(this, 'judge', start, value);
    return true;
  }
}

function planRequirement(planner: Planner, rule: string | UserFunction): Requirement {
  if (typeof rule === 'function') return { declared: rule, holds: bindRule(planner, rule, true) };
  const value = placeholderField(VALUE);
  value.links.variable = planner.newVariable();
  const formula = withNames(planner, [value], () => planFormula(planner, rule, 'rule'));
  return { declared: formula, variable: value.links.variable, holds: (_, cursor) => formula.valueIn(cursor) };
}

/**
 * A value that is `invalid-value` unless the rule holds, after reading and before writing. In an expression it is `$value`. A function
 * gets it first, and then its surroundings, in which `outer` is the record that has it.
 */
export function valid<C extends Type, Outer = LooseTree, Root = LooseTree, Item = LooseTree, Given = LooseTree>(
  type: C,
  rule: string | ((value: Infer<C>, surroundings: FullSurroundings<Outer, Root, Item, Given>) => unknown),
  message?: string,
): Codec<Infer<C>> & Traits<InferInput<C>, TiesOf<C>> {
  return insidePresence(type, (own) =>
    define((planner) => {
      checkRule(rule, 'valid()');
      if (message !== undefined && typeof message !== 'string')
        throw new LayoutError(`the message of valid() must be text, not ${show(message)}`);
      const node = new ValidNode(planner.bitNode(own), planRequirement(planner, rule), message);
      planner.afterwards(() => node.study());
      return node;
    }),
  ) as never;
}
