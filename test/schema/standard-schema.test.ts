import * as bp from 'byteplan';
import { ByteProperty, Layout, array, encode, struct, text, u8 } from 'byteplan';
import 'byteplan/charsets';
import { jsonSchemaOf, standardSchema } from 'byteplan/schema';
import { Expose } from 'class-transformer';
import { Decimal } from 'decimal.js';
import { describe, expect, it } from 'vitest';
import { classOf, toText } from '../support/helpers.js';

const check = (type, json, options?) => standardSchema(type, options)['~standard'].validate(json);
const paths = (type, json) => check(type, json).issues?.map(({ path }) => path.join('.'));

const money = text({ value: 6, scale: 2 }, String).map(
  (digits) => new Decimal(digits),
  (amount) => amount.toFixed(),
  { name: 'Money', json: { to: (amount) => amount.toFixed(2), from: (json) => new Decimal(json) } },
);

describe('standardSchema', () => {
  const Line = struct({ amount: money, day: text({ value: 8, format: 'yyyyMMdd' }, Date) });
  const Order = struct({ id: text(3, Number), lines: array(Line, text(1, Number)) });

  it('gives a value that encodes', () => {
    const { value } = check(Order, { id: 7, lines: [{ amount: '12.50', day: '2024-02-29T00:00:00.000Z' }] });
    expect(value.lines[0].amount).toEqual(new Decimal('12.5'));
    expect(toText(encode(Order, value))).toBe('007100125020240229');
  });

  it('reports what has the wrong shape and what does not fit, all at once', () => {
    const lines = [{ amount: 'much', day: 'soon' }, { amount: '10000.00' }, 5];
    const { issues, value } = check(Order, { id: 1000, lines });
    expect(value).toBeUndefined();
    expect(issues.map(({ path }) => path).toSorted()).toEqual([
      ['id'],
      ['lines', 0, 'amount'],
      ['lines', 0, 'day'],
      ['lines', 1, 'amount'],
      ['lines', 1, 'day'],
      ['lines', 2],
    ]);
  });

  it.each([[undefined], [null], [1], ['text'], [[]], [true]])('gives one issue for %j', (json) => {
    expect(check(Order, json).issues).toMatchObject([{ path: [], message: expect.any(String) }]);
  });

  it('refuses JSON that is nested without end', () => {
    const Tree = bp.lazy(() => struct({ children: array(Tree, u8) }));
    const json = JSON.parse(`${'{"children":['.repeat(2000)}${']}'.repeat(2000)}`);
    expect(check(Tree, json).issues).toMatchObject([{ code: 'limit' }]);
  });

  it('takes only the fields of the layout', () => {
    const Request = classOf({ amount: ByteProperty(u8) }, 'Request', { approved: false });
    const json = JSON.parse('{"amount":1,"approved":true,"other":2,"__proto__":{"x":1},"constructor":3}');
    const { value } = check(Request, json);
    expect(value).toBeInstanceOf(Request);
    expect({ ...value }).toEqual({ amount: 1, approved: false });
    expect(check(struct({ amount: u8 }), json).value).toEqual({ amount: 1 });
  });

  it('names a field by its key in the JSON', () => {
    const Request = classOf({ amount: ByteProperty(u8) }, 'Request');
    Expose({ name: 'amt' })(Request.prototype, 'amount');
    expect(paths(Request, { amt: 256 })).toEqual(['amt']);
  });

  it('reports what create throws beside the other issues', () => {
    const Period = classOf({ from: ByteProperty(u8), to: ByteProperty(u8) }, 'Period');
    Layout({
      create(fields, Class) {
        if (fields.from > fields.to) throw new RangeError('it ends before it starts');
        return Object.assign(new Class(), fields);
      },
    })(Period);
    const type = struct({ period: Period, days: u8 });
    expect(check(type, { period: { from: 2, to: 1 }, days: -1 }).issues).toMatchObject([
      { path: ['period'], message: expect.stringContaining('it ends before it starts') },
      { path: ['days'], code: 'overflow' },
    ]);
    expect(paths(type, { period: { from: 'x', to: 300 }, days: 1 })).toEqual(['period.from', 'period.to']);
  });

  it('judges text by the charset of its options', () => {
    const type = struct({ name: text(6) });
    expect(check(type, { name: '홍길동' }, { charset: 'cp949' }).issues).toBeUndefined();
    expect(paths(type, { name: '홍길동' })).toEqual(['name']);
  });

  it('offers the JSON Schema to frameworks that ask for it', () => {
    const { input } = standardSchema(Order)['~standard'].jsonSchema;
    expect(input({ target: 'draft-2020-12' })).toEqual(jsonSchemaOf(Order));
    expect(() => input({ target: 'openapi-3.0' })).toThrow('not of "openapi-3.0"');
  });
});
