// The names that a header declares. What they mean is worked out only for those that are used.
import type { Parser } from 'web-tree-sitter';
import { type Abi, pinnedType } from './abis.js';
import type { Declaration } from './source/declarations.js';
import { Grammar, type Syntax } from './source/syntax.js';
import { HeaderError, isWord } from './source/tokens.js';

export interface Typedef {
  readonly declaration: Syntax;
  readonly declarator: Syntax;
}

export function declaratorsOf(declaration: Syntax): Syntax[] {
  return declaration.children.filter(({ role }) => role === 'declarator');
}

/** The next declarator on the way to the name. */
export function innerOf(declarator: Syntax): Syntax | undefined {
  return declarator.type.endsWith('parenthesized_declarator')
    ? declarator.children[0]
    : declarator.child('declarator');
}

export function nameIn(declarator: Syntax): string {
  const inner = innerOf(declarator);
  return inner ? nameIn(inner) : declarator.first.text;
}

export function isTagged({ type }: Syntax): boolean {
  return type === 'struct_specifier' || type === 'union_specifier' || type === 'enum_specifier';
}

export class Symbols {
  readonly grammar: Grammar;
  readonly typedefs = new Map<string, Typedef>();
  /** The definitions by their tags. A second one for a tag is a fault where the tag is used. */
  readonly tags = new Map<string, Syntax[]>();
  /** The enum that has each constant. */
  readonly constants = new Map<string, Syntax>();
  /** Every struct, union and enum with a body. */
  readonly definitions: Syntax[] = [];
  /** The declarations that are not understood. */
  readonly faults: { readonly error: HeaderError; readonly declaration: Declaration }[] = [];
  /** The declarator of a variable that was surely meant as an attribute, by the definition that it follows. */
  readonly suspects = new Map<Syntax, Syntax>();
  private readonly typedefsByTarget = new Map<Syntax | string, string[]>();

  constructor(declarations: readonly Declaration[], parser: Parser, abi: Abi) {
    this.grammar = new Grammar(
      parser,
      (name) => this.typedefs.has(name) || name === 'bool' || pinnedType(name, abi) !== undefined,
    );
    for (const declaration of declarations) {
      try {
        this.add(this.grammar.declaration(declaration.tokens), declaration.isTypedef);
      } catch (error) {
        if (!(error instanceof HeaderError)) throw error;
        this.faults.push({ error, declaration });
      }
    }
  }

  private add(declaration: Syntax, isTypedef: boolean): void {
    this.addDefinitions(declaration);
    const type = declaration.child('type')!;
    for (const declarator of declaratorsOf(declaration)) {
      const name = nameIn(declarator);
      if (!isTypedef && /^_*(attr\w*_)?(pack|align)|packed_*$/i.test(name)) this.suspects.set(type, declarator);
      if (!isTypedef || this.typedefs.has(name)) continue;
      this.typedefs.set(name, { declaration, declarator });
      const target = isTagged(type) && !innerOf(declarator) ? (type.child('name')?.first.text ?? type) : undefined;
      if (target && !this.typedefsByTarget.get(target)?.push(name)) this.typedefsByTarget.set(target, [name]);
    }
  }

  private addDefinitions(node: Syntax): void {
    for (const child of node.children) this.addDefinitions(child);
    const body = isTagged(node) ? node.child('body') : undefined;
    if (body === undefined) return;
    this.definitions.push(node);
    const tag = node.child('name')?.first.text;
    if (tag && !this.tags.get(tag)?.push(node)) this.tags.set(tag, [node]);
    if (node.type === 'enum_specifier') for (const { first } of body.children) this.constants.set(first.text, node);
  }

  /** What a definition is called: by its typedefs, then by its tag. */
  namesOf(definition: Syntax): string[] {
    const tag = definition.child('name')?.first.text;
    return [...new Set([...(this.typedefsByTarget.get(tag || definition) ?? []), ...(tag ? [tag] : [])])];
  }

  /** Why a name is missing, if a declaration that is not understood has it. */
  faultWith(name: string): HeaderError | undefined {
    return this.faults.find(
      ({ declaration }) => isWord(name) && declaration.tokens.some(({ text }) => text === name),
    )?.error;
  }
}
