// It has no varint, so it runs no profile.
import * as b from '../../build/bench/binspector.js';
import { LAYOUTS } from '../workloads.js';
import { textField } from './text-fields.js';

const NUMBERS = {
  u8: b.Uint8,
  i8: b.Int8,
  u16: b.Uint16,
  i16: b.Int16,
  u32: b.Uint32,
  i64: b.Int64,
  f32: b.Float32,
};

/** Innermost first, as a compiler applies them. */
function decoratorsOf(type, layout) {
  if (type.list) return [b.Relation(classOf(type.list, layout)), b.Count(type.count)];
  if (!type.text) return [NUMBERS[type]];
  const { read, write } = textField(type, layout.charset);
  const toBytes = (value) => {
    const buffer = Buffer.allocUnsafe(type.text);
    write(value, buffer, 0);
    return [...buffer];
  };
  return [
    b.Uint8,
    b.Count(type.text),
    b.Transform((bytes) => read(Buffer.from(bytes), 0)),
    b.Transform(toBytes, { scope: b.ExecutionScope.OnWrite }),
  ];
}

function classOf(fields, layout) {
  const metadata = {};
  for (const [name, type] of Object.entries(fields)) {
    for (const decorate of decoratorsOf(type, layout)) decorate(undefined, { kind: 'field', name, metadata });
  }
  return Object.assign(class {}, { [Symbol.metadata]: metadata });
}

export default Object.fromEntries(
  Object.entries(LAYOUTS)
    .filter(([name]) => name !== 'profile')
    .map(([name, layout]) => {
      const type = classOf(layout.fields, layout);
      const endian = b.BinaryCursorEndianness[layout.little ? 'LittleEndian' : 'BigEndian'];
      const decode = (bytes) => b.binread(new b.BinaryReader(bytes, endian), type);
      return [
        name,
        { decode, encode: (value) => new Uint8Array(b.binwrite(new b.BinaryWriter(endian), type, value).buffer()) },
      ];
    }),
);
