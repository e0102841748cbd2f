import { planOf } from '../engine/plan-cache.js';
import { borrowWriter, returnWriter, writeMessage } from '../engine/write.js';
import type { ErrorCode } from '../errors/errors.js';
import { type Fault, joinPath, toFault } from '../errors/fault.js';
import { partsOfFault } from '../errors/report.js';
import { Formula } from '../plan/expressions/formula.js';
import type { Field } from '../plan/field.js';
import type { Reference } from '../plan/names/reference.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { ExpressionSize } from '../plan/sizes/expression-size.js';
import type { Type } from '../plan/types.js';
import { givenFor } from '../plan/values/nulls.js';
import { CheckingWriter, type Finding } from './checking-writer.js';
import { conditionsOf, detailsOf, isWorkedOut } from './spec/core-details.js';

/** A field that `encode` would refuse. */
export interface Issue {
  /** As an error has it, such as `items[1].price`; empty for the value as a whole. */
  readonly path: string;
  readonly code: ErrorCode;
  /** What is wrong, without the path. */
  readonly message: string;
}

/** The paths of all that holds the field, the outermost first, and then its own. */
export function pathsTo({ keys }: Fault): string[] {
  const paths = [''];
  for (const key of keys.toReversed()) paths.push(joinPath(paths.at(-1)!, key));
  return paths;
}

const pathOf = (fault: Fault): string => pathsTo(fault).at(-1)!;

/** The earlier fields that a field's conditions, sizes and tag name. */
function referencesOf(field: Field): Reference[] {
  const parts = [...conditionsOf(field), ...detailsOf(field.node).flatMap(Object.values)];
  return parts.flatMap((part) =>
    part instanceof Formula || part instanceof ExpressionSize ? part.references : [],
  );
}

/** A field whose value comes from others is wrong where they are, and saying so would not help. */
function followsFromOthers({ fault, field }: Finding): boolean {
  if (field === undefined) return false;
  return (
    isWorkedOut(field.node) || field.property.isGetter || (field.links.measures && fault.code === 'missing-value')
  );
}

/** Leaves out what only follows from another finding. */
function causesAmong(findings: readonly Finding[]): Finding[] {
  const holders = new Set(findings.flatMap(({ fault }) => pathsTo(fault).slice(0, -1)));
  const innermost = findings.filter(({ fault }) => !holders.has(pathOf(fault)));
  const own = innermost.filter((finding) => !followsFromOthers(finding));
  const bad = new Set(own.map(({ fault }) => pathOf(fault)));
  const badRecords = new Set(own.flatMap(({ fault }) => pathsTo(fault)));
  const namesBadField = ({ fault, field }: Finding): boolean =>
    referencesOf(field!).some(({ name }) =>
      pathsTo(fault).some((outer) => bad.has(joinPath(outer, name)) && joinPath(outer, name) !== pathOf(fault)),
    );
  return innermost.filter((finding) => {
    if (finding.field === undefined) return true;
    if (!followsFromOthers(finding)) return !namesBadField(finding);
    // A header's length follows from all the message, and a total from its own record.
    return finding.field.links.measures ? own.length === 0 : !badRecords.has(pathsTo(finding.fault).at(-2)!);
  });
}

/** The fault that `encode` would throw, if any. */
export function firstFault(plan: Plan, value: unknown, options: CallOptions | undefined): Fault | undefined {
  plan.prepareWrite(options);
  const writer = borrowWriter(options);
  try {
    writeMessage(plan, value, writer);
    return undefined;
  } catch (thrown) {
    return toFault(thrown);
  } finally {
    returnWriter(writer);
  }
}

/** One fault for each field that is refused. Good data costs no more than encoding it. */
export function faultsOf(plan: Plan, value: unknown, options: CallOptions | undefined): Fault[] {
  const first = firstFault(plan, value, options);
  if (first === undefined || first.code === 'limit') return first ? [first] : [];
  const writer = Object.assign(new CheckingWriter(), { options, root: plan.node, value });
  const findings = writer.check(plan.node, givenFor(plan.node, value));
  const causes = new Set(causesAmong(findings));
  // What `encode` says is always among them, in its own words.
  const byPath = new Map<string, Fault>();
  for (const finding of findings) {
    const path = pathOf(finding.fault);
    if (path === pathOf(first)) byPath.set(path, first);
    else if (causes.has(finding) && !byPath.has(path)) byPath.set(path, finding.fault);
  }
  return byPath.has(pathOf(first)) ? [...byPath.values()] : [first, ...byPath.values()];
}

/** One issue for every field that `encode` would refuse. There is none exactly when `encode` succeeds. */
export function validate(type: Type, value: unknown, options?: CallOptions): Issue[] {
  return faultsOf(planOf(type, options), value, options).map((fault) => {
    const { keys, code, message } = partsOfFault(fault, options);
    return { path: keys.reduce(joinPath, ''), code, message };
  });
}
