import { ByteBuf } from 'byteplan';
import * as buffer from 'byteplan/buffer';
import { describe, expect, test } from 'vitest';
import { toHex } from '../support/helpers.js';
import { jsonAt } from './shared.js';

const pool = new buffer.BufferPool({ leakDetection: 'disabled' });

const KINDS = {
  plain: (capacity) => ByteBuf.allocate(capacity, capacity),
  pooled: (capacity) => pool.allocate(capacity, capacity),
  composite(capacity) {
    const composite = new buffer.CompositeByteBuf(capacity);
    for (let size = 1; composite.capacity < capacity; size++) {
      composite.addComponent(new Uint8Array(Math.min(size, capacity - composite.capacity)));
    }
    return composite;
  },
};

describe.each(Object.keys(KINDS))('bytebuf.json on a %s buffer', (kind) => {
  test.for(jsonAt('vectors/bytebuf.json'))('case %#', ({ capacity, start, steps, readable }) => {
    const buf = KINDS[kind](capacity).writeBytes(Buffer.from(start, 'hex'));
    for (const step of steps) {
      const [name, ...args] = step.call;
      const call = () => (name === 'readableBytes' ? buf[name] : buf[name](...args));
      if (step.throws) {
        expect(call, name).toThrow(RangeError);
      } else {
        const result = call();
        if ('returns' in step)
          expect(result instanceof ByteBuf ? result.toUint8Array() : result, name).toEqual(step.returns);
      }
      expect([buf.readerIndex, buf.writerIndex], name).toEqual(step.indexes);
    }
    expect(toHex(buf.toUint8Array())).toBe(readable);
    buf.release();
  });
});

test.for(jsonAt('vectors/bytebuf-util.json'))('bytebuf-util.json case %#', ({ call: [name, ...args], returns }) => {
  expect(buffer[name](...args)).toEqual(returns);
  expect(buffer[name](...args.map((arg) => (arg instanceof Uint8Array ? ByteBuf.wrap(arg) : arg)))).toEqual(
    returns,
  );
});
