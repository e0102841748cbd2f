import { ByteToObjectConverter, decode, encode, f64, string, struct, text, u16, u32, u8, varint } from 'byteplan';
import { TYPES } from '../../build/bench/classes.js';
import { CORE } from '../workloads.js';

/** Uses 200 other layouts until they are warm. */
function crowd() {
  const kinds = [
    [u8, 1],
    [u16, 2],
    [u32.le, 3],
    [f64, 0.5],
    [varint, 300],
    [text(9), 'abc'],
    [text(6, Number), 12],
    [string(u8), 'é'],
  ];
  for (let n = 0; n < 200; n++) {
    const picked = Array.from({ length: 3 + (n % 9) }, (_, i) => [`f${n}_${i}`, kinds[(n + i * i) % kinds.length]]);
    const type = struct(Object.fromEntries(picked.map(([name, [codec]]) => [name, codec])), {
      charset: ['utf-8', 'gbk', 'latin1'][n % 3],
    });
    const value = Object.fromEntries(picked.map(([name, [, item]]) => [name, item]));
    for (let i = 0; i < 2000; i++) decode(type, encode(type, value));
  }
}

const plain = (type) => ({ decode: (bytes) => decode(type, bytes), encode: (value) => encode(type, value) });
const converter = new ByteToObjectConverter();

const VARIANTS = {
  plain,
  crowded: plain,
  options: (type) => ({
    decode: (bytes) => decode(type, bytes, { timeZone: 'UTC' }),
    encode: (value) => encode(type, value, { timeZone: 'UTC' }),
  }),
  walker: (type) => ({
    decode: (bytes) => decode(type, bytes, { compile: false }),
    encode: (value) => encode(type, value, { compile: false }),
  }),
  converter: (type, name) =>
    typeof type === 'function' &&
    CORE.includes(name) && {
      decode: (bytes) => converter.convert(bytes, type),
      encode: (value) => converter.deconvert(value),
      prepare: (value) => Object.assign(new type(), value),
      padsWithSpaces: true,
    },
};

export default function implementation(variant) {
  if (variant === 'crowded') crowd();
  return Object.fromEntries(
    Object.entries(TYPES)
      .map(([name, type]) => [name, VARIANTS[variant](type, name)])
      .filter(([, calls]) => calls),
  );
}
