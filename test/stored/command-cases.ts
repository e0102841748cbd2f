// Copybooks and headers, each with flags and the records to write. A case that a release has written must never change.

const lines = (...entries) => entries.map((entry) => `       ${entry}\n`).join('');

const ACCOUNT = lines(
  '01 ACCOUNT.',
  '   05 ACCT-ID      PIC 9(6).',
  '   05 HOLDER       PIC X(8).',
  "   05 FILLER       PIC X(2) VALUE '**'.",
  '   05 STATE        PIC X.',
  "      88 IS-OPEN   VALUE 'O'.",
  '   05 BALANCE      PIC S9(7)V99 COMP-3.',
  '   05 OVERDRAFT    PIC S9(5)V99.',
  '   05 RATE         PIC S9V999 SIGN LEADING SEPARATE.',
  '   05 BRANCH       PIC S9(4) COMP.',
  '   05 SERIAL       PIC 9(18) COMP-5.',
  '   05 SMALL        PIC 9(4) COMP-6.',
  '   05 RATIO        COMP-2.',
  '   05 SHOWN        PIC ZZ,ZZ9.99-.',
  '   05 OPENED       PIC X(8).',
  '   05 PARTS REDEFINES OPENED.',
  '      10 YEAR      PIC 9(4).',
  '      10 FILLER    PIC X(4).',
);
const account = {
  acctId: 7,
  holder: '=ADA, L',
  state: 'O',
  balance: -12.5,
  overdraft: -300.01,
  rate: 1.25,
  branch: -2,
  serial: '123456789012345678',
  small: 12,
  ratio: 0.5,
  shown: -1234.5,
  opened: '19870605',
};

const ORDER = lines(
  '01 ORDERS.',
  '   05 N PIC 9.',
  '   05 ITEM OCCURS 0 TO 3 DEPENDING ON N.',
  '      10 CODE PIC X(2).',
  '      10 QTY PIC 99.',
);
const orders = [
  {
    item: [
      { code: 'AB', qty: 1 },
      { code: 'C', qty: 22 },
    ],
  },
  { item: [] },
];

const KINDS = lines(
  '01 H.',
  '   05 K PIC X.',
  '   05 YEAR PIC 9(6).',
  '01 D.',
  '   05 K PIC X.',
  '   05 AMT PIC 99V99.',
);
const SEGMENTS = lines('01 SEG.', '   05 K PIC X.', '   05 NAME PIC X(6).', '   05 AMT REDEFINES NAME PIC 999.');
const segments = [
  { k: 'N', name: 'Ada' },
  { k: 'A', amt: 5 },
];

const SENSOR = `#include <stdint.h>
enum mode { IDLE, BUSY = 5 };
struct sensor {
  uint8_t id;
  long count;
  char name[6];
  unsigned level : 3, on : 1;
  enum mode mode;
  union { uint16_t word; uint8_t halves[2]; } raw;
  double value;
  int16_t grid[2][2];
};
`;
const sensor = {
  id: 1,
  count: -2,
  name: 'Ada',
  level: 5,
  on: 1,
  mode: 5,
  raw: { word: 258 },
  value: 0.25,
  grid: [
    [1, 2],
    [3, -4],
  ],
};
const PACKED =
  '#pragma pack(1)\nstruct frame { unsigned char kind; unsigned int length; unsigned char data[]; };\n';

/** By name: the layout's file name and text, the flags of `encode` and `decode`, and the records. */
export const COMMAND_CASES = {
  'a copybook, in EBCDIC': ['account.cpy', ACCOUNT, '--charset ibm037', [account]],
  'a copybook, in ASCII': ['account.cpy', ACCOUNT, '--float ieee', [account]],
  'a table, after descriptor words': ['order.cpy', ORDER, '--charset ibm037 --framing rdw', orders],
  'a table, in blocks': ['order.cpy', ORDER, '--framing bdw', orders],
  'a table, after reversed words': ['order.cpy', ORDER, '--framing rdw:le', orders],
  'a table, in records of one size': ['order.cpy', ORDER, '--record-size 16', orders],
  'selected views': ['segments.cpy', SEGMENTS, '--select K:N=NAME,A=AMT', segments],
  'selected views, of their own lengths': [
    'segments.cpy',
    SEGMENTS,
    '--select K:N=NAME,A=AMT --variable-length --framing rdw',
    segments,
  ],
  'selected records, as lines': [
    'kinds.cpy',
    KINDS,
    '--select K:H=H,D=D --framing lines',
    [
      { k: 'H', h: { k: 'H', year: 202412 } },
      { k: 'D', d: { k: 'D', amt: 1.5 } },
    ],
  ],
  ...Object.fromEntries(
    ['x86-64', 'i386', 'arm32', 'win64'].map((abi) => [
      `a header, for ${abi}`,
      ['sensor.h', SENSOR, `--type sensor --abi ${abi}`, [sensor]],
    ]),
  ),
  'a header, big-endian': ['sensor.h', SENSOR, '--type sensor --endian big', [sensor]],
  'a packed header': [
    'frame.h',
    PACKED,
    '--type frame --framing prefix:u16',
    [{ kind: 1, length: 2, data: '0aff' }],
  ],
};
