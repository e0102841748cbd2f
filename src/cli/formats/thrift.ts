// As much of Thrift's compact protocol as it takes to change some fields of a Parquet footer. All other values stay as their bytes.

const [TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, STRUCT] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12];

export interface Value {
  readonly type: number;
  readonly bytes: Uint8Array;
}

/** By the fields' numbers. */
export type Struct = Map<number, Value>;

const unzigzag = (number: number): number => (number % 2 === 0 ? number / 2 : -(number + 1) / 2);

function varint(number: number): number[] {
  return number < 0x80 ? [number] : [0x80 + (number % 0x80), ...varint(Math.floor(number / 0x80))];
}

class ThriftReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  private take(count: number): number {
    if (count > this.bytes.length - this.at) throw new RangeError('a Parquet footer ends inside a value');
    return (this.at += count) - count;
  }

  varint(): number {
    for (let number = 0, weight = 1; ; weight *= 0x80) {
      const byte = this.bytes[this.take(1)];
      number += (byte % 0x80) * weight;
      if (byte < 0x80) return number;
    }
  }

  private value(type: number): Value {
    const start = this.at;
    if (type === BYTE || type === DOUBLE) this.take(type === BYTE ? 1 : 8);
    else if (type === I16 || type === I32 || type === I64) this.varint();
    else if (type === BINARY) this.take(this.varint());
    else if (type === LIST || type === SET) this.list();
    else if (type === STRUCT) this.struct();
    // A field that is a boolean is all in its type.
    else if (type !== TRUE && type !== FALSE)
      throw new RangeError(`a Parquet footer has a value of the type ${type}`);
    return { type, bytes: this.bytes.subarray(start, this.at) };
  }

  list(): Value[] {
    const head = this.bytes[this.take(1)];
    const type = head & 15;
    const items: Value[] = [];
    for (let left = head >> 4 === 15 ? this.varint() : head >> 4; left > 0; left--)
      items.push(this.value(type === TRUE || type === FALSE ? BYTE : type));
    return items;
  }

  struct(): Struct {
    const fields: Struct = new Map();
    for (let id = 0, head; (head = this.bytes[this.take(1)]) !== 0;) {
      id = head >> 4 === 0 ? unzigzag(this.varint()) : id + (head >> 4);
      fields.set(id, this.value(head & 15));
    }
    return fields;
  }
}

export const readStruct = (bytes: Uint8Array): Struct => new ThriftReader(bytes).struct();
export const readList = ({ bytes }: Value): Value[] => new ThriftReader(bytes).list();
export const readInteger = ({ bytes }: Value): number => unzigzag(new ThriftReader(bytes).varint());

/** It must not be negative. */
export const i64Of = (number: number): Value => ({ type: I64, bytes: Uint8Array.from(varint(2 * number)) });

/** A struct's bytes, among which each field's own `bytes` stand as they are. */
export function piecesOf(fields: Struct): Uint8Array[] {
  let last = 0;
  const pieces = [...fields].flatMap(([id, { type, bytes }]) => {
    const step = id - last;
    last = id;
    return [Uint8Array.from(step > 0 && step < 16 ? [(step << 4) | type] : [type, ...varint(2 * id)]), bytes];
  });
  return [...pieces, Uint8Array.of(0)];
}

export const structOf = (fields: Struct): Value => ({ type: STRUCT, bytes: Buffer.concat(piecesOf(fields)) });

/** What stands before so many structs, to make a list of them. */
export function listHead(count: number): Value {
  return {
    type: LIST,
    bytes: Uint8Array.from(count < 15 ? [(count << 4) | STRUCT] : [0xf0 | STRUCT, ...varint(count)]),
  };
}

export function listOfStructs(items: readonly Value[]): Value {
  return { type: LIST, bytes: Buffer.concat([listHead(items.length), ...items].map(({ bytes }) => bytes)) };
}
