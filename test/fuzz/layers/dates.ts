// Generated code has its own way through nearly every date pattern, so it is compared with the walker on many.
import assert from 'node:assert/strict';
import { DecodeError, EncodeError, LayoutError, decode, encode, f64, struct, text, u8 } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { decodedByCode } from '../../support/probes.js';
import { between } from '../leaves.js';
import { agreedOutcome, damage, edits, outcomeOf } from '../outcomes.js';

const ANY = [DecodeError, EncodeError, LayoutError];
const some = (...choices) => fc.constantFrom('', ...choices);
const gaps = some('', '-', ' ', "'T'", ', ', '年月');

const patterns = fc
  .tuple(
    fc.array(fc.tuple(gaps, fc.nat()), { minLength: 10, maxLength: 10 }),
    fc.tuple(
      some('EEE', 'EEEE'),
      some('yyyy', 'yyyy', 'yy', 'u', 'yyy'),
      some('MM', 'M', 'MMM', 'MMMM'),
      some('dd', 'dd', 'd', 'DDD', 'D'),
      some('HH', 'H', 'hh', 'h'),
      some('mm', 'm'),
      some('ss'),
      some('S', 'SSS', 'SSSSSS', 'SSSSSSSSS'),
      some('a', 'a'),
      some('', 'Z', 'X', 'XX', 'XXX', 'XXXXX', 'ZZZZZ'),
    ),
    fc.boolean(),
  )
  .map(([between, fields, isShuffled]) =>
    fields
      .map((field, i) => [field && between[i][0] + field, isShuffled ? between[i][1] : i])
      .toSorted((a, b) => a[1] - b[1])
      .map(([field]) => field)
      .join(''),
  );

const KINDS = {
  Date: [Date, (zoned) => new Date(zoned.epochMilliseconds)],
  Instant: [Temporal.Instant, (zoned) => zoned.toInstant()],
  ZonedDateTime: [Temporal.ZonedDateTime, (zoned) => zoned],
  PlainDateTime: [Temporal.PlainDateTime, (zoned) => zoned.toPlainDateTime()],
};
const zones = fc.constantFrom('UTC', '-03:30', 'America/Sao_Paulo', 'Asia/Kathmandu');
const nanos = fc.oneof(
  fc.bigInt(9n * 10n ** 17n, 4n * 10n ** 18n),
  fc.bigInt(-63n * 10n ** 18n, 254n * 10n ** 18n),
);

const Stamped = struct({
  own: f64.map(
    (ms) => new Date(ms),
    (date) => date.getTime(),
  ),
  text: text({ value: 8, format: 'yyyyMMdd' }, Date),
});

export const dateProperties = {
  "a date's JSON is what Date itself writes and reads": fc.property(
    fc.oneof(
      fc.date({ noInvalidDate: true }),
      nanos.map((at) => new Date(Number(at / 1_000_000n))),
    ),
    fc.tuple(fc.nat(23), fc.constantFrom(...'01236Z:')),
    (date, [place, char]) => {
      const iso = date.toJSON();
      const both = (value) => ({ own: value, text: value });
      assert.deepEqual(agreedOutcome([], (mode) => toPlain(Stamped, both(date), mode)).value, both(iso));
      assert.deepEqual(agreedOutcome([], (mode) => fromPlain(Stamped, both(iso), mode)).value, both(date));
      // With an offset of zero in place of the Z, a text takes the general way.
      for (const changed of [iso, iso.replace(/\.\d+/, '')].map(
        (one) => one.slice(0, place) + char + one.slice(place + 1),
      )) {
        const [usual, general] = [changed, changed.replace(/Z$/, '+00:00')].map(
          (one) => outcomeOf(DecodeError, () => fromPlain(Stamped, { own: iso, text: one })).value,
        );
        assert.deepEqual(usual, general);
      }
    },
  ),

  'a date in a padded field is the same compiled and walked': fc.property(
    fc.record({
      format: patterns,
      timeZone: zones,
      charset: fc.constantFrom('utf-8', 'utf-8', 'ibm037', 'ibm930', 'utf-16le', 'shift_jis'),
      align: fc.constantFrom('left', 'right'),
      pad: fc.constantFrom(' ', ' ', '-'),
      optional: fc.boolean(),
    }),
    fc.constantFrom('Date', 'Date', ...Object.keys(KINDS)),
    fc.tuple(nanos, zones),
    between(-1, 3),
    edits,
    (options, kind, [at, zone], spare, changes) => {
      const [Class, valueOf] = KINDS[kind];
      const date = valueOf(new Temporal.ZonedDateTime(at, zone));
      const natural = outcomeOf(ANY, () => encode(text({ ...options, value: -1 }, Class), date)).value;
      // A digit follows, which must not be taken for the date's.
      const type = struct({
        date: text({ ...options, value: Math.max(1, (natural?.length ?? 8) + 2 * spare) }, Class),
        next: u8,
      });
      const bytes = agreedOutcome(ANY, (mode) => encode(type, { date, next: 0x31 }, mode)).value;
      const capitals = bytes?.map((byte) => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte));
      for (const input of bytes ? [bytes, capitals, damage(bytes, changes)] : []) {
        const { value } = agreedOutcome(DecodeError, (mode) => JSON.stringify(decode(type, input, mode)));
        assert.ok(!value?.includes('null'));
        // In a view, giving up would make a good date seem invalid.
        if (value) decodedByCode(type, undefined, () => decode(type, input));
      }
    },
  ),
};
