import type { Parser } from 'web-tree-sitter';
import type { EnumPart, Root } from '../imported/description.js';
import type { LayoutOptions } from '../plan/options.js';
import type { Abi } from './abis.js';
import { LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { FieldReadings, type Readings } from '../imported/readings.js';
import { Describer } from './describe.js';
import { Resolver } from './resolver.js';
import { declarationsOf } from './source/declarations.js';
import type { Syntax } from './source/syntax.js';
import { type Place, tokensOf } from './source/tokens.js';
import { Symbols } from './symbols.js';
import type { CType } from './types.js';

export interface HeaderSource {
  /** The header's name in messages. */
  readonly file: string;
  /** Its text as it was written, and after the preprocessor. */
  readonly written: string;
  readonly preprocessed: string;
  /** The name in messages of a file that the preprocessor names. */
  shown(path: string): string;
}

/** The comment at the end of a line, without the marks of Doxygen. */
function trailingComment(line: string | undefined = ''): string | undefined {
  const [, block, rest] = /[;,]\s*(?:\/\*[*!<]*(.*?)\*\/|\/\/[/!<]*(.*))/.exec(line.slice(0, 1000)) ?? [];
  return block ?? rest;
}

/** The types of one C header. */
export class Header {
  private readonly symbols: Symbols;
  private readonly resolver: Resolver;
  private readonly describer: Describer;
  private readonly file: string;

  constructor(
    { file, written, preprocessed, shown }: HeaderSource,
    parser: Parser,
    abi: Abi,
    endian: 'big' | 'little',
    private readonly as: Readings = {},
  ) {
    const lines = written.split(/\r\n|[\r\n]/);
    // gcc fills a bit field's unit from its first byte.
    const layout: LayoutOptions = { endian, bitOrder: endian === 'little' ? 'lsb' : 'msb', pack: 1 };
    this.file = file;
    this.symbols = new Symbols(declarationsOf(tokensOf(preprocessed, file, shown)), parser, abi);
    this.resolver = new Resolver(this.symbols, abi);
    this.describer = new Describer(
      layout,
      ({ origin, line }: Place) => (origin.file === file ? trailingComment(lines[line - 1]) : undefined),
      new FieldReadings(as, (name) => [name]),
    );
  }

  /** Call it once the types that are wanted have been described. */
  checkReadings(): void {
    const unmet = Object.keys(this.as).find((name) => name !== '*' && !this.describer.met.has(name));
    if (unmet !== undefined) throw new LayoutError(`as names ${show(unmet)}, which is no field of the layout`);
  }

  /** The definitions with a name in the header itself, or, if it has no struct, in the files that it includes. */
  private own(isEnum: boolean): Syntax[] {
    const named = this.symbols.definitions.filter(
      (definition) => !definition.first.origin.isSystem && this.symbols.namesOf(definition).length > 0,
    );
    const inFile = named.filter(({ first }) => first.origin.file === this.file);
    const hasRecord = inFile.some(({ type }) => type !== 'enum_specifier');
    return (hasRecord ? inFile : named).filter(({ type }) => (type === 'enum_specifier') === isEnum);
  }

  /** Its structs and unions. A declaration that is not understood may be one, so it is refused. */
  private records(): Syntax[] {
    const fault = this.symbols.faults.find(
      ({ error, declaration }) =>
        !error.place.origin.isSystem && declaration.tokens.some(({ text }) => text === '{'),
    );
    if (fault) throw fault.error;
    return this.own(false);
  }

  /** For each of its structs and unions, the names. */
  names(): string[][] {
    return this.records().map((definition) => this.symbols.namesOf(definition));
  }

  private rootOf(type: CType, names: readonly string[]): Root {
    return {
      names,
      exports: names,
      part: this.describer.root(type, names[0]),
    };
  }

  all(): Root[] {
    return this.records().map((definition) =>
      this.rootOf(this.resolver.definition(definition), this.symbols.namesOf(definition)),
    );
  }

  enums(): EnumPart[] {
    return this.own(true)
      .map((definition) => this.resolver.definition(definition))
      .flatMap((type) => (type.is === 'integer' && type.enumeration) || []);
  }

  /** By a typedef's name, by a tag, or as in `struct tag`. */
  named(written: string): Root | undefined {
    const [, keyword, name] = /^\s*(?:(struct|union|enum)\s+)?(.*?)\s*$/s.exec(written)!;
    const definition = this.symbols.tags.get(name)?.find(({ first }) => first.text === (keyword ?? first.text));
    const isTypedef = keyword === undefined && this.symbols.typedefs.has(name);
    const type = isTypedef ? this.resolver.typedef(name) : definition && this.resolver.definition(definition);
    const fault = type === undefined && this.symbols.faultWith(name);
    if (fault) throw fault;
    return (
      type &&
      this.rootOf(type, [...new Set([name, ...(definition && !isTypedef ? this.symbols.namesOf(definition) : [])])])
    );
  }
}
