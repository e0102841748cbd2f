// A ZIP archive of stored entries, beside hand-written code and at ten times the size. Prints milliseconds.
import assert from 'node:assert/strict';
import {
  array,
  at,
  bytes,
  constant,
  decode,
  encode,
  padding,
  rest,
  sized,
  string,
  struct,
  trailer,
  u16,
  u32,
} from 'byteplan';
import { kept, timeInTurns } from './measure.js';

const [LOCAL, ENTRY, END] = [0x04034b50, 0x02014b50, 0x06054b50];
const inBody = { in: 'body' };
const common = {
  version: u16,
  flags: u16,
  method: u16,
  time: u16,
  date: u16,
  crc: u32,
  packedSize: u32,
  size: u32,
  nameLength: u16,
  extraLength: u16,
};
const view = (size) => bytes(size, { view: true });
const Local = struct({
  magic: constant(LOCAL, u32),
  ...common,
  name: string('nameLength'),
  extra: padding('extraLength'),
  data: view('packedSize'),
});

/** The count is wider than ZIP's, so that there can be 100,000 entries. */
function archiveWith(more) {
  const entry = struct({
    magic: constant(ENTRY, u32),
    madeBy: u16,
    ...common,
    commentLength: u16,
    disk: u16,
    internal: u16,
    external: u32,
    offset: u32,
    name: string('nameLength'),
    extra: padding('extraLength'),
    comment: string('commentLength'),
    ...more,
  });
  const end = struct({
    magic: constant(END, u32),
    disks: u32,
    count: u32,
    size: u32,
    offset: u32,
    comment: string(u16),
    entries: at('offset', sized('size', array(entry, 'count')), inBody),
  });
  return struct({ body: padding(rest), end: trailer(end, { within: 65_557 }) }, { endian: 'little' });
}
const Directory = archiveWith({});
const Archive = archiveWith({ local: at('offset', Local, inBody) });

function localByHand(file, d, p) {
  assert(d.getUint32(p, true) === LOCAL);
  const nameLength = d.getUint16(p + 26, true);
  const extraLength = d.getUint16(p + 28, true);
  const packedSize = d.getUint32(p + 18, true);
  const start = p + 30 + nameLength + extraLength;
  assert(start + packedSize <= file.length);
  return {
    magic: LOCAL,
    version: d.getUint16(p + 4, true),
    flags: d.getUint16(p + 6, true),
    method: d.getUint16(p + 8, true),
    time: d.getUint16(p + 10, true),
    date: d.getUint16(p + 12, true),
    crc: d.getUint32(p + 14, true),
    packedSize,
    size: d.getUint32(p + 22, true),
    nameLength,
    extraLength,
    name: file.toString('utf8', p + 30, p + 30 + nameLength),
    data: new Uint8Array(file.buffer, file.byteOffset + start, packedSize),
  };
}

function byHand(file, withLocals) {
  const d = new DataView(file.buffer, file.byteOffset, file.length);
  let e = file.length - 22;
  while (d.getUint32(e, true) !== END || e + 22 + d.getUint16(e + 20, true) !== file.length) e--;
  const [disks, count, size, offset] = [4, 8, 12, 16].map((place) => d.getUint32(e + place, true));
  const entries = [];
  for (let i = 0, p = offset; i < count; i++) {
    assert(d.getUint32(p, true) === ENTRY);
    const nameLength = d.getUint16(p + 28, true);
    const extraLength = d.getUint16(p + 30, true);
    const commentLength = d.getUint16(p + 32, true);
    const next = p + 46 + nameLength + extraLength + commentLength;
    const entry = {
      magic: ENTRY,
      madeBy: d.getUint16(p + 4, true),
      version: d.getUint16(p + 6, true),
      flags: d.getUint16(p + 8, true),
      method: d.getUint16(p + 10, true),
      time: d.getUint16(p + 12, true),
      date: d.getUint16(p + 14, true),
      crc: d.getUint32(p + 16, true),
      packedSize: d.getUint32(p + 20, true),
      size: d.getUint32(p + 24, true),
      nameLength,
      extraLength,
      commentLength,
      disk: d.getUint16(p + 34, true),
      internal: d.getUint16(p + 36, true),
      external: d.getUint32(p + 38, true),
      offset: d.getUint32(p + 42, true),
      name: file.toString('utf8', p + 46, p + 46 + nameLength),
      comment: commentLength === 0 ? '' : file.toString('utf8', next - commentLength, next),
      local: undefined,
    };
    if (withLocals) entry.local = localByHand(file, d, entry.offset);
    entries.push(entry);
    p = next;
  }
  return { end: { magic: END, disks, count, size, offset, comment: file.toString('utf8', e + 22), entries } };
}

function valueOf(count) {
  const entries = Array.from({ length: count }, (_, i) => {
    const data = new Uint8Array(20 + (i % 40)).fill(i);
    const shared = {
      version: 20,
      flags: 0,
      method: 0,
      time: i & 0xffff,
      date: 33,
      crc: Math.imul(i, 0x9e3779b1) >>> 0,
      size: data.length,
      extraLength: 0,
      name: `folder${i % 97}/file-${i}.txt`,
    };
    return {
      ...shared,
      packedSize: data.length,
      madeBy: 20,
      disk: 0,
      internal: 0,
      external: 0,
      comment: '',
      local: { ...shared, data },
    };
  });
  return { end: { disks: 0, comment: '', entries } };
}

const fileOf = (count) => Buffer.from(encode(Archive, valueOf(count)).buffer);

function besideHand(type, withLocals) {
  const file = fileOf(10_000);
  const shown = (value) => JSON.stringify(value.end.entries);
  assert.equal(shown(decode(type, file)), shown(byHand(file, withLocals)));
  const works = {
    byteplan: () => (kept[0] = decode(type, file)).end.entries.length,
    hand: () => (kept[1] = byHand(file, withLocals)).end.entries.length,
  };
  return timeInTurns(works, 10_000, 61);
}

/** Ten different small inputs have as much to read and to keep as the large one, so neither side has the caches to itself. */
async function growth(inputOf, work) {
  const smalls = Array.from({ length: 10 }, () => inputOf(10_000));
  const large = inputOf(100_000);
  const works = {
    tenSmall: () => (kept[0] = smalls.map(work)) && true,
    large: () => (kept[1] = work(large)) && true,
  };
  const times = await timeInTurns(works, true, 7);
  return { small: times.tenSmall / 10, large: times.large };
}

const MEASUREMENTS = {
  directory: () => besideHand(Directory, false),
  archive: () => besideHand(Archive, true),
  decode: () => growth(fileOf, (file) => decode(Archive, file)),
  encode: () =>
    growth(
      (count) => structuredClone(valueOf(count)),
      (value) => encode(Archive, value),
    ),
};

console.log(JSON.stringify(await MEASUREMENTS[process.argv[2]]()));
