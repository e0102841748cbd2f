// Careful hand-written code on Node's Buffer, whose methods check bounds and ranges. It also makes the payloads.
import iconv from 'iconv-lite';
import extras from './hand-extras.js';
import values from './hand-values.js';
import { readString, readVarint, writeString, writeVarint } from './hand-varint.js';
import { formatDate, formatNumber, padded, parseDate, parseNumber } from './text-fields.js';

const points = {
  decode(b) {
    const total = b.readUInt32LE(0);
    if (b.length !== 4 + total * 6) throw new Error('wrong length');
    const list = new Array(total);
    for (let i = 0, p = 4; i < total; i++, p += 6)
      list[i] = { x: b.readUInt16LE(p), y: b.readUInt16LE(p + 2), z: b.readUInt16LE(p + 4) };
    return { total, points: list };
  },
  encode(value) {
    const b = Buffer.allocUnsafe(4 + value.points.length * 6);
    let p = b.writeUInt32LE(value.points.length, 0);
    for (const { x, y, z } of value.points) {
      p = b.writeUInt16LE(x, p);
      p = b.writeUInt16LE(y, p);
      p = b.writeUInt16LE(z, p);
    }
    return b;
  },
};

const telemetry = {
  decode: (b) => ({
    id: b.readInt8(0),
    x: b.readFloatBE(1),
    y: b.readFloatBE(5),
    z: b.readFloatBE(9),
    heading: b.readInt16BE(13),
    time: b.readBigInt64BE(15),
  }),
  encode(value) {
    const b = Buffer.allocUnsafe(23);
    b.writeInt8(value.id, 0);
    b.writeFloatBE(value.x, 1);
    b.writeFloatBE(value.y, 5);
    b.writeFloatBE(value.z, 9);
    b.writeInt16BE(value.heading, 13);
    b.writeBigInt64BE(value.time, 15);
    return b;
  },
};

const netflow = {
  decode(b) {
    const total = b.readUInt16BE(2);
    if (b.length !== 24 + total * 48) throw new Error('wrong length');
    const flows = new Array(total);
    for (let i = 0, p = 24; i < total; i++, p += 48) {
      flows[i] = {
        srcAddr: b.readUInt32BE(p),
        dstAddr: b.readUInt32BE(p + 4),
        nextHop: b.readUInt32BE(p + 8),
        input: b.readUInt16BE(p + 12),
        output: b.readUInt16BE(p + 14),
        packets: b.readUInt32BE(p + 16),
        octets: b.readUInt32BE(p + 20),
        first: b.readUInt32BE(p + 24),
        last: b.readUInt32BE(p + 28),
        srcPort: b.readUInt16BE(p + 32),
        dstPort: b.readUInt16BE(p + 34),
        pad1: b[p + 36],
        tcpFlags: b[p + 37],
        protocol: b[p + 38],
        tos: b[p + 39],
        srcAs: b.readUInt16BE(p + 40),
        dstAs: b.readUInt16BE(p + 42),
        srcMask: b[p + 44],
        dstMask: b[p + 45],
        pad2: b.readUInt16BE(p + 46),
      };
    }
    return {
      version: b.readUInt16BE(0),
      total,
      sysUptime: b.readUInt32BE(4),
      unixSecs: b.readUInt32BE(8),
      unixNsecs: b.readUInt32BE(12),
      flowSequence: b.readUInt32BE(16),
      engineType: b[20],
      engineId: b[21],
      sampling: b.readUInt16BE(22),
      flows,
    };
  },
  encode(value) {
    const b = Buffer.allocUnsafe(24 + value.flows.length * 48);
    b.writeUInt16BE(value.version, 0);
    b.writeUInt16BE(value.flows.length, 2);
    b.writeUInt32BE(value.sysUptime, 4);
    b.writeUInt32BE(value.unixSecs, 8);
    b.writeUInt32BE(value.unixNsecs, 12);
    b.writeUInt32BE(value.flowSequence, 16);
    b.writeUInt8(value.engineType, 20);
    b.writeUInt8(value.engineId, 21);
    let p = b.writeUInt16BE(value.sampling, 22);
    for (const flow of value.flows) {
      b.writeUInt32BE(flow.srcAddr, p);
      b.writeUInt32BE(flow.dstAddr, p + 4);
      b.writeUInt32BE(flow.nextHop, p + 8);
      b.writeUInt16BE(flow.input, p + 12);
      b.writeUInt16BE(flow.output, p + 14);
      b.writeUInt32BE(flow.packets, p + 16);
      b.writeUInt32BE(flow.octets, p + 20);
      b.writeUInt32BE(flow.first, p + 24);
      b.writeUInt32BE(flow.last, p + 28);
      b.writeUInt16BE(flow.srcPort, p + 32);
      b.writeUInt16BE(flow.dstPort, p + 34);
      b.writeUInt8(flow.pad1, p + 36);
      b.writeUInt8(flow.tcpFlags, p + 37);
      b.writeUInt8(flow.protocol, p + 38);
      b.writeUInt8(flow.tos, p + 39);
      b.writeUInt16BE(flow.srcAs, p + 40);
      b.writeUInt16BE(flow.dstAs, p + 42);
      b.writeUInt8(flow.srcMask, p + 44);
      b.writeUInt8(flow.dstMask, p + 45);
      p = b.writeUInt16BE(flow.pad2, p + 46);
    }
    return b;
  },
};

