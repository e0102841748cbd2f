// Formats that are declared with no `custom`, no nested `decode` and no function with a side effect.
import {
  array,
  at,
  bits,
  bytes,
  checksum,
  computed,
  constant,
  crc32,
  derived,
  f64,
  flag,
  given,
  i16,
  i24,
  i32,
  i48,
  i64,
  i8,
  lazy,
  padding,
  rest,
  scoped,
  sized,
  string,
  struct,
  switchOn,
  terminated,
  timestamp,
  transformed,
  u16,
  u32,
  u8,
  unit,
  valid,
  vlq,
  when,
} from 'byteplan';
import { deflated } from 'byteplan/deflate';

/** RFC 1952, one member. */
export const Gzip = struct(
  {
    magic: constant([0x1f, 0x8b]),
    method: valid(u8, '$value == 8'),
    isText: flag,
    hasHeaderCrc: flag,
    hasExtra: flag,
    hasName: flag,
    hasComment: flag,
    reserved: constant(0, bits(3)),
    modified: timestamp(u32),
    extraFlags: u8,
    system: u8,
    extra: when('hasExtra', sized(u16, array(struct({ id: string(2), data: bytes(u16) }), rest))),
    name: when('hasName', terminated(0, string(rest))),
    comment: when('hasComment', terminated(0, string(rest))),
    headerCrc: when(
      'hasHeaderCrc',
      checksum(u16, (header) => crc32(header) & 0xffff),
    ),
    content: deflated(rest, bytes(rest), { format: 'raw' }),
    crc: computed(u32, ({ content }) => crc32(content)),
    size: computed(u32, 'content.length % 0x100000000'),
  },
  { endian: 'little', bitOrder: 'lsb', charset: 'latin1' },
);

/** An event without a status byte has that of the last channel event. */
const MidiEvent = struct({
  delta: vlq,
  hasStatus: flag,
  lead: bits(7),
  status: derived(({ hasStatus, lead }, { items }) =>
    hasStatus ? 0x80 + lead : items.findLast(({ status }) => status < 0xf0)?.status,
  ),
  kind: valid(derived('status >> 4'), '$value >= 8', 'there is no status to run on'),
  type: when('status == 0xff', u8),
  first: when('kind < 15 && hasStatus', u8),
  second: when('kind < 15 && kind != 12 && kind != 13', u8),
  data: when('kind == 15', bytes(vlq)),
});

export const Midi = struct({
  magic: constant('MThd'),
  header: sized(u32, struct({ format: u16, trackCount: u16, division: u16 })),
  tracks: array(
    struct({ magic: constant('MTrk'), events: sized(u32, array(MidiEvent, rest)) }),
    'header.trackCount',
  ),
});

// SQLite's file format, for reading: the tables that the schema lists, and the rows in their b-trees.

/** Up to eight groups of seven bits, or those and a whole byte. */
const Varint = array(u8, { until: scoped((byte, { index }) => byte < 0x80 || index === 8) }).map(
  (groups) => {
    const value = groups.reduce(
      (sum, byte, i) => (i === 8 ? (sum << 8n) | BigInt(byte) : (sum << 7n) | BigInt(byte & 0x7f)),
      0n,
    );
    const signed = BigInt.asIntN(64, value);
    return Number.isSafeInteger(Number(signed)) ? Number(signed) : signed;
  },
  () => [],
);

const Column = given(
  { type: 'header.types[$index]' },
  switchOn('(type < 12 ? type : 12 + type % 2)', {
    0: unit(() => null),
    1: i8,
    2: i16,
    3: i24,
    4: i32,
    5: i48,
    6: i64,
    7: f64,
    8: unit(() => 0),
    9: unit(() => 1),
    12: bytes('(type - 12) / 2'),
    13: string('(type - 13) / 2'),
  }),
);

const Row = struct({
  header: struct({ size: Varint, types: sized('size - $position', array(Varint, rest)) }),
  columns: array(Column, 'header.types.length'),
});

const Overflow = struct({
  nextPage: u32,
  part: bytes('left < usable - 4 ? left : usable - 4'),
  next: when(
    'nextPage > 0',
    given(
      { left: 'left - part.length' },
      at(
        '(nextPage - 1) * pageSize',
        lazy(() => Overflow),
      ),
    ),
  ),
});

const partsOf = (page) => (page ? [page.part, ...partsOf(page.next)] : []);

/** A long row starts in its cell, and goes on in a chain of pages. */
const Payload = struct({
  least: derived('((usable - 12) * 32 / 255 | 0) - 23'),
  fitting: derived('least + (size - least) % (usable - 4)'),
  part: bytes('size <= usable - 35 ? size : fitting <= usable - 35 ? fitting : least'),
  nextPage: when('part.length < size', u32),
  next: when(
    'part.length < size',
    given({ left: 'size - part.length' }, at('(nextPage - 1) * pageSize', Overflow)),
  ),
}).map(
  (first) => new Uint8Array(Buffer.concat(partsOf(first))),
  () => undefined,
);

const same = (payload) => payload;
const LeafCell = struct({
  size: Varint,
  id: Varint,
  row: transformed(Payload, { decode: same, encode: same }, Row),
});

const Child = struct({
  number: u32,
  page: given(
    { start: '(number - 1) * pageSize' },
    at(
      'start',
      lazy(() => Page),
    ),
  ),
});

const Page = struct({
  type: valid(u8, '$value == 5 || $value == 13', 'it must be a page of a table'),
  firstFree: u16,
  count: u16,
  contentStart: u16,
  fragments: u8,
  last: when('type == 5', Child),
  cells: array(
    struct({ offset: u16, cell: at('start + offset', switchOn('type', { 5: Child, 13: LeafCell })) }),
    'count',
  ),
});

export const cellsOf = ({ last, cells }) =>
  last
    ? [...cells.map(({ cell }) => cell), last].flatMap(({ page }) => cellsOf(page))
    : cells.map(({ cell }) => cell);

export const Sqlite = struct({
  magic: constant('SQLite format 3\0'),
  storedPageSize: u16,
  pageSize: derived('storedPageSize == 1 ? 65536 : storedPageSize'),
  versions: bytes(2),
  reserved: u8,
  usable: derived('pageSize - reserved'),
  settings: padding(35),
  encoding: valid(u32, '$value == 1', 'the text must be UTF-8'),
  moreSettings: padding(40),
  schema: given({ start: 0 }, Page),
  tables: derived(({ schema }) =>
    cellsOf(schema).flatMap(
      ({
        row: {
          columns: [type, name, , root],
        },
      }) => (type === 'table' ? { name, root } : []),
    ),
  ),
  trees: array(given({ start: '(tables[$index].root - 1) * pageSize' }, at('start', Page)), 'tables.length'),
  pages: padding(rest),
});
