import type { ReadEmitter } from '../../../compile/read-emitter.js';
import { type Fault, invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { type Term, evaluateTerm } from '../../../plan/expressions/expression.js';
import { planFormula } from '../../../plan/expressions/formula.js';
import { type Line, amountsIn, lineIn, nextOnLine, solutionsNear } from '../../../plan/expressions/linear.js';
import { narrow } from '../../../plan/expressions/operators.js';
import type { Reference } from '../../../plan/names/reference.js';
import type { Planner } from '../../../plan/planner.js';
import { entriesOf, operandsIn, truncate } from '../../../plan/sizes/expression-size.js';
import { planAmounts } from '../../../plan/sizes/plan-size.js';
import type { Cursor } from '../../../runtime/cursor.js';
import type { Ledger, LedgerEntry } from '../../../runtime/ledger.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Claim, FixedClaim, type Pointer } from './pointer.js';

/** An offset that is one field's value. A large file has many of these, so it holds no more than it must. */
class FieldClaim extends FixedClaim {
  /** It is this offset that has fixed the field. */
  protected taken = false;

  constructor(
    protected readonly pointer: NamedPointer,
    private readonly ledger: Ledger,
    protected readonly entry: LedgerEntry | undefined,
  ) {
    super(0);
  }

  override get isFree(): boolean {
    return this.entry !== undefined && (this.taken || !this.entry.fixed);
  }

  /** The offset, if the field had this value. */
  protected offsetWith(value: unknown): number {
    return typeof value === 'bigint' || Number.isInteger(value) ? Number(value) : NaN;
  }

  /** The field's value that gives this offset. */
  protected solutionFor(offset: number | bigint): number | bigint | undefined {
    return this.pointer.references[0].big ? BigInt(offset) : Number(offset);
  }

  override current(): number {
    return this.offsetWith(this.entry?.value);
  }

  override original(): number {
    return this.isFree ? this.offsetWith(this.entry!.given) : this.current();
  }

  override take(): void {
    if (this.isFree) this.entry!.fixed = this.taken = true;
  }

  override hold(): void {
    if (this.entry) this.entry.accepted = true;
  }

  override set(offset: number | bigint): Fault | undefined {
    this.take();
    if (this.current() === Number(offset)) return undefined;
    const solution = this.taken ? this.solutionFor(offset) : undefined;
    if (solution !== undefined) return void this.ledger.solve(this.entry!, solution);
    const why =
      this.entry && !this.taken ? 'another field relies on it' : 'no one field of it can be worked out so';
    return invalid(say`the offset ${known(show(this.pointer.source))} must be ${offset}, but ${known(why)}`);
  }
}

/** An expression, of whose fields one may be worked out. The others are taken as the ledger has them by then. */
class ExpressionClaim extends FieldClaim {
  /** `unknown` is the index of the name to work out, or -1. */
  constructor(
    pointer: NamedPointer,
    ledger: Ledger,
    private readonly entries: readonly (LedgerEntry | undefined)[],
    private readonly given: readonly unknown[],
    private readonly unknown: number,
  ) {
    super(pointer, ledger, entries[unknown]);
  }

  private values(): unknown[] {
    return this.given.map((value, i) => (this.entries[i]?.solved ? narrow(this.entries[i].value) : value));
  }

  private get line(): Line {
    return lineIn(this.pointer.term, this.unknown, this.values());
  }

  protected override offsetWith(value: unknown): number {
    const values = this.values();
    if (this.entry) values[this.unknown] = super.offsetWith(value);
    return this.pointer.offsetFor(values);
  }

  protected override solutionFor(offset: number | bigint): number | bigint | undefined {
    const wanted = Number(offset);
    // Under a mask, the field moves by as much as the offset does.
    const moved = Number(this.entry!.value) + wanted - this.current();
    const solution = (this.pointer.isMasked ? [moved] : solutionsNear(this.line, wanted)).find(
      (candidate) => this.offsetWith(candidate) === wanted,
    );
    return solution !== undefined && this.pointer.references[this.unknown].big ? BigInt(solution) : solution;
  }

  override reachable(least: number): number {
    const { line } = this;
    if (!Number.isInteger(line.factor) || !Number.isInteger(line.constant) || line.factor === 0) return least;
    // In 'offset + 512' a field without a sign cannot point below 512. In 'offset + base' there is no such floor to go by,
    // since encoding may yet work `base` out anew.
    const hasFloor = this.entries.length === 1 && line.factor > 0 && !this.pointer.signed;
    return nextOnLine(line, hasFloor ? Math.max(least, line.constant) : least);
  }
}

/** An earlier field, or an expression. */
export class NamedPointer implements Pointer {
  readonly references: readonly Reference[];
  readonly term: Term;

  readonly signed: boolean;
  /** It is some bits of one field, as in `'word & 0x3fff'`. */
  readonly isMasked: boolean;
  /** The indexes of the names that it calculates with. */
  private readonly amounts: readonly number[];
  /** Set if it is just the name of a field. */
  private readonly field: number | undefined;
  /** By a name's index: how deep the struct lies that has the field. */
  private readonly depths: readonly number[];

  constructor(
    planner: Planner,
    readonly source: string,
  ) {
    const { expression, references } = planFormula(planner, source, 'offset');
    this.references = references;
    this.term = expression.term;
    this.field =
      expression.source === expression.names[0] && references[0].isDirect ? references[0].variable : undefined;
    this.amounts = planAmounts(expression, references, 'offset');
    this.isMasked =
      references.length === 1 &&
      typeof this.term === 'object' &&
      'operator' in this.term &&
      this.term.operator === '&';
    this.signed = this.amounts.some((i) => references[i].target?.node.facts.storedAs === 'signed');
    this.depths = references.map(({ root }) => {
      let { scope } = planner;
      while (scope && !scope.fields.includes(root!)) scope = scope.parent;
      return scope?.depth ?? 0;
    });
  }

  private valuesIn(cursor: Cursor): unknown[] {
    return operandsIn(cursor, this.references, this.amounts);
  }

  offsetFor(values: readonly unknown[]): number {
    return truncate(evaluateTerm(this.term, values));
  }

  /**
   * The name to work out, or -1: the one that was left out, or else the one that nothing relies on. Of several, it is the one in the
   * innermost struct, since `'tableStart + nameOffset'` is written in a table's entry.
   */
  private unknownAmong(entries: readonly (LedgerEntry | undefined)[], values: readonly unknown[]): number {
    if (this.isMasked) return 0;
    const fields = this.amounts.filter((i) => entries[i] && amountsIn(this.term, values).includes(i));
    if (fields.length === 1) return fields[0];
    const open = fields.filter((i) => !entries[i]!.fixed);
    const missing = open.filter((i) => entries[i]!.given === undefined);
    const among = missing.length > 0 ? missing : open;
    const innermost = among.filter((i) => among.every((other) => this.depths[other] <= this.depths[i]));
    return innermost.length === 1 ? innermost[0] : -1;
  }

  read(reader: Reader): unknown {
    return this.field === undefined ? this.offsetFor(this.valuesIn(reader)) : reader.variables[this.field];
  }

  emitRead(code: ReadEmitter): string {
    return this.field === undefined ? code.walk(this) : code.local(code.variable(this.field));
  }

  write(writer: Writer): Claim {
    if (this.field !== undefined) return new FieldClaim(this, writer.ledger, writer.entryOf(this.field));
    const entries = entriesOf(writer, this.references);
    const values = this.valuesIn(writer);
    return new ExpressionClaim(this, writer.ledger, entries, values, this.unknownAmong(entries, values));
  }
}
