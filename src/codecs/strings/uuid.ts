import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { unexpected } from '../../errors/fault.js';
import { toHex } from '../../errors/show.js';
import type { Details } from '../../plan/node.js';
import { FixedSize } from '../../plan/sizes/size.js';
import { byteAt, fromHex } from '../../text/hex.js';
import { type Codec, define } from '../codec.js';
import { MappedNode } from '../mapped.js';
import { BytesNode } from './bytes.js';

function toText(bytes: Uint8Array): string {
  const hex = toHex(bytes);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

function toBytes(text: unknown): Uint8Array {
  if (typeof text !== 'string' || !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text))
    throw unexpected('a UUID', text);
  return fromHex(text.replaceAll('-', ''))!;
}

const IN_ORDER = /* @__PURE__ */ Array.from({ length: 16 }, (_, i) => i);
/** A Windows GUID has its first three groups in little-endian order. */
const GUID_ORDER = [3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15];
/** Where the two digits of each byte start in the text, and where its hyphens stand. */
const PLACES = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const HYPHENS = [8, 13, 18, 23];
const HYPHEN = 0x2d;
const DIGITS = /* @__PURE__ */ Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

class UuidNode extends MappedNode {
  constructor(
    kind: string,
    private readonly order: readonly number[],
  ) {
    const arrange = (bytes: Uint8Array): Uint8Array => bytes.map((_, i) => bytes[order[i]]);
    const to = (bytes: Uint8Array): string => toText(arrange(bytes));
    const from = (text: unknown): Uint8Array => arrange(toBytes(text));
    super(new BytesNode(new FixedSize(16, 'byte')), to, from, kind, {
      valueType: 'string',
      holds: { is: 'text', name: 'uuid', width: 36, unit: 'character' },
      weight: 8,
    });
  }

  override details(): Details {
    return { type: 'uuid', guid: this.order === GUID_ORDER || undefined };
  }

  override emitRead(code: ReadEmitter): string {
    const at = code.take(16);
    const digits = code.bind(DIGITS);
    const pairs = this.order.map((place, i) => {
      const byte = code.local(`b[${at(place)}]`);
      return `${HYPHENS.includes(PLACES[i] - 1) ? `${HYPHEN}, ` : ''}${digits}[${byte} >> 4], ${digits}[${byte} & 15]`;
    });
    return code.local(`String.fromCharCode(${pairs})`);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.bailIf(`typeof ${value} !== 'string' || ${value}.length !== 36`);
    code.bailIf(HYPHENS.map((place) => `${value}.charCodeAt(${place}) !== ${HYPHEN}`).join(' || '));
    code.bailIf(`!${code.call(writeDigitPairs, value, 'b', code.take(16)(), code.bind(this.order))}`);
  }
}

function writeDigitPairs(text: string, bytes: Uint8Array, start: number, order: readonly number[]): boolean {
  let all = 0;
  for (let i = 0; i < 16; i++) {
    const byte = byteAt(text, PLACES[i]);
    bytes[start + order[i]] = byte;
    all |= byte;
  }
  return all >= 0;
}

function defineUuid(kind: string, order: readonly number[]): Codec<string> {
  return define(() => new UuidNode(kind, order));
}

/** Sixteen bytes in the order written, whatever `endian` says, as a lower-case UUID. */
export const uuid: Codec<string> & {
  /** A Windows GUID, whose first three groups are little-endian. */
  readonly le: Codec<string>;
} = /* @__PURE__ */ Object.assign(/* @__PURE__ */ defineUuid('uuid', IN_ORDER), {
  le: /* @__PURE__ */ defineUuid('uuid.le', GUID_ORDER),
});
