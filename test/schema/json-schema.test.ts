import * as bp from 'byteplan';
import { ByteProperty, ConvertData, Layout, array, struct, text, u16, u8 } from 'byteplan';
import { binary } from 'byteplan/cobol';
import { jsonSchemaOf } from 'byteplan/schema';
import { Expose } from 'class-transformer';
import { describe, expect, it } from 'vitest';
import { checkerOf } from '../fuzz/layers/schemas.js';
import { classOf } from '../support/helpers.js';

function expectTight(type, good, bad) {
  const accepts = checkerOf(jsonSchemaOf(type));
  expect(good.filter((json) => !accepts(json))).toEqual([]);
  expect(bad.filter((json) => accepts(json))).toEqual([]);
}

describe('jsonSchemaOf is as tight as', () => {
  it.each([
    ['an integer', bp.i8, [-128, 127], [-129, 128, 1.5, '1', null]],
    ['bits', bp.bits(3), [0, 7], [8, -1]],
    ['a bigint', bp.u64, ['0', '18446744073709551615'], ['-1', '1.5', '100000000000000000000']],
    ['a number as text', text({ value: 5, scale: 2 }, Number), [-99.99, 0.07, 999.99], [-100, 1000]],
    ['a packed decimal', bp.packed({ digits: 3, signed: false }), [0, 999], [-1, 1000, 0.5]],
    ['an exact decimal', bp.packed({ digits: 5, scale: 2, as: String }), ['-999.99', '1'], ['1000', '1.234', 1]],
    ['COMP', binary({ digits: 4, signed: true }), [-9999, 9999], [40_000]],
    ['a length', struct({ n: bp.lengthOf(text(3, Number)) }), [{}, { n: 3 }], [{ n: -1 }, { n: 1.5 }, { n: 1000 }]],
    ['a linear value', bp.linear(u8, { factor: 0.5, offset: -40 }), [-40, 87.5], [-41, 88]],
    ['text', text(3), ['', 'abc'], ['abcd', 1]],
    ['digits', bp.digits(4), ['0012'], ['12a4', '12345']],
    ['bytes', bp.bytes(2), ['00ff'], ['00', '00ff00', 'zzzz']],
    ['an enumeration', bp.enumeration(u8, { On: 1, Off: 7 }), [1, 7], [2, 'On']],
    ['a constant', bp.constant('OK'), ['OK'], ['NO']],
    ['a date', bp.timestamp(bp.u32), ['2024-02-29T12:00:00.000Z'], ['2024-02-30T12:00:00.000Z', 5]],
    ['an address', bp.ipv4, ['10.0.0.1'], ['10.0.0.256']],
    ['flags', bp.flags(u8, { on: 1 }), [{}, { on: true }], [{ on: 1 }, { off: true }]],
    ['a fixed count', array(u8, 2), [[1, 2]], [[1], [1, 2, 3], [1, 256]]],
    ['a count prefix', array(u8, bp.bits(2)), [[], [1, 2, 3]], [[1, 2, 3, 4]]],
    ['a sentinel', struct({ v: bp.sentinel(u8, 9) }), [{}, { v: 8 }], [{ v: 9 }]],
  ])('%s', (_, type, good, bad) => expectTight(type, good, bad));

  it('a case, which goes with its tag', () => {
    const type = struct({ kind: u8, body: bp.switchOn('kind', { 1: u8, 2: text(2) }) });
    expectTight(
      type,
      [
        { kind: 1, body: 5 },
        { kind: 2, body: 'ab' },
      ],
      [
        { kind: 1, body: 'ab' },
        { kind: 2, body: 5 },
        { kind: 3, body: 5 },
      ],
    );
  });

  it('a recursive type', () => {
    const Tree = bp.lazy(() => struct({ id: u8, children: array(Tree, u8) }));
    const around = (id) => ({ id: 0, children: [{ id: 1, children: [{ id, children: [] }] }] });
    expectTight(Tree, [around(255)], [around(256)]);
  });
});

describe('jsonSchemaOf', () => {
  it('requires only what encoding does not work out', () => {
    const type = struct({
      magic: bp.constant('M'),
      length: bp.lengthOf(u16),
      count: u8,
      items: array(u8, 'count'),
      note: text({ value: 4, optional: true }),
      sum: bp.checksum(u8, bp.sum8),
    });
    expect(jsonSchemaOf(type)).toMatchObject({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      required: ['items'],
      properties: { length: { readOnly: true }, sum: { readOnly: true } },
    });
  });

  it("has a class's name, its descriptions, its keys and its own types' schemas", () => {
    const schema = { type: 'string', pattern: '^#' };
    const tag = u8.map(
      (id) => `#${id}`,
      (name) => Number(name.slice(1)),
      { name: 'Tag', json: { to: String, from: String, schema } },
    );
    const Item = classOf(
      { tag: ByteProperty(tag), name: ConvertData({ value: 4, doc: 'As printed' }, String) },
      'Item',
    );
    Layout({ doc: 'One line of an order' })(Item);
    Expose({ name: 'label' })(Item.prototype, 'name');
    expect(jsonSchemaOf(Item)).toMatchObject({
      title: 'Item',
      description: 'One line of an order',
      properties: { tag: { title: 'Tag', ...schema }, label: { description: 'As printed', maxLength: 4 } },
      required: ['tag', 'label'],
    });
  });
});
