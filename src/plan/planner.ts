import { LayoutError } from '../errors/errors.js';
import { isStackOverflow } from '../errors/fault.js';
import { printable, show } from '../errors/show.js';
import { type Warning, warnOnce } from '../errors/warnings.js';
import type { Writer } from '../runtime/writer.js';
import type { Charset } from '../text/charset.js';
import { charsetNamed } from '../text/registry.js';
import { type Declaration, declarationOf } from './declaration.js';
import type { OwnFacts } from './facts.js';
import type { Field } from './field.js';
import { type Binding, type Lookup, OuterNames } from './names/outer-names.js';
import { BUILT_IN, Reference } from './names/reference.js';
import { Scope } from './names/scope.js';
import type { Node } from './node.js';
import { type OffsetSupport, StartOver } from './offset-support.js';
import { unknownOptions } from './option-names.js';
import { type FullLayout, type LayoutOptions, layoutKey, mergeLayout } from './options.js';
import type { Class } from './property.js';
import { RecursionNode } from './recursion.js';
import { RegionNode } from './region.js';
import { WholeBytesNode } from './whole-bytes.js';

/** What a converter changes about the classes that it maps. */
export interface Dialect {
  /** Text is trimmed on both sides, and padded with spaces after being aligned so. */
  readonly textAlign?: 'left' | 'right';
  /** The text form of a class that has none of its own. */
  textType?(type: Class): { parse(text: string): unknown; format(value: unknown): string } | undefined;
  /** The codec that has been registered for a class. */
  valueType?(type: unknown): unknown;
}

/** Warnings about bit fields. The first bit field brings them, so that a bundle without any has none of their code. */
export interface BitChecks {
  /** `element` is that of an array which may have several. */
  checkElement(planner: Planner, element: Node): void;
  /** `field` is about to follow `earlier` in the struct that is being planned. */
  checkField(planner: Planner, earlier: readonly Field[], field: Field): void;
}

interface Built {
  node?: Node;
  /** What its outer names stand for. */
  readonly bindings: readonly Binding[];
  /** Handed out while the node was still being built. */
  readonly recursions: RecursionNode[];
  /** Set once it has turned out to be unaligned. */
  inBits?: OwnFacts;
}

/** When a warning is given: on any use, on encoding, or on encoding as lines. */
export type Occasion = 'use' | 'write' | 'writeLines';

const DEEPEST_DECLARATION = 500;

const TOO_DEEP =
  'the declaration never ends, or is nested hundreds of levels deep; let lazy() return the same codec each time';
/** Stands for a type that is still being built, at a place where its outer names have these bindings. */
function recursionInto(type: Built, bindings: readonly Binding[]): RecursionNode {
  if (bindings.length > 0 || type.recursions.length === 0)
    type.recursions.push(new RecursionNode(bindings, type.bindings, type.inBits));
  return type.recursions.at(-1)!;
}

/** Turns declarations into nodes, checking them as it goes. One planner builds one plan. */
export class Planner {
  scope: Scope | undefined = undefined;
  dialect: Dialect = {};
  offsets: OffsetSupport | undefined = undefined;
  bitChecks: BitChecks | undefined = undefined;
  /** Set after a `byteOrder` field, where the data gives the option `endian`: makes a node that is one of the two. */
  byMark: ((little: Node, big: Node) => Node) | undefined = undefined;
  /** Names that every run of the plan will look up in `context`. */
  readonly contextNames: Reference[] = [];
  /** The entities in the plan, by id, which must differ. */
  readonly entityClasses = new Map<number, Class>();
  readonly warnings: Record<Occasion, Warning[]> = { use: [], write: [], writeLines: [] };
  /** `pick` reads and checks the fields that it leaves out. */
  checksAllFields = false;
  variableCount = 0;
  /** The depth of the struct around the innermost frame. Offsets and lengths cannot reach its fields. */
  outside = 0;
  /** Counts what needs `Cursor.nesting`. A struct or an array during whose building this goes up must keep that. */
  nestingUses = 0;
  /** The declarations that hold any such thing. */
  private readonly usingNesting = new Set<Declaration>();
  private readonly built = new Map<Declaration, Map<string, Built>>();
  /** The class and the fields within it that lead to what is being built. */
  private site: string[] = [];
  /** What is being built, and how much of `site` leads to it. */
  private owner!: [declaration: Declaration, siteLength: number];
  /** Those that may lead out of what is being built. */
  private readonly lookups: Lookup[] = [];
  private readonly outerNames = new OuterNames();
  private branches = 0;
  /** How to drop each node that is kept for sharing, oldest first. */
  private readonly kept: (() => void)[] = [];
  private readonly lastChecks: (() => void)[] = [];
  readonly scopes: Scope[] = [];
  /** Something so far asks where its region starts or ends. */
  private hasRegions = false;
  /** How many declarations are being built, one inside the other. */
  depth = 0;

