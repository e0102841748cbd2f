import type { ReadEmitter } from '../../../compile/read-emitter.js';
import { type Fault, invalid } from '../../../errors/fault.js';
import { show } from '../../../errors/show.js';
import { type Term, evaluateTerm } from '../../../plan/expressions/expression.js';
import { planFormula } from '../../../plan/expressions/formula.js';
import { type Line, amountsIn, lineIn, nextOnLine, solutionsNear } from '../../../plan/expressions/linear.js';
import { narrow } from '../../../plan/expressions/operators.js';
import type { Planner } from '../../../plan/planner.js';
import type { Reference } from '../../../plan/reference.js';
import { entriesOf, operandsIn, truncate } from '../../../plan/sizes/expression-size.js';
import { planAmounts } from '../../../plan/sizes/plan-size.js';
import type { Cursor } from '../../../runtime/cursor.js';
import type { LedgerEntry } from '../../../runtime/ledger.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Claim, FixedClaim, type Pointer } from './pointer.js';

/** An offset from fields of which one may be worked out. The others are taken as the ledger has them by then. */
class NamedClaim extends FixedClaim {
  private readonly given: unknown[];
  private readonly entries: (LedgerEntry | undefined)[];
  /** The index of the name to work out, and its entry. */
  private readonly unknown: number;
  private readonly entry: LedgerEntry | undefined;
  private taken = false;

  constructor(
    private readonly pointer: NamedPointer,
    private readonly writer: Writer,
  ) {
    super(NaN);
    this.given = pointer.valuesIn(writer);
    this.entries = entriesOf(writer, pointer.references);
    this.unknown = pointer.unknownAmong(this.entries, this.given);
    this.entry = this.entries[this.unknown];
  }

  override get isFree(): boolean {
    return this.entry !== undefined && (this.taken || !this.entry.fixed);
  }

  private values(): unknown[] {
    return this.given.map((value, i) => (this.entries[i]?.solved ? narrow(this.entries[i].value) : value));
  }

  override current(): number {
    return this.pointer.offsetFor(this.values());
  }

  override original(): number {
    if (!this.isFree) return this.current();
    return this.pointer.offsetFor(this.values().with(this.unknown, narrow(this.entry!.given) ?? NaN));
  }

  private get line(): Line {
    return lineIn(this.pointer.term, this.unknown, this.values());
  }

  override reachable(least: number): number {
    const { line } = this;
    if (!Number.isInteger(line.factor) || !Number.isInteger(line.constant) || line.factor === 0) return least;
    // In 'offset + 512' a field without a sign cannot point below 512. Another name may stand for what moves with the target.
    const hasFloor = this.entries.length === 1 && line.factor > 0 && !this.pointer.signed;
    return nextOnLine(line, hasFloor ? Math.max(least, line.constant) : least);
  }

  override take(): void {
    if (this.isFree) this.entry!.fixed = this.taken = true;
  }

  override hold(): void {
    if (this.entry) this.entry.accepted = true;
  }

  override set(offset: number | bigint): Fault | undefined {
    const { pointer, entry, unknown } = this;
    const values = this.values();
    const wanted = Number(offset);
    this.take();
    if (pointer.offsetFor(values) === wanted) return undefined;
    const fits = (candidate: number): boolean => pointer.offsetFor(values.with(unknown, candidate)) === wanted;
    const solution = !this.taken
      ? undefined
      : pointer.isOneName
        ? offset
        : solutionsNear(this.line, wanted).find(fits);
    if (solution === undefined) {
      const why = entry && !this.taken ? 'another field relies on it' : 'no one field of it can be worked out so';
      return invalid(`the offset ${show(pointer.source)} must be ${offset}, but ${why}`);
    }
    this.writer.ledger.solve(entry!, pointer.references[unknown].big ? BigInt(solution) : Number(solution));
    return undefined;
  }
}

/** An earlier field, or an expression. */
export class NamedPointer implements Pointer {
  readonly references: readonly Reference[];
  readonly term: Term;
  readonly isOneName: boolean;
  readonly signed: boolean;
  /** The indexes of the names that it calculates with. */
  private readonly amounts: readonly number[];
  /** By a name's index: how deep the struct lies that has the field. */
  private readonly depths: readonly number[];

  constructor(
    planner: Planner,
    readonly source: string,
  ) {
    const { expression, references } = planFormula(planner, source, 'offset');
    this.references = references;
    this.term = expression.term;
    this.isOneName = expression.source === expression.names[0];
    this.amounts = planAmounts(expression, references, 'offset');
    this.signed = this.amounts.some((i) => references[i].target?.node.facts.storedAs === 'signed');
    this.depths = references.map(({ root }) => {
      let { scope } = planner;
      while (scope && !scope.fields.includes(root!)) scope = scope.parent;
      return scope?.depth ?? 0;
    });
  }

  valuesIn(cursor: Cursor): unknown[] {
    return operandsIn(cursor, this.references, this.amounts);
  }

  offsetFor(values: readonly unknown[]): number {
    return truncate(evaluateTerm(this.term, values));
  }

  /**
   * The name to work out, or -1: the one that was left out, or else the one that nothing relies on. Of several, it is the one in the
   * innermost struct, since `'tableStart + nameOffset'` is written in a table's entry.
   */
  unknownAmong(entries: readonly (LedgerEntry | undefined)[], values: readonly unknown[]): number {
    const fields = this.amounts.filter(
      (i) => entries[i] && (this.isOneName || amountsIn(this.term, values).includes(i)),
    );
    if (fields.length === 1) return fields[0];
    const open = fields.filter((i) => !entries[i]!.fixed);
    const missing = open.filter((i) => entries[i]!.given === undefined);
    const among = missing.length > 0 ? missing : open;
    const innermost = among.filter((i) => among.every((other) => this.depths[other] <= this.depths[i]));
    return innermost.length === 1 ? innermost[0] : -1;
  }

  read(reader: Reader): unknown {
    return this.offsetFor(this.valuesIn(reader));
  }

  emitRead(code: ReadEmitter): string {
    const [{ isDirect, variable }] = this.references;
    return this.isOneName && isDirect
      ? code.local(code.variable(variable))
      : code.local(`${code.bind(this)}.read(${code.state})`);
  }

  write(writer: Writer): Claim {
    return new NamedClaim(this, writer);
  }
}
