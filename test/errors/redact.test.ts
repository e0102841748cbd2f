import { inspect } from 'node:util';
import {
  ByteBuf,
  ByteToObjectConverter,
  ConvertData,
  DecodeError,
  EncodeError,
  array,
  atMost,
  bytes,
  checksum,
  configure,
  computed,
  constant,
  custom,
  decode,
  digits,
  encode,
  encodeInto,
  packed,
  rest,
  struct,
  sum8,
  switchOn,
  text,
  u16,
  u32,
  u64,
  u8,
} from 'byteplan';
import { fromPlain, json, toPlain } from 'byteplan/json';
import { DecoderStream, decodeAll, encodeStream } from 'byteplan/stream';
import { loadXml } from 'byteplan/xml';
import { afterEach, expect, test } from 'vitest';
import {
  classOf,
  expectBadBytes,
  expectBadValue,
  expectFailure,
  expectWarning,
  hex,
  thrownBy,
  utf8,
} from '../support/helpers.js';

const PAN = '4111111111111111';
const redact = { redact: true };
const card = (type) => struct({ id: u8, pan: type });

afterEach(() => configure({ redact: false }));

test.for([
  [digits(16), utf8('411111111111111x'), 'expected digits, found …'],
  [digits(16, { packed: true }), hex('41111111111111be'), 'expected packed digits, found …'],
  [digits(atMost(19, u8)), utf8(PAN), 'expected a size of at most 19, found …'],
  [constant('VISA'), utf8(PAN), 'expected "VISA", found …'],
  [u32, hex('4111'), 'needs 4 bytes, but 2 remain'],
  [bytes(u64), hex(PAN), 'needs … bytes, but 0 remain'],
  [array(u8, u32), hex('41111111'), 'a count of … needs at least … bytes, but 0 remain'],
  [checksum(u8, sum8), hex('41'), 'expected …, found …'],
  [text({ value: 8, format: 'yyyyMMdd' }, Date), utf8('41111399'), 'there is no such date as … (yyyyMMdd)'],
  [text({ value: 6, format: 'EEE dd' }, Date), utf8('Mon 99'), 'there is no such date as … (EEE dd)'],
  [text({ value: 4, format: 'hh a' }, Date), utf8('face'), 'expected a date as hh a, found …'],
  [computed(text(4), () => 'a, found secret'), utf8('VISA'), 'expected …, found …'],
  [switchOn('id', { 5: u8, 6: u8 }), hex('41'), 'no case for id = …; the cases are 5, 6'],
  [
    u8.map(() => JSON.parse(`${PAN}x`), Number),
    hex('41'),
    'a function refused it, and its error is left out (redact)',
  ],
])('bytes: what was expected stays, and the data goes (%#)', ([type, input, reason]) => {
  const bytesOfCard = Uint8Array.of(1, ...input);
  const { code } = thrownBy(() => decode(card(type), bytesOfCard));
  const error = expectBadBytes(card(type), bytesOfCard, { code, path: 'pan', offset: 1, cause: undefined }, redact);
  expect(error.message).toBe(`pan at byte 1: ${reason}`);
});

test.for([
  [text(4), PAN, '… takes … bytes, but the field has 4'],
  [digits(4), PAN, 'the value has … digits, but the field has 4'],
  [digits(16), Number(PAN), 'expected a string of digits, found …'],
  [digits(16), undefined, 'expected a string of digits, found undefined'],
  [u16, Number(PAN), '… is outside the range 0 to 65535'],
  [packed({ digits: 5, scale: 2 }), 4111.111, '… has more than 2 decimals'],
  [text({ value: 20, charset: 'ascii' }), `${PAN}é`, '… (…) in … cannot be written in the charset ascii'],
  [
    custom({ write: () => expect.unreachable(PAN) }),
    1,
    'a function refused it, and its error is left out (redact)',
  ],
])('values: what was expected stays, and the data goes (%#)', ([type, pan, reason]) => {
  expect(
    expectBadValue(card(type), { id: 1, pan }, { path: 'pan', offset: 1, cause: undefined }, redact).message,
  ).toBe(`pan at byte 1: ${reason}`);
});

const Card = classOf({ pan: ConvertData(16, Number) });
const bad = utf8(`${PAN.slice(1)}x`);
const xml =
  '<DataEx><MessageSpace><Message><Name>M</Name><Body><Block name="pan" dataType="Bcd" size="8"/></Body></Message></MessageSpace></DataEx>';

const LAYERS = {
  decode: (options) => decode(Card, bad, options),
  'a ByteBuf': (options) => decode(Card, ByteBuf.wrap(bad), options),
  'an input that is no bytes': (options) => decode(Card, PAN, options),
  encodeInto: (options) => encodeInto(Card, { pan: PAN }, ByteBuf.allocate(9), options),
  'a stream': (options) => decodeAll(Card, bad, { ...options, framing: 'lines' }),
  onError: (options) =>
    decodeAll(Card, bad, {
      ...options,
      resync: true,
      onError(error) {
        throw error;
      },
    }),
  encodeStream: (options) => encodeStream(Card, [{ pan: PAN }], options).next(),
  DecoderStream: (options) =>
    new Blob([bad]).stream().pipeThrough(new DecoderStream(Card, options)).getReader().read(),
  toPlain: (options) => toPlain(Card, { pan: PAN }, options),
  fromPlain: (options) => fromPlain(Card, { pan: PAN }, options),
  'a JSON payload': (options) => decode(json(rest), utf8(`[x${PAN}]`), options),
  'a key of a JSON payload': (options) => encode(card(json(rest)), { id: 1, pan: { [PAN]: NaN } }, options),
  XML: (options) => decode(loadXml(xml).M, hex(`${PAN.slice(1)}a`), options),
};

const logOf = async (work) => inspect(await (async () => work())().then(expect.unreachable, (error) => error));
const QUOTED = /1111111|11 11 11/;

test.for(Object.keys(LAYERS))(
  '%s quotes the data, but not under redact, on the call or by configure',
  async (name) => {
    expect(await logOf(() => LAYERS[name]({}))).toMatch(QUOTED);
    expect(await logOf(() => LAYERS[name](redact))).not.toMatch(QUOTED);
    configure(redact);
    expect(await logOf(() => LAYERS[name]({}))).not.toMatch(QUOTED);
    expect(await logOf(() => LAYERS[name]({ redact: false }))).toMatch(QUOTED);
  },
);

test('a converter, which takes no options, follows configure', () => {
  const converter = new ByteToObjectConverter();
  configure(redact);
  expect(expectFailure(DecodeError, () => converter.convert(bad, Card), { path: 'pan' }).message).not.toMatch(
    QUOTED,
  );
  expect(
    expectFailure(EncodeError, () => converter.deconvert(Object.assign(new Card(), { pan: PAN })), { path: 'pan' })
      .message,
  ).not.toMatch(QUOTED);
});

test('a value that is no boolean is ignored with a warning', () => {
  expectWarning(() => configure({ redact: 'yes' }), 'redact must be true or false');
  expectWarning(
    () => expect(thrownBy(() => decode(card(u16), hex('01'), { redact: 1 })).message).toContain('\n'),
    'redact must be true or false',
  );
});
