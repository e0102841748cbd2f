import {
  ByteBuf,
  ByteProperty,
  ConvertData,
  DecodeError,
  LayoutError,
  array,
  checksum,
  constant,
  decode,
  encode,
  oneOf,
  salvage,
  string,
  struct,
  sum8,
  text,
  u8,
  when,
} from 'byteplan';
import { toPlain } from 'byteplan/json';
import { jsonSchemaOf } from 'byteplan/schema';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { MODES, classOf, expectFailure, hex, utf8 } from '../support/helpers.js';

const number = text(2, Number);
const Row = struct({ id: number, name: text(3), amount: number });

describe.for(MODES)('%o', (mode) => {
  function salvaged(type, input) {
    const { value, errors } = decode(salvage(type), typeof input === 'string' ? utf8(input) : input, mode);
    for (const error of errors) expect(error).toBeInstanceOf(DecodeError);
    return [value, ...errors.map(({ path, offset, code }) => `${path} ${offset} ${code}`)];
  }

  test('bad fields are left out, and those behind them are read', () => {
    expect(salvaged(Row, '01ADA05')).toEqual([{ id: 1, name: 'ADA', amount: 5 }]);
    expect(Object.keys(salvaged(Row, 'x1ADAy5')[0])).toEqual(['name']);
    expect(salvaged(Row, 'x1ADAy5')).toEqual([{ name: 'ADA' }, 'id 0 invalid-value', 'amount 5 invalid-value']);
  });

  test('a bad element keeps its place', () => {
    expect(salvaged(struct({ all: array(number, 3) }), '01xx03')).toEqual([
      { all: [1, undefined, 3] },
      'all[1] 2 invalid-value',
    ]);
  });

  test('an input that ends early gives what was read, and one that goes on is an error too', () => {
    expect(salvaged(Row, '01ADA0')).toEqual([{ id: 1, name: 'ADA' }, 'amount 5 short-input']);
    expect(salvaged(Row, '01ADA05!')).toEqual([{ id: 1, name: 'ADA', amount: 5 }, ' 7 trailing-bytes']);
  });

  test('what depends on a bad field is not guessed', () => {
    const sized = struct({ first: number, length: number, name: string('length'), last: number });
    expect(salvaged(sized, '07xxAB09')).toEqual([{ first: 7 }, 'length 2 invalid-value', 'name 4 missing-value']);
    const conditional = struct({ kind: number, extra: when('kind == 1', number), last: number });
    expect(salvaged(conditional, 'xx0209')[0]).toEqual({});
  });

  test('a wrong checksum costs only itself', () => {
    const summed = struct({ a: u8, b: u8, sum: checksum(u8, sum8) });
    expect(salvaged(summed, hex('010204'))).toEqual([{ a: 1, b: 2 }, 'sum 2 checksum-mismatch']);
  });

  test('a constant still chooses the case', () => {
    const either = oneOf(struct({ tag: constant('A'), n: number }), struct({ tag: constant('B'), m: number }));
    expect(salvaged(either, 'Bxx')).toEqual([{ tag: 'B' }, 'm 1 invalid-value']);
    expect(salvaged(either, 'C01')).toEqual([undefined, ' 0 no-case']);
  });

  test('a case that is ruled out behind a bad field does not hide that field', () => {
    const first = struct({ tag: constant('A'), n: number, note: string(u8), end: constant('.') });
    for (const other of [struct({ tag: constant('B') }), string(5)]) {
      expectFailure(DecodeError, () => decode(oneOf(first, other), utf8('Axx\0!'), mode), { path: 'n' });
      expect(salvaged(oneOf(first, other), 'Axx\0!')).toEqual([undefined, 'n 1 invalid-value']);
    }
  });

  test("an instance's initial value does not pass for a bad field", () => {
    const Account = classOf({ id: ConvertData(2, Number), level: ByteProperty(u8) }, 'Account', { id: 99 });
    const [value] = salvaged(Account, 'xxA');
    expect([value instanceof Account, { ...value }]).toEqual([true, { level: 65 }]);
  });

  test('a stream gives each error its record, line and offset', () => {
    const results = decodeAll(salvage(Row), utf8('01ADA05\n02BOBxx\n'), { framing: 'lines', ...mode });
    expect(results).toMatchObject([
      { errors: [] },
      { value: { id: 2 }, errors: [{ record: 2, line: 2, offset: 13 }] },
    ]);
  });

  test('a stream that cannot find its next record still throws', () => {
    const type = salvage(struct({ length: number, name: string('length') }));
    expectFailure(DecodeError, () => decodeAll(type, utf8('01Axx..01B'), mode), { record: 2, path: 'length' });
  });

  test('a ByteBuf keeps what follows the record', () => {
    const buffer = ByteBuf.wrap(utf8('xxADA05++'));
    expect(decode(salvage(Row), buffer, mode).errors).toHaveLength(1);
    expect(buffer.readableBytes).toBe(2);
  });

  test('noise in a long array ends at 1,000 errors', () => {
    const { errors } = decode(salvage(array(number, 5000)), new Uint8Array(10_000).fill(0x78), mode);
    expect([errors.length, errors.at(-1).code]).toEqual([1001, 'limit']);
  });
});

test('the result has a JSON form, and cannot be encoded', () => {
  const type = salvage(Row);
  const result = decode(type, utf8('xxADA05'));
  expect(toPlain(type, result)).toMatchObject({
    value: { name: 'ADA', amount: 5 },
    errors: [{ path: 'id', offset: 0 }],
  });
  expectFailure(LayoutError, () => encode(type, result), { message: 'only decodes' });
});

test('its JSON Schema asks for no field that may be missing', () => {
  expect(jsonSchemaOf(salvage(Row))).toMatchObject({ required: ['errors'], properties: { value: {} } });
  expect(JSON.stringify(jsonSchemaOf(salvage(Row)))).not.toContain('amount');
});
