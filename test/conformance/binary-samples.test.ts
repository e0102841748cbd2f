import {
  ByteProperty,
  Embeddable,
  Iteration,
  aligned,
  array,
  bits,
  bytes,
  checksum,
  constant,
  crc32,
  cstring,
  decode,
  encode,
  i16,
  i24,
  lazy,
  oneOf,
  packed,
  padding,
  rest,
  sized,
  string,
  struct,
  switchOn,
  text,
  u16,
  u32,
  u48,
  u64,
  u8,
  zoned,
} from 'byteplan';
import { layoutOf } from 'byteplan/inspect';
import { encodeAll } from 'byteplan/stream';
import { loadXml } from 'byteplan/xml';
import { describe, expect, test } from 'vitest';
import { MODES, expectBothWays, expectDecodes, expectEncodes, hex, toHex } from '../support/helpers.js';
import {
  bytesAt,
  expectSurvivesJson,
  expectTypeAsTables,
  fieldTablesOf,
  fieldsIn,
  jsonAt,
  recordsOf,
  samplesIn,
  textAt,
} from './shared.js';

/** The expected files also hold second views of bytes, and places, which are no fields. */
function without(value, pattern) {
  if (Array.isArray(value)) return value.map((item) => without(item, pattern));
  if (typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (pattern.test(key) ? [] : [[key, without(item, pattern)]])),
  );
}

async function expectFile(type, file, expected, options?) {
  expect(await recordsOf(type, file, options)).toEqual(expected);
  for (const mode of MODES) expect(toHex(encodeAll(type, expected, { ...options, ...mode }))).toBe(toHex(file));
}

describe('netflow', () => {
  const ip4 = bytes(4).map(
    (address) => address.join('.'),
    (dotted) => Uint8Array.from(dotted.split('.'), Number),
  );
  class Header {
    @ByteProperty(constant(5, u16)) version;
    @ByteProperty(u16) count;
    @ByteProperty(u32) sysUptime;
    @ByteProperty(u32) unixSecs;
    @ByteProperty(u32) unixNsecs;
    @ByteProperty(u32) flowSequence;
    @ByteProperty(u8) engineType;
    @ByteProperty(u8) engineId;
    @ByteProperty(bits(2)) samplingMode;
    @ByteProperty(bits(14)) samplingInterval;
  }
  class Flow {
    @ByteProperty(ip4) srcAddr;
    @ByteProperty(ip4) dstAddr;
    @ByteProperty(ip4) nextHop;
    @ByteProperty(u16) input;
    @ByteProperty(u16) output;
    @ByteProperty(u32) packets;
    @ByteProperty(u32) octets;
    @ByteProperty(u32) first;
    @ByteProperty(u32) last;
    @ByteProperty(u16) srcPort;
    @ByteProperty(u16) dstPort;
    @ByteProperty(u8) pad1;
    @ByteProperty(u8) tcpFlags;
    @ByteProperty(u8) protocol;
    @ByteProperty(u8) tos;
    @ByteProperty(u16) srcAs;
    @ByteProperty(u16) dstAs;
    @ByteProperty(u8) srcMask;
    @ByteProperty(u8) dstMask;
    @ByteProperty(u16) pad2;
  }
  class Datagram {
    @Embeddable header: Header;
    @Iteration({ countField: 'header.count' }, Flow) flows;
  }

  test.for(samplesIn('netflow'))('%s', async ([, file, { datagrams }]) => {
    await expectFile(Datagram, file, datagrams);
    expectDecodes(array(Datagram, rest), file, datagrams);
    expectEncodes(array(Datagram, rest), without(datagrams, /^(count|version)$/), file);
  });
});

test.for(samplesIn('itch'))('itch/%s', async ([, file, { messages }]) => {
  const numbers = { 2: u16, 4: u32, 6: u48, 8: u64.map(Number, BigInt) };
  const common = fieldsIn(/^Every message starts.*/m.exec(textAt('samples/itch/README.md'))[0]);
  const cases = fieldTablesOf('itch').map(({ cells: [tag], fields }) => {
    const codecs = [...common, ...fields].map(({ name, kind, width }) => [
      name,
      kind === 'A' ? text(width) : numbers[width],
    ]);
    return struct({ ...Object.fromEntries(codecs), type: constant(tag) });
  });
  expect(cases).toHaveLength(12);
  await expectFile(oneOf(...cases), file, messages, { framing: { prefix: u16 } });
});

