import { Fault } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { type RunOptions, limitOf } from './limits.js';
import type { Level } from './nesting.js';

export type BitOrder = 'msb' | 'lsb';

/** The state of one run through a plan, in either direction. The walker and generated code share it. */
export abstract class Cursor {
  pos = 0;
  /** Bits already used of the byte at `pos`. */
  bit = 0;
  /** What later fields need to know of earlier ones. The planner hands out the indexes. */
  variables: unknown[] = [];
  options: RunOptions | undefined = undefined;
  depth = 0;
  nesting: Level | undefined = undefined;
  /** What the nearest `byteOrder` field has said. */
  little = false;
  /** Where the message starts, from which a user's function is told its position. */
  origin = 0;
  /** On encoding, the furthest position that has been asked for, or -1. Those bytes must not move. */
  pinnedAt = -1;

  /** The value of the field that a variable stands for. */
  abstract variableValue(variable: number): unknown;

  /** Ends a run of bit fields. */
  alignToByte(): void {
    if (this.bit !== 0) {
      this.bit = 0;
      this.pos++;
    }
  }

  /** Enters a record or, with an index, an element. */
  enter(record?: object, index = this.nesting?.index, items?: readonly unknown[]): Level {
    return (this.nesting = {
      parent: this.nesting,
      index,
      items,
      record,
      changes: 0,
      checks: undefined,
      region: undefined,
    });
  }

  /** Leaves what was entered last, once its checks have passed. Returns its record. */
  leave(): object | undefined {
    const level = this.nesting!;
    if (level.checks) for (const check of level.checks) check();
    this.nesting = level.parent;
    return level.record;
  }

  /** Enters a recursive type. The inner level reuses the variables, so `ascend` needs the result to restore them. */
  descend(): unknown[] {
    const outer = this.variables;
    const limit = limitOf(this.options, 'maxDepth');
    if (this.depth + 1 >= limit) throw tooDeep(limit);
    this.depth++;
    if (outer.length > 0) this.variables = outer.slice();
    return outer;
  }

  ascend(outer: unknown[]): void {
    this.depth--;
    this.variables = outer;
  }
}

export function tooDeep(limit: number): Fault {
  return new Fault('limit', say`nested more than ${known(limit)} levels deep (limits.maxDepth), or cyclic`);
}

/** Bytes from `length` up to the next multiple. */
export function gapAfter(length: number, multiple: number): number {
  return (multiple - (length % multiple)) % multiple;
}
