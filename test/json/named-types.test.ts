import {
  DecodeError,
  EncodeError,
  array,
  constant,
  custom,
  decode,
  oneOf,
  redefines,
  struct,
  text,
  trailer,
  u16,
  u8,
  when,
} from 'byteplan';
import { explain, layoutOf } from 'byteplan/inspect';
import { fromPlain, toPlain } from 'byteplan/json';
import { Decimal } from 'decimal.js';
import { expect, test } from 'vitest';
import { decodeBy } from '../../src/cli/convert/decode.js';
import { onTerminal } from '../cli/terminal.js';
import { MODES, expectBothWays, expectFailure, expectWarning, utf8 } from '../support/helpers.js';

const own = {
  name: 'Money',
  json: { to: (amount) => amount.toFixed(2), from: (digits) => new Decimal(digits), schema: { type: 'string' } },
};
const parse = (digits) => new Decimal(digits).div(100);
const format = (amount) => amount.times(100).toFixed().padStart(5);
const WAYS = {
  '.map': text({ value: 5, scale: 2 }, String).map(
    (digits) => new Decimal(digits),
    (amount) => amount.toFixed(),
    own,
  ),
  'parse and format': text(5, { parse, format, ...own }),
  custom: custom({
    size: 5,
    read: (buf) => parse(buf.readCharSequence(5, 'ascii')),
    write: (buf, amount) => buf.writeBytes(utf8(format(amount))),
    ...own,
  }),
};
const DEBT = utf8('-1250');

test.for(Object.entries(WAYS))('by %s: the JSON form, the name, the command and CSV', async ([, amount]) => {
  const Debt = struct({ amount });
  for (const mode of MODES) {
    expect(toPlain(Debt, decode(Debt, DEBT), mode)).toEqual({ amount: '-12.50' });
    expect(fromPlain(Debt, { amount: '-12.50' }, mode).amount).toStrictEqual(new Decimal(-12.5));
  }
  expect(layoutOf(Debt)[0].kind).toContain('Money');
  expect(explain(Debt, DEBT).toString()).toMatch(/Money.*-12\.50|-12\.50.*Money/);
  const written = async (flags) =>
    (await onTerminal((terminal) => decodeBy(Debt, terminal, undefined, flags), Buffer.from(DEBT))).out;
  expect(await written({})).toBe('{"amount":"-12.50"}\n');
  expect(await written({ format: 'csv' })).toBe('amount\n-12.50\n');
});

const money = WAYS['.map'];

test('a stored $raw is still read', () => {
  expect(fromPlain(money, { $raw: '12.5' })).toStrictEqual(new Decimal(12.5));
});

test('what its functions throw is the cause of an error with the path', () => {
  const type = struct({ all: array(money, 1) });
  const place = { path: 'all[0]', cause: expect.any(Error) };
  expectFailure(DecodeError, () => fromPlain(type, { all: ['ten'] }), place);
  expectFailure(EncodeError, () => toPlain(type, { all: ['ten'] }), place);
});

test('null is no amount, though the function would make one of it', () => {
  const cents = u8.map(Number, Number, { json: { to: String, from: Number } });
  expectFailure(DecodeError, () => fromPlain(struct({ cents }), { cents: null }), {
    code: 'missing-value',
    path: 'cents',
  });
  expect(fromPlain(struct({ cents: cents.optional() }), { cents: null })).toEqual({});
});

test('a misspelt option warns', () => {
  expectWarning(() => decode(u8.map(String, Number, { JSON: {} }), Uint8Array.of(1)), 'did you mean json');
  expectWarning(() => decode(u8.map(String, Number, { json: { form: String } }), Uint8Array.of(1)), '"form"');
});

test('.doc() changes no byte, wherever it stands', () => {
  const type = struct({
    kind: oneOf(constant('A').doc('first'), constant('B')).doc('kind'),
    n: u8.doc('count'),
    signed: redefines('n', u8).doc('view'),
    items: when('n > 0', array(u16.le.doc('item'), 'n')).doc('items'),
    end: trailer(u8).doc('end'),
  }).doc('record');
  expectBothWays(type, { kind: 'A', n: 1, signed: 1, items: [2], end: 3 }, '41 01 0200 03');
});
