// What the sinks for JSON, CSV and Arrow share. The code that reads a record writes each field at once, and never makes the record.
// Where a node does make a value, as a date or a view does, `take` passes that on by its shape. `toPlain` gets what remains.
import type { ReadEmitter } from '../compile/read-emitter.js';
import { type ShapeOf, describe } from '../json/description.js';
import { attempt } from '../json/own/opaque.js';
import { type JsonMember, type RecordForm, convertedMembers, formOf, jsonKeyOf } from '../json/record-form.js';
import type { Node } from '../plan/node.js';
import { type Bag, type Class, newInstance, notRecord } from '../plan/property.js';
import type { ArraySink, ReadInto, RecordSink, Sink } from '../plan/sink.js';
import { hasSwitch, needsInstance } from '../plan/values/value-parts.js';
import type { Reader } from '../runtime/reader.js';
import type { Charset } from '../text/charset.js';

/** Stands for a value that is already in the output. */
export const WRITTEN: unique symbol = Symbol('written');

/** A field that the JSON has. */
export interface KeyedMember extends JsonMember {
  readonly key: string;
}

/** How a format writes a record. */
export interface RecordWriting {
  begin(code: ReadEmitter): string;
  member(code: ReadEmitter, member: KeyedMember, read: ReadInto): void;
  absent?(code: ReadEmitter, member: KeyedMember): void;
  end(code: ReadEmitter, record: string): void;
}

/** `undefined` if an object would merge two of the keys, or put a number first. */
function keyedMembers(form: RecordForm): KeyedMember[] | undefined {
  const members = convertedMembers(form).map((member) => ({ ...member, key: jsonKeyOf(form, member) }));
  const keys = members.map(({ key }) => key);
  return new Set(keys).size === keys.length && !keys.some((key) => /^\d+$/.test(key)) ? members : undefined;
}

/** Whether an instance gives back just what is put into it, as one with a setter or behind a Proxy need not. */
function isOrdinary(instance: object, type: Class): boolean {
  // Only cloning tells a Proxy on every platform.
  for (let link: object | null = instance; link; link = Object.getPrototypeOf(link))
    if (attempt(() => structuredClone(link)).length === 0) return false;
  return (
    Object.getPrototypeOf(instance) === type.prototype &&
    Object.isExtensible(instance) &&
    Object.values(Object.getOwnPropertyDescriptors(instance)).every(({ writable }) => writable)
  );
}

/** Whether the JSON follows from the fields' values alone, so that no one would miss the record. */
function needsNoRecord({ type, fields }: ShapeOf<'record'>, { transformer }: RecordForm): boolean {
  if (!type) return true;
  const [instance] = fields.some((field) => needsInstance(field, type)) ? [] : attempt(() => newInstance(type));
  return instance !== undefined && isOrdinary(instance, type) && transformer!.writesOnlyFields(instance as Bag);
}

/** Source that is true where a field is `null` without its node knowing of that, as an entity's may be. */
export const isBareNull = ({ node, required }: JsonMember, value: string): string =>
  !required && describe(node).nullIsFree ? `${value} === null` : 'false';

const tables = new Map<Uint8Array, WeakMap<Charset, Uint8Array>>();

/** By byte: its ASCII code, if it is a character by itself that `allowed` has. Otherwise 0. */
export function plainBytesOf(charset: Charset, allowed: Uint8Array): Uint8Array {
  const codeOf = (_: unknown, byte: number): number => {
    const unit = charset.decode(Uint8Array.of(byte), 0, 1)?.charCodeAt(0) ?? 0;
    return allowed[unit] ? unit : 0;
  };
  const byCharset = tables.get(allowed) ?? tables.set(allowed, new WeakMap()).get(allowed)!;
  if (!byCharset.has(charset)) byCharset.set(charset, Uint8Array.from({ length: 256 }, codeOf));
  return byCharset.get(charset)!;
}

export abstract class RowSink implements Sink {
  /** Makes ready for a row, and ends it. Each is a statement. */
  abstract beginRow(code: ReadEmitter): string;
  abstract endRow(code: ReadEmitter): string;

