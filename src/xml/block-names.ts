import { isMap } from '../errors/realms.js';
import type { Field } from '../plan/field.js';
import { Reference } from '../plan/names/reference.js';
import type { Scope } from '../plan/names/scope.js';
import type { Planner } from '../plan/planner.js';
import { type Bag, setOwn } from '../plan/property.js';
import type { Cursor } from '../runtime/cursor.js';

/** Names as uia-message has them: one flat space, in which a name is the last block so called that was read. */
export class BlockNames {
  private readonly blocks = new Map<string, [Field, Scope][]>();
  /** A variable for each name that the struct scopes cannot resolve. Every block of that name sets it. */
  private readonly latest = new Map<string, Reference>();
  private readonly sizes = new Set<string>();
  private wantsAll = false;

  constructor(private readonly planner: Planner) {}

  add(field: Field, scope: Scope): void {
    const earlier = this.blocks.get(field.name);
    if (earlier) earlier.push([field, scope]);
    else this.blocks.set(field.name, [[field, scope]]);
  }

  private latestOf(name: string): Reference {
    if (!this.latest.has(name)) {
      this.latest.set(
        name,
        Object.assign(new Reference(name, ''), { variable: this.planner.newVariable(), fallsBack: true }),
      );
    }
    return this.latest.get(name)!;
  }

  /** For a size. A name that no earlier block has is left to the context. */
  forSize(name: string): Reference {
    const blocks = this.blocks.get(name) ?? [];
    const [first, second] = blocks;
    const inScope =
      first === undefined || (second === undefined && !first[0].conditional && this.planner.hasField(name));
    if (!inScope) this.sizes.add(name);
    const reference = inScope ? this.planner.reference(name) : this.latestOf(name);
    const sources = reference.target ? [reference.target] : blocks.map(([field]) => field);
    reference.textual ||= sources.length > 0 && sources.every(({ node }) => node.facts.valueType === 'string');
    return reference;
  }

  /** For an `optionBlock`, which means a block of the same record if there is one. */
  forOption(name: string): Reference {
    const own = this.planner.scope!.find(name);
    return (own && !own.conditional) || !this.blocks.has(name) ? this.planner.reference(name) : this.latestOf(name);
  }

  /** For an `Fx`. */
  valuesSoFar(): (cursor: Cursor) => Bag {
    this.wantsAll = true;
    return (cursor) => {
      const context = cursor.options?.context;
      const values: Bag = isMap(context) ? Object.fromEntries(context) : { ...context };
      for (const [name, { variable }] of this.latest) {
        if (cursor.variables[variable] !== undefined) setOwn(values, name, cursor.variableValue(variable));
      }
      return values;
    };
  }

  /** Once all blocks are known: makes them set the variables that were asked for. */
  connect(): void {
    for (const [name, blocks] of this.blocks) {
      if (!this.wantsAll && !this.latest.has(name)) continue;
      const reference = this.latestOf(name);
      for (const [field, scope] of blocks) {
        field.links.aliases = field.links.aliases.concat({ from: scope.variableOf(field), to: reference.variable });
        field.links.named = [[]];
        field.links.uses++;
        field.links.measures ||= this.sizes.has(name);
        reference.big = field.node.facts.valueType === 'bigint';
      }
    }
  }
}
