// The parsers that the project wrote: size expressions, date patterns, XML layouts and JSON payloads.
import assert from 'node:assert/strict';
import {
  DecodeError,
  EncodeError,
  LayoutError,
  bits,
  bytes,
  computed,
  decode,
  encode,
  i32,
  rest,
  struct,
  text,
  u8,
  when,
} from 'byteplan';
import { fromPlain, json, toPlain } from 'byteplan/json';
import { loadXml } from 'byteplan/xml';
import fc from 'fast-check';
import { block, messageOf } from '../xml/documents.js';
import { all, between, maybe } from './leaves.js';
import { agreedOutcome, damage, edits, outcomeOf } from './outcomes.js';

const ANY = [DecodeError, EncodeError, LayoutError];
const soup = (...parts) => fc.string({ unit: fc.constantFrom(...parts), minLength: 1, maxLength: 9 });

const { arithmetic } = fc.letrec((tie) => ({
  arithmetic: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', '1', '2', '7', '0.5'),
    all(tie('arithmetic'), fc.constantFrom('+', ' - ', '*', '/'), tie('arithmetic')).map((parts) => parts.join('')),
    tie('arithmetic').map((inner) => `(${inner})`),
  ),
}));

const { logic } = fc.letrec((tie) => ({
  logic: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', '0', '1', '3', '0x0f', '0b101', 'true'),
    all(tie('logic'), fc.constantFrom(...'+ - & | == != < <= > >= && ||'.split(' ')), tie('logic')).map((parts) =>
      parts.join(' '),
    ),
    // JavaScript's own shifts stop at 32 bits, and take no negative count.
    all(tie('logic'), fc.constantFrom('<< 2', '>> 1', '% 3', '* 2')).map(([inner, rest]) => `(${inner} ${rest})`),
    all(tie('logic'), tie('logic'), tie('logic')).map(([test, yes, no]) => `${test} ? ${yes} : ${no}`),
    tie('logic').map((inner) => `!${inner}`),
    all(fc.constantFrom('==', '<', '!=='), fc.constantFrom("'x'", '"y"')).map(
      ([operator, quoted]) => `(s ${operator} ${quoted})`,
    ),
    tie('logic').map((inner) => `(${inner})`),
  ),
}));

const DATE_PARTS = [
  'yyyy',
  'yy',
  'u',
  'M',
  'MM',
  'MMM',
  'MMMM',
  'd',
  'dd',
  'D',
  'E',
  'HH',
  'h',
  'mm',
  'ss',
  'SSS',
  'S',
  'a',
  'Z',
  'X',
  'XXX',
  '-',
  ' ',
  "'",
  "'T'",
  '1',
  '년',
  'q',
];

const attributes = (values) =>
  Object.entries(values)
    .flatMap(([name, value]) => (value === undefined ? [] : ` ${name}="${value}"`))
    .join('');
const names = fc.constantFrom('n', 'a', 'b', 'c', 'd', '__proto__');
const sizedTypes = fc.oneof(
  fc.record({
    dataType: fc.constantFrom('Int', 'UInt', 'Long', 'Boolean', 'Bit', 'Byte', 'ByteArray', 'IntL', 'UIntL'),
    size: between(1, 20),
    sizeUnit: fc.constant('bit'),
  }),
  fc.record({
    dataType: fc.constantFrom(
      'Int',
      'IntL',
      'UIntL',
      'Long',
      'Bcd',
      'BcdL',
      'IntString',
      'String',
      'ByteArray',
      'DateTime',
    ),
    size: between(-1, 7),
  }),
  fc.record({
    dataType: fc.constantFrom('String', 'ByteArray', 'UInt'),
    sizeBlock: fc.constantFrom('n', 'n*2', 'n^2', 'k', '2(n)', 'a'),
    sizeUnit: maybe(fc.constant('bit')),
  }),
  fc.constantFrom({ dataType: 'Float', size: 4 }, { dataType: 'Double', size: 8 }, { dataType: 'Color', size: 3 }),
);
const counts = fc.oneof(
  fc.record({ count: between(-1, 3) }),
  fc.record({ countBlock: fc.constantFrom('n', 'n+1', 'k') }),
);
const common = fc
  .record({
    name: names,
    option: fc.option(
      fc.record({ optionBlock: fc.constant('n'), optionValue: between(0, 2), optionEq: fc.boolean() }),
      { freq: 2 },
    ),
  })
  .map(({ name, option }) => ({ name, ...option }));

