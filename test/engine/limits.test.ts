import { expect, test } from 'vitest';
import { runScript } from '../support/processes.js';
import { documentOf } from '../xml/documents.js';

const PRELUDE = `
  import { array, bytes, constant, decode, lazy, oneOf, rest, string, struct, text, u8, u16, u32, u64, unit, varint } from 'byteplan';
  import { createDecoder } from 'byteplan/stream';
  const filled = (length, byte) => new Uint8Array(length).fill(byte);
  const nothing = unit(() => 0);
  function forever(type, options, byte) {
    const decoder = createDecoder(type, options);
    for (const chunk = filled(65536, byte); ; ) decoder.push(chunk);
  }
`;

test.for([
  ['a count of four billion', 'decode(array(u16, u32), filled(64, 0xff), o)', 'short-input'],
  ['a length of 2^64', 'decode(bytes(u64), filled(64, 0xff), o)', 'short-input'],
  [
    'counts that multiply',
    "decode(struct({ n: u16, a: array(array(array(u8, 'n'), 'n'), 'n') }), filled(1e6, 0xff), o)",
    'short-input',
  ],
  [
    'empty counts that multiply',
    "decode(struct({ n: u8, m: u8, a: array(array(array(array(bytes('m'), 'n'), 'n'), 'n'), 'n') }), Uint8Array.of(255, 0), o)",
    'limit',
  ],
  [
    'a million levels',
    'const nest = struct({ next: lazy(() => nest).nullable() }); decode(nest, filled(1e6, 1), o)',
    'limit',
  ],
  ['a type that is only itself', 'const self = lazy(() => self); decode(self, filled(1, 1), o)', 'limit'],
  ['four billion empty elements', 'decode(array(nothing, u32), filled(4, 0xff), o)', 'limit'],
  ['empty elements to the end', 'decode(array(struct({}), rest), filled(1, 0), o)', 'limit'],
  ['empty elements until never', 'decode(array(nothing, { until: () => false }), filled(0, 0), o)', 'limit'],
  [
    'cases that each try the same nested cases',
    'const pick = (tag) => struct({ next: lazy(() => tree).nullable(), tag: constant(tag, u8) }); const tree = oneOf(pick(2), pick(3));' +
      'decode(tree, Uint8Array.of(...filled(60, 1), 0, ...filled(61, 3)), o)',
    'limit',
  ],
  ['an endless line', "forever(text(-1), { ...o, framing: 'lines' }, 0x61)", 'limit'],
  ['an endless record', "forever(string(rest), { ...o, framing: { delimiter: ';' } }, 0x61)", 'limit'],
  ['an endless array', 'forever(array(bytes(1000), { until: () => false }), o, 0)', 'limit'],
  ['a prefix of four billion', 'forever(bytes(rest), { ...o, framing: { prefix: u32 } }, 0xff)', 'limit'],
  ['endless empty records', 'forever(nothing, o, 0)', 'limit'],
])('$0, in a 256 MB heap', { tags: 'process' }, ([, attack, code]) => {
  const script = `${PRELUDE} for (const compile of [true, false]) try { const o = { compile }; ${attack} } catch (e) { console.log(e.name, e.code); }`;
  expect(runScript(script, ['--max-old-space-size=256'])).toBe(`DecodeError ${code}\n`.repeat(2));
});

test('where eval is forbidden, the walker takes over', { tags: 'process' }, () => {
  const script = `${PRELUDE} console.log(decode(struct({ a: text(2), n: varint }), Uint8Array.of(0x61, 0x20, 7)));`;
  expect(runScript(script, ['--disallow-code-generation-from-strings'])).toBe("{ a: 'a', n: 7 }\n");
});

test.for([
  'encode(array(bytes(2 ** 20), rest), blocks, o)',
  'encode(struct({ all: array(struct({ data: bytes(u32) }), u16) }), { all: blocks.map((data) => ({ data })) }, o)',
  'encodeAll(bytes(rest), blocks, { ...o, framing: { prefix: u32 } })',
])('2,100 blocks of 1 MiB are refused long before they are written: %s', { tags: 'process' }, (call) => {
  const script = `${PRELUDE}
    import { encode } from 'byteplan';
    import { encodeAll } from 'byteplan/stream';
    const blocks = Array(2100).fill(filled(2 ** 20, 1));
    for (const compile of [true, false]) try { const o = { compile }; ${call} } catch (e) { console.log(e.name, e.code); }
    console.log(process.resourceUsage().maxRSS < 600_000);`;
  expect(runScript(script)).toBe('EncodeError limit\nEncodeError limit\ntrue\n');
});

test.for([
  ['written out', 'documentOf(blocks(199_000))'],
  [
    'by references',
    `documentOf(repeated(199, (i) => \`<BlockRef name="r\${i}" reference="s"/>\`),
      \`<BlockSpace><BlockSeq name="s" className="S">\${blocks(1000)}</BlockSeq></BlockSpace>\`)`,
  ],
])('an XML layout of 199,000 blocks $0 works in a 256 MB heap', { tags: 'process', timeout: 60_000 }, ([, xml]) => {
  const script = `${PRELUDE}
    import { encode } from 'byteplan';
    import { loadXml } from 'byteplan/xml';
    const documentOf = ${documentOf};
    const repeated = (length, make) => Array.from({ length }, (_, i) => make(i)).join('');
    const blocks = (count) => repeated(count, (i) => \`<Block name="b\${i}" dataType="Int"/>\`);
    const { M } = loadXml(${xml});
    const input = Uint8Array.from({ length: 199_000 }, (_, i) => i);
    console.log(Buffer.compare(encode(M, decode(M, input)), input));`;
  expect(runScript(script, ['--max-old-space-size=256'])).toBe('0\n');
});

test('20 KB of offsets to arrays of small values are refused in a small heap', { tags: 'process' }, () => {
  const script = `
    import { array, at, bytes, decode, flag, padding, rest, struct, u16, u8 } from 'byteplan';
    const input = Buffer.alloc(20_000);
    input.writeUInt16BE(2000);
    for (let i = 1; i <= 2000; i++) input.writeUInt16BE(4002, 2 * i);
    input.writeUInt16BE(15_000, 4002);
    for (const small of [struct({ a: u8 }), struct({ a: struct({ b: struct({ c: u8 }) }) }), bytes(1), array(flag, 8)]) {
      try {
        decode(struct({ lists: array(at(u16, array(small, u16)), u16), heap: padding(rest) }), input);
      } catch (error) {
        console.log(error.code);
      }
    }`;
  expect(runScript(script, ['--max-old-space-size=256'])).toBe('limit\n'.repeat(4));
});

test.for([499, 1000])(
  'structs that are nested %i deep give a value or a LayoutError',
  { tags: 'process' },
  (depth) => {
    const nest = (inner, wrap) => Array.from({ length: depth }).reduce((a) => wrap({ a }), inner);
    const script = `
    import { encode, struct, u8 } from 'byteplan';
    const depth = ${depth}, nest = ${nest};
    try {
      console.log(encode(nest(u8, struct), nest(7, Object)).join());
    } catch (error) {
      console.log(error.name);
    }`;
    expect(runScript(script)).toMatch(/^(7|LayoutError)\n$/);
  },
);
