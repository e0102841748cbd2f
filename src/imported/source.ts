// A description as a module of decorated classes.
import { isBytes } from '../buffer/binary.js';
import type { LayoutOptions } from '../plan/options.js';
import {
  Call,
  EnumPart,
  type FieldPart,
  type Getter,
  type GetterScope,
  type Part,
  RecordPart,
  type Root,
  docOf,
  isOptions,
  optionalFields,
} from './description.js';
import { Names, RESERVED_NAMES, identifierLike, isIdentifier } from './names.js';
import {
  type Code,
  commentText,
  docComment,
  flat,
  keyOf,
  laidOut,
  prefixed,
  quoted,
  returnAny,
} from './printing.js';
import { core } from './vocabulary.js';

/** What the code that a compiler makes of the module, or a getter, may call. */
const GLOBALS =
  'Object Array String Number BigInt Math Symbol Reflect TypeError Function Infinity NaN eval arguments require exports'.split(
    ' ',
  );

export interface SourceOptions {
  /** The first lines' comment. */
  readonly title: string;
  /** Given to each class. */
  readonly layout?: LayoutOptions;
  /** Modules that are imported for their effect. */
  readonly effects?: readonly string[];
  /** Declared even if no field has them. */
  readonly enums?: readonly EnumPart[];
}

type Declared = RecordPart | EnumPart;

class ModuleWriter implements GetterScope {
  private readonly names = new Names([...RESERVED_NAMES, ...GLOBALS]);
  /** Each class and enum, after those that it uses. */
  private readonly declared = new Map<Declared, string>();
  /** By module and export: the name in this module. */
  private readonly imports = new Map<string, Map<string, string>>();
  private readonly helpers = new Map<string, [name: string, source: string]>();

  constructor(
    private readonly roots: readonly Root[],
    private readonly options: SourceOptions,
  ) {}

  /** The layout's names are given out first, so that a struct called `text` keeps its name and the import gives way. */
  private declare(value: unknown, rootNames: ReadonlyMap<unknown, string>, outer = ''): void {
    if (value instanceof Call) for (const arg of value.args ?? []) this.declare(arg, rootNames, outer);
    if (!(value instanceof RecordPart || value instanceof EnumPart) || this.declared.has(value)) return;
    const own = identifierLike(value.name);
    const name = rootNames.get(value) ?? this.names.claim(this.names.has(own) ? outer + own : own);
    if (value instanceof RecordPart) for (const { part } of value.fields) this.declare(part, rootNames, name);
    this.declared.set(value, name);
  }

  imported(name: string, module = 'byteplan'): string {
    const known = this.imports.get(module) ?? new Map<string, string>();
    this.imports.set(module, known.set(name, known.get(name) ?? this.names.claim(name.replace('type ', ''))));
    return known.get(name)!;
  }

  helper(wanted: string, declare: (name: string) => string): string {
    if (!this.helpers.has(wanted)) {
      const name = this.names.claim(wanted);
      this.helpers.set(wanted, [name, declare(name)]);
    }
    return this.helpers.get(wanted)![0];
  }

  property(name: string): string {
    return isIdentifier(name) ? `this.${name}` : `this[${quoted(name)}]`;
  }

  print(value: unknown): string {
    return flat(this.code(value));
  }

  private call(callee: string, args: readonly unknown[]): Code {
    return { open: `${callee}(`, items: args.map((arg) => this.code(arg)), close: ')' };
  }

  private code(value: unknown): Code {
    if (value instanceof RecordPart || value instanceof EnumPart) return this.declared.get(value)!;
    if (value instanceof Call) {
      const [name, ...members] = value.name.split('.');
      const callee = [this.imported(name, value.module), ...members].join('.');
      return value.args ? this.call(callee, value.args) : callee;
    }
    if (isOptions(value))
      return {
        open: '{',
        items: Object.entries(value).map(([key, item]) => prefixed(`${keyOf(key)}: `, this.code(item))),
        close: '}',
      };
    if (isBytes(value)) return this.call('Uint8Array.of', [...value]);
    if (Array.isArray(value)) return { open: '[', items: value.map((item) => this.code(item)), close: ']' };
    if (typeof value === 'function') return value.name;
    return typeof value === 'string' ? quoted(value) : String(value);
  }

  private typeOf(part: Part): string {
    if (part instanceof RecordPart) return this.declared.get(part)!;
    const { yields } = part;
    if (typeof yields === 'string') return yields;
    if (yields instanceof EnumPart) return this.declared.get(yields)!;
    if ('like' in yields) return this.typeOf(yields.like);
    const element = this.typeOf(yields.arrayOf) + (mayBeAbsent(yields.arrayOf) ? ' | undefined' : '');
    return element.includes(' | ') ? `(${element})[]` : `${element}[]`;
  }

