import 'byteplan/charsets';
import { mkdirSync, readFileSync } from 'node:fs';
import { decode } from 'byteplan';
import { expect, test } from 'vitest';
import { hex, toHex, utf8 } from '../support/helpers.js';
import { importedModules } from '../support/imported.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const account = scratch.write(
  'account.cpy',
  '01 ACCT-REC.\n 05 ID PIC 9(3).\n 05 BAL PIC S9(3)V99 COMP-3.\n 05 FILLER PIC X.\n',
);
const decodeWith = (layout, input, ...flags) => byteplan(['decode', '--layout', layout, ...flags], input);

test('a copybook decodes, encodes, explains and lists with no code', async () => {
  const bytes = hex('f0f0f7 01250d 40');
  const { out } = await decodeWith(account, bytes, '--charset', 'ibm037');
  expect(out).toBe('{"id":7,"bal":-12.5}\n');
  expect(toHex((await byteplan(['encode', '-l', account, '--charset', 'ibm037'], out)).bytes)).toBe(toHex(bytes));
  expect((await byteplan(['explain', '-l', account, '--charset', 'ibm037'], bytes)).out).toMatch(/bal .*-12\.5/);
  expect((await byteplan(['layout', account, '--type', 'ACCT-REC'])).out).toContain('7 bytes in all');
});

test('EBCDIC digits without a charset name the flag', async () => {
  expect((await decodeWith(account, hex('f0f0f7 01250d 40'))).err).toContain('for EBCDIC, pass --charset ibm037');
});

test('data that does not divide into records says so, with both sizes', async () => {
  const sizes = 'the data has 16 bytes, which do not divide into records of 7 bytes';
  const cut = await decodeWith(account, hex('303037 01250d 20 303038 01250d 20 3030'));
  expect([cut.code, cut.err]).toEqual([1, expect.stringContaining(sizes)]);
  const longer = scratch.write('longer.dat', hex('303037 01250d 20 20 303038 01250d 20 20'));
  expect((await byteplan(['decode', longer, '-l', account])).err).toMatch(new RegExp(`record 2[^]*${sizes}`));
});

test('each option of loadCopybook is a flag', async () => {
  const layout = scratch.write(
    'flags.cbl',
    '01 :T:-REC. 05 :T:-KIND PIC X. 05 RATE COMP-1. 05 QTY PIC 99. 05 PIC X. 05 A PIC XX. 05 B REDEFINES A PIC 9.',
  );
  const flags = [
    '--float',
    'ieee',
    '--absent',
    'low-values',
    '--absent',
    '0xff',
    '--keep-fillers',
    '--variable-length',
  ];
  const input = hex('42 3fc00000 ffff 2a 37');
  for (const [replacing, select] of [
    [':T:=IN', 'IN-KIND:A=A,B=B'],
    ['==:T:== BY ==IN==', '{"field":"inKind","cases":{"B":"B"}}'],
    ['{":T:":"IN"}', '[{"field":"IN-KIND","cases":{"B":"b"}}]'],
  ])
    expect(await decodeWith(layout, input, ...flags, '--replacing', replacing, '--select', select)).toMatchObject({
      out: '{"inKind":"B","rate":1.5,"filler":"2a","b":7}\n',
      err: '',
    });
});

test('a member is found beside the copybook or through -I, and is named if it is not', async () => {
  mkdirSync(scratch.path('lib'));
  scratch.write('lib/addr.CPY', '05 CITY PIC XX.');
  scratch.write('NAME', '05 NAME PIC X.');
  const layout = scratch.write('outer.cob', '01 R.\nCOPY NAME.\nCOPY ADDR.');
  expect((await decodeWith(layout, 'abc', '-I', scratch.path('lib'))).out).toBe('{"name":"a","city":"bc"}\n');
  expect(await decodeWith(layout, 'abc')).toMatchObject({
    code: 2,
    err: expect.stringMatching(/outer\.cob: line 3: the member "ADDR".*-I/),
  });
  expect((await decodeWith(scratch.write('up.cpy', "COPY 'lib/addr.CPY'."), 'ab')).err).toContain('is not found');
});

test.for([
  ['rdw:exclusive', '0001 0000 37'],
  ['rdw:le', '0000 0500 37'],
  ['rdw:le:exclusive', '0000 0100 37'],
])('--framing %s', async ([framing, bytes]) => {
  const flags = ['-l', scratch.write('digit.cpy', '05 A PIC 9.'), '--framing', framing];
  expect((await byteplan(['decode', ...flags], hex(bytes))).out).toBe('{"a":7}\n');
  expect(toHex((await byteplan(['encode', ...flags], '{"a":7}')).bytes)).toBe(toHex(hex(bytes)));
});

test('--record-size is for records that are padded to one size', async () => {
  const flags = [
    '-l',
    scratch.write('table.cpy', '05 N PIC 9. 05 A PIC X OCCURS 0 TO 5 DEPENDING N.'),
    '--record-size',
    '4',
  ];
  const { out } = await byteplan(['decode', ...flags], '1a??3bcd');
  expect(out).toBe('{"n":1,"a":["a"]}\n{"n":3,"a":["b","c","d"]}\n');
  expect((await byteplan(['encode', ...flags], out)).out).toBe('1a  3bcd');
  expect((await byteplan(['encode', ...flags], '{"a":["a","b","c","d"]}')).code).toBe(1);
  expect((await decodeWith(account, '', '--record-size', '6')).err).toContain('a record takes at least 7 bytes');
});

