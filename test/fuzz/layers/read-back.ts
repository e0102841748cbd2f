// Records that could run into the next one, of bytes that mean something to a framing or to the record before.
import assert from 'node:assert/strict';
import * as bp from 'byteplan';
import { decodeAll, encodeAll, framed } from 'byteplan/stream';
import fc from 'fast-check';
import { ESCAPED } from '../record-groups.js';
import { all, call, layout, maybe, simple } from '../leaves.js';
import { agreedOutcome, essence } from '../outcomes.js';
import { few, record, recordOf } from '../records.js';

const REST = layout('rest', bp.rest, undefined);
const MATCHING = layout('matching', bp.matching, undefined);
const loadedBytes = fc.constantFrom(
  0x00,
  0x0a,
  0x0d,
  0x1a,
  0x20,
  0x41,
  0x41,
  0x7e,
  0xc0,
  0xef,
  0xbb,
  0xbf,
  0xfe,
  0xff,
);
const byte = simple('u8', loadedBytes);
const marked = (mark) => recordOf({ _mark: call('constant', [mark]), v: byte });
const word = call('text', [2], fc.constantFrom('', 'A', 'AB'));
const lineOf = (newline) =>
  layout(`framed('lines', ${JSON.stringify(newline)})`, framed('lines', word.codec, { newline }), word.values);

const starts = fc.constantFrom(byte, word, marked('A'), lineOf('\n'));
const ends = fc.constantFrom(
  byte,
  word,
  call('array', [marked('A'), MATCHING], few(marked('A').values, 0, 2)),
  call('array', [marked('AA'), MATCHING], few(marked('AA').values, 0, 2)),
  call('array', [byte, REST], few(loadedBytes)),
  call(
    'bytes',
    [REST],
    few(loadedBytes).map((items) => Uint8Array.from(items)),
  ),
  call('string', [REST], fc.constantFrom('', 'A', 'A ', ' ', '\ufeffA')),
  call('ignorable', [byte], maybe(loadedBytes)),
  call(
    'oneOf',
    [marked('AA'), recordOf({ short: byte })],
    fc.oneof(marked('AA').values, record({ short: loadedBytes })),
  ),
  ...['\n', '\r', '\r\n'].map(lineOf),
);
const records = all(maybe(starts), ends).map(([first, last]) => recordOf({ ...(first && { first }), last }));

const framings = fc.oneof(
  { weight: 3, arbitrary: fc.constant({}) },
  { weight: 2, arbitrary: fc.constantFrom('\n', '\r', '\r\n').map((newline) => ({ framing: 'lines', newline })) },
  {
    weight: 2,
    arbitrary: fc
      .constantFrom(
        'rdw',
        'bdw',
        'slip',
        'hdlc',
        'cobs',
        ESCAPED,
        { prefix: bp.u8 },
        { delimiter: 'AA' },
        { delimiter: Uint8Array.of(0xfe) },
      )
      .map((framing) => ({ framing })),
  },
);

export const readBackProperties = {
  'whatever encodeAll writes reads back as given': fc.property(
    records.chain((drawn) => all(fc.constant(drawn), few(few(drawn.values, 2, 3), 4, 4))),
    framings,
    ([{ codec }, files], options) => {
      for (const values of files) {
        const { value: bytes } = agreedOutcome(bp.EncodeError, (mode) =>
          encodeAll(codec, values, { ...options, ...mode }),
        );
        if (bytes === undefined) continue;
        assert.deepEqual(
          essence(agreedOutcome([], (mode) => decodeAll(codec, bytes, { ...options, ...mode })).value),
          essence(values),
        );
      }
    },
  ),
};
