// Random groups of records: frames, arrays that go by constants, and fields that are computed.
import * as bp from 'byteplan';
import { framed } from 'byteplan/stream';
import fc from 'fast-check';
import { hostTextsIn } from './host-values.js';
import { all, call, charsets, layout, maybe, simple, textsIn } from './leaves.js';
import { few, record, structOf } from './records.js';

export const ESCAPED = {
  delimiter: Uint8Array.of(0x10, 0x03),
  escape: { byte: 0x10, codes: { 0x10: 0x10, 0x00: 0x30 } },
};
const MATCHING = layout('matching', bp.matching, undefined);

const inFrame = (framing, item, options?) =>
  layout(
    `framed(${JSON.stringify(framing)}, ${item.source}, ${JSON.stringify(options)})`,
    framed(framing, item.codec, options),
    item.values,
  );
const tagged = (tag, item) =>
  structOf({ tag: call('constant', [tag]), item }, record({ tag: fc.constant(tag), item: item.values }));
const counted = (type) =>
  layout(
    `computed(${type.source}, count)`,
    bp.computed(type.codec, (_, { outer }) => outer.rows.length),
    undefined,
  );

/** Rows between a head and a foot that counts them. `frame` wraps each of the three. */
function group(head, row, count, frame, options?) {
  const foot = structOf(
    { tag: call('constant', ['T']), _count: counted(count) },
    record({ tag: fc.constant('T') }),
  );
  const [first, each, last] = [tagged('H', head), tagged('D', row), foot].map(frame);
  return structOf(
    { head: first, rows: call('array', [each, MATCHING]), foot: last },
    record({ head: first.values, rows: few(each.values), foot: last.values }),
    options,
  );
}

const framings = fc.constantFrom(
  'none',
  'rdw',
  'bdw',
  'slip',
  'cobs',
  ESCAPED,
  { prefix: bp.varint, inclusive: true },
  { prefix: bp.u32 },
);

/** Text, since other bytes could be a line end or the delimiter. */
export const groupsOfText = charsets.chain((charset) => {
  const texts = fc.oneof(textsIn(charset), hostTextsIn(charset));
  const count = call('text', [4, Number]);
  return all(
    texts,
    texts,
    fc.constantFrom('lines', 'lines', { delimiter: ';' }),
    maybe(fc.constantFrom('\n', '\r\n')),
  ).map(([head, row, framing, newline]) =>
    group(head, row, count, (item) => inFrame(framing, item, { newline }), {
      charset,
      pack: 1,
      widthUnit: 'bytes',
    }),
  );
});

export function recordGroups(inner) {
  return fc.oneof(
    groupsOfText,
    all(inner, framings).map(([item, framing]) => inFrame(framing, tagged('F', item))),
    all(inner, inner, framings).map(([head, row, framing]) =>
      group(head, row, simple('varint'), (item) => inFrame(framing, item), { pack: 1 }),
    ),
    all(inner, inner, framings).map(([one, other, framing]) => {
      const cases = [inFrame(framing, tagged('A', one)), inFrame(framing, tagged('B', other))];
      return call('oneOf', cases, fc.oneof(...cases.map(({ values }) => values)));
    }),
  );
}
