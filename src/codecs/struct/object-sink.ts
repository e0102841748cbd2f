import type { ReadEmitter } from '../../compile/read-emitter.js';
import { NO_VARIABLE } from '../../plan/field.js';
import { type Class, type Property, blankClassOf } from '../../plan/property.js';
import type { ReadInto, RecordSink } from '../../plan/sink.js';
import type { RecordField } from '../../plan/values/value-shape.js';
import type { StructShape } from './struct-layout.js';

/** Makes a struct's record: an instance of `type`, or a plain object. It is the sink wherever no other is given. */
export class ObjectSink implements RecordSink {
  /** The fields so far, where the record is made last. */
  private readonly entries: [Property, string][] = [];

  constructor(
    private readonly struct: StructShape,
    private readonly type: Class | undefined,
  ) {}

  protected keeps(field: RecordField): boolean {
    return field.assigned;
  }

  /** Returns no source if the record is made last, which is fastest. */
  begin(code: ReadEmitter, isSplit: boolean): string {
    const { type } = this;
    const { fields, recordVariable } = this.struct;
    const isSeenHalfway = recordVariable !== NO_VARIABLE || fields.some((field) => field.conditional);
    // An instance waits only for fields that can make no instance themselves.
    if (!isSeenHalfway && !isSplit && (!type || fields.every(({ node }) => node.facts.valueType !== 'other')))
      return '';
    if (type) return code.local(`new ${code.bind(blankClassOf(type))}()`);
    const keys = fields.filter((field) => !isSeenHalfway && this.keeps(field));
    return code.local(`{ ${keys.map(({ property }) => `${property.emitKey(code)}: undefined`)} }`);
  }

  field(code: ReadEmitter, record: string, field: RecordField, read: ReadInto): void {
    const value = read();
    if (!this.keeps(field)) return;
    if (record) field.property.emitSet(code, record, value);
    else this.entries.push([field.property, value]);
  }

  absent(code: ReadEmitter, record: string, field: RecordField): void {
    if (this.type && this.keeps(field) && field.clearsWhenAbsent) field.property.emitClear(code, record);
  }

  end(code: ReadEmitter, record: string): string {
    const { type, entries } = this;
    if (record) return record;
    if (!type)
      return code.local(`{ ${entries.map(([property, value]) => `${property.emitKey(code)}: ${value}`)} }`);
    const instance = code.local(`new ${code.bind(blankClassOf(type))}()`);
    for (const [property, value] of entries) property.emitSet(code, instance, value);
    return instance;
  }
}
