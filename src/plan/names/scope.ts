import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import type { Declaration } from '../declaration.js';
import type { Facts } from '../facts.js';
import { Field, NO_VARIABLE, fieldsOf } from '../field.js';
import { type Node, unwrap } from '../node.js';
import type { Reference } from './reference.js';

/** What a field such as `checksum` or `trailer` needs done to its struct. The parts run in this order. */
export interface StructStep {
  /** Once the field that brought the step has been added. */
  placed?(field: Field): void;
  /** Once all fields have been. */
  whole?(): void;
  /** Puts a node around the struct. Steps with a greater `closeness` come first, and so stand nearer to it. */
  around?(struct: Node): Node;
  readonly closeness?: number;
}

/** The fields of a struct that is being planned, as far as it has come. */
export class Scope {
  readonly fields: Field[] = [];
  readonly depth: number;
  /** The nearest scope that is a struct's, and does not only bind names, as that of a `given` does. */
  struct: Scope | undefined = this;
  /** The variable for the record so far, if a user's function wants it. */
  recordVariable = NO_VARIABLE;
  /** How often that has been asked for. */
  recordUses = 0;
  /** Set if the struct may start and end inside a byte. */
  bitOrder: Facts['bitOrder'];
  /** What the fields so far have asked to be done to the struct. */
  readonly steps: StructStep[] = [];

  // Searching the lists would make planning a wide struct quadratic.
  private declared: Set<string> | undefined = undefined;
  private readonly byName = new Map<string, Field>();
  private indexed = 0;

  /** `names` includes the fields that are still to come. */
  constructor(
    readonly parent: Scope | undefined,
    readonly declaration: Declaration,
    readonly names: readonly string[],
    private readonly newVariable: () => number,
  ) {
    this.depth = (parent?.depth ?? 0) + 1;
  }

  record(): number {
    this.recordUses++;
    if (this.recordVariable === NO_VARIABLE) this.recordVariable = this.newVariable();
    return this.recordVariable;
  }

  variableOf({ links }: Field, which: 'variable' | 'startVariable' | 'endVariable' = 'variable'): number {
    if (links[which] === NO_VARIABLE) links[which] = this.newVariable();
    return links[which];
  }

  /** The name of the field that is being planned. */
  get current(): string {
    return this.names[this.fields.length];
  }

  find(name: string): Field | undefined {
    for (; this.indexed < this.fields.length; this.indexed++)
      this.byName.set(this.fields[this.indexed].name, this.fields[this.indexed]);
    return this.byName.get(name);
  }

  /** Whether it has a field of this name, earlier or later. */
  declares(name: string): boolean {
    return (this.declared ??= new Set(this.names)).has(name);
  }

  /** Gives a field another node, whose size the length of its value may no longer show. */
  replaceNode(field: Field, node: Node): void {
    if (field.node.facts.lengthSize !== undefined)
      for (const other of this.fields)
        other.links.guesses = other.links.guesses.filter(({ source }) => source !== field);
    field.change({ node });
  }

  /** Ties a reference to a field of this struct. Returns whether there is one. */
  resolve(reference: Reference): boolean {
    const whole = this.find(reference.name);
    const [first, ...path] = reference.name.split('.');
    reference.root = whole ?? this.find(first);
    if (reference.root === undefined) return false;
    const { links } = reference.root;
    if (!links.named.some((known) => known.length === 0)) links.named = [...links.named, whole ? [] : path];
    reference.variable = this.follow(reference, reference.root, whole ? [] : path);
    return true;
  }

  private follow(reference: Reference, field: Field, path: string[]): number {
    const nested = path.length > 0 && !field.view ? fieldsOf(unwrap(field.node)) : undefined;
    // The fields of a `tlv` or a `pick` have no variables, so they are found in the value.
    if (nested === undefined || nested.some((inner) => !(inner instanceof Field))) {
      field.links.uses++;
      reference.path = path;
      if (path.length === 0) reference.target = field;
      reference.big = field.node.facts.valueType === 'bigint';
      return this.variableOf(field);
    }
    const next = nested.find(({ name }) => name === path[0]);
    if (next === undefined) {
      const known = nested.map(({ name }) => name).join(', ');
      throw new LayoutError(
        `${show(reference.name)}: ${field.name} has no field ${show(path[0])}; it has ${known}`,
      );
    }
    const from = this.follow(reference, next, path.slice(1));
    const known = field.links.aliases.find((alias) => alias.from === from && alias.path);
    if (known) return known.to;
    const alias = { from, to: this.newVariable(), path };
    field.links.aliases = field.links.aliases.concat(alias);
    return alias.to;
  }
}
