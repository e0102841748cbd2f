import { ByteBuf } from 'byteplan';
import { BufferPool, CompositeByteBuf } from 'byteplan/buffer';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const MAX = 96;
const pool = new BufferPool({ leakDetection: 'disabled' });
const pieces = (...sizes) => new CompositeByteBuf(MAX).addComponents(...sizes.map((size) => new Uint8Array(size)));

const KINDS = {
  growing: () => ByteBuf.allocate(4, MAX),
  wrapped: () => ByteBuf.wrap(new Uint8Array(MAX + 9).subarray(5, 5 + MAX)).clear(),
  pooled: () => pool.allocate(4, MAX),
  traced: () => new BufferPool({ leakDetection: 'paranoid', onLeak() {} }).allocate(4, MAX),
  composite: () => pieces(1, 0, 2, 3, 5),
  slice: () => ByteBuf.allocate(200).slice(7, MAX).clear(),
  duplicate: () => pool.allocate(4, MAX).duplicate(),
  'slice of a composite': () => pieces(3, 5, 8, 13, 21, 34).slice(2, 80).clear(),
};

/** Each type's size, and Node's name for it. */
const TYPES = {
  Byte: [1, 'Int'],
  Short: [2, 'Int'],
  Medium: [3, 'Int'],
  Int: [4, 'Int'],
  Long: [8, 'BigInt64'],
  Float: [4, 'Float'],
  Double: [8, 'Double'],
};

/** The same calls on a plain array. Each gives its result, or throws before it changes anything. */
class Model {
  reader = 0;
  writer = 0;
  constructor(max) {
    this.bytes = Buffer.alloc(max);
  }
  range(at, length, end) {
    if (at < 0 || at + length > end) throw new RangeError();
    return this.bytes.subarray(at, at + length);
  }
  take(length) {
    const bytes = this.range(this.reader, length, this.writer);
    this.reader += length;
    return bytes;
  }
  room(length) {
    const bytes = this.range(this.writer, length, this.bytes.length);
    this.writer += length;
    return bytes;
  }
}

const index = fc.integer({ min: -1, max: MAX + 1 });
const length = fc.nat(12);
const data = fc.uint8Array({ maxLength: 30 });

/** A step is a pair: what it does to the buffer, and to the model, given the buffer's capacity. */
const numberSteps = fc
  .tuple(
    fc.constantFrom(...Object.keys(TYPES)),
    fc.constantFrom('get', 'set', 'read', 'write'),
    fc.boolean(),
    fc.boolean(),
    index,
    fc.integer(),
  )
  .map(([type, verb, little, unsigned, at, seed]) => {
    const [size, nodeType] = TYPES[type];
    const order = little && size > 1 ? 'LE' : '';
    const sign = unsigned && nodeType.includes('Int') && (verb === 'get' || verb === 'read');
    const name = `${verb}${sign ? 'Unsigned' : ''}${type}${order}`;
    const method = `${sign ? nodeType.replace('Int', 'UInt') : nodeType}${order || 'BE'}`;
    const value = type === 'Long' ? BigInt(seed) << 31n : nodeType === 'Int' ? seed >> (32 - size * 8) : seed / 7;
    const load = (bytes) => bytes[`read${method}`](0, size);
    const store = (bytes) => void bytes[`write${method}`](value, 0, size);
    return {
      get: [(buf) => buf[name](at), (model, capacity) => load(model.range(at, size, capacity))],
      set: [(buf) => void buf[name](at, value), (model, capacity) => store(model.range(at, size, capacity))],
      read: [(buf) => buf[name](), (model) => load(model.take(size))],
      write: [(buf) => void buf[name](value), (model) => store(model.room(size))],
    }[verb];
  });

const steps = fc.oneof(
  { weight: 6, arbitrary: numberSteps },
  {
    weight: 2,
    arbitrary: data.map((bytes) => [
      (buf) => void buf.writeBytes(bytes),
      (model) => model.room(bytes.length).set(bytes),
    ]),
  },
  fc
    .tuple(index, data)
    .map(([at, bytes]) => [
      (buf) => void buf.setBytes(at, bytes),
      (model, capacity) => model.range(at, bytes.length, capacity).set(bytes),
    ]),
  length.map((n) => [(buf) => void buf.writeZero(n), (model) => void model.room(n).fill(0)]),
  length.map((n) => [(buf) => [...buf.readBytes(n).toUint8Array()], (model) => [...model.take(n)]]),
  length.map((n) => [(buf) => [...buf.readSlice(n).asReadOnly().toUint8Array()], (model) => [...model.take(n)]]),
  fc
    .tuple(index, length)
    .map(([at, n]) => [
      (buf) => void buf.slice(at, n).setZero(0, n),
      (model, capacity) => void model.range(at, n, capacity).fill(0),
    ]),
  fc
    .tuple(index, length)
    .map(([at, n]) => [
      (buf) => [...buf.copy(at, n).toUint8Array()],
      (model, capacity) => [...model.range(at, n, capacity)],
    ]),
  fc
    .nat(255)
    .map((byte) => [
      (buf) => buf.bytesBefore(byte),
      (model) => model.bytes.subarray(model.reader, model.writer).indexOf(byte),
    ]),
  fc.constant([
    (buf) => void buf.discardReadBytes().setZero(buf.writerIndex, buf.writableBytes),
    (model) => {
      model.writer -= model.reader;
      model.bytes.copyWithin(0, model.reader).fill(0, model.writer);
      model.reader = 0;
    },
  ]),
);

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) return 'RangeError';
    throw error;
  }
}

test.for(Object.keys(KINDS))('a %s buffer does what a plain array does', (kind) => {
  const property = fc.property(fc.array(steps, { maxLength: 60, size: 'max' }), (script) => {
    const buf = KINDS[kind]();
    const model = new Model(buf.maxCapacity);
    for (const [real, modelled] of script) {
      const { capacity } = buf;
      expect(attempt(() => real(buf))).toEqual(attempt(() => modelled(model, capacity)));
      expect([buf.readerIndex, buf.writerIndex]).toEqual([model.reader, model.writer]);
      expect(model.bytes.subarray(0, buf.capacity).equals(buf.toUint8Array(0, buf.capacity))).toBe(true);
    }
    buf.release();
  });
  fc.assert(property, { seed: 6, numRuns: kind === 'traced' ? 20 : 100 });
});
