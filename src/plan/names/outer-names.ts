// A recursive type may name a field outside itself, and the nearest field of that name can be another at each level:
//   n: u8, node: Node      where Node = { d: bytes('n'), kid: { n: u8, node: Node } }
// The levels share their nodes all the same. On the way down, the nearest `n` is copied into the variable that those nodes read.
import type { Declaration } from '../declaration.js';
import type { Planner } from '../planner.js';

/** What a name stands for at one place. */
export interface Binding {
  /** The declaration of the struct that has the field, or `undefined` for `context`. */
  readonly struct: Declaration | undefined;
  /** The field is yet to come. */
  readonly isLater?: boolean;
  /** Those that the name is read by. They are known once the plan is whole. */
  variables(): readonly (number | undefined)[];
}

/** A look into the structs around what is being built. */
export interface Lookup {
  /** That of the struct which it found; 0 for `context`. */
  readonly depth: number;
  /** Equal for lookups that do the same. It is known once the plan is whole. */
  key(): string;
  /** Does the same again, at the planner's present place. */
  repeat?(planner: Planner): Binding;
}

/** The lookups that lead out of each recursive type. They show only once it is built, so planning then starts over. */
export class OuterNames {
  private readonly known = new Map<Declaration, Map<string, Lookup>>();
  private readonly noted: [Declaration, readonly Lookup[]][] = [];
  private readonly structs: unknown[] = [];

  /** What the type's outer names stand for here, and a text that is equal wherever the same nodes can serve. */
  bind(type: Declaration, planner: Planner): [Binding[], signature: string] {
    const bindings = Array.from(this.known.get(type)?.values() ?? [], (lookup) => lookup.repeat!(planner));
    const idOf = (struct: unknown): number => this.structs.indexOf(struct) + 1 || this.structs.push(struct);
    return [bindings, bindings.map(({ struct, isLater }) => `${idOf(struct)} ${isLater}`).join()];
  }

  note(type: Declaration, lookups: readonly Lookup[]): void {
    this.noted.push([type, lookups]);
  }

  /** Takes in what has been noted of a whole plan. Returns whether that plan was built without some of it. */
  learn(): boolean {
    let isNew = false;
    for (const [type, lookups] of this.noted.splice(0)) {
      const known = this.known.get(type) ?? new Map<string, Lookup>();
      for (const lookup of lookups) {
        if (!lookup.repeat || known.has(lookup.key())) continue;
        this.known.set(type, known.set(lookup.key(), lookup));
        isNew = true;
      }
    }
    return isNew;
  }
}
