import { invalid, toFault } from '../../../errors/fault.js';
import { known, say, shown } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { evaluateTerm } from '../../../plan/expressions/expression.js';
import { type Formula, operandOf } from '../../../plan/expressions/formula.js';
import { amountsIn, lineIn, solutionsNear } from '../../../plan/expressions/linear.js';
import { narrow } from '../../../plan/expressions/operators.js';
import { entriesOf } from '../../../plan/sizes/expression-size.js';
import { LedgerEntry } from '../../../runtime/ledger.js';
import { regionAround } from '../../../runtime/nesting.js';
import type { Writer } from '../../../runtime/writer.js';

/** What encoding knows of a value that has no bytes. One that cannot be solved for stays as it is. */
export class DerivedEntry extends LedgerEntry {
  override solved = true;
  /** It goes by the end of a region which this pass has yet to find. */
  awaitsEnd = false;
  protected current: unknown = undefined;
  protected isOpen = false;
  private followsEnd = false;
  private isFixed = false;
  private isAccepted = false;
  /** By a name's index: the entries of the fields that it follows from. */
  protected sources: readonly (LedgerEntry | undefined)[] = [];
  /** Those that only this entry has fixed. An offset is fixed first, and worked out at the end of the pass. */
  protected taken: readonly (LedgerEntry | undefined)[] = [];

  constructor(protected readonly writer: Writer) {
    super();
  }

  /** A fault may come from a field that is yet to be worked out. */
  workOut(compute: () => unknown): this {
    const { writer } = this;
    const { endUses } = writer;
    try {
      this.given = this.current = compute();
    } catch (thrown) {
      writer.doubt(toFault(thrown));
    }
    this.followsEnd = writer.endUses > endUses;
    const derived = this.sources.filter(
      (source) => source instanceof DerivedEntry && source.followsEnd,
    ) as DerivedEntry[];
    this.awaitsEnd =
      derived.length > 0
        ? derived.some(({ awaitsEnd }) => awaitsEnd)
        : this.followsEnd && Number.isNaN(regionAround(writer.nesting)?.end());
    return this;
  }

  get value(): unknown {
    if (this.followsEnd) this.writer.endUses++;
    return this.current;
  }

  set value(value: unknown) {
    this.current = value;
  }

  get fixed(): boolean {
    return this.isFixed || !this.isOpen;
  }

  set fixed(fixed: boolean) {
    if (!this.isFixed) this.taken = this.sources.filter((source) => source?.fixed === false);
    for (const source of this.isFixed ? [] : this.sources) if (source) source.fixed = fixed;
    this.isFixed = fixed;
  }

  get accepted(): boolean {
    return this.isAccepted;
  }

  set accepted(accepted: boolean) {
    if (accepted && !this.isAccepted) for (const source of this.sources) if (source) source.accepted = true;
    this.isAccepted = accepted;
  }

  override relay(_value: unknown): void {}
}

/** That of an expression. With `size: derived('words * 4')`, a size that needs 8 makes `words` 2. */
export class FormulaEntry extends DerivedEntry {
  private operands: unknown[] = [];

  /** `fit` makes the expression's value that of its field. */
  constructor(
    writer: Writer,
    private readonly formula: Formula,
    private readonly name: string,
    fit: (value: unknown) => unknown,
  ) {
    super(writer);
    const { references, expression } = formula;
    this.sources = entriesOf(writer, references);
    this.workOut(() => {
      this.operands = references.map((reference) => operandOf(reference, writer));
      return this.lacksSource() ? undefined : fit(evaluateTerm(expression.term, this.operands));
    });
    this.isOpen = this.openAmounts(this.operands).length > 0;
    // A named offset stays where it can, and so is told what the given fields say.
    if (this.sources.some((source) => source && source.given !== source.value))
      this.given = evaluateTerm(expression.term, this.operandsBy('given'));
  }

  private lacksSource(): boolean {
    return this.sources.some(
      (source, i) =>
        source &&
        this.operands[i] === undefined &&
        (source instanceof DerivedEntry || !this.formula.references[i].target?.node.facts.omittable),
    );
  }

  private operandsBy(part: 'given' | 'value'): unknown[] {
    return this.operands.map((operand, i) => {
      const source = this.sources[i];
      return source && (source.solved || source[part] !== undefined) ? narrow(source[part]) : operand;
    });
  }

  private openAmounts(values: readonly unknown[]): number[] {
    const { expression, references } = this.formula;
    return [...new Set(amountsIn(expression.term, values))].filter(
      (i) =>
        (this.sources[i]?.fixed === false || this.taken.includes(this.sources[i])) &&
        references[i].target?.links.measures,
    );
  }

  override relay(value: unknown): void {
    const { writer, formula } = this;
    const { term, source } = formula.expression;
    const wanted = narrow(value);
    const values = this.operandsBy('value');
    if (evaluateTerm(term, values) === wanted) return void (this.current = wanted);
    const open = this.openAmounts(values);
    const missing = open.filter((i) => values[i] === undefined);
    const [unknown, ...others] = missing.length > 0 ? missing : open;
    const candidates =
      unknown === undefined || others.length > 0
        ? []
        : typeof wanted === 'number'
          ? solutionsNear(lineIn(term, unknown, values), wanted)
          : [wanted];
    const solution = candidates.find((candidate) => evaluateTerm(term, values.with(unknown, candidate)) === wanted);
    if (solution === undefined) {
      const why = others.length > 0 ? 'several fields could give it' : 'no field can be worked out to give that';
      const reason = say`${known(this.name)} must be ${shown(wanted)}, but is ${known(show(source))}, and ${known(why)}`;
      return writer.doubt(invalid(reason));
    }
    this.current = wanted;
    writer.ledger.solve(
      this.sources[unknown]!,
      formula.references[unknown].big ? BigInt(solution as number) : solution,
    );
  }
}
