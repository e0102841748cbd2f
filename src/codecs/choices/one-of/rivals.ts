// How the cases of a `oneOf` stand to each other: which could be taken for which.
import { toHex } from '../../../errors/show.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Mark } from '../../../plan/values/value-shape.js';
import { Writer } from '../../../runtime/writer.js';
import { type Case, conflict, showConstants } from './cases.js';

/** What a case's constants put at known places: each whole byte, and each constant that lies inside bytes. */
function factsOf({ marks, probes, frame }: Case): Set<string> {
  const facts = new Set<string>();
  const writer = new Writer();
  for (const { node, bitOffset } of marks) {
    if (bitOffset === undefined) continue;
    writer.beginPass();
    node.write(writer, undefined);
    const bytes = writer.bytes.subarray(0, writer.pos + Math.sign(writer.bit));
    if (node.facts.bitOrder === undefined)
      bytes.forEach((byte, i) => facts.add(`${frame?.signature} ${bitOffset / 8 + i}: ${byte}`));
    else facts.add(`${probes.find((probe) => probe.bitOffset === bitOffset)!.place}: ${toHex(bytes)}`);
  }
  return facts;
}

/** Whether a value cannot show which of the two it is. */
function sameValues(first: Case, second: Case): boolean {
  const same = (mark: Mark, i: number): boolean =>
    sameValue(mark.value, second.marks[i].value) &&
    mark.path !== undefined &&
    sameValue(mark.path, second.marks[i].path);
  const { length } = first.marks;
  return first.type === second.type && length > 0 && length === second.marks.length && first.marks.every(same);
}

export class Rivals {
  /** By a case's index: the earlier cases that some of its values would be read as. */
  readonly of: (readonly Case[])[] = [];
  /** A warning's text for each case that is never read, and for each that is read but never written. */
  readonly hidden: string[] = [];
  readonly twins: string[] = [];

  /** `cases` are in the order in which they are tried. */
  constructor(cases: readonly Case[]) {
    const facts = new Map(cases.map((option) => [option, factsOf(option)]));
    const hides = (earlier: Case, later: Case): boolean =>
      !earlier.needsTrial &&
      earlier.marks.length > 0 &&
      [...facts.get(earlier)!].every((fact) => facts.get(later)!.has(fact));
    cases.forEach((option, i) => {
      const earlier = cases.slice(0, i);
      const overlapping = earlier.filter((other) => !conflict(other, option));
      const hiding = overlapping.find((other) => hides(other, option));
      const twin = earlier.find((other) => sameValues(other, option));
      const name = ({ index }: Case): string => `case ${index + 1}`;
      // A hidden case is the declaration's mistake, not a value's, and its bytes may be right for the other side.
      this.of[option.index] = hiding ? [] : overlapping;
      if (hiding) {
        this.hidden.push(
          `${name(option)} of oneOf(), with ${showConstants(option)}, is never read, since ${name(hiding)}, with ` +
            `${showConstants(hiding)}, matches first; put it before that one, or give it a constant of its own`,
        );
      } else if (twin) {
        this.twins.push(
          `${name(twin)} and ${name(option)} of oneOf() both have ${showConstants(option)} and differ only in ` +
            'options such as endian, so both are written as the first; give them different constants, or a class each',
        );
      }
    });
  }
}
