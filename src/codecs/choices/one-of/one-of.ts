import { bail } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { type Fault, invalid } from '../../../errors/fault.js';
import { known, say } from '../../../errors/redaction.js';
import type { Details, Node } from '../../../plan/node.js';
import type { Infer, InferInput, SizesOf, Traits, Type } from '../../../plan/types.js';
import type { Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Codec, define } from '../../codec.js';
import { planCases } from '../../fields/unaligned.js';
import { testLater } from '../../ground/trial-writing.js';
import { BitsNode } from '../../numbers/bits/bits-node.js';
import { IntegerNode } from '../../numbers/integer.js';
import { marksOf } from '../../struct/marks.js';
import { FirstOfNode } from '../first-of/first-of.js';
import { UnionNode } from '../union-node.js';
import { ByBytes } from './by-bytes.js';
import { checkSizes, goesBySize } from './by-size.js';
import { ByValue } from './by-value.js';
import { onlyCandidate, writeAsCandidate } from './candidates.js';
import { type Case, conflict, describeCases, isBare, showConstants } from './cases.js';
import { faultOfCase, firstAhead, passes, rulesOut } from './probing.js';
import { Rivals } from './rivals.js';

export interface Guard {
  /** By a case's index: whether it is told by its size, and the earlier cases that it could be read as. */
  readonly runsToEnd: readonly boolean[];
  readonly rivals: readonly (readonly Case[])[];
  /** Whether reading would choose this case, if it came to it. */
  claims(reader: Reader, option: Case): boolean;
}

export const hasConstants: Guard['claims'] = (reader, { probes }) => passes(reader, probes) === true;

/** Sees to it that the value that was written from `start` on is read back as that case. */
export function guardCase(
  writer: Writer,
  { runsToEnd, rivals, claims }: Guard,
  index: number,
  start: number,
): void {
  if (runsToEnd[index]) writer.mustEnd();
  if (rivals[index].length === 0) return;
  const { pos, endAt } = writer;
  testLater(writer, start, (reader) => {
    // A case that runs to the end is read without the trailer that may follow it.
    if (endAt === pos) reader.end = reader.pos + endAt - start;
    const rival = rivals[index].find((other) => claims(reader, other));
    return (
      rival &&
      invalid(
        say`would be read back as case ${known(rival.index + 1)} of oneOf(), since it is written with ${known(showConstants(rival))}`,
      )
    );
  });
}

export class OneOfNode extends UnionNode {
  readonly options: readonly Case[];
  readonly byValue: ByValue;
  readonly rivals: Rivals;
  private readonly byBytes: ByBytes;
  private readonly guard: Guard;

  constructor(nodes: readonly Node[]) {
    const options = describeCases(nodes);
    checkSizes(options);
    super('oneOf', nodes, goesBySize(options) ? { greedy: isBare(options[0]), mayBeGreedy: true } : {});
    this.options = options;
    this.byBytes = new ByBytes(this.options);
    this.byValue = new ByValue(this.options);
    this.rivals = new Rivals(this.options);
    const runsToEnd: boolean[] = [];
    if (goesBySize(options)) for (const option of options) runsToEnd[option.index] = isBare(option);
    const claims: Guard['claims'] = this.goesByProbes
      ? hasConstants
      : (reader, other) => this.byBytes.claims(reader, other);
    this.guard = { runsToEnd, rivals: this.rivals.of, claims };
  }

  /** Constants at known places tell every case. One with a later constant too leaves no other to try, if that is wrong. */
  get goesByProbes(): boolean {
    const standsAlone = (option: Case): boolean =>
      option.probes.length > 0 && this.options.every((other) => other === option || conflict(other, option));
    return this.options.every(
      (option) => !option.frame && option.size === undefined && (!option.needsTrial || standsAlone(option)),
    );
  }

  override details(): Details {
    return { type: 'oneOf' };
  }

  override shape(): Shape {
    return { is: 'oneOf', cases: this.options, candidates: (value) => this.byValue.candidates(value) };
  }

  read(reader: Reader): unknown {
    return this.byBytes.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const start = writer.pos;
    let index = onlyCandidate(this.byValue, value);
    if (index < 0) index = writeAsCandidate(writer, this.byValue, value);
    else this.cases[index].write(writer, value);
    guardCase(writer, this.guard, index, start);
  }

  /** The case that a tag's value settles; -1 if the other constants must be looked at too. `open`: more input may come. */
  private settledIndex(options: readonly Case[], open = false): number {
    const [first] = options;
    if (first === undefined) return -1;
    const { tag } = this.byBytes.table!;
    const onlyTag =
      first.marks.length === 1 &&
      first.marks[0].bitOffset === tag.bitOffset &&
      first.marks[0].node.facts.bits === tag.node.facts.bits;
    const tagged = !this.byBytes.table!.others.includes(first);
    // A lone candidate checks its own constants as it is read, but would wait where a later one is wrong already.
    return (options.length === 1 && !open) || (tagged && onlyTag) ? first.index : -1;
  }

  override emitRead(code: ReadEmitter): string {
    if (!code.standalone) return this.emitChoice(code);
    const [start, end, value] = [code.position, 'end', 'undefined'].map((initial) => code.local(initial));
    code.standalone.attempt(
      () => code.line(`${value} = ${this.emitChoice(code)};`),
      (fault) => code.line(bail(code, faultOfCase, code.state, code.bind(this.options), start, end, fault)),
    );
    return value;
  }

