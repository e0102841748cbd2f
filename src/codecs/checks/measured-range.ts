// The fields that a `lengthOf` measures. They may lie in a struct around its own, and so end long after it.
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { NO_VARIABLE } from '../../plan/field.js';
import type { Scope } from '../../plan/names/scope.js';
import { unwrap } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Level } from '../../runtime/nesting.js';
import { recordLevels } from '../fields/scoped.js';
import type { StructNode } from '../struct/struct-node.js';
import { type Spot, atRecordEnd, locateAt } from './at-record-end.js';

/** The start of the first field, or the end of the last. */
class Bound {
  /** The variable for the record of its struct, and, once that struct is planned, the one for the position. */
  readonly record: number;
  position = NO_VARIABLE;

  constructor(
    readonly scope: Scope,
    readonly index: number,
    which: 'startVariable' | 'endVariable',
  ) {
    this.record = scope.record();
    scope.steps.push({ whole: () => (this.position = scope.variableOf(scope.fields[index], which)) });
  }
}

export class MeasuredRange {
  /** The least that it takes. It is known once its struct is planned. */
  least = 0;
  /** A line that has lost its trailing blanks still has this length. */
  private isFixed = false;
  private tailGap = 0;

  /** `outerNames` are the fields that lead to the `lengthOf` in the structs around its own, innermost first. */
  constructor(
    private readonly first: Bound,
    private readonly last: Bound,
    private readonly outerNames: readonly string[],
    isWholeStruct: boolean,
  ) {
    if (first.scope === last.scope)
      first.scope.steps.push({
        around: (struct) => (this.measure(unwrap(struct) as StructNode, isWholeStruct), struct),
      });
  }

  private measure({ layout }: StructNode, isWholeStruct: boolean): void {
    const placements = layout.placements.slice(this.first.index, this.last.index + 1);
    const [start, end] = [placements[0].bitOffset, placements.at(-1)!.bitOffset];
    const { conditional, node } = placements.at(-1)!.field;
    this.tailGap = isWholeStruct ? layout.tailGap : 0;
    this.isFixed = start !== undefined && end !== undefined && node.facts.bits !== undefined && !conditional;
    const leastBits = placements.reduce(
      (sum, { field }) => sum + (field.conditional ? 0 : field.node.facts.minBits),
      0,
    );
    this.least = this.isFixed
      ? Math.ceil((end! + node.facts.bits!) / 8) - Math.floor(start! / 8) + this.tailGap
      : Math.ceil(leastBits / 8);
  }

  /** The levels of the records that have the first and the last field. */
  levelsIn({ nesting, variables }: Cursor): (Level | undefined)[] {
    const levels = recordLevels(nesting);
    return [this.first, this.last].map(({ record }) => levels.find((level) => level.record === variables[record]));
  }

  /**
   * Calls `use` with the length once that is known. Each record hands the task to the one around it as it ends, so it is dropped
   * with a case or a view that turns out not to fit.
   */
  whenKnown(
    cursor: Cursor,
    own: Spot,
    [firstLevel, lastLevel]: (Level | undefined)[],
    use: (length: number) => void,
  ): void {
    let start: number | undefined;
    let end: number | undefined;
    const wait = (spot: Spot, height: number, finish: () => void): void =>
      atRecordEnd(spot, () => {
        if (spot.own === firstLevel) start = cursor.variables[this.first.position] as number;
        if (spot.own === lastLevel) end = cursor.variables[this.last.position] as number;
        if (start !== undefined && end !== undefined) return finish();
        const level = spot.own.parent!;
        const name = this.outerNames[height] ?? this.outerNames.at(-1);
        wait({ ...spot, name, level, own: recordLevels(level)[0] }, height + 1, () => {
          try {
            finish();
          } catch (thrown) {
            throw locateAt(spot, thrown);
          }
        });
      });
    wait(own, 0, () => use(this.isFixed ? this.least : end! - start! + this.tailGap));
  }

  /** A position in an inner record is taken before a prefix around it has its final size. */
  get spansRecords(): boolean {
    return this.first.scope !== this.last.scope;
  }
}

/** The structs around what is being planned, innermost first, as far as its frame goes. */
function scopesInFrame(planner: Planner): Scope[] {
  const scopes: Scope[] = [];
  for (let scope = planner.scope?.struct; scope && scope.depth > planner.outside; scope = scope.parent?.struct)
    scopes.push(scope);
  return scopes;
}

export function planRange(planner: Planner, from: unknown, to: unknown): MeasuredRange {
  const scopes = scopesInFrame(planner);
  if (scopes.length === 0) throw new LayoutError('lengthOf() must be inside a struct or a class of its own frame');
  function scopeWith(option: string, name: unknown): Scope | undefined {
    const found = scopes.find((scope) => scope.declares(name as string));
    if (found || name === undefined) return found;
    throw new LayoutError(
      `${option} must be a field of this struct or of one around it in its frame (${scopes.flatMap(({ names }) => names).join(', ')}), not ${show(name)}`,
    );
  }
  const [withFrom, withTo] = [scopeWith('from', from), scopeWith('to', to)];
  const firstScope = withFrom ?? withTo ?? scopes.at(-1)!;
  const lastScope = withTo ?? firstScope;
  const first = from === undefined ? 0 : firstScope.names.indexOf(from as string);
  const last = to === undefined ? lastScope.names.length - 1 : lastScope.names.indexOf(to as string);
  // A field of an inner struct stands where the field that holds it does.
  const outer = firstScope.depth < lastScope.depth ? firstScope : lastScope;
  if ((firstScope === outer ? first : outer.fields.length) > (lastScope === outer ? last : outer.fields.length))
    throw new LayoutError(`${from} comes after ${to}; swap from and to`);
  const isWholeStruct = from === undefined && to === undefined;
  // It means something else in each place, so its struct cannot be shared.
  planner.noteLookup(isWholeStruct ? undefined : outer, 'length', () => ({
    struct: undefined,
    variables: () => [],
  }));
  return new MeasuredRange(
    new Bound(firstScope, first, 'startVariable'),
    new Bound(lastScope, last, 'endVariable'),
    scopes.slice(1).map((scope) => scope.current),
    isWholeStruct,
  );
}
