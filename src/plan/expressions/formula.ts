import type { ReadEmitter } from '../../compile/read-emitter.js';
import { type Reason, known, say, shown } from '../../errors/redaction.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reference } from '../names/reference.js';
import type { Planner } from '../planner.js';
import { type Expression, emitTerm, evaluateTerm, parseExpression } from './expression.js';
import { narrow } from './operators.js';

/** A name's value, as an expression takes it. */
export function operandOf(reference: Reference, cursor: Cursor): unknown {
  const value = narrow(reference.valueIn(cursor));
  // A constant is written though it was left out.
  const isWritten = value === undefined && cursor.variables[reference.variable] !== undefined;
  return isWritten ? narrow(reference.target?.node.facts.constant) : value;
}

/** An expression whose names are tied to earlier fields, or to `context`. */
export class Formula {
  /** `references` match the expression's names. */
  constructor(
    readonly expression: Expression,
    readonly references: readonly Reference[],
  ) {}

  valueIn(cursor: Cursor): unknown {
    return this.valueFrom((reference) => operandOf(reference, cursor));
  }

  valueFrom(valueOf: (reference: Reference) => unknown): unknown {
    return evaluateTerm(
      this.expression.term,
      this.references.map((reference) => narrow(valueOf(reference))),
    );
  }

  /** What its names stand for, for a message. */
  explain(cursor: Cursor): Reason {
    const parts = this.references.map((name) => say`${known(name.name)} is ${shown(name.valueIn(cursor))}`);
    return parts.reduce((all, part) => say`${all} and ${part}`);
  }

  /** `valueIn`, as source. */
  emit(code: ReadEmitter): string {
    const operands = this.references.map((reference) => {
      if (reference.isDirect) return code.call(narrow, code.variable(reference.variable));
      code.sharePosition();
      return code.call(operandOf, code.bind(reference), code.state);
    });
    return emitTerm(code, this.expression.term, operands);
  }
}

/** A field's name need not be an identifier, so the source is first tried as one. */
export function expressionOf(planner: Planner, source: string, what: string): Expression {
  return planner.hasField(source)
    ? { source, term: { name: 0 }, names: [source] }
    : parseExpression(source, { what, charset: planner.charset });
}

export function planFormula(planner: Planner, source: string, what: string): Formula {
  const expression = expressionOf(planner, source, what);
  return new Formula(
    expression,
    expression.names.map((name) => planner.reference(name)),
  );
}
