// @module-tag process
import { crc32 } from 'node:zlib';
import { decode, encode, sizeOf } from 'byteplan';
import { beforeAll, expect, test } from 'vitest';
import { expectBadBytes, expectBothWays, expectEncodes, hex, toText, utf8 } from './support/helpers.js';
import { runNode, runTsc, scratchFolder } from './support/processes.js';

// They use standard decorators, which vitest does not compile.
const { folder, path } = scratchFolder();
const names = [
  'order',
  'png',
  'gif',
  'java-class',
  'c-struct',
  'cobol',
  'custom-type',
  'ach',
  'zengin',
  'modbus',
  'zip',
  'authorisation',
  'teltonika',
  'interop/run',
];
let diagnostics;
beforeAll(() => {
  diagnostics = runTsc([
    ...names.map((name) => `examples/${name}.ts`),
    '--rootDir',
    'examples',
    '--outDir',
    folder,
  ]);
}, 120_000);

test('the examples type-check', () => expect(diagnostics).toBe(''));

test('npm start decodes, encodes and shows an error', () => {
  expect(runNode([path('order.js')])).toMatch(
    /Order \{[^]*price: 12\.5[^]*same bytes: true[^]*Order\.items\[1\]\.price at byte 66/,
  );
});

test("PNG: changing a chunk's data gives the right length and CRC", async () => {
  const { Png } = await import(path('png.js'));
  const header = { width: 1, height: 1, bitDepth: 8, colorType: 0, compression: 0, filter: 0, interlace: 0 };
  const chunks = [
    { type: 'IHDR', data: header },
    { type: 'tEXt', data: { keyword: 'Title', text: 'a' } },
    { type: 'IEND', data: hex('') },
  ];
  const png = decode(Png, encode(Png, { chunks }));
  png.chunks[1].data.text = 'a longer title';

  const file = Buffer.from(encode(Png, png));
  const typeAndData = utf8('tEXtTitle\0a longer title');
  expect(file.readUInt32BE(33)).toBe(typeAndData.length - 4);
  expect(file.readUInt32BE(37 + typeAndData.length)).toBe(crc32(typeAndData));
  expect(file.subarray(-4).toString('hex')).toBe('ae426082');
});

test('a C struct', async () => {
  const { Reading } = await import(path('c-struct.js'));
  expect(sizeOf(Reading)).toBe(40);
  const value = { kind: 1, id: 2, name: 'ab', value: 1.5, samples: [-1, 0, 1] };
  expectBothWays(
    Reading,
    value,
    '01000000 02000000 61620000000000000000 000000000000 000000000000f83f ffff00000100 0000',
  );
});

test('a COBOL record', async () => {
  const { Customer } = await import(path('cobol.js'));
  const value = {
    id: 42,
    name: 'ADA',
    paymentCount: 1,
    payments: [{ paidOn: new Date('2024-02-29'), amount: -12.5 }],
  };
  expectBothWays(Customer, value, 'f0f0f0f0f4f2 c1c4c140404040404040 0001 f2f0f2f4f0f2f2f9 000001250d');
});

test('custom field types', async () => {
  const { Note } = await import(path('custom-type.js'));
  const value = { ink: '#0080ff', tags: ['a', 'b'], body: 'x'.repeat(200) };
  const written = `0080ff 612c622020202020 81c8 ${'78'.repeat(200)}`;
  expect(encode(Note, value)).toEqual(hex(written));
  expectBothWays(Note, { ...value, length: 200 }, written);
  expectBadBytes(Note, '0080ff 612c622020202020 83', { path: 'length', offset: 11 });
});

test('Modbus RTU: answers are found again after noise and a lost byte', async () => {
  const { Answer, answersOn } = await import(path('modbus.js'));
  const [readings, refusal] = ['01 03 04 80004366 62e9', '02 83 02 30f1'];
  const bodies = [
    { code: 3, values: [230.5] },
    { code: 0x83, failure: 2 },
  ];
  expectEncodes(Answer, { unit: 1, body: bodies[0] }, readings);
  const line = hex(`ff00 ${readings} ${readings.replace('43', '')} ${refusal} 0103f0 ${readings}`);
  const seen = [];
  const byteByByte = Array.from(line, (byte) => Uint8Array.of(byte));
  for await (const { body } of answersOn(byteByByte, (error, noise) => seen.push(`${error.code} ${noise.length}`)))
    seen.push(body);
  expect(seen).toEqual(['no-case 2', bodies[0], 'checksum-mismatch 8', bodies[1], 'short-input 3', bodies[0]]);
});

test('ACH: a file that is written has its totals, and whole blocks', async () => {
  const { AchFile } = await import(path('ach.js'));
  const empty = `1${'0'.repeat(93)}\n5${'0'.repeat(93)}\n8${'0'.repeat(93)}\n9000001000001${'0'.repeat(42)}`;
  const file = decode(AchFile, utf8(empty));
  const detail = {
    transactionCode: 27,
    rdfiId: '23138010',
    checkDigit: 4,
    accountNumber: '1',
    amount: 150,
    idNumber: '',
    name: 'Ada',
    discretionaryData: '',
    addendaIndicator: 0,
    traceNumber: '1',
  };
  file.batches[0].entries = Array.from({ length: 7 }, () => ({ detail, addenda: [] }));
  const lines = toText(encode(AchFile, file)).trimEnd().split('\n');
  expect(lines).toHaveLength(20);
  expect(lines[10].trimEnd()).toBe(
    '9 000001 000002 00000007 0161966070 000000001050 000000000000'.replaceAll(' ', ''),
  );
});

test('ZIP: an archive has the offsets and sizes of the specification, and a changed byte is found', async () => {
  const { Method, Zip, newEntry } = await import(path('zip.js'));
  const zip = new Zip();
  expect(encode(Zip, zip)).toEqual(hex(`504b0506 ${'00'.repeat(18)}`));
  zip.end.entries.push(newEntry('a', utf8('hello'), Method.Stored), newEntry('b', utf8('x'.repeat(99))));
  const file = Buffer.from(encode(Zip, zip));
  const directory = file.readUInt32LE(file.length - 6);
  expect([file.readUInt32LE(14), file.readUInt32LE(18)]).toEqual([crc32('hello'), 5]);
  expect(file.readUInt32LE(directory + 47 + 42)).toBe(30 + 1 + 5);
  expect(decode(Zip, file).end.entries.map(({ local }) => toText(local.content))).toEqual([
    'hello',
    'x'.repeat(99),
  ]);
  file[31]++;
  expectBadBytes(Zip, file, { code: 'checksum-mismatch', path: 'end.entries[0].crc', offset: directory + 16 });
});

test('ISO 8583: two requests with chip data are answered over TCP', () => {
  const [sent, ...answers] = runNode([path('authorisation.js')])
    .trim()
    .split('\n');
  const chip = '9f2608b32cb7ff7b6047bd 9f36020007 9f0206000000001250 5f2a020978 95050000000000';
  const fields = `15378282246310005f 000000 000000001250 000001 0051 23378282246310005d2812201f 54494c4c30303031 0978 0037 ${chip}`;
  expect(sent).toMatch(new RegExp(`^sent ${`005f 0100 7020040020808200 ${fields} 005f`.replaceAll(' ', '')}`));
  expect(answers).toEqual([
    '0110 000001: approved as A1B2C3, with 10 bytes for the chip',
    '0110 000002: declined, with 0 bytes for the chip',
  ]);
});

// The frames, and their values, are the examples in Teltonika's description of Codec 8.
test('Teltonika Codec 8: the frames of its specification', async () => {
  const { Greeting, Packet, receiptFor } = await import(path('teltonika.js'));
  const position = { longitude: 0, latitude: 0, altitude: 0, angle: 0, satellites: 0, speed: 0 };
  const report = (at, total, ofOneByte, ofTwoBytes = [], ofFourBytes = [], ofEightBytes = []) => {
    const groups = Object.entries({ ofOneByte, ofTwoBytes, ofFourBytes, ofEightBytes });
    const inputs = groups.map(([name, pairs]) => [name, pairs.map(([id, value]) => ({ id, value }))]);
    return { at: new Date(at), priority: 1, position, inputs: { event: 1, total, ...Object.fromEntries(inputs) } };
  };
  const start = `01 ${'00'.repeat(15)} 01`;
  const frames = [
    [
      `00000000 00000036 08 01 0000016b40d8ea30 ${start} 05 02 1503 0101 01 425e0f 01 f10000601a 01 4e0000000000000000 01 0000c7cf`,
      [
        report(
          '2019-06-10T10:04:46Z',
          5,
          [
            [21, 3],
            [1, 1],
          ],
          [[66, 0x5e0f]],
          [[241, 0x601a]],
          [[78, 0n]],
        ),
      ],
    ],
    [
      `00000000 00000028 08 01 0000016b40d9ad80 ${start} 03 02 1503 0101 01 425e10 00 00 01 0000f22a`,
      [
        report(
          '2019-06-10T10:05:36Z',
          3,
          [
            [21, 3],
            [1, 1],
          ],
          [[66, 0x5e10]],
        ),
      ],
    ],
    [
      `00000000 00000043 08 02 0000016b40d57b48 ${start} 01 01 0100 000000 0000016b40d5c198 ${start} 01 01 0101 000000 02 0000252c`,
      [report('2019-06-10T10:01:01Z', 1, [[1, 0]]), report('2019-06-10T10:01:19Z', 1, [[1, 1]])],
    ],
  ];
  for (const [frame, reports] of frames) {
    expect(decode(Packet, hex(frame)).reports).toEqual(reports);
    expectEncodes(Packet, { reports }, frame);
    expect(receiptFor({ reports })).toEqual(Uint8Array.of(0, 0, 0, reports.length));
  }
  expectBothWays(Greeting, '356307042441013', '000f 333536333037303432343431303133');
  expectBadBytes(Packet, frames[1][0].replace('5e10', '5e11'), {
    code: 'checksum-mismatch',
    path: 'crc',
    offset: 48,
  });

  // 25.3032016 degrees is the longitude of an example in an older edition.
  const moved = { ...frames[1][1][0], position: { ...position, longitude: 25.3032016, latitude: -0.0000001 } };
  expect(encode(Packet, { reports: [moved] }).subarray(19, 27)).toEqual(hex('0f14f650 ffffffff'));
});
