// Random codecs that hold no other, each with values that fit it.
import 'byteplan/charsets';
import 'byteplan/charsets/ebcdic-cjk';
import * as bp from 'byteplan';
import { json } from 'byteplan/json';
import fc from 'fast-check';

/** `source` is the declaration as a user writes it, for the report of a failure. */
export function layout(source, codec, values, traits = {}) {
  return { source, codec, values, ...traits, [fc.toStringMethod]: () => source };
}

const named = (name) => name.split('.').reduce((owner, key) => owner[key], bp);
const list = (args) =>
  args
    .map((arg) =>
      typeof arg === 'function'
        ? arg.name
        : (arg?.source ?? JSON.stringify(arg, (_, value) => value?.name ?? value)),
    )
    .join(', ');

/** Makes calls of an entry point's functions. An argument may be a layout. */
export const callIn = (entry) => (name, args, values, traits?) =>
  layout(`${name}(${list(args)})`, entry[name](...args.map((arg) => arg?.codec ?? arg)), values, traits);

export const call = callIn(bp);

export const simple = (name, values?, traits?) => layout(name, named(name), values, traits);
export const between = (min, max) => fc.integer({ min, max });
export const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
export const all = (...parts) => fc.tuple(...parts);
export const ofBits = (bits, signed) =>
  signed
    ? fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n)
    : fc.bigInt(0n, 2n ** BigInt(bits) - 1n);
export const fixed = { fixed: true };

/** A number that is stored one higher. */
export const shifted = (name) =>
  layout(
    `${name}.map(less 1)`,
    named(name).map(
      (n) => n - 1,
      (n) => n + 1,
    ),
  );

export const fills = fc.constantFrom({}, { fill: 0xff }, { fill: ' ' });

export const prefixes = fc.constantFrom(
  ...['u16', 'u32.le', 'i24', 'u64', 'varint', 'uvarint', 'vlq', 'zigzag', 'varlong'].map((name) => simple(name)),
  ...['u32', 'varint', 'uvarint'].map(shifted),
  call('aligned', [4, simple('varint')]),
  call('sized', [simple('u8'), simple('uvarint')]),
  call('text', [{ value: 8, charset: 'ascii' }, Number]),
);

const ALPHABETS = {
  'utf-8': 'aZ09-é한😀',
  'utf-16le': 'aZ09-éĀ한😀',
  'utf-16be': 'aZ09-éĀ😀',
  ascii: 'aZ09-',
  latin1: 'aZ09-éÿ',
  cp949: 'aZ09-한똠',
  shift_jis: 'aZ09-あｱ表',
  gb18030: 'aZ09-中😀',
  ibm037: 'aZ09-é¢',
  ibm1141: 'aZ09-ä€',
  ibm930: 'aZ09-ｱ山',
};
export const charsets = fc.constantFrom(...Object.keys(ALPHABETS));
export const wordsIn = (charset, maxLength, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...ALPHABETS[charset]), minLength, maxLength });
export const unitOf = (charset) => (charset.startsWith('utf-16') ? 2 : 1);

export const integers = all(
  fc.constantFrom(8, 16, 24, 32, 48, 64),
  fc.boolean(),
  fc.constantFrom('', '.le', '.be'),
).map(([bits, signed, order]) =>
  simple(
    `${signed ? 'i' : 'u'}${bits}${order}`,
    ofBits(bits, signed).map((value) => (bits === 64 ? value : Number(value))),
    fixed,
  ),
);

const dateOrMark = call(
  'oneOf',
  [
    layout(
      "constant('00000000').map(to nothing)",
      bp.constant('00000000').map(
        () => undefined,
        () => '00000000',
      ),
    ),
    layout(
      "constant('99999999').map(to 'never')",
      bp.constant('99999999').map(
        () => 'never',
        () => '99999999',
      ),
    ),
    call('text', [{ value: 8, format: 'yyyyMMdd' }, Date]),
  ],
  fc.oneof(
    fc.constantFrom(undefined, 'never'),
    fc.nat(30_000).map((day) => new Date(day * 86_400_000)),
  ),
);
const sentinelDates = layout(
  `struct({ date: ${dateOrMark.source} }, { charset: 'ascii' })`,
  bp.struct({ date: dateOrMark.codec }, { charset: 'ascii' }),
  fc.record({ date: dateOrMark.values }, { noNullPrototype: true }),
);

