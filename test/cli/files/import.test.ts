// @module-tag process
import { decode, encode } from 'byteplan';
import { beforeAll, expect, test } from 'vitest';
import { toText, utf8 } from '../../support/helpers.js';
import { importedModules, plainOf } from '../../support/imported.js';
import { scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const copybook = scratch.write(
  'row.cpy',
  `01 ROW.
     05 THE-KIND PIC X. 88 IS-HEAD VALUE 'H'.
     05 HEAD-PART PIC XX.
     05 BODY-PART REDEFINES HEAD-PART PIC S99.
     05 ZIP-CODE PIC 999. 88 IS-NEAR VALUE 7.
     05 SHOWN PIC 9,9.
     05 T-COUNT PIC 9.
     05 T-ITEM PIC X OCCURS 0 TO 2 DEPENDING ON T-COUNT.
     05 DAY-OF PIC 9(6).`,
);
const header = scratch.write('row.h', 'struct row { unsigned short zip; char name[3]; unsigned char raw; };');
const BASE = {
  theKind: 'H',
  headPart: '12',
  bodyPart: 12,
  zipCode: 7,
  shown: 15,
  tCount: 1,
  tItem: ['A'],
  dayOf: 240_229,
};
const CASES = [
  [
    '--as ZIP-CODE=digits --as DAY-OF=date:yyMMdd',
    'H120071,51A240229',
    { ...BASE, zipCode: '007', dayOf: '2024-02-29T00:00:00.000Z' },
  ],
  ['--lenient --signs fujitsu', 'H1R  71,51A240229', { ...BASE, headPart: '1R', bodyPart: -12 }],
  ['--decimal-comma --fixed-tables', 'H120071,51A 240229', { ...BASE, shown: 1.5 }],
  ['--short-records', 'H12007', { theKind: 'H', headPart: '12', bodyPart: 12, zipCode: 7 }],
  ['--select THE-KIND:X=HEAD-PART,BODY-PART', 'H120071,51A240229', { ...BASE, headPart: undefined }],
  ['--names snake', 'H120071,51A240229', { zip_code: 7, t_item: ['A'] }],
  [
    '--names original --select THE-KIND:H=HEAD-PART,BODY-PART',
    'H120071,51A240229',
    { 'HEAD-PART': '12', 'T-ITEM': ['A'] },
  ],
];

let modules;
beforeAll(async () => {
  const lists = [
    ...CASES.map(([flags]) => [copybook, ...flags.split(' ')]),
    [header, '--as', 'zip=digits', '--as', 'raw=bytes'],
  ];
  modules = await importedModules(scratch, lists);
}, 120_000);

test.for(CASES.map((one, i) => [...one, i]))(
  'the classes and the command agree under %s',
  async ([flags, input, expected, i]) => {
    const all = ['-l', copybook, ...flags.split(' '), '--framing', 'lines'];
    const { out } = await byteplan(['decode', ...all], input);
    const value = decode(modules[i].default, utf8(input));
    expect(JSON.parse(out)).toMatchObject(JSON.parse(JSON.stringify(expected)));
    expect(JSON.parse(JSON.stringify(value))).toEqual(JSON.parse(out));
    expect(`${toText(encode(modules[i].default, value))}\n`).toBe((await byteplan(['encode', ...all], out)).out);
  },
);

test('--as serves a header too', () => {
  const [type] = Object.values(modules.at(-1));
  const { zip, name, raw } = plainOf(decode(type, Uint8Array.of(0xf5, 1, 65, 0, 0, 9)));
  expect([zip, name, Object.values(raw)]).toEqual(['00501', 'A', [9]]);
});