const { blocks } = fc.letrec((tie) => ({
  blocks: fc.array(tie('block'), { minLength: 1, maxLength: 4 }).map((list) => list.join('\n')),
  block: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 3,
      arbitrary: all(common, sizedTypes, maybe(counts)).map(
        ([own, type, count]) => `<Block${count ? 'List' : ''}${attributes({ ...own, ...type, ...count })}/>`,
      ),
    },
    all(common, maybe(fc.constant('T')), maybe(counts), tie('blocks')).map(([own, className, count, inner]) => {
      const tag = count ? 'BlockSeqList' : 'BlockSeq';
      return `<${tag}${attributes({ ...own, className, ...count })}>${inner}</${tag}>`;
    }),
  ),
}));
const documents = blocks.map(
  (body) =>
    `<DataEx><MessageSpace><Message><Name>M</Name><Body><Block name="n" dataType="UInt"/>${body}</Body></Message></MessageSpace></DataEx>`,
);
const payloads = fc
  .array(fc.constantFrom(0, 0, 0, 1, 1, 2, 0x31, 0x80), { minLength: 20, maxLength: 80 })
  .map((list) => Uint8Array.from(list));

const JAVA_DATE_PARTS = [...DATE_PARTS, 'y', 'k', 'KK', 'LL', 'SS', 'aa', 'uu', 'ZZZZZ', '['];
const choices = fc.constantFrom(true, false, undefined);

/** A block with properties, as the only one of its message. */
const loneBlock = (dataType, size, properties, javaResults) =>
  messageOf(block('v', dataType, `size="${size}"`, properties), { javaResults });

