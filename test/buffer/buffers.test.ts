import 'byteplan/charsets';
import { ByteBuf } from 'byteplan';
import * as util from 'byteplan/buffer';
import { BufferPool, CompositeByteBuf } from 'byteplan/buffer';
import { describe, expect, test } from 'vitest';
import { hex, toHex, utf8 } from '../support/helpers.js';
import { runNode, scratchFolder } from '../support/processes.js';

const scratch = scratchFolder();
const content = (buf) => toHex(buf.toUint8Array());

describe('ByteBuf', () => {
  test('a number may be signed or unsigned, but must fit', () => {
    const buf = ByteBuf.allocate()
      .writeByte(255)
      .writeShort(-1)
      .writeLong(2n ** 64n - 1n)
      .writeBoolean(true)
      .writeChar('한');
    expect(content(buf)).toBe(`${'ff'.repeat(11)}01d55c`);
    for (const [name, value] of [
      ['Byte', 256],
      ['Short', -32769],
      ['Medium', 2 ** 24],
      ['Int', 1.5],
      ['Long', 2n ** 64n],
      ['Long', 1],
      ['Float', 1e39],
      ['Char', 'ab'],
    ]) {
      expect(() => buf[`write${name}`](value), name).toThrow(RangeError);
      expect(() => buf[`set${name}`](0, value), name).toThrow(RangeError);
    }
    expect([buf.writerIndex, buf.getByte(0), buf.getBoolean(11), buf.getChar(12)]).toEqual([14, -1, true, '한']);
  });

  test('indexes and marks', () => {
    const buf = ByteBuf.allocate(8).writeInt(1).markWriterIndex().writeInt(2);
    buf.readerIndex = 2;
    buf.markReaderIndex().skipBytes(3).resetReaderIndex().resetWriterIndex();
    expect([String(buf), buf.isReadable(3), buf.isWritable(4)]).toEqual([
      'ByteBuf(readerIndex: 2, writerIndex: 4, capacity: 8)',
      false,
      true,
    ]);
    expect(() => (buf.writerIndex = 1)).toThrow(RangeError);
    expect(() => buf.getInt(0.5)).toThrow(RangeError);
  });

  test('text in any charset, with nothing replaced', () => {
    const buf = ByteBuf.allocate();
    expect([buf.writeCharSequence('똠a', 'cp949'), buf.setCharSequence(2, 'b')]).toEqual([3, 1]);
    expect(() => buf.readCharSequence(3)).toThrow(RangeError);
    expect(() => buf.writeCharSequence('é', 'ascii')).toThrow(RangeError);
    expect([buf.toString('cp949'), buf.readCharSequence(2, 'cp949')]).toEqual(['똠b', '똠']);
  });

  test('bytes move between buffers', () => {
    const source = ByteBuf.wrap(hex('010203040506'));
    const target = ByteBuf.allocate().writeBytes(source, 1).writeBytes(source, 4, 2).writeBytes(hex('0708'), 1, 1);
    const [array, small] = [new Uint8Array(1), ByteBuf.allocate(2)];
    source.readBytes(array).readBytes(small);
    target.setBytes(0, source);
    expect([content(target), toHex(array), content(small), source.readableBytes]).toEqual([
      '05060608',
      '02',
      '0304',
      0,
    ]);
  });

  test('views share bytes, also after their parent grows', () => {
    const parent = ByteBuf.allocate(2).writeShort(0);
    const [slice, duplicate, readOnly, copy] = [
      parent.slice(1, 1),
      parent.duplicate(),
      parent.asReadOnly(),
      parent.copy(),
    ];
    parent.writeZero(1000);
    slice.setByte(0, 7);
    expect([parent, duplicate, readOnly, copy].map((buf) => buf.getByte(1))).toEqual([7, 7, 7, 0]);
    expect(() => readOnly.slice().setByte(0, 1)).toThrow('read-only');
    parent.toUint8Array()[0] = 9;
    readOnly.toUint8Array()[0] = 1;
    expect([parent.getByte(0), readOnly.isReadOnly()]).toEqual([9, true]);
  });

  test('searching', () => {
    const buf = ByteBuf.wrap(hex('01ff02ff03'));
    expect([
      buf.indexOf(0, 5, 0xff),
      buf.indexOf(5, 0, -1),
      buf.bytesBefore(2, 3, 0xff),
      buf.bytesBefore(1, 0xff),
    ]).toEqual([1, 3, 1, -1]);
    expect([
      buf.forEachByte((byte) => byte > 0),
      buf.forEachByteDesc((byte) => byte > 0),
      buf.forEachByteDesc(0, 1, () => true),
    ]).toEqual([1, 3, -1]);
  });
});