  constructor(public layout: FullLayout) {}

  get charset(): Charset {
    return charsetNamed(this.layout.charset);
  }

  /** The node for a whole plan. Its errors say where in the declaration they arose. */
  root(type: unknown): Node {
    const { layout, dialect, outerNames } = this;
    try {
      charsetNamed(this.layout.charset);
      const node = this.region(() => this.node(type));
      if (this.outerNames.learn()) throw new StartOver();
      for (const check of this.lastChecks) check();
      for (const { fields } of this.scopes) for (const { links } of fields) Object.freeze(links);
      return this.offsets?.root(node) ?? node;
    } catch (error) {
      if (error instanceof StartOver) {
        Object.assign(this, new Planner(layout), { dialect, outerNames, offsets: error.support ?? this.offsets });
        return this.root(type);
      }
      if (isStackOverflow(error)) throw new LayoutError(TOO_DEEP, { cause: error });
      if (!(error instanceof LayoutError)) throw error;
      throw new LayoutError(
        printable(this.sitePrefix + error.message),
        error.cause ? { cause: error.cause } : undefined,
      );
    }
  }

  private get sitePrefix(): string {
    return this.site.length === 0 ? '' : `${this.site.join('.')}: `;
  }

  /** A node that takes whole bytes. */
  node(type: unknown): Node {
    const node = this.bitNode(type);
    return node.facts.bitOrder === undefined ? node : new WholeBytesNode(node);
  }

  /** A node that may be a bit field. A type that names nothing outside itself is built once and shared. */
  bitNode(type: unknown): Node {
    const declaration = declarationOf(this.dialect.valueType?.(type) ?? type);
    const byLayout = this.built.get(declaration) ?? new Map<string, Built>();
    const lookupsBefore = this.lookups.length;
    const [bindings, signature] = this.outerNames.bind(declaration, this);
    const key = layoutKey(this.layout) + Boolean(this.byMark) + signature;
    const known = byLayout.get(key);
    if (known && this.usingNesting.has(declaration)) this.nestingUses++;
    if (known) return known.node ?? recursionInto(known, bindings);
    if (++this.depth > DEEPEST_DECLARATION) throw new LayoutError(TOO_DEEP);

    const entry: Built = { bindings, recursions: [] };
    this.built.set(declaration, byLayout.set(key, entry));
    const { site, owner, nestingUses } = this;
    const keptBefore = this.kept.length;
    if (declaration.title !== '') this.site = [declaration.title];
    this.owner = [declaration, this.site.length];
    let node = declaration.build(this);
    const isRecursive = entry.recursions.length > 0;
    const { bitOrder, unaligned } = node.facts;
    if (bitOrder && unaligned) entry.inBits = { bitOrder, unaligned };
    const startsNesting = this.nestingUses > nestingUses && !this.usingNesting.has(declaration);
    if (startsNesting) this.usingNesting.add(declaration);
    // The structs and arrays that lead back to this type were built before these things were known.
    if (isRecursive && (startsNesting || entry.inBits)) {
      for (const drop of this.kept.splice(keptBefore)) drop();
      for (const recursion of entry.recursions.splice(0)) recursion.tie(node);
      node = declaration.build(this);
    }
    entry.node = node;
    for (const recursion of entry.recursions) recursion.tie(node);
    const outward = this.lookups.splice(lookupsBefore).filter(({ depth }) => depth <= (this.scope?.depth ?? 0));
    for (const lookup of outward) this.lookups.push(lookup);
    if (isRecursive) this.outerNames.note(declaration, outward);
    if (outward.length > 0) byLayout.delete(key);
    else this.kept.push(() => byLayout.delete(key));
    this.site = site;
    this.owner = owner;
    this.depth--;
    return entry.node;
  }

  with<T>(options: LayoutOptions | undefined, build: () => T): T {
    const { layout, byMark } = this;
    this.layout = mergeLayout(layout, options);
    if (options?.endian) this.byMark = undefined;
    const result = build();
    this.layout = layout;
    this.byMark = byMark;
    return result;
  }

  at<T>(field: string, build: () => T): T {
    this.site.push(field);
    const result = build();
    this.site.pop();
    return result;
  }

  /** Runs a check of what is being built once the plan is whole, since a recursive type is not known before. */
  afterwards(check: () => void): void {
    const site = [...this.site];
    this.lastChecks.push(() => {
      this.site = site;
      check();
    });
  }

  /** A warning about what is being built. It is given once, in however many plans and places that stands. */
  warning(text: string): Warning {
    const [declaration, siteLength] = this.owner;
    const key = this.site.slice(siteLength).join() + text;
    const message = this.sitePrefix + text;
    return () => warnOnce(declaration, key, message);
  }

  warn(text: string, occasion: Occasion = 'use'): void {
    this.warnings[occasion].push(this.warning(text));
  }

