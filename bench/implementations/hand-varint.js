// `at.p` is the position.
export function readVarint(b, at) {
  let value = 0;
  for (let shift = 0; shift < 35 && at.p < b.length; shift += 7) {
    const byte = b[at.p++];
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  throw new Error('bad varint');
}

export function readString(b, at) {
  const length = readVarint(b, at);
  if (at.p + length > b.length) throw new Error('too short');
  return b.toString('utf8', at.p, (at.p += length));
}

export function writeVarint(b, start, value) {
  let p = start;
  let rest = value >>> 0;
  for (; rest > 0x7f; rest >>>= 7) b[p++] = rest | 0x80;
  b[p++] = rest;
  return p;
}

export function writeString(b, start, text) {
  const p = writeVarint(b, start, Buffer.byteLength(text));
  return p + b.write(text, p);
}
