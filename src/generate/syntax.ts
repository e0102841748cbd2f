// Takes TypeScript apart into its top-level declarations, and finds the names that each one uses.
import { parsers } from 'prettier/plugins/babel';

/** A node of Babel's tree. */
export interface Syntax {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly [part: string]: unknown;
}

/** A piece of source that is printed otherwise: as `text`, or with `name` resolved. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text?: string;
  /** A name from outside the declaration. */
  readonly name?: string;
}

/** A stretch of source that is kept or dropped as a whole. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly node: Syntax;
  readonly edits: Edit[];
  /** The names of the members and keys that it touches, of whatever object. */
  readonly mentions: Set<string>;
  /** Of a class or an interface. Their edits and mentions are not among its own. */
  readonly members: (Stretch & { readonly key: string })[];
}

export interface SourceFile {
  readonly text: string;
  readonly declarations: ReadonlyMap<string, Syntax>;
  /** By local name: the specifier, and the name there. */
  readonly imports: ReadonlyMap<string, readonly [from: string, name: string]>;
}

const one = (node: Syntax, part: string): Syntax => node[part] as Syntax;
const many = (node: Syntax, part: string): Syntax[] => (node[part] as Syntax[] | undefined) ?? [];

export function parseFile(text: string): SourceFile {
  const program = one(parsers['babel-ts'].parse(text, {} as never) as Syntax, 'program');
  const declarations = new Map<string, Syntax>();
  const imports = new Map<string, [string, string]>();
  for (const statement of many(program, 'body')) {
    const node = one(statement, 'declaration') ?? statement;
    for (const name of namesDeclaredBy(node)) declarations.set(name, node);
    for (const specifier of node.type === 'ImportDeclaration' ? many(node, 'specifiers') : [])
      imports.set(one(specifier, 'local').name, [
        one(node, 'source').value as string,
        one(specifier, 'imported')?.name,
      ]);
  }
  return { text, declarations, imports };
}

function namesDeclaredBy(node: Syntax | null | undefined): string[] {
  if (!node) return [];
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'ExpressionStatement') return [];
  const parts = ['id', 'declarations', 'elements', 'properties', 'parameter'];
  if (node.type === 'ObjectProperty') parts.push('value');
  if (node.type === 'AssignmentPattern') parts.push('left');
  if (node.type === 'RestElement') parts.push('argument');
  return parts.flatMap((part) => [node[part] as Syntax].flat().flatMap(namesDeclaredBy));
}

/** The names that are local to a function, a block, a loop or a `catch`. */
function localsOf(node: Syntax): string[] | undefined {
  const { type } = node;
  const isDeclaration = (statement: Syntax | null): boolean => statement?.type.endsWith('Declaration') ?? false;
  if (type === 'BlockStatement') return many(node, 'body').filter(isDeclaration).flatMap(namesDeclaredBy);
  if (type.startsWith('For'))
    return [one(node, 'init') ?? one(node, 'left')].filter(isDeclaration).flatMap(namesDeclaredBy);
  if (type === 'CatchClause') return namesDeclaredBy(one(node, 'param'));
  const parameters = type.startsWith('TSTypeParameter') ? undefined : (node.params ?? node.parameters);
  return (parameters as Syntax[] | undefined)?.flatMap(namesDeclaredBy);
}

/** The local names around a node, innermost last. */
type Scopes = ReadonlySet<string>[];

/** The parts whose identifier is no variable, unless it is computed. */
const KEYS = new Set(['key', 'property', 'label']);

function visit(node: Syntax, scopes: Scopes, into: Stretch): void {
  const { type, start } = node;
  const isFree = ({ name }: Syntax): boolean => !scopes.some((scope) => scope.has(name));
  if (type === 'Identifier' && isFree(node))
    into.edits.push({ start, end: start + node.name.length, name: node.name });
  if (type === 'TSLiteralType') into.mentions.add(String(one(node, 'literal').value));
  // `{ size }` must keep its key if `size` gets another name.
  if (node.shorthand && isFree(one(node, 'key')))
    into.edits.push({ start, end: start, text: `${one(node, 'key').name}: ` });
  // A private member that nothing reads would be reported as unused.
  if (node.accessibility) into.edits.push({ start, end: start + `${node.accessibility} `.length, text: '' });
  const locals = localsOf(node);
  if (locals) scopes.push(new Set(locals));
  for (const part in node) {
    const child = node[part] as Syntax | Syntax[] | null;
    if (typeof child !== 'object' || child === null || part === 'comments') continue;
    if (Array.isArray(child)) {
      for (const item of child) if (item?.type) visit(item, scopes, into);
    } else if (KEYS.has(part) && !node.computed) into.mentions.add(child.name);
    else if (child.type === 'ClassBody' || child.type === 'TSInterfaceBody') visitMembers(child, scopes, into);
    else if (child.type) visit(child, scopes, into);
  }
  if (locals) scopes.pop();
}

const stretchOf = (node: Syntax): Stretch => ({
  start: node.start,
  end: node.end,
  node,
  edits: [],
  mentions: new Set(),
  members: [],
});

function visitMembers(body: Syntax, scopes: Scopes, into: Stretch): void {
  let start = body.start + 1;
  for (const node of many(body, 'body')) {
    // A member takes the comment before it along.
    const member = { ...stretchOf(node), start, key: one(node, 'key').name };
    visit(node, scopes, member);
    into.members.push(member);
    start = node.end;
  }
  into.mentions.add('constructor');
}

/** Node and `erasableSyntaxOnly` refuse `constructor(readonly size: number)`, so each becomes a field and an assignment. */
export function withoutParameterProperties(text: string, declaration: Syntax): string {
  const own = text.slice(declaration.start, declaration.end);
  const members = declaration.type === 'ClassDeclaration' ? many(one(declaration, 'body'), 'body') : [];
  const constructor = members.find(({ kind }) => kind === 'constructor');
  const properties =
    constructor && many(constructor, 'params').filter(({ type }) => type === 'TSParameterProperty');
  if (!properties?.length) return own;
  const body = one(constructor!, 'body');
  const superCall =
    declaration.superClass && many(body, 'body').find(({ start }) => text.startsWith('super(', start));
  const assignAt = superCall ? (superCall as Syntax).end : body.start + 1;
  const edits: Edit[] = [];
  for (const property of properties) {
    const parameter = one(property, 'parameter');
    const identifier = one(parameter, 'left') ?? parameter;
    const { name, optional } = identifier;
    const annotation = one(identifier, 'typeAnnotation');
    const type = annotation
      ? text.slice(annotation.start + 1, annotation.end)
      : typeof one(parameter, 'right').value;
    const at = one(declaration, 'body').start + 1;
    edits.push(
      {
        start: at,
        end: at,
        text: `\n${property.override ? 'override ' : ''}${name}${optional ? '?' : ''}: ${type};`,
      },
      { start: property.start, end: parameter.start, text: '' },
      { start: assignAt, end: assignAt, text: `\nthis.${name} = ${name};` },
    );
  }
  return edited(text, declaration, edits, ({ text: added }) => added!);
}

/** What a declaration uses. */
export function survey(declaration: Syntax): Stretch {
  const stretch = stretchOf(declaration);
  visit(declaration, [], stretch);
  return stretch;
}

export function edited<E extends Edit>(
  text: string,
  { start, end }: Pick<Edit, 'start' | 'end'>,
  edits: readonly E[],
  textOf: (edit: E) => string,
): string {
  let [result, at] = ['', start];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, edit.start) + textOf(edit);
    at = edit.end;
  }
  return result + text.slice(at, end);
}
