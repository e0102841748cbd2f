// jiti's Babel parses decorators on fields, but lacks the plugin that would make them run. This one stands in.

/** Babel's syntax tree and plugin API, as far as they are used. */
interface Syntax {
  type: string;
  loc?: object;
  name?: string;
  id?: Syntax;
  key?: Syntax;
  static?: boolean;
  computed?: boolean;
  expression?: Syntax;
  decorators?: Syntax[] | null;
  body: Syntax[];
}
interface Path {
  node: Syntax;
  traverse(visitor: Record<string, (path: Path) => void>): void;
}
interface Babel {
  types: { stringLiteral(text: string): object };
  template: { statement(source: string, options: object): (parts: object) => Syntax };
}

/** As under `experimentalDecorators`; a `#private` field needs the arguments of a standard decorator. */
function callFor({ types, template }: Babel, { key, computed }: Syntax, { expression, loc }: Syntax): Syntax {
  const privateName = key!.id && `#${key!.id.name}`;
  const access = `{ has: (o) => ${privateName} in o, get: (o) => o.${privateName}, set: (o, v) => { o.${privateName} = v; } }`;
  const call = privateName
    ? `%%decorator%%(undefined, { kind: 'field', name: %%name%%, private: true, metadata: this, access: ${access} });`
    : '%%decorator%%(this.prototype, %%name%%);';
  const name = computed ? undefined : (privateName ?? key!.name);
  // A decorator with no place in the source records design:type, which may be a class that is declared later.
  const source = `(class { ${privateName ?? ''}; static { ${loc ? call : `try { ${call} } catch {}`} } })`;
  const wrapper = template.statement(source, { plugins: ['classStaticBlock'] })({
    decorator: expression,
    name: name === undefined ? key : types.stringLiteral(name),
  });
  return (wrapper.expression!.body as unknown as Syntax).body.at(-1)!;
}

/** Moves the decorators of fields into static blocks at the end of their class. */
export function fieldDecorators(babel: Babel): object {
  function lower({ node: { body } }: Path): void {
    for (const field of body.filter(
      (member) => member.type.endsWith('Property') && !member.static && member.decorators,
    )) {
      body.push(...field.decorators!.toReversed().map((decorator) => callFor(babel, field, decorator)));
      field.decorators = null;
      if (field.type === 'ClassAccessorProperty')
        field.type = field.key!.id ? 'ClassPrivateProperty' : 'ClassProperty';
    }
  }
  return {
    manipulateOptions: (_: unknown, parser: { plugins: string[] }) => parser.plugins.push('decoratorAutoAccessors'),
    visitor: { Program: (program: Path) => program.traverse({ ClassBody: lower }) },
  };
}
