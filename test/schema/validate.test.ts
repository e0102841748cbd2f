import * as bp from 'byteplan';
import { ByteProperty, ConvertData, Layout, array, bytes, encode, struct, text, u16, u8 } from 'byteplan';

import { validate } from 'byteplan/schema';
import { describe, expect, it } from 'vitest';
import { classOf, thrownBy } from '../support/helpers.js';

const found = (type, value, options?) => validate(type, value, options).map(({ path, code }) => `${path} ${code}`);

describe('validate', () => {
  const Order = struct({
    id: text(4, Number),
    name: text(5),
    items: array(struct({ code: u8, price: text({ value: 5, scale: 2 }, Number) }), u8),
    end: u16,
  });
  const good = { id: 1, name: 'Kim', items: [{ code: 1, price: 2.5 }], end: 0 };

  it('finds nothing in a value that encodes', () => {
    expect(validate(Order, good)).toEqual([]);
  });

  it('reports every bad field, in the order of the layout', () => {
    const items = [{ code: 256, price: 1 }, { code: 1, price: 1 }, { code: 'x', price: 1000 }, null];
    expect(found(Order, { id: 12345, name: 'Kimberly', items })).toEqual([
      'id overflow',
      'name overflow',
      'items[0].code overflow',
      'items[2].code invalid-value',
      'items[2].price overflow',
      'items[3] missing-value',
      'end missing-value',
    ]);
  });

  it('gives the words of the error that encode throws', () => {
    const bad = { ...good, name: 'Kimberly' };
    const [{ message }] = validate(Order, bad);
    expect(message).toContain('"Kimberly"');
    expect(thrownBy(() => encode(Order, bad)).message).toContain(message);
  });

  it.each([undefined, null, 5, 'text', Symbol.iterator, () => 1])('takes %s for bad data', (value) => {
    expect(validate(Order, value).map(({ path }) => path)).toEqual(['']);
  });

  it('keeps values out of its messages with redact', () => {
    const [{ message }] = validate(Order, { ...good, name: 'Kimberly' }, { redact: true });
    expect(message).not.toContain('Kimberly');
  });

  it('takes what a getter or an own type throws for an issue', () => {
    const refuse = () => {
      throw new RangeError('no such branch');
    };
    const type = struct({ a: u8.map(String, refuse), b: u8, c: u8 });
    const value = Object.defineProperty({ a: '1', c: 300 }, 'b', { get: refuse });
    expect(validate(type, value)).toMatchObject([
      { path: 'a', message: expect.stringContaining('no such branch') },
      { path: 'b', message: expect.stringContaining('no such branch') },
      { path: 'c', code: 'overflow' },
    ]);
  });

  it('stops at a value that holds itself', () => {
    const Tree = bp.lazy(() => struct({ children: array(Tree, u8) }));
    const value = { children: [] };
    value.children.push(value, value);
    expect(validate(Tree, value).map(({ code }) => code)).toEqual(['limit']);
  });

  it('throws for a bad layout, which is not bad data', () => {
    expect(() => validate(struct({ data: bytes('size') }), {})).toThrow(bp.LayoutError);
  });

  it('reports each of 20,000 bad elements', () => {
    expect(validate(array(u8, bp.u32), new Array(20_000).fill(-1))).toHaveLength(20_000);
  });
});

describe('validate looks into', () => {
  const pair = struct({ a: u8, b: u8 });
  const bad = { a: -1, b: 256 };
  it.each([
    ['sized', bp.sized(u8, pair), bad, ['a', 'b']],
    ['hexed', bp.hexed(4, pair), bad, ['a', 'b']],
    ['an optional value', pair.optional(), bad, ['a', 'b']],
    ['either', bp.either(u8, pair), { right: bad }, ['right.a', 'right.b']],
    ['a map', bp.map(u8, pair, u8), new Map([[1, bad]]), ['[0].value.a', '[0].value.b']],
    ['flags', bp.flags(u8, { on: 1, off: 2 }), { on: 1, off: 'no' }, ['on', 'off']],
    ['tlv', bp.tlv({ a: [1, u8], b: [2, u8] }, { tag: u8, length: u8 }), bad, ['a', 'b']],
    ['bitmapped', bp.bitmapped({ a: [2, u8], b: [3, u8] }), bad, ['a', 'b']],
    [
      'a case',
      struct({ kind: u8, body: bp.switchOn('kind', { 1: pair }) }),
      { kind: 1, body: bad },
      ['body.a', 'body.b'],
    ],
    ['a view', struct({ raw: bytes(2), view: bp.redefines('raw', pair) }), { view: bad }, ['view.a', 'view.b']],
    ['a typed array', bp.typedArray(u8, 3), [1, -1, 256], ['[1]', '[2]']],
  ])('%s', (_, type, value, paths) => {
    expect(validate(type, value).map(({ path }) => path)).toEqual(paths);
  });
});

describe('validate does not blame a field for another', () => {
  it('a length, a count or a checksum', () => {
    const type = struct({
      total: bp.lengthOf(u8),
      count: u8,
      items: array(u8, 'count'),
      name: text(2),
      sum: bp.checksum(u8, bp.sum8),
    });
    expect(found(type, { items: [1, 300], name: 'long' })).toEqual(['items[1] overflow', 'name overflow']);
  });

  it('a case whose tag is bad', () => {
    const type = struct({ id: u8, kind: u8, body: bp.switchOn('kind', { 1: u8 }) });
    expect(found(type, { id: -1, kind: 'x', body: 1 })).toEqual(['id overflow', 'kind invalid-value']);
  });

  it('a getter that follows from a bad field', () => {
    const Line = classOf({ price: ByteProperty(u8), note: ConvertData(2, String) }, 'Line');
    const total = {
      get() {
        return this.price * 2;
      },
      configurable: true,
    };
    Object.defineProperty(Line.prototype, 'total', total);
    ByteProperty(u8)(Line.prototype, 'total', total);
    Layout({})(Line);
    expect(found(Line, Object.assign(new Line(), { price: 300, note: 'abc' }))).toEqual([
      'price overflow',
      'note overflow',
    ]);
    expect(found(Line, Object.assign(new Line(), { price: 200, note: 'ab' }))).toEqual(['total overflow']);
  });
});