describe('ebcdic', () => {
  const sample = (name) => [bytesAt(`samples/ebcdic/${name}`), jsonAt(`samples/ebcdic/${name}.expected.json`)];
  const charset = 'IBM037';

  test('records of varying length', async () => {
    const [file, { CUSTOMER_DATA }] = sample('ZOS.FCUSTDAT_150.vb.bin');
    const transaction = struct({
      TRANSACTION_DATE: text(8),
      TRANSACTION_AMOUNT: packed({ digits: 15, scale: 2 }),
      TRANSACTION_COMMENT: text(9),
    });
    const customer = struct({
      CUSTOMER_ID: zoned({ digits: 6 }),
      PERSONAL_DATA: struct({ CUSTOMER_NAME: text(20), CUSTOMER_ADDRESS: text(20), CUSTOMER_PHONE: text(8) }),
      TRANSACTIONS: struct({ TRANSACTION_NBR: u32, TRANSACTION: array(transaction, 'TRANSACTION_NBR') }),
    });
    const expected = without(CUSTOMER_DATA, /_(DAY|MONTH|YEAR)$/);
    for (const { TRANSACTIONS } of expected) TRANSACTIONS.TRANSACTION ??= [];
    await expectFile(customer, file, expected, { charset, framing: 'rdw' });
  });

  test('packed numbers', async () => {
    const [file, { DTAR020 }] = sample('DTAR020.bin');
    const sale = struct({
      KCODE_STORE_KEY: struct({ KEYCODE_NO: text(8), STORE_NO: packed({ digits: 3 }) }),
      DATE: packed({ digits: 7 }),
      DEPT_NO: packed({ digits: 3 }),
      QTY_SOLD: packed({ digits: 9 }),
      SALE_PRICE: packed({ digits: 11, scale: 2 }),
    });
    await expectFile(sale, file, DTAR020, { charset });
  });

  test('slots', async () => {
    const [file, { records }] = sample('example.bin');
    const unsigned = (digits) => packed({ digits, signed: false });
    class Account {
      @Iteration(
        { value: 80, countField: 'NUMBER_OF_ACCTS' },
        struct({ ACCOUNT_NUMBER: text(24), ACCOUNT_TYPE_N: unsigned(5) }),
      )
      ACCOUNT_DETAIL;
    }
    const company = struct({
      ID: i16,
      COMPANY: struct({ SHORT_NAME: text(10), COMPANY_ID_NUM: unsigned(5) }),
      METADATA: struct({
        CLIENTID: text(15),
        REGISTRATION_NUM: text(10),
        NUMBER_OF_ACCTS: unsigned(3),
        ACCOUNT: Account,
      }),
    });
    await expectFile(company, file, records, { charset });
  });
});

test.for(samplesIn('png'))('png/%s', async ([, file, { signatureHex, chunks }]) => {
  const cases = {
    IHDR: struct({
      width: u32,
      height: u32,
      bitDepth: u8,
      colorType: u8,
      compression: u8,
      filter: u8,
      interlace: u8,
    }),
    gAMA: struct({ gamma: u32 }),
    sBIT: struct({ red: u8, green: u8, blue: u8 }),
    PLTE: struct({ entries: array(array(u8, 3), rest) }),
  };
  const chunk = struct({
    length: u32,
    type: string(4),
    data: sized('length', switchOn('type', cases, bytes(rest))),
    crc: checksum(u32, crc32, { from: 'type' }),
  });
  const png = struct({
    signature: constant(hex(signatureHex)),
    chunks: array(chunk, { until: ({ type }) => type === 'IEND' }),
  });
  const expected = chunks.map(({ length, type, fields, dataHex, crc }) => ({
    length,
    type,
    data: type in cases ? fields : hex(dataHex),
    crc,
  }));
  expectBothWays(png, { signature: hex(signatureHex), chunks: expected }, file);
  expectEncodes(png, { chunks: expected.map(({ type, data }) => ({ type, data })) }, file);
  expectSurvivesJson(png, decode(png, file), toHex(file));
  await expectTypeAsTables(png, file);
});

test.for(samplesIn('wav'))('wav/%s', async ([, file, expected]) => {
  const { channels, bitsPerSample } = expected.chunks[0].fields;
  const cases = {
    'fmt ': struct({
      formatTag: u16,
      channels: u16,
      sampleRate: u32,
      byteRate: u32,
      blockAlign: u16,
      bitsPerSample: u16,
    }),
    LIST: struct({
      listType: string(4),
      chunks: array(
        lazy(() => chunk),
        rest,
      ),
    }),
    ISFT: cstring(),
    data: struct({ frames: array(array({ 16: i16, 24: i24 }[bitsPerSample], channels), rest) }),
  };
  const chunk = aligned(2, struct({ id: string(4), size: u32, fields: sized('size', switchOn('id', cases)) }));
  const wav = struct(
    { id: constant('RIFF'), size: u32, form: constant('WAVE'), chunks: sized('size - 4', array(chunk, rest)) },
    { endian: 'little' },
  );
  const value = JSON.parse(
    JSON.stringify(without(expected, /^(offset|padBytes)$/)).replaceAll('"text":', '"fields":'),
  );
  expectBothWays(wav, value, file);
  await expectTypeAsTables(wav, file);
  expectEncodes(wav, without(value, /^size$/), file);
});

