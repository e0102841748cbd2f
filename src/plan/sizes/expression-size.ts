import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { Fault, invalid } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { Warning } from '../../errors/warnings.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { LedgerEntry } from '../../runtime/ledger.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { type Expression, evaluateTerm } from '../expressions/expression.js';
import { type Formula, operandOf } from '../expressions/formula.js';
import { type Line, amountsIn, lineIn, nextOnLine, solutionsNear } from '../expressions/linear.js';
import { narrow, toNumber } from '../expressions/operators.js';
import { NO_VARIABLE } from '../field.js';
import type { Reference } from '../names/reference.js';
import { Size, checkSize } from './size.js';

export function truncate(size: unknown): number {
  return Math.trunc(toNumber(size)) + 0;
}

function numberOf(reference: Reference, cursor: Cursor): number {
  const value = reference.valueIn(cursor);
  if (typeof value === 'bigint') return Number(value);
  // A context is often made of a command's arguments, where '02' must stay text for a switchOn.
  if (typeof value === 'string' && (reference.textual || reference.isFromContext(cursor))) return toNumber(value);
  return typeof value === 'number' && (Number.isInteger(value) || reference.variable === NO_VARIABLE) ? value : NaN;
}

/** The values of an expression's names. Those at the indexes `amounts` must be whole numbers, and are NaN otherwise. */
export function operandsIn(
  cursor: Cursor,
  references: readonly Reference[],
  amounts: readonly number[],
): unknown[] {
  return references.map((reference, i) => (amounts.includes(i) ? numberOf : operandOf)(reference, cursor));
}

/** By a name's index: the ledger's entry for it, if it is a field that has been written. */
export function entriesOf(writer: Writer, references: readonly Reference[]): (LedgerEntry | undefined)[] {
  return references.map(({ variable, path }) =>
    variable === NO_VARIABLE || path.length > 0 ? undefined : writer.entryOf(variable),
  );
}

/** An expression over earlier fields and `context`, truncated at the end. */
export class ExpressionSize extends Size {
  /** Set for the usual case: whole-number arithmetic on one field, which has exactly one solution. */
  readonly line: Line | undefined;

  readonly references: readonly Reference[];
  private readonly expression: Expression;

