// The codecs of byteplan/cobol, and the readers of copybooks and headers.
import assert from 'node:assert/strict';
import { DecodeError, EncodeError, LayoutError, decode, encode, patch, sizeOf, text, u32, u8 } from 'byteplan';
import * as cobol from 'byteplan/cobol';
import fc from 'fast-check';
import { ABIS, macrosOf } from '../../src/c/abis.js';
import { Header } from '../../src/c/header.js';
import { preprocessedAlone } from '../../src/c/source/without-compiler.js';
import { loadParser } from '../../src/cli/layouts/header.js';
import { describeCopybook } from '../../src/cobol/describe/copybook.js';
import { codecOfPart } from '../../src/imported/codec.js';
import { sourceOf } from '../../src/imported/source.js';
import { copybooks, editedPictures, inColumns } from './copybooks.js';
import { all, between, callIn, charsets, decimalsOf, fixed, layout, maybe } from './leaves.js';
import { agreedOutcome, damage, edits, outcomeOf } from './outcomes.js';
import { few, recordOf } from './records.js';
import { PRELUDE, structsOf } from './structs.js';

const oneOf = fc.constantFrom;

const call = callIn(cobol);

export const cobolLeaves = fc.oneof(
  all(editedPictures, charsets, fc.boolean(), oneOf(Number, String), maybe(fc.constant(0xff)), fc.boolean()).map(
    ([{ picture, digits, scale, signed }, charset, blankWhenZero, as, absent, lenient]) => {
      const values = decimalsOf(digits, scale, signed, as);
      return call(
        'edited',
        [picture, { charset, blankWhenZero, as, absent, lenient }],
        absent ? maybe(values) : values,
        fixed,
      );
    },
  ),
  oneOf('ascii', 'fujitsu').map((signs) =>
    call('edited', ['S9(3).99', { charset: 'ascii', signs }], decimalsOf(5, 2, true, Number), fixed),
  ),
  fc.constant(
    call(
      'zeroFilled',
      [layout('u32', u32, undefined), 5],
      between(0, 99_999).map((n) => String(n).padStart(5, '0')),
      fixed,
    ),
  ),
  fc.constant(
    call(
      'numericDate',
      [layout('u32', u32, undefined), 'yyyyDDD'],
      between(0, 40_000).map((days) => new Date(days * 864e5)),
      fixed,
    ),
  ),
  fc.constant(call('edited', ['S9(3).99', { charset: 'ibm1141' }], decimalsOf(5, 2, true, Number), fixed)),
  fc.constant(
    call(
      'edited',
      ['-9.999E+99', { charset: 'ascii' }],
      all(between(-9999, 9999), between(-90, 90)).map(([digits, power]) => Number(`${digits}e${power}`) + 0),
      fixed,
    ),
  ),
  all(between(1, 37), between(-2, 4), fc.boolean(), maybe(oneOf('big', 'little'))).map(
    ([digits, scale, signed, endian]) =>
      call(
        'binary',
        [{ digits, scale, signed, endian, as: String }],
        decimalsOf(digits, scale, signed, String),
        fixed,
      ),
  ),
  fc.constant(call('binary', [{ digits: 4, signed: false, absent: [0, 0xff] }], maybe(between(0, 9999)), fixed)),
  all(between(1, 4), oneOf('ibm930', 'shift_jis', 'utf-16be'), oneOf('left', 'right')).map(
    ([length, charset, align]) =>
      call('dbcs', [length, { charset, align }], fc.string({ unit: oneOf(...'山田表'), maxLength: length }), fixed),
  ),
);

export function cobolLayouts(inner) {
  const count = layout('u8', u8, undefined);
  const word = layout('text(3)', text({ value: 3, charset: 'ascii' }), undefined);
  return fc.oneof(
    all(inner, maybe(between(4, 9))).map(([item, max]) =>
      recordOf({ _n: count, items: call('occurs', [item, '_n', { max }], few(item.values)) }),
    ),
    cobolLeaves.map((item) =>
      recordOf({ _n: count, items: call('occurs', [item, '_n', { max: 4, fixed: true }], few(item.values)) }),
    ),
    all(inner, between(1, 3)).map(([item, times]) =>
      recordOf({ _filler: call('filler', [word, 'AB', times], undefined), item }),
    ),
  );
}

const ANY = [DecodeError, EncodeError, LayoutError];
const COBOL_WORDS =
  ". . PIC X(3) 9(4) S9V9 ZZ.9- REDEFINES OCCURS 2 TO DEPENDING ON F1 F2 N1 COMP COMP-3 SYNC VALUE 'A' ' THRU 88 66 77 01 05 RENAMES FILLER SIGN LEADING ( ) COPY == NATIONAL N G ALL X'FF' ZERO *> OF".split(
    ' ',
  );
const C_WORDS =
  'struct union enum typedef int long char unsigned m1 m2 THREE ; ; , : { } ( ) [ ] * 0 3 -1 = sizeof __attribute__((packed)) _Alignas(8) ? << \' " \n#if \n#define \n#endif \n#pragma pack(2)\n /* void'.split(
    ' ',
  );

/** A text in which some words are replaced, added or removed. */
function reworded(source, changes) {
  const words = source.split(' ');
  for (const [place, removed, word] of changes)
    words.splice(place % words.length, removed, ...(word ? [word] : []));
  return words.join(' ');
}