test.for(samplesIn('dbf'))('dbf/%s', async ([, file, expected]) => {
  const options = { endian: 'little' };
  const header = struct({
    version: u8,
    year: u8,
    month: u8,
    day: u8,
    recordCount: u32,
    headerLength: u16,
    recordLength: u16,
    reserved: padding(20),
  });
  const descriptor = struct({
    name: cstring({ size: 11 }),
    type: string(1),
    address: padding(4),
    length: u8,
    decimals: u8,
    reserved: padding(14),
  });
  const head = {
    header,
    fields: array(descriptor, '(header.headerLength - 33) / 32'),
    headerEnd: constant([0x0d]),
  };
  const { fields } = decode(struct(head), file, { ...options, allowTrailing: true });

  const columnOf = ({ type, length: value, decimals }) => {
    if (type === 'C') return text(value);
    if (type === 'L') return text({ value, format: 'T/F' }, Boolean);
    if (type === 'D')
      return text({ value, format: 'yyyyMMdd' }, Date).map(
        (date) => date.toJSON().slice(0, 10),
        (day) => new Date(day),
      );
    return text({ value, pad: ' ', optional: true, format: (0).toFixed(decimals) }, Number);
  };
  const record = struct({
    flag: constant(' '),
    ...Object.fromEntries(fields.map((field, i) => [`f${i}`, columnOf(field)])),
  });
  const table = struct({ ...head, records: array(record, 'header.recordCount'), end: constant([0x1a]) });
  const records = expected.records.map((row) => ({
    flag: ' ',
    ...Object.fromEntries(row.map((cell, i) => [`f${i}`, cell ?? undefined])),
  }));
  expectBothWays(table, { ...expected, records, headerEnd: hex('0d'), end: hex('1a') }, file, options);
  await expectTypeAsTables(table, file, options);
});

describe('uia', () => {
  const fx = {
    Fx3List: ({ count }) => count,
    Fx3SeqList: ({ count }) => 2 * count - 1,
    Fx7: ({ content1 }) => 2 * Buffer.byteLength(content1),
  };

  test.for(jsonAt('samples/uia/messages.expected.json'))(
    '$message of $layout',
    async ({ layout, message, context, hex: file, value }) => {
      const codec = loadXml(bytesAt(`samples/uia/${layout}`), { fx })[message];
      // The values are those of Java objects, which can have getters beyond the layout's blocks.
      const blocks = layoutOf(codec).map(({ path }) => path);
      expectBothWays(
        codec,
        Object.fromEntries(Object.entries(value).filter(([name]) => blocks.includes(name))),
        file,
        { context },
      );
      expectSurvivesJson(codec, value, file, { context });
      await expectTypeAsTables(codec, hex(file), { context });
    },
  );

  test('the wafer map as tables', () =>
    expectTypeAsTables(loadXml(bytesAt('samples/uia/DataSchema.xml')).Normal, bytesAt('samples/uia/WAFERMAP1'), {
      allowTrailing: true,
    }));

  test.for(MODES)('the wafer map, with %o', (mode) => {
    const { Normal } = loadXml(bytesAt('samples/uia/DataSchema.xml'));
    const value = decode(Normal, bytesAt('samples/uia/WAFERMAP1'), { ...mode, allowTrailing: true });
    const { dies, ...header } = value;
    const diesByTestResult = {};
    for (const { testResult } of dies) diesByTestResult[testResult] = (diesByTestResult[testResult] ?? 0) + 1;
    expect({
      header,
      dieCount: dies.length,
      diesByTestResult,
      diesMarked: dies.filter((die) => die.marking).length,
      dies10000to10019: dies.slice(10_000, 10_020),
    }).toEqual(jsonAt('samples/uia/WAFERMAP1.expected.json'));
    // The header's strings are filled with zeros, which reading trims, so only the dies come back byte for byte.
    const written = encode(Normal, value, mode);
    const diesAt = written.length - 6 * dies.length;
    expect(decode(Normal, written, mode)).toEqual(value);
    expect(toHex(written.subarray(diesAt))).toBe(toHex(bytesAt('samples/uia/WAFERMAP1').subarray(diesAt, -172)));
  });
});
