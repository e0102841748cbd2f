// Random codecs with the options for values as hosts write them.
import fc from 'fast-check';
import {
  all,
  between,
  call,
  charsets,
  decimalsOf,
  fixed,
  integers,
  maybe,
  ofBits,
  simple,
  unitOf,
  wordsIn,
} from './leaves.js';
import { record, structOf } from './records.js';

const optional = (options) => fc.record(options, { requiredKeys: [] });
const hexFloats = (bits) =>
  all(ofBits(bits, true), between(-40, 40)).map(([digits, power]) => Number(digits) * 2 ** power);

const floats = fc.constantFrom(
  simple('hfp32', hexFloats(21), fixed),
  simple('hfp32.le', hexFloats(21), fixed),
  simple('hfp64', hexFloats(53), fixed),
);

const swapped = fc
  .oneof(
    integers.filter(({ source }) => !/^[iu](8|24)/.test(source)),
    floats,
    fc.constantFrom(
      simple('f32', fc.float()),
      simple('f64.le', fc.double()),
      structOf({ a: simple('u8'), b: simple('u24') }, record({ a: fc.nat(255), b: fc.nat(1e6) }), { pack: 1 }),
    ),
  )
  .map((item) => call('swapWords', [item], item.values, fixed));

const openEnums = fc.constantFrom(
  call('enumeration', [simple('u8'), { On: 1, Off: 7 }, { open: true }], fc.nat(9), fixed),
  call('enumeration', [simple('i64'), { On: 1 }, { open: true }], fc.constantFrom(1, 2n, -1n), fixed),
);

/** No number is written as any of these. */
const absentForms = maybe(fc.constantFrom('?', 0xff, ['?', 0xff], 'ffff'));
const orAbsent = (values, absent) => (absent === undefined ? values : maybe(values));

const decimals = all(
  between(-3, 2),
  fc.constantFrom(Number, String, BigInt),
  absentForms,
  fc.constantFrom('packed', 'zoned', 'bcd'),
)
  .filter(([scale, as]) => as !== BigInt || scale <= 0)
  .chain(([scale, as, absent, kind]) =>
    all(
      fc.constantFrom('none', 'trailing', 'leading-separate', 'trailing-separate'),
      fc.constantFrom('ascii', 'ibm037'),
      optional({ signs: fc.constantFrom('overpunch', 'ascii', 'fujitsu'), lenient: fc.boolean() }),
    ).map(([sign, charset, dialect]) => {
      // A character could be a pair of digits in a binary field.
      const inBinary = absent && [absent].flat().filter((form) => form !== '?');
      if (kind === 'bcd')
        return call(
          'bcd',
          [2, { as, absent: inBinary?.length ? inBinary : undefined }],
          orAbsent(decimalsOf(4, 0, false, as), inBinary?.[0]),
          fixed,
        );
      if (kind === 'packed')
        return call(
          'packed',
          [{ digits: 3, scale, as, absent: inBinary }],
          orAbsent(decimalsOf(3, scale, true, as), inBinary?.[0]),
          fixed,
        );
      return call(
        'zoned',
        [{ digits: 5, scale, as, absent, sign, charset, pad: ' ', ...dialect }],
        orAbsent(decimalsOf(5, scale, sign !== 'none', as), absent),
        fixed,
      );
    }),
  );

const marks = optional({
  sign: fc.constantFrom('leading', 'trailing'),
  plus: fc.constantFrom('', '+', ' '),
  group: fc.constantFrom("'", ' '),
  align: fc.constantFrom('left', 'right'),
  pad: fc.constantFrom(' ', '*'),
  trim: fc.constant('\0'),
});

/** Options of `text` with a width in characters, the type, and values. */
const textKinds = (charset) =>
  fc.oneof(
    all(marks, optional({ point: fc.constant(','), format: fc.constant('0.00'), exponent: fc.boolean() })).map(
      ([own, more]) => [{ value: 14, ...own, ...more }, Number, decimalsOf(9, 2, true, Number)],
    ),
    all(marks, between(-3, 0), fc.constantFrom(Number, String, BigInt)).map(([own, scale, type]) => [
      { value: 10, ...own, scale: scale || (type === BigInt ? undefined : 0) },
      type,
      decimalsOf(7, scale, true, type),
    ]),
    all(fc.constantFrom('\0', '\0*', '\0é'), fc.constantFrom('left', 'right')).map(([trim, align]) => [
      { value: 13, trim, align },
      String,
      wordsIn(charset, 3).filter((word) => !word.includes('é')),
    ]),
    between(1000, 2050).map((baseYear) => [
      { value: 8, format: 'yyMMddHH', baseYear },
      Date,
      all(between(0, 99), between(0, 8000)).map(([year, hour]) => new Date(Date.UTC(baseYear + year, 0, 1, hour))),
    ]),
  );

export const hostTextsIn = (charset) =>
  all(textKinds(charset), maybe(fc.constantFrom('?', 'N/A', ['?', 'N/A']))).map(
    ([[options, type, values], absent]) =>
      call(
        'text',
        [{ ...options, value: options.value * unitOf(charset), widthUnit: 'bytes', charset, absent }, type],
        orAbsent(values, absent),
        fixed,
      ),
  );

const UNITS = ['u8', 'i8', 'u16', 'i16.le', 'u32.be', 'i32', 'u64', 'i64'];

/** They have a struct of their own, since their place may not depend on the data. */
const cBitFields = fc
  .array(all(fc.constantFrom(...UNITS), fc.nat(64)), { minLength: 1, maxLength: 5 })
  .map((drawn) => {
    const fields = drawn.map(([unit, share], i) => {
      const full = Number(/\d+/.exec(unit)[0]);
      const width = share % (full + 1);
      const values = width && ofBits(width, unit[0] === 'i').map((value) => (full === 64 ? value : Number(value)));
      const field = call('bits', [width, { unit: simple(unit).codec }], values);
      return [`b${i}`, { ...field, source: `bits(${width}, { unit: ${unit} })` }];
    });
    const values = fields.flatMap(([name, field]) => (field.values ? [[name, field.values]] : []));
    return structOf(
      { lead: simple('u8'), ...Object.fromEntries(fields) },
      record({ lead: fc.nat(255), ...Object.fromEntries(values) }),
    );
  });

const varyingBits = fc.boolean().map((signed) =>
  structOf(
    { width: call('bits', [6]), n: call('bits', ['width', { signed }]), last: simple('flag') },
    between(1, 53).chain((width) =>
      record({ width: fc.constant(width), n: ofBits(width, signed).map(Number), last: fc.boolean() }),
    ),
  ),
);

export const hostValues = fc.oneof(
  floats,
  swapped,
  openEnums,
  decimals,
  charsets.chain(hostTextsIn),
  cBitFields,
  varyingBits,
);
