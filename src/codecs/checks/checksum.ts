import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { NO_VARIABLE } from '../../plan/field.js';
import type { Scope } from '../../plan/names/scope.js';
import { describedAs } from '../../plan/node.js';
import { checkFunction, isByte } from '../../plan/options.js';
import type { Traits, Typed } from '../../plan/types.js';
import { type Codec, define } from '../codec.js';
import { planAtRecordEnd } from './at-record-end.js';
import { ChecksumAheadNode, type ChecksumAlgorithm, ChecksumNode } from './checksum-nodes.js';

/** The places of the first and the last field that are covered, among all of the struct's. */
function rangeIn(
  { names, fields }: Scope,
  { from, to }: { from?: string; to?: string },
): [first: number, last: number] {
  const own = fields.length;
  function placeOf(name: string): number {
    const earlier = fields.findLastIndex((field) => field.name === name);
    if (earlier >= 0 || names.includes(name)) return earlier >= 0 ? earlier : names.indexOf(name);
    throw new LayoutError(
      `a checksum covers later or earlier fields of its struct (${names.join(', ')}), not ${show(name)}`,
    );
  }
  const first = from === undefined ? 0 : placeOf(from);
  const last = to !== undefined ? placeOf(to) : from !== undefined && first >= own ? names.length - 1 : own - 1;
  if (last < 0)
    throw new LayoutError(
      'a checksum covers the earlier fields of its struct, and there are none; give from and to',
    );
  if (first > last) throw new LayoutError(`${names[first]} comes after ${names[last]}; swap from and to`);
  return [first, last];
}

/**
 * A checksum of the fields `from` to `to`, both included; by default all that come before it in its struct. If it is one
 * of them, its own bytes count as `self`. Decoding verifies it, and encoding computes it, whatever is given.
 */
export function checksum<T extends number | bigint>(
  codec: Typed<T>,
  algorithm: ChecksumAlgorithm,
  range: { from?: string; to?: string; self?: number } = {},
): Codec<T> & Traits<T | undefined> {
  return define((planner) => {
    planner.checkOptions('checksum()', range, ['from', 'to', 'self']);
    const self = planner.newOption('self', range.self, 'a byte as a number', isByte) ?? 0;
    const scope = planner.enclosing('checksum()');
    const { fields } = scope;
    const own = fields.length;
    const [first, last] = rangeIn(scope, range);
    const stored = planner.bitNode(codec);
    checkFunction('the algorithm', algorithm);
    const covered = { start: NO_VARIABLE, end: NO_VARIABLE };
    function whole(): void {
      // A sum that lies in a byte which it covers would change itself.
      const neighbour = last === own - 1 ? fields[last] : first === own + 1 ? fields[first] : undefined;
      const sharesByte = last < own || stored.facts.bits! % 8 !== 0;
      if (neighbour?.node.facts.bitOrder && stored.facts.bitOrder && sharesByte)
        throw new LayoutError(
          `${fields[own].name}: a checksum of bits could share a byte with ${neighbour.name}; end the range at an earlier field, or let it cover the checksum too`,
        );
      covered.start = scope.variableOf(fields[first], 'startVariable');
      covered.end = scope.variableOf(fields[last], 'endVariable');
    }
    scope.steps.push({ whole });
    const details = { type: 'checksum', algorithm, from: scope.names[first], to: scope.names[last] };
    if (last < own) return describedAs(new ChecksumNode(stored, algorithm, covered), details);
    if (first <= own && stored.facts.bits === undefined)
      throw new LayoutError('a checksum that covers itself needs a codec of fixed size');
    const ahead = {
      name: planAtRecordEnd(planner, scope),
      variable: planner.newVariable(),
      self: first <= own ? self : undefined,
    };
    return describedAs(new ChecksumAheadNode(stored, algorithm, covered, ahead), { ...details, self: ahead.self });
  });
}
