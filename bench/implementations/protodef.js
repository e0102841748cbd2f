import protodef from 'protodef';
import { LAYOUTS } from '../workloads.js';
import { textField } from './text-fields.js';

function compile(layout) {
  const natives = { Read: {}, Write: {}, SizeOf: {} };
  function native(size, read, write) {
    const name = `native${Object.keys(natives.Read).length}`;
    natives.Read[name] = ['native', (buffer, at) => ({ value: read(buffer, at), size })];
    natives.Write[name] = ['native', (value, buffer, at) => (write(value, buffer, at), at + size)];
    natives.SizeOf[name] = ['native', size];
    return name;
  }
  function typeOf(type) {
    if (type.text) {
      const { read, write } = textField(type, layout.charset);
      return native(type.text, read, write);
    }
    if (type.list)
      return [
        'array',
        { type: typeOf(type.list), ...(type.count ? { count: type.count } : { countType: 'varint' }) },
      ];
    if (typeof type === 'object')
      return ['container', Object.entries(type).map(([name, field]) => ({ name, type: typeOf(field) }))];
    // Its own i64 is a pair of numbers.
    if (type === 'i64')
      return native(
        8,
        (buffer, at) => buffer.readBigInt64BE(at),
        (value, buffer, at) => buffer.writeBigInt64BE(value, at),
      );
    return type === 'string' ? ['pstring', { countType: 'varint' }] : layout.little ? `l${type}` : type;
  }
  const message = typeOf(layout.fields);
  const compiler = new protodef.Compiler.ProtoDefCompiler();
  compiler.addTypes(natives);
  compiler.addTypesToCompile({ message });
  const compiled = compiler.compileProtoDefSync();
  return {
    decode: (bytes) => compiled.read(bytes, 0, 'message').value,
    encode: (value) => compiled.createPacketBuffer('message', value),
  };
}

export default Object.fromEntries(Object.entries(LAYOUTS).map(([name, layout]) => [name, compile(layout)]));
