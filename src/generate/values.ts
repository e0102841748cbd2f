// The values that generated code names, as source. One that cannot be written exactly is refused.
import type { Probe } from '../codecs/checks/constant.js';
import { ByValue } from '../codecs/choices/one-of/by-value.js';
import type { Case } from '../codecs/choices/one-of/cases.js';
import { OneOfNode } from '../codecs/choices/one-of/one-of.js';
import { type ReadProgram, defineRead, readFunction } from '../compile/read-emitter.js';
import { recipes } from '../compile/recipes.js';
import { type WriteProgram, writeFunction } from '../compile/write-emitter.js';
import { isDate, isMap, isPlainObject } from '../errors/realms.js';
import { Formula } from '../plan/expressions/formula.js';
import { OPERATORS } from '../plan/expressions/operators.js';
import { type Condition, NO_VARIABLE } from '../plan/field.js';
import { Reference } from '../plan/names/reference.js';
import { Node } from '../plan/node.js';
import { Property } from '../plan/property.js';
import { ExpressionSize } from '../plan/sizes/expression-size.js';
import { PrefixSize } from '../plan/sizes/prefix-size.js';
import { ComputedSize, FixedSize, RestSize } from '../plan/sizes/size.js';
import type { Charset } from '../text/charset.js';
import { singleByteDecoder, singleByteEncoder, unitsIn } from '../text/charsets/single-byte.js';
import { utf8 } from '../text/charsets/utf8.js';
import { DatePattern } from '../text/date-pattern.js';
import { type TimeZone, fixedZone } from '../text/time-zone.js';
import { tryEncodeText } from '../text/transcode.js';
import { OWN_FUNCTION, Uncovered, partsOf } from './covered.js';
import type { Library } from './declarations.js';
import type { Linker, Piece } from './linker.js';
import { SHARED } from './shared.js';
import { readerOf, writerOf } from './stand-ins/calls.js';
import * as standIns from './stand-ins/parts.js';
import { Later, Literal, PURE, Template, call, construct, keyOf, listed, literalOf } from './templates.js';

/** What a value's source needs of the functions of one direction. */
export interface Direction {
  readonly program: ReadProgram & WriteProgram;
  readonly sources: Map<Node, number>;
  start: string;
  piece(name: string): Piece | undefined;
}

const GLOBALS: readonly unknown[] = [Object, Number, BigInt, String, Boolean];

/** The recipes of a single-byte charset's two functions, found by trying each byte. */
function recipesOf(charset: Charset): [decode: Template, encode: Template] {
  const characters = Array.from(
    { length: 256 },
    (_, byte) => charset.decode(Uint8Array.of(byte), 0, 1) ?? '\ufffd',
  );
  const preferred = [...characters.keys()].filter(
    (byte) => characters.indexOf(characters[byte]) < byte && tryEncodeText(charset, characters[byte])?.[0] === byte,
  );
  const units = call(unitsIn, characters.join('').replace(/\ufffd+$/, ''));
  return [call(singleByteDecoder, units), call(singleByteEncoder, units, preferred)];
}

export class Values {
  private readonly pieces = new Map<unknown, Piece>();
  private readonly charsetFunctions = new Map<unknown, Template>();

  constructor(
    private readonly library: Library,
    private readonly reading: Direction,
    private readonly writing: Direction,
    /** Code names a charset's functions and a case's constants without what they belong to. */
    nodes: readonly Node[],
  ) {
    const { sources } = reading;
    for (const node of nodes) {
      this.learn(node.facts.charset);
      const onTrial = node instanceof OneOfNode ? node.options.filter(({ needsTrial }) => needsTrial) : [];
      for (const mark of onTrial.flatMap(({ marks }) => marks))
        sources.set(mark.node, sources.get(mark.node) ?? sources.size);
    }
  }

  private learn(charset: Charset | undefined): void {
    if (charset?.maxBytes !== 1 || this.charsetFunctions.has(charset.decode)) return;
    const [decode, encode] = recipesOf(charset);
    this.charsetFunctions.set(charset.decode, decode).set(charset.encode, encode);
  }

  /** A value that a function names. It is made once, at the top of the module. */
  named(value: unknown, path: string): Piece {
    if (this.pieces.has(value)) return this.pieces.get(value)!;
    const isNamed = SHARED.has(value) || GLOBALS.includes(value);
    const inner = isNamed || value !== Object(value) ? this.inline(value, path) : this.made(value as object, path);
    const constant: Piece = {
      needs: () => [inner],
      print: (linker) => linker.constant(constant, wantedName(value), 'Local', () => inner.print(linker)),
    };
    this.pieces.set(value, isNamed ? inner : constant);
    return this.pieces.get(value)!;
  }