  protected abstract recordWriting(members: readonly KeyedMember[]): RecordWriting | undefined;

  array?(array: Node): ArraySink | undefined;

  /** Source that writes a value which has one JSON form, up to the `else` for any other. Empty if there is none. */
  protected abstract emitUsual(code: ReadEmitter, node: Node, value: string): string;

  /** Writes any value, by way of `toPlain`. Returns false, or throws, if only the whole record's JSON can tell. */
  abstract writePlain(node: Node, value: unknown, reader: Reader | undefined): boolean;

  record(struct: Node, isWatched: boolean): RecordSink | undefined {
    const shape = struct.shape() as ShapeOf<'record'>;
    const form = formOf(struct, shape, 'toPlain');
    const members = !isWatched && needsNoRecord(shape, form) ? keyedMembers(form) : undefined;
    const text = members && this.recordWriting(members);
    if (!text) return undefined;
    const byProperty = new Map(members.map((member) => [member.property, member]));
    return {
      weight: 1,
      begin: (code) => text.begin(code),
      field(code, _record, { property }, read) {
        if (byProperty.has(property)) text.member(code, byProperty.get(property)!, read);
        else read();
      },
      absent(code, _record, { property }) {
        if (byProperty.has(property)) text.absent?.(code, byProperty.get(property)!);
      },
      end(code, record) {
        text.end(code, record);
        return code.bind(WRITTEN);
      },
    };
  }

  /** Emits the writing of a node's value, unless that is `WRITTEN`. */
  take(code: ReadEmitter, node: Node, value: string): void {
    const written = code.bind(WRITTEN);
    if (value === written) return;
    const call = this.emitByShape(code, node, value);
    code.line(`${this.emitUsual(code, node, value)} if (${value} !== ${written} && !${call}) return BAIL;`);
  }

  /** Source that writes a value, and says whether it could. */
  private emitByShape(code: ReadEmitter, node: Node, value: string): string {
    const { core, shape, recursive } = describe(node);
    const needsTags = hasSwitch(core);
    const byPlain = `${code.bind(this)}.writePlain(${code.bind(node)}, ${value}, ${needsTags ? code.state : undefined})`;
    if (recursive || needsTags) return byPlain;
    if (shape.is === 'optional')
      return `(${value} == null ? ${byPlain} : ${this.emitByShape(code, shape.present, value)})`;
    const array = shape.is === 'array' && this.array?.(core);
    if (array) {
      const write = this.define(code, core, (inner) => {
        const items = array.begin(inner);
        inner.line('for (let i = 0; i < value.length; i++) {');
        array.element(inner, () => inner.local('value[i]'));
        inner.line('}');
        array.end(inner, items);
      });
      return `(Array.isArray(${value}) ? ${write}(${value}) !== BAIL : ${byPlain})`;
    }
    const form = shape.is === 'record' && formOf(core, shape, 'toPlain');
    const members = form && keyedMembers(form);
    const text = members && this.recordWriting(members);
    if (!text) return byPlain;
    const write = this.define(code, core, (inner) => {
      const record = text.begin(inner);
      for (const member of members) {
        const own = inner.local(member.property.emitGet(inner, 'value'));
        if (member.constant !== undefined)
          inner.line(`if (${own} === undefined) ${own} = ${inner.bind(member.constant)};`);
        text.member(inner, member, () => own);
      }
      text.end(inner, record);
    });
    const hasMore = form.transformer ? ` || !${code.bind(form.transformer)}.writesOnlyFields(${value})` : '';
    return `(${notRecord(value)}${hasMore} ? ${byPlain} : ${write}(${value}) !== BAIL)`;
  }

  /** A function of a node's `value`, which gives `BAIL` if it cannot write it. */
  define({ program }: Pick<ReadEmitter, 'program'>, node: Node, body: (code: ReadEmitter) => void): string {
    return program.functionFor(program.ownerOf(describe(node), this), `write_${node.kind}`, () => {
      const code = program.newEmitter();
      body(code);
      return `(value) {\n${code.source}\n}`;
    });
  }
}
