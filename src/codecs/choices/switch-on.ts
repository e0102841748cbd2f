import { made } from '../../compile/recipes.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { invalid } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { Formula, planFormula } from '../../plan/expressions/formula.js';
import type { Reference } from '../../plan/names/reference.js';
import { type Child, type Details, type Node, unwrap } from '../../plan/node.js';
import { isRecord } from '../../plan/property.js';
import type { Sink } from '../../plan/sink.js';
import type { Infer, InferInput, SizeTie, SizesOf, Switch, Traits, Type } from '../../plan/types.js';
import type { KeyedCase, Shape } from '../../plan/values/value-shape.js';
import type { Cursor } from '../../runtime/cursor.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { tryEncodeText } from '../../text/transcode.js';
import { type Codec, define } from '../codec.js';
import type { DerivedEntry } from '../fields/derived/derived-entry.js';
import { showsInValue } from '../fields/derived/given.js';
import { planCases } from '../fields/unaligned.js';
import type { TextField } from '../strings/text/text-field.js';
import { TextNode } from '../strings/text/text-node.js';
import { CaseClasses } from './case-classes.js';
import { shapeByValueAlone } from './first-of/by-value-alone.js';
import { Likeness } from './first-of/likeness.js';
import { chooseCase } from './first-of/rehearsal.js';
import { type CaseTable, awaitsTag, caseFor, keyOf, readingsOf, tryFallback, unpadding } from './tags.js';
import { UnionNode } from './union-node.js';

/** Up to so many keys are found sooner by comparing than in a `Map`. */
const MOST_LABELS = 32;

export class SwitchNode extends UnionNode {
  private readonly indexByTag = new Map<unknown, number>();
  /** Set if the tag is one name. */
  private readonly reference: Reference | undefined;
  /** The tag's field, if that is padded text. */
  private readonly padded: TextField | undefined;
  private readonly table: CaseTable;

  private readonly keyedCases: readonly KeyedCase[];
  /** A tag that is left out may follow from the value's class. */
  private worksOutTag = false;
  private knownShape: Shape | undefined = undefined;
  private knownLikeness: Likeness | undefined = undefined;
  private knownClasses: CaseClasses | undefined = undefined;

  /** `nodes` has one for each key, and then perhaps the fallback. */
  constructor(
    private readonly tag: Formula,
    readonly keys: readonly string[],
    nodes: readonly Node[],
    private readonly charset: Charset,
  ) {
    super('switchOn', nodes);
    keys.forEach((key, i) => {
      this.indexByTag.set(key, i);
      if (String(Number(key)) === key) this.indexByTag.set(Number(key), i);
    });
    const { term } = tag.expression;
    this.reference = typeof term === 'object' && 'name' in term ? tag.references[0] : undefined;
    const field = this.reference?.target && unwrap(this.reference.target.node);
    this.padded = field instanceof TextNode && field.field.padded ? field.field : undefined;
    // A key such as 'fmt ' or '05' is the text in the data. One that matches as it is written comes first.
    keys.forEach((key, i) => {
      for (const reading of this.padded ? readingsOf(this.padded, key) : [])
        if (!this.indexByTag.has(reading)) this.indexByTag.set(reading, i);
    });
    this.table = {
      indexByTag: this.indexByTag,
      unpad: this.padded?.verbatim ? made(unpadding, this.padded) : undefined,
      charset,
      otherwise: nodes.length > keys.length ? keys.length : undefined,
      source: tag.expression.source,
      choices: keys.slice(0, 20).join(', '),
    };
    this.keyedCases = nodes.map((node, i) => ({ node, key: keys[i], tag: this.tagFor(i) }));
  }

  /** The value of the tag's field that chooses a key's case. */
  private tagFor(index: number): unknown {
    const key = this.keys[index];
    const valueType = this.reference?.target?.node.facts.valueType;
    if (key === undefined || valueType === undefined) return undefined;
    if (valueType === 'bytes') return tryEncodeText(this.charset, key);
    const text = this.padded ? [...readingsOf(this.padded, key), key] : [key];
    const tags = text.flatMap((form) => [
      Number(form),
      form,
      /^-?\d+$/.test(String(form)) ? BigInt(form as string) : undefined,
      String(form) === 'true',
    ]);
    return tags.find(
      (tag) => (typeof tag === valueType || valueType === 'other') && this.indexByTag.get(keyOf(tag)) === index,
    );
  }

