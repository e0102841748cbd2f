// The generated twins of `StructNode`'s `read` and `write`.
import type { Emitter } from '../../compile/emitter.js';
import { type ReadEmitter, defineRead } from '../../compile/read-emitter.js';
import { type WriteEmitter, defineWrite } from '../../compile/write-emitter.js';
import { type Field, NO_VARIABLE, enterField, guessSize } from '../../plan/field.js';
import type { Node } from '../../plan/node.js';
import { notRecord } from '../../plan/property.js';
import type { RecordSink, Sink } from '../../plan/sink.js';
import { emitNullAsAbsent } from '../../plan/values/nulls.js';
import { gapAfter } from '../../runtime/cursor.js';
import { emitRunRead, emitRunWrite, integerRunAt } from './integer-runs.js';
import type { Placement, StructShape } from './struct-layout.js';
import { segmentsOf } from './struct-segments.js';

/** Visits the fields, with one bounds check at the start of each run of fixed-size ones. A visit may return how many it has done. */
function eachPlacement(
  code: Emitter,
  struct: StructShape,
  visit: (placement: Placement, gap: string, index: number) => number | void,
): void {
  const { placements } = struct.layout;
  const start = placements.some(({ gap }) => gap === undefined) ? code.local(code.position) : '';
  const isFixed = ({ field, gap }: Placement): boolean =>
    !field.conditional && field.node.facts.bits !== undefined && gap !== undefined;
  const runBits = new Array<number>(placements.length + 1).fill(0);
  for (let i = placements.length - 1; i >= 0; i--) {
    if (isFixed(placements[i]))
      runBits[i] = placements[i].gap! * 8 + placements[i].field.node.facts.bits! + runBits[i + 1];
  }
  for (let i = 0; i < placements.length;) {
    const placement = placements[i];
    // A field of whole bytes is planned only where it starts on a boundary, which the code may not know.
    if (!placement.joinsRun || placement.field.node.facts.bitOrder === undefined) code.alignToByte();
    code.standalone?.enter(code.literal(placement.field.name));
    code.expect(Math.floor(runBits[i] / 8));
    const { gap, alignment } = placement;
    const gapSource =
      gap === undefined ? code.local(code.call(gapAfter, `${code.position} - ${start}`, alignment)) : String(gap);
    i += visit(placement, gapSource, i) || 1;
  }
  code.standalone?.enter();
  if (struct.facts.bitOrder === undefined) code.alignToByte();
}

// The positions that a checksum or an offset wants.

function emitStart(code: Emitter, { links: { startVariable } }: Field): void {
  if (startVariable !== NO_VARIABLE) code.line(`${code.stored(startVariable)} = ${code.position};`);
}

function emitEnd(code: Emitter, { links: { endVariable } }: Field): void {
  if (endVariable !== NO_VARIABLE) code.line(`${code.stored(endVariable)} = ${code.byteEnd};`);
}

/** What other fields learn of one that is not there. */
function emitAbsence(code: Emitter, field: Field, unset: (variable: number) => void): void {
  if (field.links.variable !== NO_VARIABLE) unset(field.links.variable);
  for (const { to, path } of field.links.aliases) if (path) unset(to);
  emitStart(code, field);
  emitEnd(code, field);
}

function emitFieldRead(code: ReadEmitter, field: Field, gap: string, node: Node, sink?: Sink): string {
  if (Number.isNaN(Number(gap))) code.takeVariable(gap);
  else if (gap !== '0') code.take(Number(gap));
  if (gap !== '0') code.standalone?.enter(code.literal(field.name));
  emitStart(code, field);
  // A later field that names this one needs its value.
  const value = code.read(node, field.links.variable === NO_VARIABLE || sink?.makesObjects ? sink : undefined);
  if (field.links.variable !== NO_VARIABLE) code.setVariable(field.links.variable, value);
  for (const { from, to, path } of field.links.aliases) {
    if (path) code.setVariable(to, code.variable(from));
    else code.line(`${code.stored(to)} = ${code.variable(from)};`);
  }
  emitEnd(code, field);
  return value;
}