  private inline(value: unknown, path: string): Piece {
    if (value instanceof Later) return value.make(path);
    if (typeof value === 'symbol') throw new Uncovered(path, 'a symbol');
    if (value !== Object(value)) return { needs: () => [], print: () => literalOf(value) };
    if (GLOBALS.includes(value)) return { needs: () => [], print: () => (value as () => void).name };
    const shared = SHARED.get(value);
    if (shared) return this.library.find(...shared)!;
    const isSmall = Array.isArray(value) || value instanceof Template || value instanceof Literal;
    return isSmall ? this.made(value as object, path) : this.named(value, path);
  }

  private lazily(value: unknown, path: string): Piece {
    let piece: Piece | undefined;
    return { needs: () => [(piece ??= this.inline(value, path))], print: (linker) => piece!.print(linker) };
  }

  private made(value: object, path: string): Piece {
    const form = value instanceof Template ? value : this.formOf(value, path);
    if (form instanceof Template) {
      const parts = form.parts.map((part) => this.lazily(part, path));
      return {
        needs: () => parts,
        print: (linker) => form.words.reduce((text, word, i) => text + parts[i - 1].print(linker) + word),
      };
    }
    const members = Object.entries(form)
      .filter(([, part]) => part !== undefined)
      .map(([key, part]) => [key, this.lazily(part, path)] as const);
    const printKept = (linker: Linker): string[] =>
      members
        .filter(([, piece]) => linker.has(piece))
        .map(([key, piece]) => `${keyOf(key)}: ${piece.print(linker)}`);
    return { needs: () => [], members, print: (linker) => `{ ${printKept(linker)} }` };
  }

  /** A template, or a plain object of which only the keys that code mentions are kept. */
  private formOf(value: object, path: string): object {
    if (value instanceof Literal) return this.literalForm(value.value as object, path);
    if (Array.isArray(value)) return listed('[', Array.from(value), ']');
    if (ArrayBuffer.isView(value))
      return new Template([`${PURE}new ${value.constructor.name}([${(value as Uint8Array).join()}])`], []);
    if (isMap(value)) return listed(`${PURE}new Map<unknown, unknown>([`, [...value], '])');
    if (value instanceof Set) return listed(`${PURE}new Set<unknown>([`, [...value], '])');
    if (typeof value === 'function') return this.functionForm(value, path);
    return isPlainObject(value) ? this.plainForm(value, path) : this.instanceForm(value, path);
  }

  private literalForm(value: object, path: string): object {
    if (value !== Object(value) || ArrayBuffer.isView(value)) return new Template(['', ''], [value]);
    if (isDate(value)) return new Template([`${PURE}new Date(${value.getTime()})`], []);
    const parts = Object.values(value).map((part) => new Literal(part));
    if (Array.isArray(value)) return listed('[', parts, ']');
    if (!isPlainObject(value)) throw new Uncovered(path, 'a constant that is an instance of a class');
    return new Template(
      [
        ...Object.keys(value).map((key, i) => `${i === 0 ? '{' : ','} ${keyOf(key)}: `),
        parts.length > 0 ? '}' : '{}',
      ],
      parts,
    );
  }

  private functionForm(value: object, path: string): Template {
    const recipe = recipes.get(value);
    const form = recipe ? call(...recipe) : this.charsetFunctions.get(value);
    if (form) return form;
    const [symbol] = [...OPERATORS].find(([, [, operate]]) => operate === value) ?? [];
    if (symbol === undefined) throw new Uncovered(path, OWN_FUNCTION);
    return call(standIns.operatorOf, symbol);
  }

  private plainForm(value: object, path: string): object {
    if ('maxBytes' in value) {
      const charset = value as Charset;
      this.learn(charset);
      const refuse = new Later(() => {
        throw new Uncovered(path, `text in ${charset.name}`);
      });
      if (charset.maxBytes === 1) return { ...charset, charLength: undefined };
      return charset === utf8 ? charset : { ...charset, decode: refuse, encode: refuse };
    }
    if ('offsetAt' in value) return call(fixedZone, (value as TimeZone).name, (value as TimeZone).fixedOffset);
    if ('probes' in value) return this.caseForm(value as Case);
    if ('admits' in value) {
      const parts = partsOf(value as Condition, path);
      return call(
        standIns.allOf,
        parts.map((part) => (typeof part === 'function' ? { valueIn: part } : part.declared)),
      );
    }
    return value;
  }

