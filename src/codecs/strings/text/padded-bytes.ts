import { Node } from '../../../plan/node.js';
import { extentOf } from '../../../plan/sizes/plan-size.js';
import type { Size } from '../../../plan/sizes/size.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { encodeText } from '../../../text/transcode.js';
import { checkBytes } from '../bytes.js';
import type { TextSettings } from './text-field.js';

/** Bytes in a text record that are padded when written, or may be blank. Reading keeps every byte. */
export class PaddedBytesNode extends Node<Uint8Array | undefined> {
  readonly pad: Uint8Array;

  constructor(
    readonly width: Size,
    readonly settings: TextSettings,
    /** Whether a short value is padded, or refused. */
    readonly pads: boolean,
  ) {
    super('bytes', {
      ...extentOf(width, 8),
      valueType: 'bytes',
      omittable: settings.optional,
      trimmable: settings.optional,
    });
    this.pad = encodeText(settings.charset, settings.pad);
  }

  read(reader: Reader): Uint8Array | undefined {
    const width = this.width.read(reader);
    const bytes = this.facts.trimmable
      ? reader.takeText(width, true)
      : reader.bytes.subarray(reader.take(width), reader.pos);
    const blank = this.settings.optional && bytes.every((byte, i) => byte === this.pad[i % this.pad.length]);
    return blank ? undefined : new Uint8Array(bytes);
  }

  write(writer: Writer, value: unknown): void {
    const blank = this.settings.optional && value === undefined;
    const bytes = blank ? new Uint8Array(0) : checkBytes(value);
    let width = bytes.length;
    if (blank || this.pads) width = this.width.writeAtLeast(writer, width);
    else this.width.write(writer, width);
    const at = writer.reserve(width);
    for (let i = 0; i < width; i++) writer.bytes[at + i] = this.pad[i % this.pad.length];
    writer.bytes.set(bytes, this.settings.align === 'left' ? at : at + width - bytes.length);
    if (this.facts.greedy) writer.mustEnd();
  }
}