function emitFieldsRead(code: ReadEmitter, struct: StructShape, sink: RecordSink, record: string): string {
  eachPlacement(code, struct, ({ field }, gap, index) => {
    const run = code.hasView && integerRunAt(struct.layout.placements, index);
    if (run)
      return emitRunRead(code, run).map((value, i) => sink.field(code, record, run.parts[i].field, () => value))
        .length;
    const node = sink.skip?.(field) ?? field.node;
    const read = (): void =>
      sink.field(code, record, field, (inner) => emitFieldRead(code, field, gap, node, inner));
    if (!field.presence) return read();
    code.loosenFor(node);
    code.block(`if (${field.presence.emitIsThere(code, field)})`, read);
    code.block('else', () => {
      sink.absent?.(code, record, field);
      emitAbsence(code, field, (variable) => code.setVariable(variable, 'undefined'));
    });
  });
  if (struct.layout.tailGap > 0) code.take(struct.layout.tailGap);
  for (const { links } of struct.fields) code.finish([links.variable, ...links.aliases.map(({ to }) => to)]);
  return record;
}

export function emitStructRead(code: ReadEmitter, struct: StructShape, sink: RecordSink): string {
  const { recordVariable, keepsNesting } = struct;
  const segments = segmentsOf(struct, sink);
  const record = sink.begin(code, segments.length > 0);
  if (recordVariable !== NO_VARIABLE) code.line(`${code.stored(recordVariable)} = ${record};`);
  if (keepsNesting) code.line(`${code.state}.enter(${record});`);
  if (segments.length === 0) emitFieldsRead(code, struct, sink, record);
  for (const segment of segments) {
    const fill = (inner: ReadEmitter): string => emitFieldsRead(inner, segment, sink, 'record');
    code.callRead(defineRead(code.program, segment, 'fields', fill, 'record'), record);
  }
  if (keepsNesting) code.line(`${code.state}.leave();`);
  return sink.end(code, record);
}

class StructWriteCode {
  /** Values that were fetched ahead of their turn. */
  private readonly fetched = new Map<Field, string>();

  constructor(
    private readonly code: WriteEmitter,
    private readonly struct: StructShape,
    private readonly record: string,
  ) {}

  private fetch(field: Field): string {
    const { code, fetched } = this;
    const source = field.property.emitGet(code, this.record);
    if (!fetched.has(field))
      fetched.set(field, field.required ? code.local(source) : emitNullAsAbsent(code, field.node, source));
    return fetched.get(field)!;
  }

  /** A count that only one array relies on needs no ledger: it is that array's length. */
  private workedOut(field: Field): string | undefined {
    const { code } = this;
    const [guess] = field.links.guesses;
    const watched = this.struct.recordVariable !== NO_VARIABLE || field.links.aliases.length > 0;
    if (guess?.target !== field || field.links.uses > 1 || watched) return undefined;
    // An array of bit fields may be left to the walker, which looks for its count in the ledger.
    if (guess.source.node.facts.bitOrder !== undefined) return undefined;
    // With another factor, some lengths have no count, and only the ledger can say what is wrong with them.
    if (code.standalone && Math.abs(guess.factor) !== 1) return undefined;
    code.program.settled.add(guess.size);
    const count = code.local(`(${this.fetch(guess.source)}?.length - ${guess.constant}) / ${guess.factor} + 0`);
    const stored = field.node.facts.valueType === 'bigint' ? `BigInt(${count})` : count;
    // Without a length, the array will be refused in its turn.
    if (code.standalone) return code.local(`Number.isSafeInteger(${count}) ? ${stored} : ${this.fetch(field)}`);
    code.bailIf(`!Number.isSafeInteger(${count})`);
    return code.local(stored);
  }