  /** Lets the tag be left out, where it is needed otherwise and some case is a class. Call it once the plan is whole. */
  offerTag(): void {
    const { target, isDirect } = this.reference ?? {};
    if (!target || !isDirect || target.conditional || target.node.facts.omittable) return;
    const first = this.keyedCases.find(({ tag }, i) => tag !== undefined && this.classes.hasClass(i));
    this.worksOutTag = first !== undefined;
    target.links.standIn ??= first?.tag;
  }

  private tagOfClass(value: unknown): unknown {
    return this.worksOutTag ? this.keyedCases[this.classes.onlyCaseOf(value)]?.tag : undefined;
  }

  workOutTag(writer: Writer, value: unknown): void {
    const entry = writer.entryOf(this.reference!.variable);
    if (entry === undefined || (entry.given ?? undefined) !== undefined) return;
    const tag = this.tagOfClass(value);
    if (tag === undefined) return;
    if ((entry.value ?? undefined) === undefined) writer.ledger.solve(entry, tag);
    entry.accepted ||= entry.value === tag;
  }

  override details(): Details {
    return { type: 'switch', by: this.tag };
  }

  override children(): readonly Child[] {
    return super.children().map((child, i) => ({ ...child, caseName: this.keys[i] ?? 'other' }));
  }

  override shape(): Shape {
    if (!this.tag.references.every(showsInValue)) return (this.knownShape ??= shapeByValueAlone(this.cases));
    return {
      is: 'switch',
      tag: this.tag,
      reference: this.reference,
      cases: this.keyedCases,
      caseFor: (tag) => this.cases[caseFor(this.table, tag)],
      tagOfClass: (value) => this.tagOfClass(value),
    };
  }

  indexIn(cursor: Cursor): number {
    return caseFor(this.table, (this.reference ?? this.tag).valueIn(cursor));
  }

  private get classes(): CaseClasses {
    return (this.knownClasses ??= new CaseClasses(this.cases, this.keys.length));
  }

  /** Whether the tag goes by the end of a region which this pass has yet to find. */
  private awaitsEnd(writer: Writer): boolean {
    return this.tag.references.some((reference) =>
      reference.builtIn
        ? Number.isNaN(reference.valueIn(writer))
        : (writer.entryOf(reference.variable) as DerivedEntry | undefined)?.awaitsEnd,
    );
  }

  /** The case decides where the region ends, and the next pass holds the tag against that. */
  private indexByValue(writer: Writer, value: unknown): number {
    const likeness = (this.knownLikeness ??= new Likeness(this));
    writer.doubted = true;
    return chooseCase(writer, this.cases, value, (index, reader) =>
      likeness.holds(value, this.cases[index].read(Object.assign(reader, { skimming: true }))),
    );
  }

  indexToWrite(writer: Writer, value: unknown): number {
    if (writer.nesting && this.awaitsEnd(writer)) return this.indexByValue(writer, value);
    const index = this.indexIn(writer);
    const lost = this.classes.lostField(index, value);
    if (lost === undefined) return index;
    const [given, chosen] = [(value as object).constructor.name, this.cases[index].kind].map(known);
    writer.doubt(
      invalid(
        say`is a ${given}, but ${known(this.tag.expression.source)} chooses ${chosen}; its ${known(lost)} would be lost`,
      ),
    );
    return index;
  }

  read(reader: Reader): unknown {
    const chosen = this.cases[this.indexIn(reader)];
    reader.trace?.amend({ kind: chosen.kind });
    return chosen.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    if (this.worksOutTag) this.workOutTag(writer, value);
    if (awaitsTag(writer, this.tag, this.reference !== undefined)) tryFallback(writer, this.fallback, value);
    else this.cases[this.indexToWrite(writer, value)].write(writer, value);
  }