  private instanceForm(value: object, path: string): object {
    if (value instanceof Node) return this.nodeForm(value, { writes: true });
    if (value instanceof FixedSize) return construct(FixedSize, value.fixed, value.unit);
    if (value instanceof RestSize) return construct(RestSize, value.unit);
    if (value instanceof PrefixSize && value.constructor === PrefixSize)
      return construct(PrefixSize, this.nodeForm(value.prefix, { reads: true, writes: true }), value.unit);
    if (value instanceof ExpressionSize)
      return construct(ExpressionSize, value.formula, value.amounts, value.unit, undefined);
    if (value instanceof Formula) return construct(Formula, value.expression, value.references);
    if (value instanceof Reference) return this.referenceForm(value, path);
    if (value instanceof Property) return construct(standIns.Property, value.name);
    if (value instanceof DatePattern && value.constructor === DatePattern)
      return construct(DatePattern, value.source, new Literal(value.tokens), value.baseYear);
    if (value instanceof ByValue) return this.choicesForm(value);
    throw new Uncovered(path, value instanceof ComputedSize ? OWN_FUNCTION : 'a size or a format of this kind');
  }

  private referenceForm({ name, variable, path, big, textual, target }: Reference, site: string): Template {
    if (variable === NO_VARIABLE && name !== 'true' && name !== 'false')
      throw new Uncovered(site, `${name}, which is no earlier field`);
    const field = target && { node: this.nodeForm(target.node, {}), links: { measures: target.links.measures } };
    return construct(standIns.Reference, name, variable, path, big, textual, field);
  }

  /** `phase` is how many bits of its first byte come before it. */
  private nodeForm(node: Node, { reads = false, writes = false, phase = 0 }): object {
    const { bits, minBits, bitOrder, alignment, valueType, constant } = node.facts;
    const { reading, writing } = this;
    const generated = (functions: Direction, define: () => string): Later =>
      new Later((path) => {
        functions.start = path;
        return functions.piece(define())!;
      });
    const read = generated(reading, () =>
      phase === 0
        ? readFunction(reading.program, node)
        : defineRead(reading.program, {}, node.kind, (code) => {
            code.phase = phase;
            return code.inline(node);
          }),
    );
    return {
      kind: node.kind,
      facts: {
        bits,
        minBits,
        bitOrder,
        alignment,
        valueType,
        constant: constant === undefined ? constant : new Literal(constant),
      },
      read: reads ? call(readerOf, read) : undefined,
      write: writes
        ? call(
            writerOf,
            generated(writing, () => writeFunction(writing.program, node)),
          )
        : undefined,
    };
  }

  private caseForm({
    index,
    marks,
    probes,
    needsTrial,
  }: Pick<Case, 'index' | 'marks' | 'probes' | 'needsTrial'>): object {
    const probeForm = ({ bitOffset, node, value, isByte }: Probe): object => ({
      bitOffset,
      isByte,
      value: new Literal(value),
      node: isByte ? undefined : this.nodeForm(node, { reads: true, phase: bitOffset % 8 }),
    });
    return {
      index,
      marks: marks.map(({ path, value }) => ({ path, value: new Literal(value) })),
      sources: needsTrial ? marks.map(({ node }) => this.reading.sources.get(node)) : undefined,
      probes: probes.filter(({ redundant }) => !redundant).map(probeForm),
    };
  }

  /** Values are plain, so no class chooses. A case that is no struct may have to be tried. */
  private choicesForm({ cases, table, fieldsByCase }: ByValue): object {
    const isTried = fieldsByCase.includes(undefined);
    const forms = new Map(
      cases.map((option) => {
        const { index, marks } = this.caseForm({ ...option, probes: [], needsTrial: false }) as Case;
        return [
          option,
          { index, marks, node: isTried ? this.nodeForm(option.node, { reads: true, writes: true }) : undefined },
        ];
      }),
    );
    const formsOf = (options: ByValue['cases']): unknown[] => options.map((option) => forms.get(option));
    return {
      cases: formsOf(cases),
      table: table && {
        tag: table.tag,
        byValue: new Map(Array.from(table.byValue, ([tag, options]) => [tag, formsOf(options)])),
        others: formsOf(table.others),
      },
      fieldsByCase: fieldsByCase.map((fields) => fields?.map(({ property, required }) => ({ property, required }))),
    };
  }
}

/** What the constant for a value is called. */
function wantedName(value: unknown): string {
  if (typeof value === 'function') return 'convert';
  if (ArrayBuffer.isView(value)) return 'table';
  const { name = '' } =
    value === Object(value) && !isPlainObject(value as object) ? (value as object).constructor : {};
  return /Size|Formula|Reference|Pattern/.test(name)
    ? name.replace(/^./, (first) => first.toLowerCase()).replace(/\W.*/, '')
    : 'data';
}