  private field(field: FieldPart, isOptional: boolean): string {
    const { name, part, notes, when, redefines, ownSize } = field;
    const doc = docOf(field);
    const { name: over, offset, bitOffset } = redefines ?? {};
    const isPlaced = Boolean(offset || bitOffset || ownSize);
    const codec = isPlaced
      ? core.redefines('', over, part, { offset: offset || undefined, bitOffset: bitOffset || undefined, ownSize })
      : part;
    const options = {
      ...(over !== undefined && !isPlaced && { redefines: over }),
      ...(when !== undefined && { when }),
      ...(doc !== undefined && { doc }),
    };
    const decorator = this.call(
      `@${this.imported('ByteProperty')}`,
      Object.keys(options).length > 0 ? [codec, options] : [codec],
    );
    const type = this.typeOf(part);
    const optional = isOptional || type === 'undefined' || mayBeAbsent(part);
    return `${docComment(notes, '  ')}  ${laidOut(decorator, '  ')}\n  ${this.memberName(name)}${optional ? '?' : '!'}: ${type};\n`;
  }

  /** Without `public`, Babel takes the brackets for a part of the decorator. esbuild refuses a literal `constructor`. */
  private memberName(name: string): string {
    if (name === 'constructor')
      return `public [${this.helper('CONSTRUCTOR', (own) => `const ${own} = ${quoted(name)};\n`)}]`;
    return keyOf(name).replace(/^\[/, 'public [');
  }

  private getter(getter: Getter): string {
    const { name, notes, parameters } = getter;
    const head = parameters ? `${keyOf(name)}(${parameters})` : `get ${keyOf(name)}()`;
    return `${docComment(notes, '  ')}  ${head}: boolean {\n${returnAny(getter.alternatives(this), '    ')}  }\n`;
  }

  private declaration(part: Declared, name: string): string {
    if (part instanceof EnumPart) {
      const members = Array.from(
        part.members,
        ([member, value]) => `  ${isIdentifier(member) ? member : quoted(member)} = ${value},\n`,
      );
      return `export enum ${name} {\n${members.join('')}}\n`;
    }
    const layout = { ...this.options.layout, ...part.layout };
    const decorator =
      Object.keys(layout).length > 0 ? `${laidOut(this.call(`@${this.imported('Layout')}`, [layout]), '')}\n` : '';
    const optional = optionalFields(part);
    const members = [
      ...part.fields.map((field) => this.field(field, optional.has(field.name))),
      ...part.getters.map((getter) => this.getter(getter)),
    ];
    return `${docComment(part.notes, '')}${decorator}export class ${name} {\n${members.join('\n')}}\n`;
  }

  private importLines(): string {
    const effects = (this.options.effects ?? []).map((module) => `import ${quoted(module)};\n`);
    const named = [...this.imports].toSorted(byName).map(([module, names]) => {
      const from = ` from ${quoted(module)};`;
      const items = [...names]
        .toSorted(byName)
        .map(([name, local]) => (name === local || name === `type ${local}` ? name : `${name} as ${local}`));
      return `${laidOut({ open: 'import {', items, close: '}' }, '', from.length)}${from}\n`;
    });
    return [...effects, ...named].join('');
  }

  write(): string {
    const exported = this.roots.map(({ exports }) => exports.map((name) => this.names.claim(identifierLike(name))));
    const rootNames = new Map(this.roots.map(({ part }, i) => [part, exported[i][0]]));
    for (const part of [...(this.options.enums ?? []), ...rootNames.keys()]) this.declare(part, rootNames);
    const declarations = Array.from(this.declared, ([part, name]) => this.declaration(part, name));
    const exports = exported.flatMap(([name, ...others]) =>
      others.map((other) => `export { ${name} as ${other} };\n`),
    );
    const main = this.roots.length === 1 ? 0 : this.roots.findIndex(({ isDefault }) => isDefault);
    if (main >= 0) exports.push(`export default ${exported[main][0]};\n`);
    const helpers = Array.from(this.helpers.values(), ([, source]) => source);
    const head = `// ${commentText(this.options.title)}\n${this.importLines()}`;
    return [head, ...helpers, ...declarations, exports.join('')].filter(Boolean).join('\n');
  }
}

function byName([first]: [string, unknown], [second]: [string, unknown]): number {
  return first < second ? -1 : 1;
}

function mayBeAbsent(part: Part): boolean {
  return part instanceof Call && part.mayBeAbsent;
}

export function sourceOf(roots: readonly Root[], options: SourceOptions): string {
  return new ModuleWriter(roots, options).write();
}