const numberAt = (b, at, width) => parseNumber(b.toString('latin1', at, at + width));
const putNumber = (b, at, width, value) => b.write(formatNumber(value, width), at, 'latin1');

function telegram(textAt, putText) {
  return {
    decode(b) {
      const total = numberAt(b, 130, 2);
      if (b.length !== 132 + total * 32) throw new Error('wrong length');
      const items = new Array(total);
      for (let i = 0, p = 132; i < total; i++, p += 32) {
        items[i] = {
          code: textAt(b, p, 6),
          label: textAt(b, p + 6, 14),
          quantity: numberAt(b, p + 20, 4),
          price: numberAt(b, p + 24, 8) / 100,
        };
      }
      return {
        kind: textAt(b, 0, 4),
        id: numberAt(b, 4, 10),
        sentAt: parseDate(b.toString('latin1', 14, 28)),
        name: textAt(b, 28, 20),
        account: textAt(b, 48, 16),
        branch: textAt(b, 64, 10),
        amount: numberAt(b, 74, 13) / 100,
        memo: textAt(b, 87, 40),
        status: numberAt(b, 127, 3),
        total,
        items,
      };
    },
    encode(value) {
      const b = Buffer.allocUnsafe(132 + value.items.length * 32).fill(0x20);
      putText(b, 0, 4, value.kind);
      putNumber(b, 4, 10, value.id);
      b.write(formatDate(value.sentAt), 14, 'latin1');
      putText(b, 28, 20, value.name);
      putText(b, 48, 16, value.account);
      putText(b, 64, 10, value.branch);
      putNumber(b, 74, 13, Math.round(value.amount * 100));
      putText(b, 87, 40, value.memo);
      putNumber(b, 127, 3, value.status);
      putNumber(b, 130, 2, value.items.length);
      let p = 132;
      for (const item of value.items) {
        putText(b, p, 6, item.code);
        putText(b, p + 6, 14, item.label);
        putNumber(b, p + 20, 4, item.quantity);
        putNumber(b, p + 24, 8, Math.round(item.price * 100));
        p += 32;
      }
      return b;
    },
  };
}

function putUtf8(b, at, width, text) {
  if (Buffer.byteLength(text) > width) throw new Error('too long');
  b.write(text, at);
}

const profile = {
  decode(b) {
    const at = { p: 0 };
    const value = {
      id: readVarint(b, at),
      name: readString(b, at),
      email: readString(b, at),
      active: b.readUInt8(at.p) === 1,
      score: b.readDoubleBE(at.p + 1),
      tags: [],
      friends: [],
    };
    at.p += 9;
    for (let left = readVarint(b, at); left > 0; left--) value.tags.push(readString(b, at));
    for (let left = readVarint(b, at); left > 0; left--) value.friends.push(readVarint(b, at));
    return value;
  },
  encode(value) {
    let most = 34 + (value.name.length + value.email.length) * 3 + value.friends.length * 5;
    for (const tag of value.tags) most += 5 + tag.length * 3;
    const b = Buffer.allocUnsafe(most);
    let p = writeString(b, writeString(b, writeVarint(b, 0, value.id), value.name), value.email);
    p = b.writeDoubleBE(value.score, b.writeUInt8(value.active ? 1 : 0, p));
    p = writeVarint(b, p, value.tags.length);
    for (const tag of value.tags) p = writeString(b, p, tag);
    p = writeVarint(b, p, value.friends.length);
    for (const friend of value.friends) p = writeVarint(b, p, friend);
    return b.subarray(0, p);
  },
};

export default {
  points,
  telemetry,
  netflow,
  telegram: telegram((b, at, width) => b.toString('utf8', at, at + width).trimEnd(), putUtf8),
  'telegram-kr': telegram(
    (b, at, width) => iconv.decode(b.subarray(at, at + width), 'cp949').trimEnd(),
    (b, at, width, text) => padded(iconv.encode(text, 'cp949'), b, at, width),
  ),
  profile,
  ...extras,
  ...values,
};