  private emitChoice(code: ReadEmitter): string {
    const { table } = this.byBytes;
    if (table === undefined || table.tag.bitOffset + table.tag.node.facts.minBits > this.facts.minBits)
      return this.emitReadUnsure(code, code.local('-1'));
    // Bytes that are no value of the tag's type may yet be a case that has no tag.
    const alwaysReads = table.tag.node instanceof IntegerNode || table.tag.node instanceof BitsNode;
    const index = code.local('-1');
    const mayBeShort = code.stepwise || code.standalone;
    if (!alwaysReads && table.others.length > 0) return this.emitReadUnsure(code, index);

    if (mayBeShort)
      code.block(`if (p + ${Math.ceil((table.tag.bitOffset + table.tag.node.facts.minBits) / 8)} <= end)`, () =>
        this.emitTag(code, index),
      );
    else this.emitTag(code, index);
    const unsure = [table.others, ...table.byValue.values()].some(
      (options) => options.length > 0 && this.settledIndex(options) < 0,
    );
    return unsure || mayBeShort ? this.emitReadUnsure(code, index) : this.emitReadCase(code, index);
  }

  /** Sets the local `index` by the tag, and stays where it is. */
  private emitTag(code: ReadEmitter, index: string): void {
    const table = this.byBytes.table!;
    const start = code.local(code.position);
    code.takeBits(table.tag.bitOffset);
    const tag = code.read(table.tag.node);
    code.phase = 0;
    code.moveTo(start);
    const settle = (options: readonly Case[]): string => {
      if (options.length === 0) return bail(code);
      const [closed, open] = [false, code.stepwise].map((mayGoOn) => this.settledIndex(options, mayGoOn));
      return `${index} = ${closed === open ? closed : `s.edge === 'open' ? ${open} : ${closed}`}; break;`;
    };
    const labels = [...table.byValue].map(([value, options]) => `case ${code.literal(value)}: ${settle(options)}`);
    code.line(`switch (${tag}) { ${labels.join('\n')} default: ${settle(table.others)} }`);
  }

  /** `index` is a local that is -1 where all the constants must be looked at. */
  private emitReadUnsure(code: ReadEmitter, index: string): string {
    code.flush();
    if (code.standalone) {
      code.line(
        `if (${index} < 0) ${index} = ${code.call(firstAhead, code.state, code.bind(this.options), 'p', 'end')}.index;`,
      );
      return this.emitReadCase(code, index);
    }
    code.line(
      `if (${index} < 0) { s.pos = p; s.end = end; ${index} = ${code.bind(this.byBytes)}.indexAt(${code.state}); }`,
    );
    const value = code.local();
    code.block(`if (${index} < 0)`, () => code.line(`${value} = ${code.walk(this)};`));
    code.block('else', () => code.line(`${value} = ${this.emitReadCase(code, index)};`));
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const index = code.local(this.byValue.emitIndex(code, value));
    const start = code.local(code.position);
    const byCase = (): void => this.emitWriteCase(code, index, value);
    // Only cases without a constant, or without fields, can leave a value in doubt.
    if (this.options.at(-2)?.marks.length === 0 || this.byValue.fieldsByCase.includes(undefined)) {
      code.block(`if (${index} < 0)`, () =>
        code.line(`${index} = ${code.run(writeAsCandidate, code.bind(this.byValue), value)};`),
      );
      code.block('else', byCase);
    } else byCase();
    if (goesBySize(this.options) || this.rivals.of.some(({ length }) => length > 0))
      code.run(guardCase, code.bind(this.guard), index, start);
  }
}

/** The constants of cases that may start anywhere in a byte have no place to be looked for at, so each case is tried. */
function unalignedOneOf(nodes: readonly Node[]): Node {
  const cases = nodes
    .map((node) => ({ node, marks: marksOf(node), probes: [] }))
    .toSorted((a, b) => Math.sign(b.marks.length) - Math.sign(a.marks.length));
  if (cases.at(-2)?.marks.length === 0)
    throw new LayoutError(
      'unaligned cases of oneOf() need a constant each, but for the fallback; or use firstOf()',
    );
  const isOtherCase = (fault: Fault, index: number): boolean =>
    cases[index].marks.length > 0 && rulesOut(fault, cases[index]);
  return new FirstOfNode(
    cases.map(({ node }) => node),
    'oneOf',
    isOtherCase,
  );
}

/**
 * The first type whose `constant` fields match; one without any is the fallback, and several are told apart by size. Encoding goes by the value's class,
 * or else by its constants.
 */
export function oneOf<const Types extends readonly Type[]>(
  ...types: Types
): Codec<Infer<Types[number]>> & Traits<InferInput<Types[number]>, SizesOf<Types[number]>> {
  return define((planner) => {
    if (types.length === 0) throw new LayoutError('oneOf() needs at least one type');
    const cases = planCases(planner, types);
    if (cases[0].facts.bitOrder) return unalignedOneOf(cases);
    const node = new OneOfNode(cases);
    for (const text of node.rivals.hidden) planner.warn(text);
    for (const text of node.rivals.twins) planner.warn(text, 'write');
    return node;
  });
}
