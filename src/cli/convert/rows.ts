import { toFault } from '../../errors/fault.js';
import { encodeError } from '../../errors/report.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import type { Plan } from '../../plan/plan.js';
import type { Shape } from '../../plan/value-shape.js';
import { type Column, keepChosen } from './columns.js';
import type { CsvRows } from './csv.js';
import { type JsonCode, type JsonTarget, jsonCodeOf } from './json-code.js';
import type { JsonWriter } from './json-writer.js';
import { WRITTEN } from './transcode.js';

/** Writes a record, less its line end. */
export type WriteRow = (value: unknown) => void;

/** Notes which strings of a record's JSON are the forms of numbers. */
class NumberFinder extends ToPlain {
  readonly found = new Set<unknown>();

  protected override convertCore(node: Node, shape: Shape, value: unknown): unknown {
    const plain = super.convertCore(node, shape, value);
    if (node.facts.holds?.is === 'decimal' || typeof value === 'number' || typeof value === 'bigint')
      this.found.add(plain);
    return plain;
  }
}

/** By way of the record's JSON. With `chosen`, only those columns of it. */
export function plainRows(
  { node, title }: Plan,
  options: CallOptions,
  rows: CsvRows | JsonWriter,
  chosen?: Column,
): WriteRow {
  const toPlain = new ToPlain(options);
  return (value) => {
    let numbers: NumberFinder | undefined;
    function isNumber(text: string): boolean {
      if (numbers === undefined) (numbers = new NumberFinder({ ...options, compile: false })).convert(node, value);
      return numbers.found.has(text);
    }
    try {
      const plain = toPlain.convert(node, value);
      rows.write(chosen ? keepChosen(chosen, plain) : plain, isNumber);
    } catch (thrown) {
      throw encodeError(toFault(thrown), title, { offsetless: true, options });
    }
  };
}

function succeeds(code: JsonCode, value: unknown): boolean {
  try {
    return code(value);
  } catch {
    // `toPlain` meets it again, and knows where.
    return false;
  }
}

/** The whole JSON of a record, by the fastest way that can write it. */
export function jsonRows(plan: Plan, options: CallOptions, target: JsonTarget): WriteRow {
  const { output, writer } = target;
  const byPlain = plainRows(plan, options, writer);
  let code: JsonCode | undefined;
  return (value) => {
    if (value === WRITTEN) return;
    output.drop();
    if (succeeds((code ??= jsonCodeOf(plan.node, target) ?? (() => false)), value)) return;
    output.drop();
    byPlain(value);
  };
}
