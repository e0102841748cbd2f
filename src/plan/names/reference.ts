import { LayoutError } from '../../errors/errors.js';
import { isMap } from '../../errors/realms.js';
import { show } from '../../errors/show.js';
import type { Cursor } from '../../runtime/cursor.js';
import { regionAround } from '../../runtime/nesting.js';
import { type Field, NO_VARIABLE } from '../field.js';
import { getPath } from '../property.js';

/** Where a name is looked up. JSON knows only the index in the nearest array. */
export type Whereabouts = Pick<Cursor, 'nesting' | 'pos' | 'origin' | 'pinnedAt'>;

type BuiltIn = (place: Whereabouts) => unknown;

export function positionAt(place: Whereabouts): number {
  place.pinnedAt = Math.max(place.pinnedAt, place.pos);
  return place.pos - place.origin;
}

export const BUILT_IN = new Map<string, BuiltIn>([
  ['$index', ({ nesting }) => nesting?.index],
  ['$position', positionAt],
  ['$remaining', ({ nesting, pos, origin }) => (regionAround(nesting)?.end() ?? NaN) - pos + origin],
  ['true', () => true],
  ['false', () => false],
]);

/** A name in a size or a choice, and where its value comes from: a variable, or else the call's `context`. */
export class Reference {
  variable = NO_VARIABLE;
  /** What remains of the name, to be looked up in the variable's value. */
  path: readonly string[] = [];
  /** The field that holds the value, if there is exactly one. */
  target: Field | undefined = undefined;
  /** The field of an enclosing struct that the name starts with. */
  root: Field | undefined = undefined;
  /** `context` stands in while the variable has no value. */
  fallsBack = false;
  big = false;
  /** The field holds text, which a size reads as a number. */
  textual = false;
  /** What a name such as `$index` means, where neither a field nor `context` has it. */
  builtIn: BuiltIn | undefined = undefined;

  /** `site` says where the name is used. */
  constructor(
    readonly name: string,
    private readonly site: string,
  ) {}

  /** Its value is that of its variable, and nothing else. */
  get isDirect(): boolean {
    return this.variable !== NO_VARIABLE && this.path.length === 0 && !this.fallsBack;
  }

  isFromContext(cursor: Cursor): boolean {
    return this.variable === NO_VARIABLE || (this.fallsBack && cursor.variables[this.variable] === undefined);
  }

  valueIn(cursor: Cursor): unknown {
    if (!this.isFromContext(cursor)) return getPath(cursor.variableValue(this.variable), this.path);
    const context = cursor.options?.context;
    return this.variable === NO_VARIABLE ? this.fromContext(context, cursor) : this.lookUp(context);
  }

  private lookUp(context: object | undefined): unknown {
    if (isMap(context)) return context.get(this.name);
    return getPath(context, [this.name]) ?? getPath(context, this.name.split('.'));
  }

  fromContext(context: object | undefined, place?: Whereabouts): unknown {
    const given = this.lookUp(context);
    const value = given === undefined ? this.builtIn?.(place!) : given;
    if (value !== undefined) return value;
    const fix = this.builtIn ? 'use it inside an array' : 'correct the name, or pass it in the option context';
    throw new LayoutError(`${this.site}${show(this.name)} is no earlier field; ${fix}`);
  }
}
