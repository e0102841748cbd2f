// Generates the code that writes a layout's values as JSON text, without first making the objects that `toPlain` would.
import { mayCompileExtras, tryCompile } from '../../compile/permission.js';
import { Program } from '../../compile/program.js';
import { describe } from '../../json/description.js';
import { JsonCodeBuilder, isSame } from '../../json/record-code.js';
import { type JsonMember, type RecordForm, convertedMembers, formOf, jsonKeyOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import { notRecord } from '../../plan/property.js';
import { hasSwitch } from '../../plan/value-parts.js';
import { type JsonWriter, packKey } from './json-writer.js';
import type { OutputBuffer } from './output-buffer.js';

const byteOf = (char: string): number => char.charCodeAt(0);

/** Returns false, or throws, if it cannot write the value. `toPlain` must then be asked. */
export type JsonCode = (value: unknown) => boolean;

/** An object would merge equal keys, and put numbers first. */
export function keysOf(form: RecordForm): string[] | undefined {
  const keys = convertedMembers(form).map((member) => jsonKeyOf(form, member));
  return new Set(keys).size === keys.length && !keys.some((key) => /^\d+$/.test(key)) ? keys : undefined;
}

/** Where JSON text goes. `toPlain` is the conversion that gets all that generated code does not write itself. */
export interface JsonTarget {
  readonly output: OutputBuffer;
  readonly writer: JsonWriter;
  readonly toPlain: object;
}

export class JsonTextBuilder extends JsonCodeBuilder {
  readonly output: string;
  private readonly writer: string;
  private readonly toPlain: string;

  constructor(program: Program, { output, writer, toPlain }: JsonTarget) {
    super(program);
    this.output = this.bind(output);
    this.writer = this.bind(writer);
    this.toPlain = this.bind(toPlain);
  }

  /** A statement that writes a comma and a key. */
  key(name: string): string {
    return `${this.output}.key(${this.bind(packKey(name))});`;
  }

  /** A statement that writes a field of a record, or runs `giveUp`. */
  member({ node, required }: JsonMember, key: string, value: string, giveUp: string): string {
    const orNull =
      !required && describe(node).nullIsFree ? `if (${value} === null) ${this.output}.text('null'); else` : '';
    const present = required ? '' : `if (${value} !== undefined)`;
    return `${present} { ${this.key(key)} ${orNull} if (!${this.value(node, value)}) ${giveUp}; }`;
  }

  /** Source that writes a value, and says whether it could. */
  value(node: Node, value: string): string {
    const general = `${this.writer}.value(${this.toPlain}.convert(${this.bind(node)}, ${value}), 0)`;
    const { core, shape, recursive } = describe(node);
    const { valueType } = core.facts;
    if (valueType === 'string' || valueType === 'number') {
      const write = valueType === 'string' ? `${this.writer}.string` : `${this.output}.number`;
      return `(${isSame(node, value)} ? (${write}(${value}), true) : ${general})`;
    }
    if (recursive || hasSwitch(core)) return general;
    if (shape.is === 'optional') return `(${value} == null ? ${general} : ${this.value(shape.present, value)})`;
    if (shape.is === 'array')
      return `(Array.isArray(${value}) ? ${this.array(core, shape.element)}(${value}) : ${general})`;
    const form = shape.is === 'record' && formOf(core, shape, 'toPlain');
    const keys = form && keysOf(form);
    if (!keys) return general;
    const hasMore = form.transformer ? ` || !${this.bind(form.transformer)}.writesOnlyFields(${value})` : '';
    return `(${notRecord(value)}${hasMore} ? ${general} : ${this.record(form, keys)}(${value}))`;
  }

  private array(owner: Node, element: Node): string {
    // The node itself is the owner of the function that reads it.
    return this.define(describe(owner), 'json_array', 'items', () => {
      this.line(`${this.output}.byte(${byteOf('[')});`);
      this.line(`for (let i = 0; i < items.length; i++) { const item = items[i];`);
      this.line(`if (i > 0) ${this.output}.byte(${byteOf(',')});`);
      this.line(`if (!${this.value(element, 'item')}) return false; }`);
      this.line(`${this.output}.byte(${byteOf(']')}); return true;`);
    });
  }

  private record(form: RecordForm, keys: readonly string[]): string {
    return this.define(form, 'json_record', 'record', () => {
      this.line(`const start = ${this.output}.length; let value;`);
      convertedMembers(form).forEach((member, i) => {
        const { property, constant } = member;
        this.line(`value = ${property.emitGet(this, 'record')};`);
        if (constant !== undefined) this.line(`if (value === undefined) value = ${this.bind(constant)};`);
        this.line(this.member(member, keys[i], 'value', 'return false'));
      });
      this.line(`${this.output}.closeObject(start); return true;`);
    });
  }
}

export function jsonCodeOf(node: Node, target: JsonTarget): JsonCode | undefined {
  if (!mayCompileExtras()) return undefined;
  const code = new JsonTextBuilder(new Program(), target);
  const body = (): void => code.line(`return ${code.value(node, 'value')};`);
  return tryCompile(node, () => code.program.link<JsonCode>(code.define(code, 'json', 'value', body))) ?? undefined;
}
