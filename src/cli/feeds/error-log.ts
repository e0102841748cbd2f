import type { DataError } from '../../errors/errors.js';
import type { Place } from '../../errors/report.js';
import { toHex } from '../../errors/show.js';
import { JsonWriter } from '../formats/json-writer.js';
import { OutputBuffer } from '../convert/output-buffer.js';

/** A field may be a whole record of 16 MB. */
const MOST_BYTES = 1024;
const NEWLINE = 0x0a;

/** The flag `--errors`: a line of JSON for each. */
export class ErrorLog {
  readonly output = new OutputBuffer();
  private readonly json = new JsonWriter(this.output);
  private readonly fields = new WeakMap<DataError, string>();

  noteField(error: DataError, field: Uint8Array): void {
    this.fields.set(error, toHex(field.subarray(0, MOST_BYTES), ''));
  }

  /** `place` is that of the record, for an error that does not know its own. */
  add(error: DataError, file: string, place: Place): void {
    const { record = place.record, line = place.line, offset, path, code, message } = error;
    const entry = {
      file,
      record,
      line,
      offset,
      path,
      code,
      message: message.split('\n', 1)[0],
      bytes: this.fields.get(error),
    };
    this.json.write(Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined)));
    this.output.byte(NEWLINE);
    this.output.keep();
  }
}