describe('CompositeByteBuf', () => {
  test('adds, inserts and removes without copying', () => {
    const [first, last] = [hex('0102'), hex('0405')];
    const buf = new CompositeByteBuf()
      .addComponents(true, first, last)
      .addComponent(true, 1, ByteBuf.wrap(hex('03')));
    buf.setInt(1, 0x0a0b0c0d);
    expect([toHex(first), toHex(last), content(buf.component(1))]).toEqual(['010a', '0c0d', '0b']);
    expect(content(buf.removeComponent(1))).toBe('010a0c0d');
    expect([buf.consolidate().numComponents(), content(buf)]).toEqual([1, '010a0c0d']);
    expect(() => buf.component(1)).toThrow(RangeError);
    expect(() => buf.addComponent(buf)).toThrow('its own component');
  });

  test('releases the components that it drops', () => {
    const pool = new BufferPool();
    const buf = new CompositeByteBuf().addComponents(true, ...[1, 2, 3].map((n) => pool.allocate().writeShort(n)));
    buf.skipBytes(3).discardReadComponents();
    expect([buf.readerIndex, content(buf), pool.stats().active]).toEqual([1, '020003', 2]);
    buf.release();
    expect(pool.stats().active).toBe(0);
  });

  test('a component that is added follows the data, not the room that growing made', () => {
    const buf = new CompositeByteBuf(4).writeByte(1).addComponent(true, hex('020304'));
    expect(content(buf.skipBytes(2).discardReadBytes().addComponent(true, hex('05')))).toBe('030405');
  });
});

describe('BufferPool', () => {
  test('a recycled block is zeroed, and out of reach of its last owner', () => {
    const pool = new BufferPool();
    const first = pool.allocate(100).writeBytes(new Uint8Array(100).fill(0xff));
    const view = first.slice();
    expect(first.release()).toBe(true);
    expect(pool.allocate(128).toUint8Array(0, 128)).toEqual(new Uint8Array(128));
    for (const use of [
      () => first.getByte(0),
      () => view.readByte(),
      () => first.writeInt(1),
      () => first.release(),
      () => first.retain(),
    ])
      expect(use).toThrow('released');
    expect(pool.stats()).toEqual({ allocations: 2, active: 1, hits: 1, misses: 1, retainedBytes: 0, leaks: 0 });
  });

  test('retained views share one count', () => {
    const buf = new BufferPool().allocate().writeInt(1);
    const views = [buf.retainedSlice(), buf.retainedDuplicate(), buf.readRetainedSlice(2)];
    expect([buf.refCnt(), ...[buf, ...views].map((view) => view.release())]).toEqual([
      4,
      false,
      false,
      false,
      true,
    ]);
  });

  test('using releases', () => {
    const pool = new BufferPool();
    {
      using buf = pool.allocate();
      expect(buf.refCnt()).toBe(1);
    }
    expect(pool.stats().active).toBe(0);
  });

  test('it keeps no more than its bound', () => {
    const pool = new BufferPool({ maxRetainedBytes: 2048 });
    [1000, 1000, 1000, 5000].map((size) => pool.allocate(size)).forEach((buf) => buf.release());
    expect(pool.stats().retainedBytes).toBe(2048);
    expect(() => new BufferPool({ leakDetection: 'on' })).toThrow(RangeError);
  });

  test.for([
    ['disabled', 0],
    ['simple', 2],
    ['advanced', 2],
    ['paranoid', 3],
  ])('$0 detection reports $1 of 3 dropped buffers', { tags: 'process' }, ([level, count]) => {
    const script = scratch.write(
      `${level}.mjs`,
      `import { BufferPool } from 'byteplan/buffer';
      const reports = [];
      const pool = new BufferPool({ leakDetection: '${level}', samplingInterval: 2, onLeak: (report) => reports.push(report) });
      const leak = () => void pool.allocate().touch('parsing').writeInt(1);
      leak(); leak(); leak();
      for (let i = 0; i < 2; i++) pool.allocate().release();
      for (let i = 0; i < 10; i++) { gc(); await new Promise((resolve) => setTimeout(resolve, 10)); }
      console.log(JSON.stringify([pool.stats().leaks, reports]));`,
    );
    const [leaks, reports] = JSON.parse(runNode(['--expose-gc', script]));
    expect([leaks, reports.length]).toEqual([count, count]);
    for (const { allocatedAt, message } of reports) {
      expect(allocatedAt.split('\n')[0]).toContain(`${level}.mjs:4:`);
      expect(message.includes('hint: parsing')).toBe(level !== 'simple');
    }
  });
});

test('utilities', () => {
  const target = ByteBuf.allocate();
  expect([
    util.writeUtf8(target, 'é'),
    util.writeAscii(target, 'a'),
    util.hexDump(target),
    util.hexDump(hex('0102'), 1, 1),
  ]).toEqual([2, 1, 'c3a961', '02']);
  expect([util.swapShort(0x0180), util.swapMedium(1), util.swapInt(1), util.swapLong(1n)]).toEqual([
    -32767,
    0x10000,
    0x1000000,
    1n << 56n,
  ]);
  expect([util.utf8Bytes('é😀'), util.isText(hex('ff')), util.isText(hex('ff'), 'latin1')]).toEqual([
    6,
    false,
    true,
  ]);
  expect([
    util.indexOf(utf8('aab'), ByteBuf.wrap(utf8('xaaab')).skipBytes(1)),
    util.indexOf(utf8('b'), utf8('a')),
  ]).toEqual([2, -1]);
  expect([
    util.equals(target, util.decodeHexDump('C3a961')),
    Math.sign(util.compare(hex('ff'), hex('01'))),
    util.compare(hex('01'), hex('0100')),
  ]).toEqual([true, 1, -1]);
  expect([util.hashCode(hex('')), util.hashCode(hex('00000002ff'))]).toEqual([1, 31 * 33 - 1]);
  expect(util.prettyHexDump(utf8('a\n')).split('\n')[3]).toBe(
    `|00000000| 61 0a${' '.repeat(43)}|a.              |`,
  );
  expect(() => util.decodeHexDump('abc')).toThrow(RangeError);
});
