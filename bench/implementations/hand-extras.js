// Hand-written Buffer code for the workloads that no peer runs.
import { ORDER_TYPES } from '../workloads.js';
import { readString, readVarint, writeString, writeVarint } from './hand-varint.js';

function checkDigit(digit) {
  if (digit < 0 || digit > 9) throw new Error('bad digit');
  return digit;
}

function readPacked(b, at, size) {
  let value = 0;
  const last = at + size - 1;
  for (let p = at; p < last; p++) value = value * 100 + checkDigit(b[p] >> 4) * 10 + checkDigit(b[p] & 15);
  value = value * 10 + checkDigit(b[last] >> 4);
  return (b[last] & 15) === 13 ? -value : value;
}

function writePacked(b, at, size, value) {
  let rest = Math.abs(value);
  b[at + size - 1] = ((rest % 10) << 4) | (value < 0 ? 13 : 12);
  rest = Math.floor(rest / 10);
  for (let p = at + size - 2; p >= at; p--, rest = Math.floor(rest / 100))
    b[p] = (((rest % 100) / 10) << 4) | (rest % 10);
  if (rest > 0) throw new Error('too large');
}

function readZoned(b, at, size) {
  let value = 0;
  const last = at + size - 1;
  for (let p = at; p < last; p++) value = value * 10 + checkDigit(b[p] - 0xf0);
  value = value * 10 + checkDigit(b[last] & 15);
  return b[last] >> 4 === 13 ? -value : value;
}

function writeZoned(b, at, size, value) {
  let rest = Math.abs(value);
  for (let p = at + size - 1; p >= at; p--, rest = Math.floor(rest / 10)) b[p] = 0xf0 | (rest % 10);
  b[at + size - 1] &= value < 0 ? 0xdf : 0xcf;
  if (rest > 0) throw new Error('too large');
}

function checkLength(b, length) {
  if (b.length !== length) throw new Error('wrong length');
}

const packed = {
  decode(b) {
    checkLength(b, 22);
    return {
      account: readPacked(b, 0, 5),
      balance: readPacked(b, 5, 7) / 100,
      rate: readPacked(b, 12, 3) / 1e4,
      total: readPacked(b, 15, 3),
      fee: readPacked(b, 18, 4) / 100,
    };
  },
  encode(value) {
    const b = Buffer.allocUnsafe(22);
    writePacked(b, 0, 5, value.account);
    writePacked(b, 5, 7, Math.round(value.balance * 100));
    writePacked(b, 12, 3, Math.round(value.rate * 1e4));
    writePacked(b, 15, 3, value.total);
    writePacked(b, 18, 4, Math.round(value.fee * 100));
    return b;
  },
};

const zoned = {
  decode(b) {
    checkLength(b, 39);
    return {
      account: readZoned(b, 0, 9),
      balance: readZoned(b, 9, 13) / 100,
      rate: readZoned(b, 22, 5) / 1e4,
      total: readZoned(b, 27, 5),
      fee: readZoned(b, 32, 7) / 100,
    };
  },
  encode(value) {
    const b = Buffer.allocUnsafe(39);
    writeZoned(b, 0, 9, value.account);
    writeZoned(b, 9, 13, Math.round(value.balance * 100));
    writeZoned(b, 22, 5, Math.round(value.rate * 1e4));
    writeZoned(b, 27, 5, value.total);
    writeZoned(b, 32, 7, Math.round(value.fee * 100));
    return b;
  },
};

function writeAscii(b, at, width, text) {
  if (text.length > width) throw new Error('too long');
  b.write(text.padEnd(width), at, 'latin1');
}

// Twelve types, in two shapes.
const oneOf = {
  decode(b) {
    checkLength(b, 15);
    const type = ORDER_TYPES[b[0] - 65];
    if (type === undefined) throw new Error('unknown type');
    if (b[0] % 2 === 0)
      return {
        type,
        locate: b.readUInt16BE(1),
        time: b.readUInt32BE(3),
        shares: b.readUInt32BE(7),
        price: b.readUInt32BE(11),
      };
    return {
      type,
      locate: b.readUInt16BE(1),
      time: b.readUInt32BE(3),
      stock: b.toString('latin1', 7, 15).trimEnd(),
    };
  },
  encode(value) {
    const b = Buffer.allocUnsafe(15);
    b[0] = value.type.charCodeAt(0);
    b.writeUInt16BE(value.locate, 1);
    b.writeUInt32BE(value.time, 3);
    if (b[0] % 2 === 0) b.writeUInt32BE(value.price, b.writeUInt32BE(value.shares, 7));
    else writeAscii(b, 7, 8, value.stock);
    return b;
  },
};

const entity = {
  decode(b) {
    if (b.readInt32BE(0) !== 7) throw new Error('unknown entity');
    const value = { id: 0, name: '', level: 0, x: 0, online: false };
    const at = { p: 8 };
    for (let left = b.readInt32BE(4); left > 0; left--) {
      const id = b.readInt32BE(at.p);
      at.p += 4;
      if (id === 1) value.id = readVarint(b, at);
      else if (id === 2) value.name = readString(b, at);
      else if (id === 3) value.level = readVarint(b, at);
      else if (id === 4) value.x = b.readDoubleBE((at.p += 8) - 8);
      else if (id === 5) value.online = b.readUInt8(at.p++) === 1;
      else throw new Error('unknown property');
    }
    return value;
  },
  encode({ id, name, level, x, online }) {
    const b = Buffer.allocUnsafe(52 + name.length * 3);
    let p = 8;
    if (id !== 0) p = writeVarint(b, b.writeInt32BE(1, p), id);
    if (name !== '') p = writeString(b, b.writeInt32BE(2, p), name);
    if (level !== 0) p = writeVarint(b, b.writeInt32BE(3, p), level);
    if (x !== 0) p = b.writeDoubleBE(x, b.writeInt32BE(4, p));
    if (online) p = b.writeUInt8(1, b.writeInt32BE(5, p));
    b.writeInt32BE((id !== 0) + (name !== '') + (level !== 0) + (x !== 0) + online, b.writeInt32BE(7, 0));
    return b.subarray(0, p);
  },
};

const xml = {
  decode(b) {
    const total = b.readUInt8(17);
    checkLength(b, 18 + total * 3);
    const samples = new Array(total);
    for (let i = 0, p = 18; i < total; i++, p += 3) samples[i] = { channel: b[p], value: b.readInt16BE(p + 1) };
    return {
      device: b.toString('utf8', 0, 12).trim(),
      sequence: b.readInt32BE(12),
      mode: b[16] >> 5,
      level: b[16] & 31,
      total,
      samples,
    };
  },
  encode(value) {
    const b = Buffer.allocUnsafe(18 + value.samples.length * 3);
    writeAscii(b, 0, 12, value.device);
    b.writeInt32BE(value.sequence, 12);
    b.writeUInt8((value.mode << 5) | value.level, 16);
    let p = b.writeUInt8(value.samples.length, 17);
    for (const sample of value.samples) p = b.writeInt16BE(sample.value, b.writeUInt8(sample.channel, p));
    return b;
  },
};

export default { packed, zoned, oneOf, entity, xml };
