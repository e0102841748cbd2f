import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import type { Condition, Field } from './field.js';

/** A field that is there only while `when` holds, or, if it is `ignorable`, while input remains. */
export class Presence {
  constructor(
    readonly when: Condition | undefined,
    readonly ignorable: boolean,
  ) {}

  /** `progress` lasts for one record, which a stream may read in several goes. */
  isThere(reader: Reader, field: Field, progress: { admitted?: Field }): boolean {
    // A `when` that has held is not asked again, since reading part of the field can change the answer.
    if (this.when && progress.admitted !== field && !this.when.holds(reader)) return false;
    progress.admitted = field;
    return !(this.ignorable && reader.atEnd(reader.after(field.node.facts.spacing)));
  }

  /** On encoding, this is asked before the field's value is fetched, and `leavesOut` after. */
  admits(writer: Writer, field: Field, record: object): boolean {
    const isWanted = !this.when || Boolean(field.isWanted(writer, record));
    field.publish(writer, false, writer.pos);
    return isWanted;
  }

  leavesOut(writer: Writer, value: unknown): boolean {
    const endsHere = this.ignorable && value === undefined;
    if (endsHere) writer.mustEnd(writer.pos + Math.sign(writer.bit));
    return endsHere;
  }

  emitIsThere(code: ReadEmitter, field: Field): string {
    const { when } = this;
    if (when && !when.emit) code.sharePosition();
    const tests = [
      when && (when.emit?.(code) ?? `${code.bind(when)}.holds(${code.state})`),
      this.ignorable && `!${code.atEnd(field.node.facts.spacing)}`,
    ];
    return tests.filter(Boolean).join(' && ');
  }

  /** `clear` emits what is done for a field that is left out. */
  emitWrite(
    code: WriteEmitter,
    field: Field,
    record: string,
    clear: () => void,
    fetch: () => string,
    write: (value: string) => void,
  ): void {
    const { when } = this;
    if (when) code.sharePosition();
    const wanted = when ? (when.emitAdmits?.(code) ?? code.invoke(field, 'isWanted', record)) : 'true';
    // If the field is written, that is overwritten.
    clear();
    code.block(`if (${wanted})`, () => {
      const value = fetch();
      if (!this.ignorable) return write(value);
      code.block(`if (${value} !== undefined)`, () => write(value));
      code.block('else', () => code.tell('mustEnd', code.byteEnd));
    });
  }
}
