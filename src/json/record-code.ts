// The generated twins of the loops over a record's fields in `ToPlain` and `FromPlain`. The code itself copies the values that are
// the same in JSON. It hands every other value, and so every fault, to the conversion.
import { Program } from '../compile/program.js';
import type { ValueType } from '../plan/facts.js';
import type { Node } from '../plan/node.js';
import { type CodeLines, Property } from '../plan/property.js';
import { hasPart, hasSwitch } from '../plan/values/value-parts.js';
import { describe } from './description.js';
import { usualDateFrom } from './iso-date.js';
import { SCALARS } from './json-value.js';
import { type RecordCode, type RecordForm, convertedMembers, jsonKeyOf } from './record-form.js';

/** The lines of one function that works on values, and not on a layout's bytes. */
export class JsonCodeBuilder implements CodeLines {
  readonly lines: string[] = [];

  constructor(readonly program = new Program()) {}

  bind(value: unknown): string {
    return this.program.bind(value);
  }

  literal(value: unknown): string {
    return this.program.literal(value);
  }

  line(source: string): void {
    this.program.count(source);
    this.lines.push(source);
  }
}

/** The type of a node's values, if that has one JSON form. */
export function scalarTypeOf(node: Node): ValueType | undefined {
  const { core, shape, recursive } = describe(node);
  if (recursive) return undefined;
  if (shape.is === 'optional') return scalarTypeOf(shape.present);
  const { valueType } = core.facts;
  return valueType in SCALARS && ['leaf', 'converted', 'derived'].includes(shape.is) ? valueType : undefined;
}

/** The type of a node's values, if those are mostly their own JSON. */
export function sameTypeOf(node: Node): 'string' | 'boolean' | 'number' | undefined {
  const type = scalarTypeOf(node);
  return type === 'string' || type === 'boolean' || type === 'number' ? type : undefined;
}

/** For the types whose JSON is a string: its value. Each gives `undefined` where the conversion must decide, and never throws. */
export const FROM_STRING: Partial<Record<ValueType, (plain: unknown) => unknown>> = {
  date: usualDateFrom,
  bigint: (plain) => (typeof plain === 'string' ? SCALARS.bigint!.fromJson(plain) : undefined),
  bytes: (plain) => SCALARS.bytes!.fromJson(plain),
};

/** Source for the JSON of a date, a bigint or bytes, which is `undefined` for any other value. Nothing for a node of another type. */
export function emitStringForm(code: Pick<CodeLines, 'bind'>, node: Node, value: string): string | undefined {
  const type = scalarTypeOf(node);
  return type && FROM_STRING[type] && `${code.bind(SCALARS[type]!.toJson)}(${value})`;
}

/** Source that is true only if the value, or its JSON, needs no converting. */
export function isSame(node: Node, value: string): string {
  const type = sameTypeOf(node);
  if (type === 'number') return `Number.isFinite(${value}) && !Object.is(${value}, -0)`;
  return type ? `typeof ${value} === '${type}'` : 'false';
}

function emitToPlain(code: JsonCodeBuilder, form: RecordForm): void {
  // The first fields, as long as all are sure to be there, make one object literal.
  let entries: string[] | undefined = [];
  const makeTarget = (): void => {
    if (entries) code.line(`target = { ${entries} };`);
    entries = undefined;
  };
  convertedMembers(form).forEach((member, i) => {
    const { property, node, required, constant } = member;
    const key = new Property(jsonKeyOf(form, member));
    const value = `m${i}`;
    code.line(`let ${value} = ${property.emitGet(code, 'source')};`);
    if (constant !== undefined) code.line(`if (${value} === undefined) ${value} = ${code.bind(constant)};`);
    const byConversion = `conversion.member(${code.bind(member)}, ${value})`;
    const asString = emitStringForm(code, node, value);
    const json = asString
      ? `${asString} ?? ${byConversion}`
      : `${isSame(node, value)} ? ${value} : ${byConversion}`;
    const isSure = required || constant !== undefined;
    if (isSure && entries) {
      code.line(`${value} = ${json};`);
      entries.push(`${key.emitKey(code)}: ${value}`);
      return;
    }
    makeTarget();
    if (!isSure) code.line(`if (${value} !== undefined)`);
    key.emitSet(code, 'target', json);
  });
  makeTarget();
}

function emitFromPlain(code: JsonCodeBuilder, form: RecordForm): void {
  convertedMembers(form).forEach((member, i) => {
    const json = `m${i}`;
    code.line(`const ${json} = ${new Property(member.property.name).emitGet(code, 'source')};`);
    const fromString = FROM_STRING[scalarTypeOf(member.node)!];
    if (fromString) code.line(`const v${i} = ${code.bind(fromString)}(${json});`);
    code.line(`if (${fromString ? `v${i} !== undefined` : isSame(member.node, json)})`);
    member.property.emitSet(code, 'target', fromString ? `v${i}` : json);
    code.line(`else conversion.assign(${code.bind(member)}, target, ${json}, ${form.keepsNull});`);
  });
}

/** `null` for a record that is left to the loop: one whose choices or derived values look at its fields, or one whose keys class-transformer finds. */
export function recordCodeOf(node: Node, form: RecordForm): RecordCode | null {
  const { direction, transformer } = form;
  const derives = (): boolean => hasPart(node, ({ is }) => is === 'derived');
  if (hasSwitch(node) || (direction === 'fromPlain' && (transformer?.rules.picksKeys || derives()))) return null;
  const code = new JsonCodeBuilder();
  (direction === 'toPlain' ? emitToPlain : emitFromPlain)(code, form);
  const source = `(conversion, source, target) {\n${code.lines.join('\n')}\nreturn target;\n}`;
  return code.program.link(code.program.functionFor(form, direction, () => source));
}
