// What `computed`, `checksum` and decorated getters share: work that waits until the record around a field is whole.
import { Fault, locateIn } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { isRefusal } from '../../errors/warnings.js';
import type { Scope } from '../../plan/names/scope.js';
import type { Node } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import { sameValue } from '../../plan/values/same-value.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { RunOptions } from '../../runtime/limits.js';
import type { Level } from '../../runtime/nesting.js';
import { Writer } from '../../runtime/writer.js';

/** A field that is being read or written, as its record's end will need to know it. */
export interface Spot {
  readonly name: string;
  readonly node: Node;
  readonly start: number;
  readonly origin: number;
  /** The level that it stood in, and that of its record. They differ for an array's element. */
  readonly level: Level;
  readonly own: Level;
}

export function spotOf({ nesting, origin }: Cursor, name: string, node: Node, start: number): Spot {
  let own = nesting!;
  while (own.record === undefined) own = own.parent!;
  return { name, node, start, origin, level: nesting!, own };
}

/** Gives a fault the field's place within its record. */
export function locateAt({ name, node, start, level, own }: Spot, thrown: unknown): Fault {
  const fault = locateIn(thrown, undefined, start, node);
  for (let element = level; element !== own; element = element.parent!)
    if (element.items) fault.keys.push(element.index!);
  fault.keys.push(name);
  return fault;
}

/** Runs `check` at the end of the field's own record, or of a record around that. */
export function atRecordEnd(spot: Spot, check: () => void, record: Level = spot.own, isFirst = false): void {
  (record.checks ??= [])[isFirst ? 'unshift' : 'push'](() => {
    try {
      check();
    } catch (thrown) {
      throw locateAt(spot, thrown);
    }
  });
}

/** The name of the field that is being planned. Its struct will keep the level that `atRecordEnd` needs. */
export function planAtRecordEnd(planner: Planner, scope: Scope): string {
  planner.nestingUses++;
  return scope.current;
}

/** The value as it would be read back: 0.1 + 0.2 is 0.3 in a field of two decimals. */
function asStored(node: Node, value: unknown, options: RunOptions | undefined): unknown {
  const writer = Object.assign(new Writer(), { options });
  try {
    node.write(writer, value);
    writer.alignToByte();
    return node.read(writer.readerAt(0));
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    return value;
  }
}

/** Compares what `node` has read with what follows from the rest of its record. */
export function verifyComputed(
  node: Node,
  expected: unknown,
  found: unknown,
  options: RunOptions | undefined,
): void {
  if (sameValue(expected, found)) return;
  const stored = asStored(node, expected, options);
  if (!sameValue(stored, found))
    throw new Fault('checksum-mismatch', say`expected ${show(stored)}, found ${show(found)}`);
}