const others = fc.constantFrom(
  simple(
    'f16',
    between(-2048, 2048).map((value) => value / 16),
    fixed,
  ),
  simple('f32', fc.float(), fixed),
  simple('f64.le', fc.double(), fixed),
  simple('varint', fc.integer()),
  simple('varlong', ofBits(64, true)),
  simple('uvarint', fc.maxSafeNat()),
  simple('zigzag', fc.maxSafeInteger()),
  simple('bool', fc.boolean(), fixed),
  simple('uuid', fc.uuid(), fixed),
  simple('uuid.le', fc.uuid(), fixed),
  simple('vlq', fc.maxSafeNat()),
  simple('uvarint.padded', fc.maxSafeNat()),
  simple(
    'char',
    between(0, 0xffff).map((unit) => String.fromCharCode(unit)),
    fixed,
  ),
  simple(
    'char.varint',
    between(0, 0xffff).map((unit) => String.fromCharCode(unit)),
  ),
  simple('javaUtf', fc.string({ unit: fc.constantFrom('a', '\0', 'é', '\ud800', '😀') })),
  sentinelDates,
  call('ordinal', [['A', 'B', 'C']], fc.constantFrom('A', 'B', 'C')),
  call('enumeration', [simple('u8'), { On: 1, Off: 7 }], fc.constantFrom(1, 7), fixed),
  call('unit', [() => 'made'], fc.constant('made')),
  call('constant', ['MAGIC'], fc.constant('MAGIC'), fixed),
  call('constant', [[1, 0xff]], fc.constant(Uint8Array.of(1, 0xff)), fixed),
  call('constant', [300, simple('varint')], fc.constant(300)),
  layout(
    'u32.map(to Date)',
    bp.u32.map(
      (seconds) => new Date(seconds * 1000),
      (date) => date.getTime() / 1000,
    ),
    fc.nat().map((seconds) => new Date(seconds * 1000)),
    fixed,
  ),
  layout(
    'u16.map(to Set, with JSON)',
    bp.u16.map(
      (n) => new Set([n]),
      (set) => [...set][0],
      {
        name: 'One',
        json: {
          to: (set) => `#${[...set]}`,
          from: (mark) => new Set([Number(mark.slice(1))]),
          schema: { type: 'string' },
        },
      },
    ),
    fc.nat(65_535).map((n) => new Set([n])),
    fixed,
  ),
  layout(
    'custom(int)',
    bp.custom({ read: (buf) => buf.readInt(), write: (buf, value) => buf.writeInt(value) }),
    fc.integer(),
  ),
  layout(
    'custom(long, size 8)',
    bp.custom({ size: 8, read: (buf) => buf.readLong(), write: (buf, value) => buf.writeLong(value) }),
    ofBits(64, true),
    fixed,
  ),
  layout(
    'json(varint)',
    bp.struct({ payload: json(bp.varint) }, { charset: 'utf-8' }),
    fc.record({ payload: fc.array(fc.oneof(fc.integer(), fc.string())) }),
  ),
);

export const bitFields = fc.oneof(
  fc.constant(simple('flag', fc.boolean(), fixed)),
  all(fc.oneof(between(1, 9), between(1, 53)), fc.boolean()).map(([bits, signed]) =>
    call('bits', [bits, { signed }], ofBits(bits, signed).map(Number), fixed),
  ),
);

