import * as r from 'restructure';
import { LAYOUTS } from '../workloads.js';
import { readVarint, writeVarint } from './hand-varint.js';
import { textField } from './text-fields.js';

const scratch = Buffer.alloc(256);

/** A type of one size, from functions over a Buffer. */
function custom(size, read, write) {
  return {
    size: () => size,
    decode: (stream) => read(stream.buffer, (stream.pos += size) - size),
    encode(stream, value) {
      write(value, scratch, 0);
      stream.writeBuffer(scratch.subarray(0, size));
    },
  };
}

/** As a Number, so that it can be the length of a string or an array. */
const varint = Object.assign(new r.Number('UInt8'), {
  size: (value = 0) => writeVarint(scratch, 0, value),
  encode: (stream, value) => stream.writeBuffer(scratch.subarray(0, writeVarint(scratch, 0, value))),
  decode(stream) {
    const at = { p: stream.pos };
    const value = readVarint(stream.buffer, at);
    stream.pos = at.p;
    return value;
  },
});

function typeOf(type, layout) {
  if (type.text) {
    const { read, write } = textField(type, layout.charset);
    return custom(type.text, read, write);
  }
  if (type.list) return new r.Array(typeOf(type.list, layout), type.count ?? varint);
  if (typeof type === 'object')
    return new r.Struct(
      Object.fromEntries(Object.entries(type).map(([name, field]) => [name, typeOf(field, layout)])),
    );
  const { little } = layout;
  return {
    u8: r.uint8,
    i8: r.int8,
    i16: r.int16be,
    u16: little ? r.uint16le : r.uint16be,
    u32: little ? r.uint32le : r.uint32be,
    f32: r.floatbe,
    f64: r.doublebe,
    i64: custom(
      8,
      (buffer, at) => buffer.readBigInt64BE(at),
      (value, buffer, at) => buffer.writeBigInt64BE(value, at),
    ),
    bool: new r.Boolean(r.uint8),
    string: new r.String(varint, 'utf8'),
    varint,
  }[type];
}

export default Object.fromEntries(
  Object.entries(LAYOUTS).map(([name, layout]) => {
    const type = typeOf(layout.fields, layout);
    return [name, { decode: (bytes) => type.fromBuffer(bytes), encode: (value) => type.toBuffer(value) }];
  }),
);
