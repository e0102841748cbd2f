// Prints nanoseconds for 256 reads or writes of an int, and for one 16 KiB buffer.
import assert from 'node:assert/strict';
import { ByteBuf } from 'byteplan';
import { BufferPool } from 'byteplan/buffer';
import { timeJobs } from './measure.js';

const nodeBuffers = Array.from({ length: 16 }, (_, i) => Buffer.alloc(1024, i + 1));
const byteBufs = nodeBuffers.map((buffer) => ByteBuf.wrap(Buffer.from(buffer)));
const pool = new BufferPool();

// A real program uses more than one of the methods, which share their code.
for (let i = 0; i < 20_000; i++) {
  const buf = ByteBuf.allocate(32).writeShort(1).writeDouble(1).writeByte(1).writeLongLE(1n).writeMedium(1);
  assert.equal(
    buf.readShort() + buf.readDouble() + buf.readByte() + Number(buf.readLongLE()) + buf.readMedium(),
    5,
  );
}

const jobs = {
  readInt(buf) {
    let sum = 0;
    buf.setIndex(0, 1024);
    for (let i = 0; i < 256; i++) sum ^= buf.readInt() + i;
    return sum;
  },
  readInt32BE(buffer) {
    let sum = 0;
    for (let i = 0; i < 256; i++) sum ^= buffer.readInt32BE(i * 4) + i;
    return sum;
  },
  writeInt(buf) {
    buf.clear();
    for (let i = 0; i < 256; i++) buf.writeInt(i * 40_503);
    return buf;
  },
  writeInt32BE(buffer) {
    for (let i = 0; i < 256; i++) buffer.writeInt32BE(i * 40_503, i * 4);
    return buffer;
  },
  pooled: () => pool.allocate(16_384).writeInt(1).release(),
  fresh: () => new Uint8Array(16_384),
};

assert.deepEqual(Buffer.from(jobs.writeInt(byteBufs[0]).toUint8Array()), jobs.writeInt32BE(nodeBuffers[0]));
assert.equal(jobs.readInt(byteBufs[0]), jobs.readInt32BE(nodeBuffers[0]));
console.log(
  JSON.stringify(
    timeJobs(
      Object.entries(jobs).map(([name, run]) => ({
        name,
        run,
        inputs: name.endsWith('BE') ? nodeBuffers : byteBufs,
      })),
    ),
  ),
);