export const parserProperties = {
  'a size is what JavaScript makes of the same arithmetic': fc.property(
    arithmetic,
    fc.nat(9),
    fc.nat(9),
    (source, a, b) => {
      const expected = Math.trunc(new Function('a', 'b', `return ${source}`)(a, b)) + 0;
      const type = struct({ a: u8, b: u8, data: bytes(source) });
      const input = Uint8Array.from([a, b, ...Array(1000).fill(0)]);
      const { value } = agreedOutcome(ANY, (mode) => decode(type, input, { ...mode, allowTrailing: true }));
      assert.equal(value?.data.length, expected >= 0 && expected <= 1000 ? expected : undefined);
      const written = agreedOutcome(ANY, (mode) => encode(type, { b, data: new Uint8Array(a) }, mode)).value;
      if (written) assert.equal(decode(type, written).data.length, a);
    },
  ),

  'a condition and a computed value are what JavaScript makes of the same expression': fc.property(
    logic,
    fc.nat(9),
    fc.nat(9),
    fc.constantFrom('x', 'y'),
    (source, a, b, s) => {
      const expected = new Function('a', 'b', 's', `return ${source}`)(a, b, s);
      const type = struct({ a: u8, b: u8, s: text(1), n: computed(i32, source), more: when(source, u8) });
      const value = { a, b, s, more: expected ? 1 : undefined };
      const written = agreedOutcome([], (mode) => encode(type, value, mode)).value;
      const read = agreedOutcome([], (mode) => decode(type, written, mode)).value;
      assert.deepEqual([read.n, read.more], [Number(expected) + 0, value.more]);
    },
  ),

  'any size text is a layout or a LayoutError': fc.property(
    soup(
      'a',
      'a.b',
      '1',
      '.',
      '(',
      ')',
      '-',
      '^',
      '*',
      ' ',
      '"',
      '`',
      '\\',
      '\n',
      '9e99',
      '?',
      ':',
      '!',
      '=',
      '<',
      '>',
      '&',
      '|',
      '%',
      "'",
      '$index',
      '0x',
    ),
    (source) => {
      agreedOutcome(ANY, (mode) => decode(struct({ a: u8, data: bytes(source) }), Uint8Array.of(1, 2), mode));
      for (const data of [when(source, u8), computed(u8, source), bits(source)])
        agreedOutcome(ANY, (mode) => decode(struct({ a: u8, data }), Uint8Array.of(1, 2), mode));
    },
  ),

  'any date pattern reads or refuses what it writes': fc.property(
    soup(...DATE_PARTS),
    fc.date({ min: new Date(-7e13), max: new Date(3e14) }),
    fc.constantFrom('UTC', 'America/Sao_Paulo'),
    edits,
    (format, date, timeZone, changes) => {
      const natural = outcomeOf(ANY, () => encode(text({ value: -1, format, timeZone }, Date), date)).value;
      const type = text({ value: natural?.length ?? 8, format, timeZone }, Date);
      assert.deepEqual(agreedOutcome(ANY, (mode) => encode(type, date, mode)).value, natural);
      for (const input of natural ? [natural, damage(natural, changes)] : []) {
        const { value } = agreedOutcome(DecodeError, (mode) => decode(type, input, mode));
        assert.ok(!Number.isNaN(value?.getTime()));
      }
      const back = natural && outcomeOf(DecodeError, () => decode(type, natural)).value;
      const hasWholeDate = /^(?=.*(yyyy|u))(?=.*M)(?=.*d)[^']*$/.test(format);
      const dayOf = (instant) => instant.toLocaleDateString('en-US', { timeZone });
      if (back && hasWholeDate && !/[ZX]/.test(format)) assert.equal(dayOf(back), dayOf(date));
    },
  ),

  'any DateTimeString runs the same compiled and walked': fc.property(
    fc.oneof(soup(...JAVA_DATE_PARTS), fc.constantFrom('yyMMdd', 'yy-MM-dd HH', 'uuuuMMdd')),
    fc.date({ min: new Date(-1e12), max: new Date(5e12) }),
    choices,
    edits,
    (format, v, javaResults, changes) => {
      const natural = outcomeOf(ANY, () =>
        encode(loneBlock('DateTimeString', -1, { format }, javaResults), { v }),
      ).value;
      const type = loneBlock('DateTimeString', natural?.length || 6, { format }, javaResults);
      assert.deepEqual(agreedOutcome(ANY, (mode) => encode(type, { v }, mode)).value, natural);
      for (const input of natural ? [natural, damage(natural, changes)] : [])
        assert.ok(
          !Number.isNaN(agreedOutcome(DecodeError, (mode) => decode(type, input, mode)).value?.v.getTime()),
        );
    },
  ),

  "an XML String is Java's with javaResults": fc.property(
    fc.array(fc.constantFrom(0, 0x20, 0x2a, 0x41, 0xff), { minLength: 1, maxLength: 6 }),
    fc.constantFrom(0, 0x20, 0x2a, 0xff),
    choices,
    (input, empty, javaResults) => {
      const type = loneBlock(
        'String',
        input.length,
        { emptyByte: empty.toString(16), encoding: 'ISO-8859-1' },
        javaResults,
      );
      const { value } = agreedOutcome(DecodeError, (mode) => decode(type, Uint8Array.from(input), mode));
      const spaced = String.fromCharCode(...input.map((byte) => (byte === empty ? 0x20 : byte)));
      if (javaResults) assert.equal(value.v, spaced.replace(/^[^!-ÿ]+|[^!-ÿ]+$/g, ''));
    },
  ),

  'any XML layout runs the same compiled and walked': fc.property(
    documents,
    payloads,
    choices,
    (xml, input, javaResults) => {
      const { M } = loadXml(xml, { javaResults });
      const options = { context: { k: 2 }, allowTrailing: true };
      const { value } = agreedOutcome(ANY, (mode) => decode(M, input, { ...options, ...mode }));
      if (value === undefined) return;
      // One name for two blocks of a record keeps only the second's value. Encoding that can reach a block which
      // decoding passed over, and whose size names nothing.
      const repeated = new Set(xml.match(/name="\w+"/g)).size < xml.match(/name="\w+"/g).length;
      const refusals = repeated ? [EncodeError, LayoutError] : EncodeError;
      const written = agreedOutcome(refusals, (mode) => encode(M, value, { ...options, ...mode })).value;
      if (written === undefined || repeated) return;
      assert.deepEqual(decode(M, written, options), value);
      assert.deepEqual(
        encode(M, fromPlain(M, JSON.parse(JSON.stringify(toPlain(M, value, options))), options), options),
        written,
      );
    },
  ),

  'damaged XML is a layout or a LayoutError': fc.property(documents, edits, payloads, (xml, changes, input) => {
    const { value: codecs = {} } = outcomeOf(LayoutError, () => loadXml(damage(Buffer.from(xml), changes)));
    for (const codec of Object.values(codecs)) agreedOutcome(ANY, (mode) => decode(codec, input, mode));
  }),

  'a JSON payload is what JSON.parse makes of it, or a DecodeError': fc.property(
    fc.json(),
    maybe(edits),
    (source, changes) => {
      const input = changes ? damage(Buffer.from(source), changes) : Buffer.from(source);
      const { value, error } = agreedOutcome(DecodeError, (mode) => decode(json(rest), input, mode));
      if (!changes || !error) assert.deepEqual(value, JSON.parse(Buffer.from(input).toString()));
    },
  ),
};
