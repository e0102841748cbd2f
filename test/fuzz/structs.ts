// Random C structs and unions, with a value for each.
import fc from 'fast-check';
import { all, between, maybe, ofBits } from './leaves.js';

const oneOf = fc.constantFrom;
const sometimes = (arbitrary, freq = 6) => fc.oneof({ weight: freq, arbitrary: fc.constant(undefined) }, arbitrary);

/** Types that every struct may use. No header is included, so that a compiler for any target can take it. */
export const PRELUDE = `enum mode { IDLE, RUN = 5 };
enum level { LOW = -2, HIGH };
enum __attribute__((packed)) tiny { TINY = 200 };
typedef unsigned short wide16 __attribute__((aligned(8)));
typedef int loose32 __attribute__((aligned(2)));
enum { THREE = sizeof(short) + 1 };
`;

/** By name: the bits under an ABI, and whether it is signed. */
const integersOf = ({ long, isCharSigned }) => ({
  'signed char': [8, true],
  char: [8, isCharSigned],
  'unsigned char': [8, false],
  short: [16, true],
  'unsigned short int': [16, false],
  int: [32, true],
  unsigned: [32, false],
  long: [long * 8, true],
  'long unsigned': [long * 8, false],
  'long long': [64, true],
  'unsigned long long': [64, false],
  'enum mode': [32, false],
  'enum level': [32, true],
  'enum tiny': [8, false],
  _Bool: [1, false],
});

const alignments = oneOf(1, 2, 4, 8, 16).map((size) => `aligned(${size})`);

function members(abi) {
  const integer = oneOf(...Object.keys(integersOf(abi)));
  return fc.letrec((tie) => ({
    record: fc.record({
      keyword: oneOf('struct', 'struct', 'struct', 'union'),
      members: fc.array(tie('member'), { minLength: 1, maxLength: 6 }),
      attribute: sometimes(fc.oneof(fc.constant('packed'), fc.constant('packed'), alignments), 3),
      isAttributeFirst: fc.boolean(),
    }),
    member: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'struct' },
      {
        weight: 4,
        arbitrary: fc.record({
          type: fc.oneof(integer, integer, oneOf('float', 'double', 'void *', 'wide16', 'loose32')),
          counts: sometimes(fc.array(between(1, 3), { minLength: 1, maxLength: 2 }), 3),
          attribute: sometimes(fc.oneof(fc.constant('packed'), alignments)),
        }),
      },
      {
        weight: 4,
        arbitrary: fc.record({
          type: integer,
          share: fc.oneof(between(0, 100), between(0, 25)),
          isUnnamed: oneOf(false, false, false, true),
          attribute: sometimes(fc.constant('packed'), 12),
        }),
      },
      {
        weight: 2,
        arbitrary: fc.record({
          record: tie('record'),
          isUnnamed: fc.boolean(),
          counts: sometimes(fc.constant([2]), 3),
        }),
      },
    ),
  })).record;
}

/** The declaration of a record, and a function that gives it a value: as C initialises it, and as byteplan has it. */
function write(root, abi, draw) {
  const integers = {
    ...integersOf(abi),
    wide16: [16, false],
    loose32: [32, true],
    'void *': [abi.pointer * 8, false],
  };
  let serial = 0;

  function scalar(type, width) {
    if (!(type in integers)) return ((value) => [String(value), value])(draw(between(-4000, 4000)) / 8);
    const [bits, signed] = integers[type];
    const value = draw(ofBits(width ?? bits, signed));
    const literal = `${type === 'void *' ? '(void *)(__UINTPTR_TYPE__)' : ''}0x${BigInt.asUintN(64, value).toString(16)}ULL`;
    return [literal, type === '_Bool' ? value === 1n : bits === 64 ? value : Number(value)];
  }

  function filled(type, [count, ...inner], one) {
    if (count === undefined) return one();
    if (inner.length === 0 && type === 'char')
      return ((text) => [`"${text}"`, text])('abc'.slice(0, draw(between(0, count))));
    const items = Array.from({ length: count }, () => filled(type, inner, one));
    const values = items.map(([, value]) => value);
    return [
      `{ ${items.map(([literal]) => literal).join(', ')} }`,
      inner.length === 0 && type === 'unsigned char' ? Uint8Array.from(values) : values,
    ];
  }

  /** `entries` gives the name, the literal and the value of each member that is set. */
  function member({ type, record: inner, counts = [], share, isUnnamed, attribute }) {
    const name = `m${++serial}`;
    const after = attribute ? ` __attribute__((${attribute}))` : '';
    if (share !== undefined) {
      const width = Math.ceil((integers[type][0] * share) / 100);
      const isNamed = width > 0 && !isUnnamed;
      return {
        text: `${type} ${isNamed ? name : ''} : ${width}${after};`,
        entries: isNamed ? () => [[name, ...scalar(type, width)]] : undefined,
      };
    }
    const own = inner && record(inner);
    if (own && isUnnamed) return { text: `${own.text};`, entries: own.entries };
    const lengths = type === 'wide16' ? [] : counts;
    const text = `${own?.text ?? type} ${name}${lengths.map((count) => `[${count === 3 ? 'THREE' : count}]`).join('')}${after};`;
    return {
      text,
      entries: () => [[name, ...filled(type, lengths, own ? () => joined(own.entries()) : () => scalar(type))]],
    };
  }

  function record({ keyword, members: list, attribute, isAttributeFirst }) {
    const parts = list.map(member);
    if (!parts.some(({ entries }) => entries)) parts.push(member({ type: 'short' }));
    const named = parts.filter(({ entries }) => entries);
    const marked = attribute ? ` __attribute__((${attribute}))` : '';
    const text = `${keyword}${isAttributeFirst ? marked : ''} {\n${parts.map((part) => part.text).join('\n')}\n}${isAttributeFirst ? '' : marked}`;
    return {
      text,
      entries: () =>
        (keyword === 'union' ? [named[draw(between(0, named.length - 1))]] : named).flatMap(({ entries }) =>
          entries(),
        ),
    };
  }

  const joined = (entries) => [
    `{ ${entries.map(([name, literal]) => `.${name} = ${literal}`).join(', ')} }`,
    Object.fromEntries(entries.map(([name, , value]) => [name, value])),
  ];
  const { text, entries } = record(root);
  return { text, filling: joined(entries()) };
}

/** `@` stands for the typedef's name. */
export const structsOf = (abi) =>
  all(members(abi), maybe(sometimes(oneOf(1, 2, 4, 8), 1)), fc.gen()).map(([root, pack, gen]) => {
    const {
      text,
      filling: [initialiser, value],
    } = write(root, abi, (values) => gen(() => values));
    const declaration = `typedef ${text} @;\n`;
    return {
      declaration: pack ? `#pragma pack(push, ${pack})\n${declaration}#pragma pack(pop)\n` : declaration,
      initialiser,
      value,
    };
  });