  private get fallback(): Node | undefined {
    return this.cases[this.keys.length];
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    if (this.facts.bitOrder) return undefined;
    const { reference } = this;
    if (reference?.builtIn) code.sharePosition();
    const tag = !reference
      ? this.tag.emit(code)
      : reference.isDirect
        ? code.variable(reference.variable)
        : `${code.bind(reference)}.valueIn(${code.state})`;
    const value = code.local(tag);
    const index = code.local();
    const labels = [...this.indexByTag].filter(
      ([key]) => Number.isInteger(key) || (typeof key === 'string' && Number.isNaN(Number(key))),
    );
    const usual = labels.map(([key, i]) => `case ${code.literal(key)}: ${index} = ${i}; break;`);
    code.line(
      `switch (${value}) { ${labels.length <= MOST_LABELS ? usual.join('\n') : ''} default: ${index} = ${code.call(caseFor, code.bind(this.table), value)}; }`,
    );
    return this.emitReadCase(code, index, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): boolean | void {
    if (this.facts.bitOrder) return false;
    const { tag, reference, fallback } = this;
    const { standalone } = code;
    // Standalone code has plain values, and so no class to go by.
    const index = (): string =>
      standalone
        ? code.local(
            code.call(
              caseFor,
              code.bind(this.table),
              code.invoke<Pick<Formula, 'valueIn'>>(reference ?? tag, 'valueIn'),
            ),
          )
        : code.invoke(this, 'indexToWrite', value);
    const byTag = (): void => this.emitWriteCase(code, index(), value);
    code.sharePosition();
    if (this.worksOutTag && !standalone) code.invoke(this, 'workOutTag', value);
    if (
      !standalone &&
      !tag.references.some(({ target }) => target?.links.measures || target?.links.standIn !== undefined)
    )
      return byTag();
    code.block(`if (${code.ask(awaitsTag, code.bind(tag), reference !== undefined)})`, () => {
      if (fallback) code.run(tryFallback, code.bind(fallback), value);
    });
    code.block('else', byTag);
  }
}

type CaseValues<Cases> = { -readonly [K in keyof Cases]: Infer<Cases[K]> };

/** Where a case is a class, the tag may be left out, as a size may. A class shows in that all its fields are optional to `encode`. */
type TagTie<Field, Case> = Case extends unknown
  ? object extends InferInput<Case>
    ? unknown extends Infer<Case>
      ? never
      : Field extends `(${string}`
        ? never
        : SizeTie<Field>
    : never
  : never;

/** The type that `cases` gives for the value of an earlier field or of an expression in brackets, or `fallback`. In a struct, testing that field narrows. If the field is left out on encoding, the value's class chooses. */
export function switchOn<
  const Field extends string,
  const Cases extends Record<string | number, Type>,
  Fallback extends Type = never,
>(
  field: Field,
  cases: Cases,
  fallback?: Fallback,
): Codec<Infer<Cases[keyof Cases] | Fallback>> &
  Traits<
    InferInput<Cases[keyof Cases] | Fallback>,
    | Switch<Field, CaseValues<Cases>, Infer<Fallback>>
    | TagTie<Field, Cases[keyof Cases]>
    | SizesOf<Cases[keyof Cases] | Fallback>
  > {
  return define((planner) => {
    const keys = isRecord(cases) ? Object.keys(cases) : [];
    if (typeof field !== 'string' || keys.length === 0) {
      throw new LayoutError("switchOn() takes a field's name and its cases, as in switchOn('type', { 1: u8 })");
    }
    // A name may look like arithmetic, as 'msg-type' does.
    const tag =
      field[0] === '('
        ? planFormula(planner, field, 'tag')
        : new Formula({ source: field, term: { name: 0 }, names: [field] }, [planner.reference(field)]);
    const types = [...keys.map((key) => cases[key]), ...(fallback === undefined ? [] : [fallback])];
    const node = new SwitchNode(tag, keys, planCases(planner, types), planner.charset);
    planner.afterwards(() => node.offerTag());
    return node;
  });
}