  private valueToWrite(field: Field): string {
    const { code } = this;
    const { variable, guesses } = field.links;
    for (const { target, source, factor, constant } of guesses)
      code.ask(guessSize, target.links.variable, source.property.emitGet(code, this.record), factor, constant);
    if (variable === NO_VARIABLE) return this.fetch(field);
    const value = code.ask(enterField, variable, this.fetch(field), field.node.facts.valueType === 'bigint');
    if (code.standalone) return value;
    const zero = { bigint: 0n, string: '', boolean: false }[field.node.facts.valueType as string] ?? 0;
    const { measures, standIn = measures ? zero : undefined } = field.links;
    if (standIn !== undefined && !field.presence?.ignorable && !field.node.facts.omittable) {
      code.doubtIf(`${value} == null`);
      code.line(`${value} ??= ${code.literal(standIn)};`);
    }
    return value;
  }

  private writeValue(field: Field, value: string, gap: string): void {
    const { code } = this;
    if (Number.isNaN(Number(gap))) code.fillVariable(gap);
    else if (gap !== '0') code.fill(Number(gap));
    emitStart(code, field);
    code.write(field.node, value, field.links.variable !== NO_VARIABLE);
    const { recordVariable, keepsNesting } = this.struct;
    // Standalone code has no user's function that could look at the record.
    const isWatched = recordVariable !== NO_VARIABLE && !code.standalone;
    if (isWatched && keepsNesting && field.mayBeRewritten) code.invoke(field, 'noteWritten', value, recordVariable);
    for (const { from, to } of field.links.aliases) code.line(`${code.stored(to)} = ${code.stored(from)};`);
    emitEnd(code, field);
    if (isWatched && field.tracked) code.invoke(field, 'amendRecord', recordVariable);
  }

  /** Writes the integers from this place on, if they make a run, and returns their number. */
  integers(first: number): number {
    const run = integerRunAt(this.struct.layout.placements, first);
    if (run)
      emitRunWrite(
        this.code,
        run,
        run.parts.map(({ field }) => this.fetch(field)),
      );
    return run?.parts.length ?? 0;
  }

  field(field: Field, gap: string): void {
    const { code } = this;
    if (gap !== '0') code.standalone?.enter(code.literal(field.name), `${code.position} + ${gap}`);
    const write = (value: string): void => this.writeValue(field, value, gap);
    if (!field.presence) return write(this.workedOut(field) ?? this.valueToWrite(field));
    code.loosenFor(field.node);
    const clear = (): void => emitAbsence(code, field, (unset) => code.line(`${code.stored(unset)} = undefined;`));
    field.presence.emitWrite(code, field, this.record, clear, () => this.valueToWrite(field), write);
  }
}

function emitFieldsWrite(code: WriteEmitter, struct: StructShape, record: string): void {
  const writeCode = new StructWriteCode(code, struct, record);
  eachPlacement(code, struct, ({ field }, gap, i) => writeCode.integers(i) || writeCode.field(field, gap));
  if (struct.layout.tailGap > 0) code.fill(struct.layout.tailGap);
}

/** `view` is source for the record as its fields' functions get it, if that may differ. */
export function emitStructWrite(code: WriteEmitter, struct: StructShape, record: string, view?: string): void {
  // An engine that knows an object's shape knows its constructor, and so drops this test.
  const isUsual = [Object, (!code.standalone && struct.type) || []]
    .flat()
    .map((type) => `${record}.constructor === ${code.bind(type)}`);
  code.bailIf(`!(${isUsual.join(' || ')}) && (${notRecord(record)})`);
  const seen = view ? code.local(view) : record;
  if (struct.recordVariable !== NO_VARIABLE) code.line(`${code.stored(struct.recordVariable)} = ${seen};`);
  const segments = segmentsOf(struct);
  if (struct.keepsNesting) code.tell('enter', seen);
  if (segments.length === 0) emitFieldsWrite(code, struct, record);
  for (const segment of segments) {
    code.callWrite(
      defineWrite(code.program, segment, 'fields', (inner) => emitFieldsWrite(inner, segment, 'value')),
      record,
    );
  }
  if (struct.keepsNesting) {
    code.sharePosition();
    code.tell('noteRewritten', record, code.tell('leave'));
  }
}