const rewordings = (words) =>
  fc.array(all(fc.nat(), between(0, 1), maybe(oneOf(...words))), { minLength: 1, maxLength: 3 });
const payloads = fc.uint8Array({ minLength: 8, maxLength: 40 });

/** Whatever is accepted can be planned, printed and run. */
function checkAccepted(roots, payload) {
  assert.match(sourceOf(roots, { title: 'test' }), /^export /m);
  for (const { part } of roots) {
    const type = codecOfPart(part, 'test');
    const input = Uint8Array.from(
      { length: Math.min(sizeOf(type) ?? 500, 5000) },
      (_, i) => payload[i % payload.length],
    );
    agreedOutcome(ANY, (mode) => decode(type, input, { charset: 'latin1', allowTrailing: true, ...mode }));
  }
}

function expectLine({ error }) {
  if (error) assert.match(error.message, /line \d+: /);
}

const parser = await loadParser();
const FORMS = [
  inColumns,
  (lines) => lines.join('\r\n'),
  (lines) =>
    `\ufeff${lines.map((line) => `\t${line.toLowerCase().replace(/'.*'/, /'.*'/.exec(line)?.[0] ?? '')}`).join('\r')}\x1a`,
  (lines) => lines.map((line) => `${' '.repeat(40)}${line} *> it's a note`).join('\n'),
  (lines) => lines.join(' '),
];
const named = copybooks.map((drawn) => ({
  ...drawn,
  lines: drawn.lines.map((line) => line.replaceAll('@', 'REC')),
}));

const dialects = fc.record(
  {
    as: fc.record({ '*': fc.subarray(['digits', 'exact', 'bytes', 'required', 'date:yyMMdd']) }),
    lenient: fc.boolean(),
    signs: oneOf('ascii', 'fujitsu'),
    fixedTables: fc.boolean(),
    shortRecords: fc.boolean(),
    names: oneOf('snake', 'original'),
  },
  { requiredKeys: [] },
);

export const importProperties = {
  'under any dialect, generated code reads a damaged record as the walker does, and what it reads comes back':
    fc.property(named, dialects, maybe(edits), ({ lines, value }, dialect, changes) => {
      const [source, options] = [lines.join('\n'), { charset: 'latin1' }];
      const { signs, fixedTables } = dialect;
      const clean = encode(cobol.loadCopybook(source, { signs, fixedTables }).rec, value, options);
      const [type] = Object.values(cobol.loadCopybook(source, dialect));
      const bytes = changes ? damage(clean, changes) : clean;
      const read = agreedOutcome(DecodeError, (mode) => decode(type, bytes, { ...options, ...mode }));
      if (!changes && !dialect.as) assert.equal(read.error, undefined);
      if (read.error) return;
      const written = agreedOutcome(EncodeError, (mode) => encode(type, read.value, { ...options, ...mode }));
      if (!changes && !dialect.as) assert.deepEqual(written, { value: clean });
      assert.deepEqual(
        patch(type, bytes, () => {}, options),
        bytes,
      );
    }),

  'a copybook is the same layout in every form, and its values come back': fc.property(
    named,
    oneOf(...FORMS),
    oneOf('ibm037', 'latin1'),
    ({ lines, value }, form, charset) => {
      const [usual, other] = [inColumns, form].map((print) => cobol.loadCopybook(print(lines)).rec);
      const { value: bytes } = agreedOutcome([], (mode) => encode(usual, value, { charset, ...mode }));
      const { value: read } = agreedOutcome([], (mode) => decode(other, bytes, { charset, ...mode }));
      assert.deepEqual(encode(other, read, { charset }), bytes);
      assert.deepEqual(
        JSON.parse(JSON.stringify(read, (key, item) => (key.startsWith('rf') ? undefined : item))),
        value,
      );
    },
  ),

  'a damaged copybook is a layout, or a LayoutError with a line': fc.property(
    named,
    oneOf(...FORMS),
    rewordings(COBOL_WORDS),
    maybe(edits),
    fc.boolean(),
    payloads,
    dialects,
    ({ lines }, form, changes, spoilt, keepFillers, payload, dialect) => {
      const source = Buffer.from(
        form(
          reworded(lines.join(' \n '), changes)
            .split(' \n ')
            .filter((line) => line.trim() !== ''),
        ),
      );
      const outcome = outcomeOf(LayoutError, () =>
        describeCopybook(spoilt ? damage(source, spoilt) : source, { keepFillers, ...dialect }, 'latin1'),
      );
      expectLine(outcome);
      if (outcome.value) checkAccepted(outcome.value, payload);
    },
  ),

  'a damaged header is a layout, or a LayoutError with a line': fc.property(
    structsOf(ABIS['x86-64']),
    oneOf(...Object.values(ABIS)),
    rewordings(C_WORDS),
    payloads,
    ({ declaration }, abi, changes, payload) => {
      const written = reworded(PRELUDE + declaration.replace('@', 'sample'), changes);
      const outcome = outcomeOf(LayoutError, () => {
        const preprocessed = preprocessedAlone(written, 'a.h', macrosOf(abi, false), new Map());
        const header = new Header(
          { file: 'a.h', written, preprocessed, shown: (path) => path },
          parser,
          abi,
          'little',
        );
        return header.all();
      });
      expectLine(outcome);
      if (outcome.value?.length > 0) checkAccepted(outcome.value, payload);
    },
  ),
};