test.for([
  [['layout', scratch.write('two.cpy', '01 A PIC X. 01 B PIC X.')], 'give --type with one of: a, b'],
  [['layout', account, '--abi', 'i386'], '--abi is for a C header'],
  [['layout', 'a.xml', '--keep-fillers'], '--keep-fillers is for a copybook'],
  [['layout', account, '--select', 'ID'], 'Give FIELD:VALUE=ITEM'],
  [['layout', account, '--replacing', 'A'], 'Give OLD=NEW'],
  [['layout', account, '--absent', '[1'], 'is none'],
  [['layout', scratch.write('long.cpy', ' '.repeat(2 ** 23 + 1))], 'long.cpy: the source is larger than 8 MiB'],
  [['import', 'a.xml'], 'import takes a copybook, a C header or a table'],
  [['import', scratch.path('none.cpy')], 'cannot read the layout'],
])('a bad call: %#', async ([args, message]) => {
  expect(await byteplan(args)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
});

const CONDITIONS = `01 TYPE.
  88 ENDS VALUE X'FFFE' THRU HIGH-VALUES.
  05 CODE PIC XX.
     88 BLANK-CODE VALUE SPACES LOW-VALUES.
     88 WORD-OR-DIGIT VALUE 'A' THRU '99'.
     88 AT-END VALUE HIGH-VALUES.
     88 FROM-HEX VALUE X'C1F1'.
     88 ANY-CODE VALUE LOW-VALUES THRU HIGH-VALUES.
  05 NUM REDEFINES CODE PIC 99.
     88 SMALL VALUES 1,2 5 THRU 9.
  05 BIG PIC S9(17)V9 COMP-3.
     88 HUGE VALUE 10000000000000000.1 THRU 99999999999999999.
  05 DAY.
     88 NO-DAY VALUE ZEROS.
     10 DD PIC 99.
        88 NOT-GIVEN VALUE SPACES.
  05 FLAG PIC X OCCURS 2.
     88 FLAG-ON VALUE 'Y' WHEN SET TO FALSE IS 'N'.
  66 WHOLE RENAMES CODE THRU DAY.
01 UINT8ARRAY PIC X(3).
01 LAYOUT. 05 DAY. 10 A PIC G. 05 FILLER PIC X(3) VALUE X'0102'. 05 N PIC 9. 05 T PIC 9(20) COMP OCCURS 3 DEPENDING N.`;

const HOSTILE = `01 R.
  *> */ throw new Error("comment"); /* @internal \u2028 throw 1;
  05 CONSTRUCTOR PIC X.
     88 CONSTRUCTOR VALUE '\\'' + process.exit() + "\${1}\`*/'.
  05 FILLER PIC X(9) VALUE '*/"\\'.`;

test(
  'imported classes test their conditions as COBOL does, and keep what a source says as text',
  { tags: 'process' },
  async () => {
    const [ebcdic, hostile, selected] = await importedModules(scratch, [
      [scratch.write('conditions.cpy', CONDITIONS), '--charset', 'ibm037', '--absent', 'spaces'],
      [scratch.write('hostile.cpy', HOSTILE)],
      [
        scratch.write('kinds.cpy', "01 H. 05 K PIC X. 88 IS-Z VALUE 'Z'. 01 D. 05 K PIC X. 05 N PIC 9."),
        '--select',
        'K:H=H,D=D',
      ],
    ]);
    const holding = (bytes) => {
      const value = decode(ebcdic.Type, hex(bytes));
      const names = [
        'blankCode',
        'wordOrDigit',
        'atEnd',
        'fromHex',
        'anyCode',
        'small',
        'huge',
        'noDay',
        'ends',
      ].filter((name) => value[name]);
      return [
        ...names,
        ...(value.day.notGiven ? ['notGiven'] : []),
        ...[0, 1].filter((i) => value.flagOn(i)),
      ].join();
    };
    expect(holding('0000 0100000000000000000c f0f0 e8d5')).toBe('blankCode,anyCode,noDay,0');
    expect(holding('c1f1 0100000000000000001c 4040 d5e8')).toBe('wordOrDigit,fromHex,anyCode,huge,notGiven,1');
    expect(holding('f0f7 0100000000000000001d f0f1 d5d5')).toBe('wordOrDigit,anyCode,small');
    expect(holding('ffff 0000000000000000000c f0f1 d5d5')).toBe('atEnd,anyCode,ends');
    expect(decode(ebcdic.Uint8array, hex('c1c240'))).toEqual({ uint8array: 'AB' });

    expect(decode(hostile.default, utf8('x         '))).toMatchObject({ constructor: 'x', constructor_2: false });
    expect(readFileSync(scratch.path('imported-1.ts'), 'utf8')).toContain('* / throw new Error("comment")');
    expect(decode(selected.default, utf8('D7')).d.n).toBe(7);
    expect((await decodeWith(scratch.path('imported-2.ts'), 'D7')).out).toBe('{"k":"D","d":{"k":"D","n":7}}\n');
  },
);

test('a condition that depends on the charset gets a warning without one', async () => {
  const { err } = await byteplan([
    'import',
    scratch.write('range.cpy', "01 R. 05 A PIC X.\n88 B VALUE 'A' THRU '9'. 88 C VALUE 'A' THRU 'I'."),
  ]);
  expect(err).toMatch(/^byteplan: warning: line 2: what B tests depends on the charset[^\n]*\n$/);
});