function withPoint(units, scale) {
  if (scale <= 0) return String(units * 10n ** BigInt(-scale));
  const padded = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

export function decimalsOf(digits, scale, signed, as) {
  const limit = 10n ** BigInt(digits) - 1n;
  return fc.bigInt(signed ? -limit : 0n, limit).map((units) => as(withPoint(units, scale)));
}

const pictures = fc.oneof(
  fc.record({ digits: between(1, 15), scale: between(0, 4), as: fc.constant(Number) }),
  fc.record({ digits: between(1, 31), scale: between(0, 4), as: fc.constant(String) }),
  fc.record({ digits: between(1, 31), scale: fc.constant(0), as: fc.constant(BigInt) }),
);
const signs = fc.constantFrom('none', 'trailing', 'leading', 'trailing-separate', 'leading-separate');

const decimals = fc.oneof(
  between(1, 7).map((size) => call('bcd', [size], decimalsOf(size * 2, 0, false, Number), fixed)),
  all(pictures, fc.boolean()).map(([picture, signed]) =>
    call('packed', [{ ...picture, signed }], decimalsOf(picture.digits, picture.scale, signed, picture.as), fixed),
  ),
  all(pictures, signs, fc.constantFrom('ascii', 'ibm037')).map(([picture, sign, charset]) =>
    call(
      'zoned',
      [{ ...picture, sign, charset }],
      decimalsOf(picture.digits, picture.scale, sign !== 'none', picture.as),
      fixed,
    ),
  ),
);

const scaledIntegers = all(
  fc.oneof(
    integers,
    bitFields.filter(({ source }) => source !== 'flag'),
    fc.constant(simple('zigzag', fc.maxSafeInteger())),
  ),
  fc.oneof(between(-3, 4), between(21, 24)),
  fc.constantFrom(Number, String, BigInt),
)
  .filter(([, scale, as]) => as !== BigInt || scale <= 0)
  .map(([integer, scale, as]) => {
    // A Number holds any fifteen digits.
    const limit = as === Number ? 10n ** BigInt(15 + Math.min(scale, 0)) : 2n ** 64n;
    const values = integer.values.map((units) => as(withPoint(BigInt(units) % limit, scale)));
    return call('scaled', [integer, scale, { as }], values, { fixed: integer.fixed });
  });

const instants = (step) =>
  between(Math.ceil(946_771_200 / step), Math.floor(4_102_300_000 / step)).map(
    (steps) => new Date(steps * step * 1000),
  );
const EXACT_TIMES = fc.constantFrom(
  'yyyyMMddHHmmss',
  'yyMMddHHmmssSSS',
  "uuuu-MM-dd'T'HH:mm:ss",
  'EEE d MMM yyyy h:mm:ss a',
  'yyyyDDDHHmmss',
);

/** Options of `text`, the type, and values; the width is in characters of one unit. */
const textKinds = (charset) =>
  fc.oneof(
    between(0, 12).map((length) => [{ value: length * 4 + 1 }, String, wordsIn(charset, length, 0)]),
    between(1, 5).map((length) =>
      charset === 'ibm930'
        ? [{ value: 4 }, String, wordsIn(charset, 1)]
        : [{ value: length, widthUnit: 'chars' }, String, wordsIn(charset, length)],
    ),
    all(pictures, between(1, 3)).map(([{ digits, scale, as }, spare]) => [
      { value: digits + spare, scale: as === BigInt ? undefined : scale },
      as,
      decimalsOf(digits, scale, true, as),
    ]),
    maybe(fc.constant('0.00')).map((format) => [{ value: 12, format }, Number, decimalsOf(9, 2, true, Number)]),
    between(0, 14).map((scale) => [{ value: 18 }, Number, decimalsOf(15, scale, true, Number)]),
    maybe(fc.constant('Y/N')).map((format) => [{ value: 5, format }, Boolean, fc.boolean()]),
    fc.boolean().map((byName) => [{ value: 4, byName }, { Low: 1, High: 20 }, fc.constantFrom(1, 20)]),
    all(EXACT_TIMES, fc.constantFrom('UTC', '+05:30', 'Asia/Seoul')).map(([format, timeZone]) => [
      { value: format.replaceAll("'", '').length + (format.includes('a') ? 3 : 0), format, timeZone },
      Date,
      instants(1),
    ]),
    fc.constant([{ value: 22, format: 'yyyyMMddHHmmssXXX', timeZone: 'America/New_York' }, Date, instants(1)]),
    fc.constant([{ value: 8, format: 'yyyyMMdd' }, Date, instants(86_400)]),
    fc.constant([
      { value: 6 },
      { parse: (text) => parseInt(text, 36), format: (value) => value.toString(36) },
      fc.nat(1e6),
    ]),
  );

export const textsIn = (charset) =>
  all(
    textKinds(charset),
    maybe(fc.constantFrom('left', 'right')),
    maybe(fc.constantFrom(' ', '*')),
    fc.boolean(),
    fc.boolean(),
  ).map(([[kind, type, values], align, pad, optional, inChars]) => {
    const options = inChars && charset !== 'ibm930' ? { ...kind, widthUnit: 'chars' } : kind;
    const value = options.value * (options.widthUnit ? 1 : unitOf(charset));
    const fitting = optional ? maybe(values.map((item) => (item === '' ? undefined : item))) : values;
    return call('text', [{ widthUnit: 'bytes', ...options, value, charset, align, pad, optional }, type], fitting, {
      fixed: !options.widthUnit,
    });
  });

const strings = fc.oneof(
  all(prefixes, charsets).map(([prefix, charset]) => call('string', [prefix, { charset }], wordsIn(charset, 150))),
  charsets.map((charset) => call('cstring', [{ charset }], wordsIn(charset, 20))),
  charsets.map((charset) => call('cstring', [{ size: 12, charset }], wordsIn(charset, 3), fixed)),
  all(prefixes, fc.boolean()).map(([prefix, view]) =>
    call('bytes', [prefix, { view }], fc.uint8Array({ maxLength: 200 })),
  ),
  between(1, 80).map((size) => call('bytes', [size], fc.uint8Array({ minLength: size, maxLength: size }), fixed)),
);

export const leaves = fc.oneof(
  integers,
  others,
  bitFields,
  decimals,
  scaledIntegers,
  charsets.chain(textsIn),
  strings,
);
