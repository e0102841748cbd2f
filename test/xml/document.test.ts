import { LayoutError, decode, encode, rest, string } from 'byteplan';
import { loadXml } from 'byteplan/xml';
import { expect, test } from 'vitest';
import { expectFailure, expectWarning, hex, warningsOf } from '../support/helpers.js';
import { block, documentOf } from './documents.js';

const plain = documentOf(block('é', 'UInt'));
const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\r\n${plain}`;
const savedAs = (charset, xml) => encode(string(rest), xml, { charset });

test.for([
  ['a byte-order mark', `\ufeff${declared('UTF-8')}`],
  ['UTF-8 bytes with a mark', savedAs('utf-8', `\ufeff${plain}`)],
  ['UTF-16LE', savedAs('utf-16le', `\ufeff${declared('UTF-16')}`)],
  ['UTF-16BE without a mark', savedAs('utf-16be', declared('UTF-16'))],
  ['a declared code page', savedAs('windows-1252', declared('windows-1252'))],
  ['EBCDIC', savedAs('ibm037', declared('IBM037'))],
  [
    'EBCDIC with NEL line ends',
    savedAs('ibm037', declared('IBM037').replace(' encoding', '\nencoding').replace(/\r?\n/g, '\x85')),
  ],
  [
    'comments and a doctype',
    `<!DOCTYPE DataEx SYSTEM "layout.dtd"><!-- c -->${plain.replace('<Name>M', '<Name><!-- c --> M ')}`,
  ],
  [
    'namespaces',
    plain.replace(/<(\/?)/g, '<$1u:').replace('<u:DataEx', '<u:DataEx xmlns:u="urn:u" xmlns="urn:d" u:version="1"'),
  ],
])('XML with $0', ([, xml]) => expect(decode(loadXml(xml).M, hex('07'))).toEqual({ é: 7 }));

const multiplying = Array.from(
  { length: 30 },
  (_, i) => `<BlockSeq name="s${i}">${`<BlockRef name="r" reference="s${i + 1}"/>`.repeat(2)}</BlockSeq>`,
).join('');

test.for([
  [documentOf('<Block name="a" dataType="Int">'), /^line 3.*Block/],
  [documentOf('\n<Block name="a"/>'), 'line 4, <Block name="a">: needs the attribute dataType'],
  [`<!-- ${'😀'.repeat(200)} -->\n\n${documentOf('<Block name=a/>')}`, 'line 5, near <Block>'],
  [`<!-- ${'😀'.repeat(200)} -->\n\n${documentOf('<Block name="a"/>')}`, 'line 5, <Block name="a">'],
  [documentOf('<Blok name="a"/>'), 'line 3, <Blok name="a">: does not belong'],
  [documentOf(block('a', 'Int', 'sise="2"')), 'unknown attribute "sise"'],
  [documentOf(block('a', 'Int', 'size="two"')), 'size must be a whole number'],
  [documentOf(block('a', 'Int', 'sizeUnit="word"')), 'byte or bit'],
  [documentOf(block('a', 'Int', 'sizeBlock="1 +"')), 'line 3, <Block name="a">: cannot read the size'],
  [documentOf(block('a', 'Int', 'optionBlock="b"')), 'needs an optionValue'],
  [documentOf(block('a', 'Int', 'readonly="maybe"')), 'true or false'],
  [documentOf(block('a', 'Double', 'size="4"')), 'line 3, <Block name="a">: its size must be 8 bytes'],
  [documentOf(block('a', 'String', '', { emptyByte: 'space' })), 'one byte in hex'],
  [documentOf(block('a', 'Boolean', '', { trueValue: 256 })), 'fits the block'],
  [documentOf(block('a', 'String', '', { colour: 1 })), 'unknown property'],
  [documentOf('<BlockRef name="a" reference="gone"/>'), 'has no block "gone"'],
  [
    documentOf('', '<BlockSpace><BlockSeq name="s"><BlockRef name="r" reference="s"/></BlockSeq></BlockSpace>'),
    'contains itself',
  ],
  [documentOf('', `<BlockSpace>${block('a', 'Int')}${block('a', 'Int')}</BlockSpace>`), 'already'],
  [documentOf('', `<BlockSpace>${multiplying}${block('s30', 'Int')}</BlockSpace>`), 'references spelled out'],
  [`<!DOCTYPE DataEx [<!ENTITY outside SYSTEM "layout.txt">]>${plain.replace('>M<', '>&outside;<')}`, '&outside;'],
  [documentOf(`${'<BlockSeq name="s">'.repeat(70)}${'</BlockSeq>'.repeat(70)}`), 'more than 64 levels'],
  ['<a>'.repeat(100_000), 'more than 64 levels'],
  [plain + ' '.repeat(2 ** 23), 'larger than 8 MiB'],
  [savedAs('latin1', plain), 'line 3: the XML is not utf-8 text'],
  ['<Layout/>', 'must be <DataEx>'],
  [5, 'a string or bytes'],
])('a fault says: $1', ([xml, message]) =>
  expectFailure(LayoutError, () => decode(loadXml(xml).M, hex('')), { message }),
);

test('a default from an ATTLIST is not applied, and says so', () => {
  const withSubset = (subset) => `<?xml version="1.0"?>\n<!DOCTYPE DataEx [${subset}]>${plain}`;
  const read = () =>
    expect(decode(loadXml(withSubset('<!ATTLIST Block size CDATA "2">')).M, hex('07'))).toEqual({ é: 7 });
  expectWarning(read, 'line 2: the defaults that <!ATTLIST> gives <Block> are ignored');
  const harmless = '<!ATTLIST Block size CDATA #IMPLIED><!-- <!ATTLIST Block size CDATA "2"> --><!ENTITY e "x">';
  expect(warningsOf(() => loadXml(withSubset(harmless)))).toEqual([]);
});
