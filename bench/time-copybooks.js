// A loaded copybook beside the same layout declared by hand, and the time that loading takes.
import 'byteplan/charsets';
import assert from 'node:assert/strict';
import { array, decode, encode, i16, i32, packed, padding, scaled, sizeOf, struct, text, zoned } from 'byteplan';
import { loadCopybook } from 'byteplan/cobol';
import { timeInTurns, timeJobs } from './measure.js';

const EBCDIC = { charset: 'ibm037' };

const COPYBOOK = `
       01  ACCOUNT.
           05  ACCT-ID            PIC 9(11).
           05  STATUS             PIC X.
           05  HOLDER.
               10  LAST-NAME      PIC X(20).
               10  FIRST-NAME     PIC X(15).
               10  CITY           PIC X(15).
           05  BALANCE            PIC S9(10)V99.
           05  CREDIT-LIMIT       PIC S9(9)V99 COMP-3.
           05  RATE               PIC S9(3)V9(4) COMP.
           05  FILLER             PIC X(10).
           05  ENTRY-COUNT        PIC S9(4) COMP.
           05  ENTRIES OCCURS 0 TO 12 DEPENDING ON ENTRY-COUNT.
               10  POSTED         PIC 9(8).
               10  KIND           PIC XX.
               10  AMOUNT         PIC S9(7)V99 COMP-3.
`;

const ByHand = struct({
  acctId: zoned({ digits: 11 }),
  status: text(1),
  holder: struct({ lastName: text(20), firstName: text(15), city: text(15) }),
  balance: zoned({ digits: 12, scale: 2, sign: 'trailing' }),
  creditLimit: packed({ digits: 11, scale: 2 }),
  rate: scaled(i32, 4),
  filler: padding(10, { fill: ' ' }),
  entryCount: i16,
  entries: array(
    struct({ posted: zoned({ digits: 8 }), kind: text(2), amount: packed({ digits: 9, scale: 2 }) }),
    'entryCount',
  ),
});

function timeRecords() {
  const values = Array.from({ length: 16 }, (_, i) => ({
    acctId: 40_000_000_000 + i * 7919,
    status: 'YN'[i % 2],
    holder: {
      lastName: 'Lindqvist'.slice(0, 4 + (i % 6)),
      firstName: 'Margarete'.slice(0, 3 + (i % 7)),
      city: 'Rotterdam',
    },
    balance: (i * 123_457 - 900_000) / 100,
    creditLimit: 5000 + i * 250,
    rate: (1250 + i) / 10_000,
    entryCount: 2 + (i % 5),
    entries: Array.from({ length: 2 + (i % 5) }, (__, n) => ({
      posted: 20_240_101 + n,
      kind: 'DR',
      amount: (n * 4321 - i * 999) / 100,
    })),
  }));
  const records = values.map((value) => encode(ByHand, value, EBCDIC));
  const jobs = Object.entries({ loaded: loadCopybook(COPYBOOK).account, declared: ByHand }).flatMap(
    ([side, type]) => {
      const [read, write] = [(bytes) => decode(type, bytes, EBCDIC), (value) => encode(type, value, EBCDIC)];
      assert.deepEqual(records.map(read), values);
      assert.deepEqual(values.map(write), records);
      return [
        { name: `${side} decode`, run: read, inputs: records },
        { name: `${side} encode`, run: write, inputs: values },
      ];
    },
  );
  return timeJobs(jobs);
}

/** Groups of ten fields, in 52 bytes each. */
function copybookOf(fields) {
  const pictures = [
    'X(12)',
    '9(6)',
    'S9(7)V99 COMP-3',
    'S9(4) COMP',
    'X',
    'ZZ,ZZ9.99-',
    'S9(5)',
    'X(6)',
    '9(9) COMP',
  ];
  const group = (g) => [
    `05 GROUP-${g}.`,
    ...pictures.flatMap((picture, f) => [
      `10 FIELD-${g}-${f} PIC ${picture}.`,
      ...(f === 4 ? [`88 IS-SET-${g} VALUE 'Y'.`] : []),
    ]),
    `10 FILLER PIC X.`,
  ];
  const lines = ['01 BIG.', ...Array.from({ length: fields / 10 }, (_, g) => group(g)).flat()];
  return lines.map((line, i) => `${String(i).padStart(6, '0')} ${line.padEnd(65)}BIG00001\n`).join('');
}

/** Reading the text and planning it. */
async function timeLoading() {
  const loading = (fields, times) => {
    const source = copybookOf(fields);
    return () =>
      Array.from({ length: times }, () => sizeOf(loadCopybook(source).big, EBCDIC)).reduce(
        (sum, size) => sum + size,
      );
  };
  const works = { small: loading(200, 10), large: loading(2000, 1) };
  await timeInTurns(works, 200 * 52, 10);
  const { small, large } = await timeInTurns(works, 200 * 52, 15);
  return { small: small / 10, large };
}

console.log(JSON.stringify(process.argv[2] === 'loading' ? await timeLoading() : timeRecords()));