  /** `owner` is the function or decorator that was given the options. */
  checkOptions(owner: string, options: unknown, known: readonly string[]): void {
    for (const text of unknownOptions(owner, options, known)) this.warn(text);
  }

  /** An option that an earlier release did not have. A program may have passed anything under its name, and must still run. */
  newOption<T>(
    name: string,
    value: T | undefined,
    wanted: string,
    isValid: (value: unknown) => boolean,
  ): T | undefined {
    if (value === undefined || isValid(value)) return value;
    this.warn(`${name} must be ${wanted}, so ${show(value)} is ignored`);
    return undefined;
  }

  /** Builds something that a run may never reach. */
  branch<T>(build: () => T): T {
    this.branches++;
    const result = build();
    this.branches--;
    return result;
  }

  /** What is being built asks where its region starts or ends. */
  useRegions(): void {
    this.hasRegions = true;
    this.nestingUses++;
  }

  /** Builds the content of a `sized`, a frame or the message. `lengthIn` gives its length on encoding, if that is known before. */
  region(build: () => Node, lengthIn?: (writer: Writer) => number): Node {
    const { nestingUses } = this;
    const content = build();
    return this.hasRegions && this.nestingUses > nestingUses
      ? new RegionNode(content, this.newVariable(), lengthIn)
      : content;
  }

  newVariable(): number {
    return this.variableCount++;
  }

  inScope<T>(names: readonly string[], build: (scope: Scope) => T): T {
    const scope = (this.scope = new Scope(this.scope, this.owner[0], names, () => this.newVariable()));
    this.scopes.push(scope);
    const result = build(scope);
    this.scope = scope.parent;
    return result;
  }

  /** The struct that is being built, if there is one. What asks for it is not shared, even where there is none. */
  nearest(): Scope | undefined {
    const struct = this.scope?.struct;
    this.lookups.push({ depth: struct?.depth ?? 0, key: String });
    return struct;
  }

  /** The variable for the nearest record, which a user's function gets. */
  nearestRecord(): number | undefined {
    const struct = this.scope?.struct;
    this.noteLookup(struct, 'record', (planner) => {
      const variable = planner.nearestRecord();
      return { struct: planner.scope?.struct?.declaration, variables: () => [variable] };
    });
    return struct?.record();
  }

  /** What is being built relies on `scope`. Where that is a recursive type, `repeat` runs wherever it stands in itself. */
  noteLookup(scope: Scope | undefined, key: string, repeat: (planner: Planner) => Binding): void {
    this.lookups.push({ depth: scope?.depth ?? 0, key: () => key, repeat });
  }

  /** `nearest`, for `user`, which cannot stand alone. */
  enclosing(user: string): Scope {
    const struct = this.nearest();
    if (struct === undefined) throw new LayoutError(`${user} must be inside a struct or a class`);
    return struct;
  }

  /** The nearest struct that has a field of this name, earlier or later. */
  structWith(name: string): Scope | undefined {
    let { scope } = this;
    while (scope && !scope.declares(name)) scope = scope.parent;
    return scope;
  }

  /** Whether an earlier field has exactly this name. */
  hasField(name: string): boolean {
    for (let scope = this.scope; scope; scope = scope.parent) if (scope.find(name)) return true;
    return false;
  }

  /** Ties a reference to the nearest earlier field of its name, and returns the struct that has it. */
  private resolve(reference: Reference): Scope | undefined {
    let { scope } = this;
    while (scope && !scope.resolve(reference)) scope = scope.parent;
    this.lookups.push({
      depth: scope?.depth ?? 0,
      key: () => `${Boolean(reference.target?.links.measures)} ${reference.name}`,
      repeat(planner) {
        const again = new Reference(reference.name, '');
        const struct = planner.resolve(again)?.declaration;
        if (again.target && reference.target?.links.measures) again.target.links.measures = true;
        return { struct, variables: () => [again.variable] };
      },
    });
    return scope;
  }

  /** Looks a name up among the earlier fields, from the inside out. What is not there is left to `context`. */
  reference(name: string): Reference {
    const reference = new Reference(name, printable(this.sitePrefix));
    if (this.resolve(reference)) return reference;
    if (this.structWith(name.split('.')[0]))
      throw new LayoutError(`${show(name)} has not been read yet; declare it before this field`);
    reference.builtIn = BUILT_IN.get(name);
    if (name === '$index') this.nestingUses++;
    if (name === '$remaining') this.useRegions();
    if (this.branches === 0 && !reference.builtIn) this.contextNames.push(reference);
    return reference;
  }
}

/** `planner.node`, for a frame or for bytes that are copied, so that offsets and lengths in them count from their own start. */
export function planMessage(planner: Planner, type: unknown): Node {
  const { outside } = planner;
  planner.outside = planner.scope?.depth ?? 0;
  const node = planner.region(() => planner.node(type));
  planner.outside = outside;
  return planner.offsets?.message(node) ?? node;
}
