import { copyInto, standsAt } from '../../buffer/binary.js';
import { Emitter } from '../../compile/emitter.js';
import { ReadEmitter } from '../../compile/read-emitter.js';
import { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { type Fault, invalid } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { withValueOf } from '../../plan/facts.js';
import { type Child, Node } from '../../plan/node.js';
import { isByte } from '../../plan/options.js';
import { Planner } from '../../plan/planner.js';
import type { Sink } from '../../plan/sink.js';
import { Size } from '../../plan/sizes/size.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { countCodePoints } from '../../text/code-units.js';
import { tryEncodeText } from '../../text/transcode.js';

/** A character or a byte that fills the field, a whole text, or a list of these. */
export type AbsentForms = string | number | readonly (string | number)[];

/** `undefined`, if the field has absent forms. */
export type Missing<Absent> = [Exclude<Absent, undefined>] extends [never] ? never : undefined;

/** The bytes of a form in a field of some width; none if it does not fit. */
type Spelling = (width: number) => Uint8Array[];

/** What absent forms need to know of their field. */
export interface AbsentField {
  readonly width: Size;
  /** The width counts characters. */
  readonly inChars?: boolean;
  /** The ways in which a whole text may stand in the field, the usual one first. */
  spell(text: string, width: number): (Uint8Array | undefined)[];
}

/** Whether `bytes[start..end]` is one of the forms. */
function isAmong(forms: readonly Uint8Array[], bytes: Uint8Array, start: number, end: number): boolean {
  return forms.some((form) => form.length === end - start && standsAt(form, bytes, start));
}

export const readsAsAbsent = (value: unknown): Fault =>
  invalid(say`${show(value)} would be written as an absent form, and read back as undefined`);

/** A field in which certain bytes mean that there is no value. */
export class AbsentNode extends Node {
  /** The forms, where the width is fixed. */
  private readonly fixedForms: Uint8Array[] | undefined;

  /** `leastWidth` is that of the first form. */
  constructor(
    private readonly content: Node,
    readonly width: Size,
    readonly spellings: readonly Spelling[],
    private readonly leastWidth: number,
    blank: number | undefined,
  ) {
    const forms = width.fixed === undefined ? undefined : spellings.flatMap((spell) => spell(width.fixed!));
    const trimmable = content.facts.trimmable || Boolean(forms?.some((form) => form.at(-1) === blank));
    super(content.kind, {
      ...withValueOf(content),
      omittable: true,
      trimmable,
    });
    this.fixedForms = forms;
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: 0 }];
  }

  override shape(): Shape {
    return { is: 'optional', present: this.content, absent: undefined };
  }

  private formsOf(width: number): Uint8Array[] {
    return this.fixedForms ?? (width === 0 ? [] : this.spellings.flatMap((spell) => spell(width)));
  }

  read(reader: Reader): unknown {
    const { bytes, pos, end } = reader;
    const width = this.width.read(reader);
    // A width from the data may be anything, and its forms are made only if they could be there.
    const room = reader.edge === 'line' ? reader.line!.maxBytes : end - pos;
    for (const form of this.fixedForms || width <= room ? this.formsOf(width) : []) {
      const there = Math.min(form.length, end - pos);
      if (!standsAt(form.subarray(0, there), bytes, pos)) continue;
      if (there < form.length && reader.edge === 'open') throw reader.shortInput(form.length);
      const wasTrimmed =
        reader.edge === 'line' && form.every((byte, i) => i < there || byte === reader.line!.lostByte(i));
      if (there < form.length && !wasTrimmed) continue;
      reader.takeText(form.length);
      return undefined;
    }
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    if (value === undefined) return this.writeAbsent(writer);
    const start = writer.pos;
    this.content.write(writer, value);
    const width = this.width.fixed ?? (this.width.given(writer) || writer.pos - start);
    if (width <= writer.pos - start && isAmong(this.formsOf(width), writer.bytes, start, writer.pos))
      throw readsAsAbsent(value);
  }

  private writeAbsent(writer: Writer): void {
    const width = this.width.fixed ?? this.width.writeAtLeast(writer, this.leastWidth);
    const [form] = this.fixedForms ?? this.spellings[0](width);
    if (form === undefined) throw invalid(say`its absent form cannot fill a width of ${width}`);
    writer.append(form);
    if (this.facts.greedy) writer.mustEnd();
  }

  /** Source that says whether a form stands at a place. */
  private emitTest(code: Emitter, start: string): string {
    return this.fixedForms!.map(
      (form) => `(b[${start}] === ${form[0]} && ${code.call(standsAt, code.bind(form), 'b', start)})`,
    ).join(' || ');
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string | undefined {
    const { size } = this.facts;
    if (size === undefined) return undefined;
    const value = code.local();
    code.demand(String(size));
    code.block(`if (${this.emitTest(code, 'p')})`, () => code.moveTo(`p + ${size}`));
    code.block('else', () => {
      code.assume(size);
      code.line(`${value} = ${code.read(this.content, sink)};`);
    });
    return value;
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    const { size } = this.facts;
    if (size === undefined) return false;
    code.block(`if (${value} === undefined)`, () =>
      code.line(`${code.call(copyInto, code.bind(this.fixedForms![0]), 'b', code.take(size)())};`),
    );
    code.block('else', () => {
      const start = code.local('p');
      code.write(this.content, value);
      code.bailIf(this.emitTest(code, start), readsAsAbsent, value);
    });
    return true;
  }
}

export function isAbsentForms(value: unknown): boolean {
  return [value].flat().every((form) => typeof form === 'string' || isByte(form));
}

/** The node, with the forms that the option `absent` gives. */
export function withAbsent(
  planner: Planner,
  content: Node,
  option: AbsentForms | undefined,
  field: AbsentField,
): Node {
  const given = planner.newOption('absent', option, 'a text, a byte or a list of these', isAbsentForms);
  const forms = [given ?? []].flat();
  if (forms.length === 0) return content;
  const { charset } = planner;

  function spellingOf(form: string | number): Spelling {
    if (typeof form === 'string' && form.length !== 1)
      return (width) => field.spell(form, width).filter((bytes) => bytes !== undefined);
    const unit =
      typeof form === 'number'
        ? new Uint8Array(field.inChars ? charset.unit : 1).fill(form)
        : tryEncodeText(charset, form);
    return (width) => {
      const length = field.inChars ? width * (unit?.length ?? 0) : width;
      return unit && length % unit.length === 0
        ? [new Uint8Array(length).map((_, i) => unit[i % unit.length])]
        : [];
    };
  }

  const widthOf = (form: string | number): number =>
    typeof form === 'number'
      ? 1
      : field.inChars
        ? countCodePoints(form)
        : (tryEncodeText(charset, form)?.length ?? 0);
  const spellings = forms.map(spellingOf);
  forms.forEach((form, i) => {
    if (field.width.fixed === 0 || spellings[i](field.width.fixed ?? widthOf(form)).length === 0)
      throw new LayoutError(`the absent form ${show(form)} does not fit the field, or its charset ${charset.name}`);
  });
  return new AbsentNode(
    content,
    field.width,
    spellings,
    Math.max(1, widthOf(forms[0])),
    tryEncodeText(charset, ' ')?.at(-1),
  );
}
