// It decodes only.
import { Parser } from 'binary-parser';
import { LAYOUTS } from '../workloads.js';
import { textField } from './text-fields.js';

const NUMBERS = {
  u8: 'uint8',
  i8: 'int8',
  u16: 'uint16',
  i16: 'int16',
  u32: 'uint32',
  i64: 'int64',
  f32: 'float',
  f64: 'double',
};
const varint = {
  type: 'uint8',
  readUntil: (byte) => byte < 0x80,
  formatter: (bytes) => bytes.reduceRight((sum, byte) => (sum << 7) | (byte & 0x7f), 0),
};
const prefixedString = new Parser().array('length', varint).string('value', { length: 'length' });
const ELEMENTS = { string: prefixedString, varint: new Parser().array('value', varint) };

function parserOf(fields, layout) {
  const parser = new Parser().endianness(layout.little ? 'little' : 'big');
  for (const [name, type] of Object.entries(fields)) {
    if (type.text) {
      const { read } = textField(type, layout.charset);
      parser.buffer(name, { length: type.text, formatter: (buffer) => read(buffer, 0) });
    } else if (type.count) {
      parser.array(name, { type: parserOf(type.list, layout), length: type.count });
    } else if (type.list) {
      const counted = new Parser()
        .array('count', varint)
        .array('items', { type: ELEMENTS[type.list], length: 'count' });
      parser.nest(name, { type: counted, formatter: ({ items }) => items.map(({ value }) => value) });
    } else if (type === 'string') parser.nest(name, { type: prefixedString, formatter: ({ value }) => value });
    else if (type === 'varint') parser.array(name, varint);
    else if (type === 'bool') parser.uint8(name, { formatter: (byte) => byte === 1 });
    else parser[NUMBERS[type] + (type[0] === 'f' || type === 'i64' ? 'be' : '')](name);
  }
  return parser;
}

export default Object.fromEntries(
  Object.entries(LAYOUTS).map(([name, layout]) => {
    const parser = parserOf(layout.fields, layout);
    return [name, { decode: (bytes) => parser.parse(bytes) }];
  }),
);