  /**
   * `amounts` are the indexes of the names that encoding may work out. `ambiguous` is given when one is worked out that
   * could have another value too.
   */
  constructor(
    readonly formula: Formula,
    readonly amounts: readonly number[],
    unit: string,
    private readonly ambiguous: Warning | undefined,
  ) {
    super(unit);
    const { expression, references } = formula;
    this.expression = expression;
    this.references = references;
    this.asksPosition = references.some(({ builtIn }) => builtIn);
    const [first] = references;
    const line = lineIn(expression.term, 0, []);
    const oneField =
      references.length === 1 && first.variable !== NO_VARIABLE && first.path.length === 0 && !first.textual;
    const whole = expression.source === first.name || !/[/^%&|<>=!?'"[]|\d\.\d/.test(expression.source);
    const solvable =
      amounts.length > 0 &&
      line.factor !== 0 &&
      Number.isSafeInteger(line.factor) &&
      Number.isSafeInteger(line.constant);
    this.line = oneField && whole && solvable ? line : undefined;
  }

  private valuesIn(cursor: Cursor): unknown[] {
    return operandsIn(cursor, this.references, this.amounts);
  }

  private sizeFor(values: readonly unknown[]): number {
    return truncate(evaluateTerm(this.expression.term, values));
  }

  read(reader: Reader): number {
    const size = this.sizeFor(this.valuesIn(reader));
    if (size >= 0 && size !== Infinity) return size;
    throw invalid(
      say`the size ${known(show(this.expression.source))} is ${size}, since ${this.formula.explain(reader)}`,
    );
  }

  override given(writer: Writer): number {
    return this.sizeFor(this.valuesIn(writer));
  }

  override required(writer: Writer): number {
    return entriesOf(writer, this.references).some((entry) => entry?.fixed === false) ? NaN : this.given(writer);
  }

  /** Not every size can be reached: '2 * n' pads five bytes to six. */
  override roundUp(count: number): number {
    return this.line ? nextOnLine(this.line, count) : count;
  }

  write(writer: Writer, count: number): void {
    const [{ variable, big }] = this.references;
    const entry = this.line && !big ? writer.entryOf(variable) : undefined;
    const solution = entry ? (count - this.line!.constant) / this.line!.factor + 0 : NaN;
    if (!entry || !Number.isSafeInteger(solution) || (entry.fixed && entry.value !== solution))
      return this.settle(writer, count);
    if (entry.value !== solution) writer.ledger.solve(entry, solution);
    entry.fixed = true;
  }

  private settle(writer: Writer, count: number): void {
    const values = this.valuesIn(writer);
    const entries = entriesOf(writer, this.references);
    const size = this.sizeFor(values);
    if (size === count || this.solve(writer, count, values, entries)) {
      for (const entry of entries) if (entry) entry.fixed = true;
      return;
    }
    const source = say`the size ${known(show(this.expression.source))}`;
    const shared = entries.some((entry) => entry?.fixed);
    const why = say`${this.formula.explain(writer)}, ${known(shared ? 'which another field relies on' : 'and that cannot be worked out')}`;
    const code = Number.isNaN(size)
      ? 'missing-value'
      : count > size && entries.every((entry) => !entry)
        ? 'overflow'
        : 'invalid-value';
    writer.doubt(
      new Fault(code, say`the value has ${counted(count, this.unit)}, but ${source} is ${size}: ${why}`),
    );
  }

  /** Works out the one field that is missing or, if none is, the one that nothing else relies on. */
  private solve(writer: Writer, count: number, values: unknown[], entries: (LedgerEntry | undefined)[]): boolean {
    const indexes = [...new Set(amountsIn(this.expression.term, values))].filter((i) => this.amounts.includes(i));
    const missing = indexes.filter((i) => Number.isNaN(values[i]));
    const open = indexes.filter((i) => entries[i]?.fixed === false);
    const [unknown, ...others] = missing.length > 0 ? missing : open;
    if (others.length > 0 || !open.includes(unknown)) return false;
    const fits = (candidate: number): boolean =>
      this.sizeFor(values.map((value, i) => (i === unknown ? candidate : value))) === count;
    const solution = solutionsNear(lineIn(this.expression.term, unknown, values), count).find(fits);
    if (solution === undefined) return false;
    if (fits(solution + 1) || (solution !== 0 && fits(solution - 1))) this.ambiguous?.();
    const { big, textual } = this.references[unknown];
    writer.ledger.solve(entries[unknown]!, textual ? String(solution) : big ? BigInt(solution) : solution);
    return true;
  }

  override emitRead(code: ReadEmitter): string {
    const [{ variable, big, fallsBack, target }] = this.references;
    if (this.line === undefined || big) return this.emitGeneral(code);
    const held = code.variable(variable);
    const value = code.local(target?.node.facts.valueType === 'other' ? code.call(narrow, held) : held);
    const size = `${value} * ${this.line.factor} + ${this.line.constant}`;
    const otherwise = fallsBack ? `${code.bind(this)}.read(${code.state})` : '-1';
    const count = code.local(`Number.isSafeInteger(${value}) ? ${size} : ${otherwise}`);
    code.bailIf(`${count} < 0`, checkSize, count);
    return count;
  }

  private emitGeneral(code: ReadEmitter): string {
    const amounts = this.amounts.map((i) => this.references[i]);
    if (!amounts.every(({ isDirect, target }) => isDirect && target!.node.facts.valueType === 'number'))
      return code.walk(this);
    // As `numberOf` has it, a fraction in a field is no amount. Only a branch that is not taken or a power of 0 can
    // leave a size all the same, and asking the walker costs each call a reader of its own.
    const whole =
      amounts.map(({ variable }) => `Number.isInteger(${code.variable(variable)})`).join(' && ') || 'true';
    const otherwise = /[?^]/.test(this.expression.source) ? `${code.bind(this)}.read(${code.state})` : 'NaN';
    const count = code.local(`${whole} ? ${code.call(truncate, this.formula.emit(code))} : ${otherwise}`);
    code.bailIf(`!(${count} >= 0 && ${count} !== Infinity)`, checkSize, count);
    return count;
  }

  override emitWrite(code: WriteEmitter, count: string): void {
    if (!code.program.settled.has(this)) super.emitWrite(code, count);
  }
}
