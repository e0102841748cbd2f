// The command writes a record while it reads it. An unusual field must cost that field alone.
import { ByteProperty, array, decode, rest, struct, switchOn, text, u64, u8, when } from 'byteplan';
import { Expose } from 'class-transformer';
import { expect, test } from 'vitest';
import { decodeBy } from '../../src/cli/convert/decode.js';
import { hex } from '../support/helpers.js';
import { onTerminal } from './terminal.js';

async function written(type, input, flags = {}) {
  const { code, out, err } = await onTerminal((terminal) => decodeBy(type, terminal, undefined, flags), input);
  expect([code, err]).toEqual([0, '']);
  return out;
}

test('a date, a choice and a renamed key make no record of the class around them', async () => {
  let made = 0;
  class Event {
    constructor() {
      made++;
    }
  }
  ByteProperty(u8)(Event.prototype, 'kind');
  ByteProperty(text({ value: 8, format: 'yyyyMMdd' }, Date))(Event.prototype, 'day');
  ByteProperty(switchOn('kind', { 1: u64, 2: struct({ a: u8 }) }))(Event.prototype, 'body');
  Expose({ name: 'type' })(Event.prototype, 'kind');
  const pair = Buffer.from('\x0120240229\0\0\0\0\0\0\0\x05\x0219991231\x07', 'latin1');
  const json =
    '{"type":1,"day":"2024-02-29T00:00:00.000Z","body":"5"}\n{"type":2,"day":"1999-12-31T00:00:00.000Z","body":{"a":7}}\n';
  const csv = '1,2024-02-29T00:00:00.000Z,5,\n2,1999-12-31T00:00:00.000Z,,7\n';
  const input = Buffer.concat(Array(100).fill(pair));
  expect(await written(Event, input)).toBe(json.repeat(100));
  expect(await written(Event, input, { format: 'csv' })).toBe(`type,day,body,body.a\n${csv.repeat(100)}`);
  // A few instances show what the class is like.
  expect(made).toBeLessThan(20);
  decode(array(Event, rest), input);
  expect(made).toBeGreaterThan(200);
});

test('a choice inside a value finds its tag in a record that was never made, or in its index', async () => {
  const type = struct({
    kind: u8,
    pairs: array(struct({ own: u8, x: switchOn('kind', { 1: u8, 2: text(1, String) }) }), {
      until: ({ own }) => own === 0,
    }),
    byIndex: array(switchOn('$index', { 0: u8, 1: text(1, String) }), 2),
  });
  expect(await written(type, hex('02 0141 0042 43 44  01 0041 43 44'))).toBe(
    '{"kind":2,"pairs":[{"own":1,"x":"A"},{"own":0,"x":"B"}],"byIndex":[67,"D"]}\n' +
      '{"kind":1,"pairs":[{"own":0,"x":65}],"byIndex":[67,"D"]}\n',
  );
});

test('a record that is absent leaves no key, and empty cells', async () => {
  const Point = struct({ x: u8, y: u8 });
  const type = struct({ a: Point.optional(), has: u8, b: when('has', Point), c: Point.nullable() });
  const input = hex('00 00 00  010102 01 0304 010506');
  expect(await written(type, input)).toBe(
    '{"has":0,"c":null}\n{"a":{"x":1,"y":2},"has":1,"b":{"x":3,"y":4},"c":{"x":5,"y":6}}\n',
  );
  expect(await written(type, input, { format: 'csv' })).toBe(
    'a.x,a.y,has,b.x,b.y,c.x,c.y\n,,0,,,,\n1,2,1,3,4,5,6\n',
  );
});
