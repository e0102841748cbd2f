import { plural, show } from '../../../errors/show.js';
import { fieldsOf } from '../../../plan/field.js';
import { type Node, unwrap } from '../../../plan/node.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Frame, MarkedCase } from '../../../plan/values/value-shape.js';
import type { Probe } from '../../checks/constant.js';
import { marksOf } from '../../struct/marks.js';
import { type Lead, leadOf } from './probing.js';

/** A probe in its case. */
export interface PlacedProbe extends Probe {
  /** Equal for probes that read the same bytes in the same way. */
  readonly place: string;
}

/** One alternative of a `oneOf`, as far as its value shows it. */
export type ValueCase = MarkedCase;

/** An alternative, and the constants that identify it in the bytes. */
export interface Case extends ValueCase, Lead {
  /** Tests at known places. */
  readonly probes: readonly PlacedProbe[];
  /** It has a constant after something of varying size, which only reading the case can test. */
  readonly needsTrial: boolean;
  /** Set where several cases have no constant, on those of them that have a fixed size. */
  readonly size: number | undefined;
}

/** Whether nothing in a case's bytes says that it is that case. */
export function isBare({ marks, probes }: Pick<Case, 'marks' | 'probes'>): boolean {
  return marks.length === 0 && probes.length === 0;
}

export function showConstants({ marks, probes, size }: Case): string {
  if (size !== undefined) return plural(size, 'byte');
  if (marks.length === 0) return probes[0]?.node.kind ?? '';
  return marks
    .slice(0, 3)
    .map((mark) => show(mark.value))
    .join(' + ');
}

/** Whether the two ask for different values in one place, so that no bytes match both. */
export function conflict(first: Case, second: Case): boolean {
  if (first.size !== undefined && second.size !== undefined) return true;
  return first.probes.some(({ place, value }) =>
    second.probes.some((other) => other.place === place && !sameValue(value, other.value)),
  );
}

/** The test for a node's first mark of byte order, if that is always there and in one place. */
function orderProbe(node: Node, bitOffset = 0): Probe | undefined {
  if (node.facts.markTest) return { bitOffset, node: node.facts.markTest, value: true };
  if (!['same', 'converted', 'record'].includes(node.shape().is)) return undefined;
  const fields = fieldsOf(node);
  return node
    .children()
    .map((child, i) =>
      child.bitOffset === undefined || child.frame || fields?.[i].conditional
        ? undefined
        : orderProbe(child.node, bitOffset + child.bitOffset),
    )
    .find(Boolean);
}

/** The marks of byte order that tell apart cases without a constant. Where only some have one, sizes do that if they can. */
function orderProbesOf(unmarked: readonly Node[]): Map<Node, Probe> {
  const found = new Map(unmarked.flatMap((node) => [orderProbe(node) ?? []].flat().map((probe) => [node, probe])));
  const allDiffer = (values: unknown[]): boolean => new Set(values).size === unmarked.length;
  const forms = Array.from(found.values(), ({ bitOffset, node }) => `${bitOffset} ${node.facts.signature}`);
  const helps =
    allDiffer(forms) ||
    (new Set(forms).size === forms.length && !allDiffer(unmarked.map(({ facts }) => facts.size)));
  return unmarked.length > 1 && helps ? found : new Map();
}

/** The cases in the order in which they are tried: as given, but those without constants last. */
export function describeCases(nodes: readonly Node[]): Case[] {
  const ids = new Map<unknown, number>();
  function placed(probe: Probe, frame: Frame | undefined): PlacedProbe {
    // One codec under two sets of options is two nodes, so a node without a signature stands for itself.
    const way = probe.node.facts.signature ?? probe.node;
    if (!ids.has(way)) ids.set(way, ids.size);
    return { ...probe, place: `${frame?.signature} ${probe.bitOffset} ${ids.get(way)}` };
  }
  const unmarked = nodes.filter((node) => marksOf(node).length === 0);
  const orders = orderProbesOf(unmarked);
  const bySize = unmarked.length - orders.size > 1;
  const cases = nodes.map((node, index): Case => {
    const marks = marksOf(node);
    const lead = leadOf(marks);
    const probes = (orders.has(node) ? [orders.get(node)!] : lead.probes).map((probe) => placed(probe, lead.frame));
    const shape = unwrap(node).shape();
    const type = shape.is === 'record' ? shape.type : undefined;
    const needsTrial = marks.some((mark) => mark.bitOffset === undefined);
    const size = bySize && isBare({ marks, probes }) ? node.facts.size : undefined;
    return { ...lead, index, node, type, marks, probes, needsTrial, size };
  });
  const rank = (option: Case): number =>
    option.marks.length > 0 ? 0 : !isBare(option) ? 1 : option.size === undefined ? 3 : 2;
  // A case of several lines, such as "H…\nD…\nT…", is chosen by the constant of its first line alone, here the H. The D and the
  // T are checked as the case is read, so that a wrong one is an error with its own path, and not "no case matches".
  const isToldByFrame = (option: Case): boolean =>
    option.frame !== undefined && cases.every((other) => other === option || conflict(other, option));
  return cases
    .map((option) => (isToldByFrame(option) ? { ...option, needsTrial: false } : option))
    .toSorted((a, b) => rank(a) - rank(b));
}

/** The place that best tells cases apart, and for each value there, the cases that it leaves possible. */
export interface TagTable<Tag, Option> {
  readonly tag: Tag;
  readonly byValue: ReadonlyMap<unknown, readonly Option[]>;
  /** The cases that say nothing of this place. */
  readonly others: readonly Option[];
}

/** `tagsOf` lists a case's places: each with a key that is equal for the same place, and the value expected there. */
export function buildTagTable<Tag, Option>(
  cases: readonly Option[],
  tagsOf: (option: Option) => [key: string, tag: Tag, value: unknown][],
): TagTable<Tag, Option> | undefined {
  const places = new Map<string, { tag: Tag; values: Map<Option, unknown> }>();
  for (const option of cases) {
    for (const [key, tag, value] of tagsOf(option)) {
      // A `switch` finds neither an object nor NaN.
      if (typeof value === 'object' || Number.isNaN(value)) continue;
      if (!places.has(key)) places.set(key, { tag, values: new Map() });
      places.get(key)!.values.set(option, value);
    }
  }
  const score = (values: Map<Option, unknown>): number =>
    new Set(values.values()).size * (cases.length + 1) + values.size;
  const [best] = [...places.values()].toSorted((a, b) => score(b.values) - score(a.values));
  if (best === undefined) return undefined;
  const { tag, values } = best;
  const leftBy = (value: unknown): Option[] =>
    cases.filter((option) => !values.has(option) || values.get(option) === value);
  const byValue = new Map([...new Set(values.values())].map((value) => [value, leftBy(value)]));
  return { tag, byValue, others: cases.filter((option) => !values.has(option)) };
}
