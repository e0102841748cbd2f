import { array, at, bytes, decode, lazy, padding, rest, sizeOf, struct, switchOn, u8, when } from 'byteplan';
import { expect, test } from 'vitest';
import { expectBothWays, expectDecodes, expectEncodes, hex } from '../support/helpers.js';

const Node = struct({ d: bytes('n'), more: u8, kid: when('more', struct({ n: u8, node: lazy(() => Node) })) });
const node = { d: hex('aa'), more: 1, kid: { n: 2, node: { d: hex('bb00'), more: 0 } } };

test('a name is the nearest at each level', () => {
  const type = struct({ n: u8, node: Node });
  expectBothWays(type, { n: 1, node }, '01 aa 01 02 bb00 00');
  expectEncodes(type, { node: { ...node, kid: { node: node.kid.node } } }, '01 aa 01 02 bb00 00');
});

test('a field of a level wins over the context', () =>
  expectBothWays(Node, node, 'aa 01 02 bb00 00', { context: { n: 1 } }));

test('each level may give the size of the next', () => {
  const Link = struct({
    d: bytes('n'),
    n: u8,
    next: when(
      'n',
      lazy(() => Link),
    ),
  });
  const link = { d: hex('aa'), n: 2, next: { d: hex('bbcc'), n: 1, next: { d: hex('dd'), n: 0 } } };
  expectBothWays(struct({ n: u8, link: Link }), { n: 1, link }, '01 aa 02 bbcc 01 dd 00');
});

test("a size function gets the nearest level's record", () => {
  const Rows = array(struct({ n: u8, rows: lazy(() => Rows) }), (record) => record.n);
  const leaf = { n: 0, rows: [] };
  expectBothWays(struct({ n: u8, rows: Rows }), { n: 1, rows: [{ n: 2, rows: [leaf, leaf] }] }, '01 02 00 00');
});

test('an offset counts from the nearest field of its name', () => {
  const Entry = struct({
    v: at(u8, u8, { from: 'base', in: 'heap' }),
    more: u8,
    kid: when('more', struct({ base: u8, entry: lazy(() => Entry) })),
  });
  const type = struct({ base: u8, entry: Entry, heap: padding(rest) });
  const value = { base: 7, entry: { v: 0xaa, more: 1, kid: { base: 8, entry: { v: 0xbb, more: 0 } } } };
  expectBothWays(type, value, '07 06 01 08 04 00 aa bb');
});

test('a target lies in the nearest field of its name', () => {
  const Entry = struct({
    v: at(u8, u8, { in: 'heap' }),
    more: u8,
    kid: when('more', struct({ entry: lazy(() => Entry), heap: padding(1) })),
  });
  const value = { entry: { v: 0xaa, more: 1, kid: { entry: { v: 0xbb, more: 0 } } } };
  expectBothWays(struct({ entry: Entry, heap: padding(1) }), value, '05 01 02 00 bb aa');
});

test('many kinds of level, each with the name, are planned', () => {
  const next = lazy(() => Term);
  const kinds = Array.from({ length: 40 }, () => struct({ n: u8, next }));
  const Term = struct({ d: bytes('n'), kind: u8, body: switchOn('kind', { ...kinds, 40: next, 41: u8 }) });
  const type = struct({ n: u8, term: Term });
  expect(sizeOf(type)).toBeUndefined();
  const input = hex('00 27 01 aa 28 bb 29 05');
  expectDecodes(type, input, decode(type, input, { compile: false }));
  expect(decode(type, input).term.body.next.body).toEqual({ d: hex('bb'), kind: 41, body: 5 });
});
