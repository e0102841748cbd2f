// ISO 8583 messages and tagged records, as jPOS, pyiso8583 and Scapy wrote them.
import {
  ByteProperty,
  Bitmapped,
  Tlv,
  atMost,
  bcd,
  berLength,
  berTag,
  bitmapped,
  bytes,
  digits,
  enumeration,
  hexed,
  rest,
  sized,
  string,
  struct,
  text,
  tlv,
  u16,
  u24,
  u32,
  u8,
} from 'byteplan';
import 'byteplan/charsets';
import { describe, expect, test } from 'vitest';
import { classOf, expectBadBytes, expectDecodes, expectEncodes, hex } from '../support/helpers.js';
import { expectSurvivesJson, jsonAt } from './shared.js';

const charsetOf = (encoding) => (encoding.startsWith('ebcdic') ? 'ibm037' : 'ascii');
const UNSIGNED = [undefined, u8, u16, u24, u32];

/** The two ways to declare numbered fields. */
const STYLES = {
  functions: { bitmapped, tlv },
  classes: {
    bitmapped: (fields, options) => decorated(Bitmapped(options), fields),
    tlv: (fields, options) => decorated(Tlv(options), fields),
  },
};

function decorated(decorator, fields) {
  const type = classOf(
    Object.fromEntries(Object.entries(fields).map(([name, entry]) => [name, ByteProperty(...entry)])),
  );
  decorator(type);
  return type;
}

function packing({ pad }) {
  return { packed: true, align: pad?.side === 'right' ? 'left' : 'right', fill: parseInt(pad?.nibble ?? '0', 16) };
}

function sizeOf({ length, prefix, prefixEncoding, counts, content, encoding, max }) {
  if (prefix === undefined) return length;
  const width = Math.ceil(prefix.length / 2);
  const number =
    { bcd: bcd(width), binary: UNSIGNED[width] }[prefixEncoding] ??
    text({ value: prefix.length, charset: charsetOf(prefixEncoding) }, Number);
  if (content === 'bytes' && counts === 'digits')
    return atMost(
      max,
      number.map(
        (halves) => halves / 2,
        (count) => count * 2,
      ),
    );
  return atMost(encoding === 'bcd' && counts === 'bytes' ? Math.ceil(max / 2) : max, number);
}

function fieldOf(style, spec) {
  const { content, encoding, length, counts } = spec;
  const size = sizeOf(spec);
  const form = encoding === 'bcd' ? { ...packing(spec), counts: counts === 'bytes' ? counts : 'digits' } : {};
  const region = encoding.endsWith('hex') ? hexed : sized;
  return {
    text: () => (length ? text(length) : string(size)),
    digits: () => digits(size, form),
    track2: () => digits(size, { ...form, separator: true }),
    amount: () =>
      struct({ sign: enumeration(string(1), { credit: 'C', debit: 'D' }), units: digits(size, form) }).map(
        ({ sign, units }) => sign + units,
        (amount) => ({ sign: amount[0], units: amount.slice(1) }),
      ),
    bytes: () => (region === hexed ? hexed(size, bytes(rest)) : bytes(size)),
    bitmapped: () => region(size, fieldsOf(style, spec, { bytes: spec.bitmapBytes })),
    tlv: () => region(size, recordsOf(style, { tag: 'ber', length: 'ber' }, spec.tags)),
  }[content]();
}

function fieldsOf(style, { bitmap, fields }, options) {
  const entries = Object.entries(fields).map(([number, spec]) => [
    `f${number}`,
    [Number(number), fieldOf(style, spec), { charset: charsetOf(spec.encoding) }],
  ]);
  return style.bitmapped(Object.fromEntries(entries), {
    ...options,
    hex: bitmap !== 'binary',
    charset: charsetOf(bitmap),
  });
}

const numberOf = (spec, tag) => parseInt(tag, spec.tag === 'ascii2' ? 10 : 16);

function recordsOf(style, spec, tags, more?) {
  const codecs = { u8, u16, ascii2: text(2, Number) };
  const typeOf = (own) =>
    ({
      bytes: () => bytes(own.length ?? rest),
      text: () => string(rest),
      uint: () => UNSIGNED[own.length],
      digits: () => digits(own.length ?? rest, packing(own)),
      track2: () => digits(rest, { ...packing(own), separator: true }),
      tlv: () => recordsOf(style, spec, own.tags, more),
    })[own.content]();
  return style.tlv(
    Object.fromEntries(
      tags.map((own) => [`t${own.tag}`, [numberOf(spec, own.tag), typeOf(own), { repeats: own.repeats }]]),
    ),
    {
      tag: codecs[spec.tag] ?? berTag,
      length: codecs[spec.length] ?? berLength,
      inclusive: spec.lengthIncludesHeader,
      endian: spec.endian,
      unknown: 'others',
      ...more,
    },
  );
}

/** A list of records, by name. */
function byName(spec, tags, records) {
  const named = {};
  for (const { tag, value } of records) {
    const own = tags.find((known) => known.tag === tag);
    const item = own?.content === 'tlv' ? byName(spec, own.tags, value) : value;
    if (own === undefined) (named.others ??= []).push({ tag: numberOf(spec, tag), value });
    else if (own.repeats) (named[`t${tag}`] ??= []).push(item);
    else named[`t${tag}`] = item;
  }
  return named;
}

function byNumber({ fields }, values) {
  return Object.fromEntries(
    Object.entries(values).map(([number, value]) => {
      const own = fields[number];
      return [
        `f${number}`,
        own.content === 'bitmapped'
          ? byNumber(own, value)
          : own.content === 'tlv'
            ? byName({}, own.tags, value)
            : value,
      ];
    }),
  );
}

function check(type, { hex: input, readOnly, outOfOrder }, value) {
  expectDecodes(type, input, value);
  if (readOnly || outOfOrder) return;
  expectEncodes(type, value, input);
  expectSurvivesJson(type, value, input);
}

/** The numbers and tags on the way to a fault. */
const culpritOf = ({ path }) =>
  path
    .split('.')
    .flatMap((key) => /^(?:[ft]([\dA-F]+)|(\d+|bitmap))(?:\[\d+\])?$/.exec(key)?.slice(1).filter(Boolean) ?? []);

function checkFailure(type, { hex: input, error: { field, offset } }) {
  expect(culpritOf(expectBadBytes(type, hex(input), { offset }))).toEqual(field);
}

const messages = jsonAt('vectors/iso8583.json');
const lists = jsonAt('vectors/tlv.json');

test('all the vectors are there', () => expect([messages.length, lists.length]).toEqual([53, 23]));

describe.for(Object.keys(STYLES))('as %s', (name) => {
  const style = STYLES[name];

  test.for(messages)('ISO 8583: $id', (vector) => {
    const { spec, value } = vector;
    const mti = digits(4, { packed: spec.mti === 'bcd', charset: charsetOf(spec.mti) });
    const type = struct({ mti, fields: fieldsOf(style, spec, { extend: true }) });
    if (vector.error) checkFailure(type, vector);
    else check(type, vector, { mti: value.mti, fields: byNumber(spec, value.fields) });
  });

  test.for(lists)('records: $id', (vector) => {
    const { spec, value } = vector;
    // EMV allows zeros between its records.
    const type = recordsOf(style, spec, spec.tags, spec.tag === 'ber' ? { filler: 0 } : {});
    if (vector.error) checkFailure(type, vector);
    else check(type, vector, byName(spec, spec.tags, value));
  });
});
