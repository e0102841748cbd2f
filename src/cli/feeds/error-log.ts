import type { LoggedError } from '../convert/bad-records.js';
import { OutputBuffer } from '../convert/output-buffer.js';
import { JsonWriter } from '../formats/json-writer.js';

const NEWLINE = 0x0a;

/** The flag `--errors`: a line of JSON for each. */
export class ErrorLog {
  readonly output = new OutputBuffer();
  private readonly json = new JsonWriter(this.output);

  add({ record, line, offset, path, code, message, bytes }: LoggedError, file: string): void {
    const entry = { file, record, line, offset, path, code, message: message.split('\n', 1)[0], bytes };
    this.json.write(Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined)));
    this.output.byte(NEWLINE);
    this.output.keep();
  }
}
