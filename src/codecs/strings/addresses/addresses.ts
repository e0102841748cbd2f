import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { unexpected } from '../../../errors/fault.js';
import { type Details, Node } from '../../../plan/node.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Codec, define } from '../../codec.js';
import { type AddressText, IPV4, IPV6, MAC } from './address-text.js';

class AddressNode extends Node<string> {
  constructor(private readonly text: AddressText) {
    const { name, size, width } = text;
    super(name, { bits: size * 8, valueType: 'string', holds: { is: 'text', name, width, unit: 'character' } });
  }

  override details(): Details {
    return { type: this.text.name };
  }

  read(reader: Reader): string {
    return this.text.format(reader.bytes, reader.take(this.text.size));
  }

  write(writer: Writer, value: unknown): void {
    const at = writer.reserve(this.text.size);
    if (typeof value !== 'string' || !this.text.parse(value, writer.bytes, at))
      throw unexpected(this.text.example, value);
  }

  override emitRead(code: ReadEmitter): string {
    return code.local(code.call(this.text.format, 'b', code.take(this.text.size)()));
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    const at = code.take(this.text.size);
    code.bailIf(`typeof ${value} !== 'string' || !${code.call(this.text.parse, value, 'b', at())}`);
  }
}

/** Four bytes in network order, as `'192.0.2.1'`. */
export const ipv4: Codec<string> = /* @__PURE__ */ define(() => new AddressNode(IPV4));

/** Sixteen bytes in network order, as RFC 5952 writes them: `'2001:db8::1'`. Encoding takes any form of RFC 4291. */
export const ipv6: Codec<string> = /* @__PURE__ */ define(() => new AddressNode(IPV6));

/** Six bytes, as `'00:00:5e:00:53:01'`. Encoding also takes capitals and hyphens. */
export const mac: Codec<string> = /* @__PURE__ */ define(() => new AddressNode(MAC));
