// XML layouts for the stored fixtures, which keep their text. Like `cases.ts`, it only ever gains cases.
import { block, documentOf } from '../xml/documents.js';

const bits = (size) => `size="${size}" sizeUnit="bit"`;
const n = block('n', 'UInt');

const TYPES = [
  ['Boolean', '', { trueValue: 89, falseValue: 78 }, false],
  ['Bit', '', {}, true],
  ['Byte', '', {}, -1],
  ['ByteArray', 'size="2"', {}, Uint8Array.of(1, 2)],
  ['Double', 'size="8"', {}, 0.1],
  ['Float', 'size="4"', {}, 1.5],
  ['Bcd', 'size="2"', {}, 1234],
  ['BcdL', 'size="2"', {}, 1234],
  ['Int', 'size="3"', {}, -2],
  ['IntL', 'size="3"', {}, -2],
  ['UInt', bits(12), {}, 0xabc],
  ['UIntL', 'size="2"', {}, 0xff01],
  ['IntString', 'size="4"', {}, -12],
  ['Long', 'size="8"', {}, -2n],
  ['String', 'size="4"', { encoding: 'Big5' }, '中'],
  ['DateTime', 'size="8"', {}, new Date(1000)],
  ['DateTimeString', 'size="14"', {}, new Date('2024-02-29T01:02:03Z')],
  ['Color', 'size="3"', {}, '#0a0b0c'],
];
const everyType = TYPES.map(([type, size, properties]) => block(type, type, size, properties)).join('\n');
const everyValue = Object.fromEntries(TYPES.map(([type, , , value]) => [type, value]));
const dated = (format, more = {}) =>
  documentOf(block('v', 'DateTimeString', `size="${format.length}"`, { format, ...more }));

export const BINDINGS = { fx: { twice: ({ n: count }) => 2 * count } };

/** By name: the layout, and a value of its message `M`. */
export const XML_CASES = {
  'every data type': [documentOf(everyType), everyValue],
  'every data type, inside a byte': [
    documentOf(block('lead', 'UInt', bits(3)) + everyType),
    { lead: 5, ...everyValue },
  ],
  'lists, sequences and references': [
    documentOf(
      `${n}<BlockList name="list" dataType="Int" countBlock="2 * n - 1"/>
      <BlockSeq name="joined">${block('text', 'String', 'sizeFx="twice"')}</BlockSeq>
      <BlockRef name="pair" reference="shared"/>
      <BlockSeqList name="all" className="a.Item" count="-1">${block('id', 'UInt')}</BlockSeqList>`,
      `<BlockSpace><BlockSeq name="shared" className="a.Pair">${block('left', 'Int')}</BlockSeq></BlockSpace>`,
    ),
    { n: 2, list: [1, 2, 3], text: 'abc', pair: { left: -1 }, all: [{ id: 1 }, { id: 2 }] },
  ],
  'an option that names an absent block': [
    documentOf(
      n +
        block('a', 'UInt', 'optionBlock="n" optionValue="1"') +
        block('b', 'UInt', 'optionBlock="a" optionValue="1" optionEq="false"'),
    ),
    { n: 0, b: 7 },
  ],
  'emptyByte inside a String': [documentOf(block('v', 'String', 'size="4"', { emptyByte: '00' })), { v: 'A\0B' }],
  'a year of two digits': [dated('yyMMdd'), { v: new Date('2099-01-01') }],
  'hundredths of a second': [dated('ssSS'), { v: new Date(1120) }],
  'the year as uuuu': [dated('uuuuMMdd'), { v: new Date('2024-02-29') }],
  'a null date': [dated('yyyyMMdd', { nullable: true }), { v: null }],
};
