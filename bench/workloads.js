// What every implementation must do: the layouts as data, for the peers, and seeded values.
export const PAYLOADS = 16;

const text = (width) => ({ text: width, as: 'string' });
const digits = (width, scale = 0) => ({ text: width, as: 'number', scale });
const list = (of, count) => ({ list: of, count });

const telegram = {
  kind: text(4),
  id: digits(10),
  sentAt: { text: 14, as: 'date' },
  name: text(20),
  account: text(16),
  branch: text(10),
  amount: digits(13, 2),
  memo: text(40),
  status: digits(3),
  total: digits(2),
  items: list({ code: text(6), label: text(14), quantity: digits(4), price: digits(8, 2) }, 'total'),
};

const flow = {
  srcAddr: 'u32',
  dstAddr: 'u32',
  nextHop: 'u32',
  input: 'u16',
  output: 'u16',
  packets: 'u32',
  octets: 'u32',
  first: 'u32',
  last: 'u32',
  srcPort: 'u16',
  dstPort: 'u16',
  pad1: 'u8',
  tcpFlags: 'u8',
  protocol: 'u8',
  tos: 'u8',
  srcAs: 'u16',
  dstAs: 'u16',
  srcMask: 'u8',
  dstMask: 'u8',
  pad2: 'u16',
};
const header = {
  version: 'u16',
  total: 'u16',
  sysUptime: 'u32',
  unixSecs: 'u32',
  unixNsecs: 'u32',
  flowSequence: 'u32',
  engineType: 'u8',
  engineId: 'u8',
  sampling: 'u16',
};

export const LAYOUTS = {
  points: { little: true, fields: { total: 'u32', points: list({ x: 'u16', y: 'u16', z: 'u16' }, 'total') } },
  telemetry: { fields: { id: 'i8', x: 'f32', y: 'f32', z: 'f32', heading: 'i16', time: 'i64' } },
  netflow: { fields: { ...header, flows: list(flow, 'total') } },
  telegram: { charset: 'ascii', fields: telegram },
  'telegram-kr': { charset: 'cp949', fields: telegram },
  profile: {
    fields: {
      id: 'varint',
      name: 'string',
      email: 'string',
      active: 'bool',
      score: 'f64',
      tags: list('string'),
      friends: list('varint'),
    },
  },
};

let state = 1;
const below = (limit) => Math.floor(((state = (state * 48271) % 0x7fffffff) / 0x7fffffff) * limit);
const times = (length, make) => Array.from({ length }, make);
export const word = (longest, letters = 'abcdefghijklmnopqrstuvwxyz') =>
  times(Math.ceil(longest / 2) + below(longest / 2), () => letters[below(letters.length)]).join('');
const hangul = (bytes) => word(bytes / 2, '가나다라마바사아자차카타파하김이박최정은행지점상품');
const integers = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, type]) => [name, below(2 ** type.slice(1))]));

const address = () => times(4, () => below(256)).join('.');
const uuid = () => [8, 4, 4, 4, 12].map((length) => times(length, () => below(16).toString(16)).join('')).join('-');
const digitsOf = (length) => times(length, () => below(10)).join('');
const decimal = (digits, scale) =>
  `${below(4) ? '' : '-'}${1 + below(9)}${digitsOf(below(digits - scale - 1))}.${digitsOf(scale)}`;

function telegramOf(words) {
  const items = times(4, () => ({
    code: word(6),
    label: words(14),
    quantity: below(500),
    price: below(1e7) / 100,
  }));
  return {
    kind: word(4),
    id: below(1e10),
    sentAt: new Date((1.6e9 + below(2e8)) * 1000),
    name: words(20),
    account: word(16, '0123456789'),
    branch: words(10),
    amount: below(1e11) / 100,
    memo: words(40),
    status: below(1000),
    total: 4,
    items,
  };
}

export const ORDER_TYPES = 'ABCDEFGHIJKL';

const MAKERS = {
  payment: () => ({ id: below(1e6), payee: word(8), amount: below(1e7) / 100 }),
  points: () => ({
    total: 1000,
    points: times(1000, () => ({ x: below(65536), y: below(65536), z: below(65536) })),
  }),
  telemetry: () => ({
    id: below(256) - 128,
    x: Math.fround(below(1e6) / 7),
    y: Math.fround(below(1e6) / 7),
    z: Math.fround(below(1e6) / -7),
    heading: below(720) - 360,
    time: BigInt(1.7e12 + below(1e10)),
  }),
  netflow: () => ({ ...integers(header), total: 30, flows: times(30, () => integers(flow)) }),
  telegram: () => telegramOf(word),
  'telegram-kr': () => telegramOf(hangul),
  profile: () => ({
    id: below(2 ** 28),
    name: word(16),
    email: `${word(12)}@${word(10)}.org`,
    active: below(2) === 1,
    score: below(1e9) / 7,
    tags: times(3 + below(4), () => word(10)),
    friends: times(10 + below(20), () => below(2 ** (7 + below(18)))),
  }),
  packed: () => ({
    account: below(1e9),
    balance: (below(2e11) - 1e11) / 100,
    rate: below(1e5) / 1e4,
    total: below(1e5),
    fee: -below(1e7) / 100,
  }),
  zoned: () => MAKERS.packed(),
  oneOf: (_, i) => ({
    type: ORDER_TYPES[i % 12],
    locate: below(65536),
    time: below(2 ** 32),
    ...(i % 2 ? { shares: below(1e6), price: below(1e7) } : { stock: word(8) }),
  }),
  entity: () => ({
    id: 1 + below(2 ** 20),
    name: word(16),
    level: below(3),
    x: 1 + below(1e6) / 7,
    online: below(2) === 1,
  }),
  custom: () => ({
    port: below(65536),
    from: address(),
    to: address(),
    color: { red: below(256), green: below(256), blue: below(256) },
  }),
  uuid: () => ({ id: uuid(), parent: uuid(), version: below(65536) }),
  'utf-16': () => ({ name: hangul(20), city: word(12), code: word(4), amount: below(1e8) / 100 }),
  chars: () => ({ name: word(20, 'abcdefghijklmnoéüñ'), city: word(12), code: word(4), amount: below(1e8) / 100 }),
  decimals: () => ({ balance: decimal(17, 2), rate: decimal(9, 6), total: decimal(19, 2), fee: decimal(7, 2) }),
  xml: () => ({
    device: word(12),
    sequence: below(2 ** 31),
    mode: below(8),
    level: below(32),
    total: 8,
    samples: times(8, () => ({ channel: below(256), value: below(65536) - 32768 })),
  }),
};

export const CORE = Object.keys(LAYOUTS);
/** The README's `Payment` is only timed beside its generated module. */
export const EXTRA = Object.keys(MAKERS).filter((name) => !CORE.includes(name) && name !== 'payment');

export function valuesOf(workload) {
  state = 1;
  // A clone has flat strings and settled shapes, as parsed data does.
  return structuredClone(times(PAYLOADS, MAKERS[workload]));
}
