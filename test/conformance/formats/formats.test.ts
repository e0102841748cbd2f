// Each format is made by its usual tool, read, changed and written, and then judged by such a tool.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { patch } from 'byteplan';
import { fromPlain, toPlain } from 'byteplan/json';
import { describe, expect, test } from 'vitest';
import { Gif } from '../../../examples/gif.js';
import { JavaClass } from '../../../examples/java-class.js';
import { Png } from '../../../examples/png.js';
import { expectBadBytes, toHex, toText, utf8 } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';
import { pythonWith, read, run, written } from '../offsets/tools.js';
import { Gzip, Midi, Sqlite, cellsOf } from './layouts.js';

const { folder, path, write } = scratchFolder();
const python = pythonWith('gzip');
const bytesAt = (file) => new Uint8Array(readFileSync(file));
const throughJson = (type, value) => fromPlain(type, JSON.parse(JSON.stringify(toPlain(type, value))));

/** The file's value, which must give the same bytes again, also by way of JSON. */
function readExactly(type, file) {
  const value = read(type, file);
  expect(toHex(written(type, throughJson(type, value)))).toBe(toHex(bytesAt(file)));
  return value;
}

describe('gzip', () => {
  const TEXT = 'To be, or not to be. '.repeat(400);
  const made = () => {
    run('touch', '-d', '2024-02-29 12:00:00 UTC', write('hamlet.txt', TEXT));
    run('gzip', '-9kf', path('hamlet.txt'));
    return path('hamlet.txt.gz');
  };

  test("gzip's file is read, and gzip accepts one with every header field", () => {
    const member = read(Gzip, made());
    expect(member).toMatchObject({
      name: 'hamlet.txt',
      modified: new Date('2024-02-29T12:00Z'),
      size: TEXT.length,
    });
    expect(toText(member.content)).toBe(TEXT);

    const extra = [{ id: 'BP', data: utf8('more') }];
    const changed = {
      ...member,
      name: 'ophelia.txt',
      comment: 'café',
      extra,
      hasHeaderCrc: true,
      content: utf8(`${TEXT}!`),
    };
    const file = write('changed.gz', written(Gzip, changed));
    expect(run('gzip', '-dc', file)).toBe(`${TEXT}!`);
    expect(run('gzip', '-lN', file)).toMatch(new RegExp(` ${TEXT.length + 1} .*ophelia.txt`));
    expect(read(Gzip, file)).toMatchObject({ comment: 'café', extra });
  });

  test('a wrong CRC is named, and patch leaves the compressed bytes alone', () => {
    const bytes = bytesAt(made());
    const renamed = patch(Gzip, bytes, (member) => void (member.name = 'a'));
    expect(toHex(renamed.subarray(12))).toBe(toHex(bytes.subarray(21)));
    bytes[bytes.length - 8] ^= 1;
    expectBadBytes(Gzip, bytes, { code: 'checksum-mismatch', path: 'crc' });
  });
});

test("a PNG's compressed text, beside Python's zlib and pngcheck", () => {
  python(
    `
import struct, sys, zlib
chunk = lambda kind, data: struct.pack('>I', len(data)) + kind + data + struct.pack('>I', zlib.crc32(kind + data))
text = b'Description\\0\\0' + zlib.compress('Grüße aus Köln. '.encode('latin1') * 50, 1)
parts = [(b'IHDR', struct.pack('>IIBBBBB', 1, 1, 8, 0, 0, 0, 0)), (b'zTXt', text), (b'IDAT', zlib.compress(b'\\0\\7')), (b'IEND', b'')]
open(sys.argv[1], 'wb').write(b'\\x89PNG\\r\\n\\x1a\\n' + b''.join(chunk(*part) for part in parts))`,
    path('text.png'),
  );
  const png = read(Png, path('text.png'));
  expect(png.chunks[1].data).toEqual({ keyword: 'Description', method: 0, text: 'Grüße aus Köln. '.repeat(50) });
  png.chunks[1].data.text = 'Ein anderer Text: ä';
  const file = write('changed.png', written(Png, png));
  expect(run('pngcheck', '-v', file)).toMatch(/chunk zTXt.*keyword: Description[^]*No errors detected/);
  const judge = `
import json, struct, sys, zlib
data = open(sys.argv[1], 'rb').read()
start = data.index(b'zTXt')
print(json.dumps(zlib.decompress(data[start + 17:start + 4 + struct.unpack('>I', data[start - 4:start])[0]]).decode('latin1')))`;
  expect(python(judge, file)).toBe('Ein anderer Text: ä');

  png.chunks[1] = { type: 'zTXx', data: Buffer.concat([utf8('K\0\0'), deflateSync('text').subarray(0, -1)]) };
  const cut = written(Png, png);
  cut.set(utf8('zTXt'), Buffer.from(cut).indexOf('zTXx'));
  expectBadBytes(Png, cut, { code: 'short-input', path: 'chunks[1].data.text' });
});

test('a Java class, beside javac, javap and java', () => {
  const source = `public class Greeter {
    static final long BIG = 1234567890123L;
    static final double HALF = 0.5;
    public static void main(String[] args) {
      Runnable greet = () -> System.out.println("Hello " + (args.length + BIG) + " " + (args.length + HALF));
      try { greet.run(); } catch (RuntimeException error) { System.out.println("failed"); }
      System.out.println("bye");
    }
  }`;
  run('javac', '-g', write('Greeter.java', source));
  const file = path('Greeter.class');
  const listed = () =>
    Array.from(
      run('javap', '-v', '-p', file).matchAll(/^ +#(\d+) = (Utf8|Long|Double) +(.*)/gm),
      ([, index, kind, text]) => [
        Number(index),
        kind === 'Utf8' ? text : kind === 'Long' ? BigInt(text.slice(0, -1)) : Number(text.slice(0, -1)),
      ],
    );
  const ours = ({ pool }) =>
    pool.flatMap(({ tag, value }, i) =>
      [1, 5, 6].includes(tag) ? [[i + 1, tag === 1 ? value.replaceAll('\x01', '\\u0001') : value]] : [],
    );

  const greeter = readExactly(JavaClass, file);
  expect(ours(greeter)).toEqual(listed());
  expect(greeter.pool.filter(({ isUsed }) => !isUsed)).toHaveLength(2);
  expect(greeter.methods[1].attributes[0]).toMatchObject({ name: 'Code', content: { handlers: [{}] } });

  greeter.pool.find(({ tag }) => tag === 5).value = 42n;
  greeter.pool.find(({ value }) => value === 'bye').value = 'until we meet again';
  greeter.pool.push({ tag: 6, value: 2.25 }, {}, { tag: 1, value: 'last' });
  write('Greeter.class', written(JavaClass, greeter));
  expect(listed()).toEqual(ours(greeter));
  expect(run('java', '-cp', folder, 'Greeter')).toBe('Hello 42 0.5\nuntil we meet again\n');
});

test('a GIF, beside gifsicle', () => {
  // The smallest GIF, of one pixel. gifsicle makes an animation of it.
  const pixel = write(
    'pixel.gif',
    Buffer.from('47494638396101000100800000ff00000000ff2c00000000010001000002024401003b', 'hex'),
  );
  const options = ['--resize', '300x200', '--loopcount=3', '--delay', '25', '--comment', 'x'.repeat(300)];
  run('gifsicle', ...options, pixel, '--delay', '50', '--interlace', pixel, '-o', path('movie.gif'));
  const gif = readExactly(Gif, path('movie.gif'));
  const images = gif.blocks.filter(({ kind }) => kind === ',');
  expect(gif).toMatchObject({
    screenWidth: 300,
    screenHeight: 200,
    palette: [{ red: 255, green: 0, blue: 0 }, {}],
  });
  expect(images.map(({ width, isInterlaced }) => [width, isInterlaced])).toEqual([
    [300, false],
    [300, true],
  ]);
  const controls = gif.blocks.filter(({ label }) => label === 0xf9);
  expect(controls.map(({ content }) => content.hundredths)).toEqual([25, 50]);

  controls[1].content.hundredths = 150;
  gif.blocks.find(({ label }) => label === 0xfe).content = [utf8('made anew'), utf8('')];
  Object.assign(images[1], {
    paletteExponent: 1,
    palette: [1, 2, 3, 4].map((red) => ({ red, green: 0x20, blue: 0x30 })),
  });
  const info = run('gifsicle', '--color-info', write('changed.gif', written(Gif, gif)));
  expect(info).toMatch(/2 images[^]*comment made anew[^]*local color table \[4\][^]*#042030[^]*delay 1\.50s/);
  // Resizing decodes the pixels.
  run('gifsicle', '--resize', '30x20', path('changed.gif'), '-o', path('small.gif'));
});

test('a MIDI file with running status, beside csvmidi and midicsv', () => {
  const lines = (notes) =>
    [
      '0, 0, Header, 1, 1, 480',
      '1, 0, Start_track',
      '1, 0, Title_t, "Scale"',
      '1, 0, Program_c, 2, 19',
      '1, 0, Program_c, 2, 20',
      ...notes.map((note, i) => `1, ${200 * i}, Note_on_c, 2, ${note}, ${90 + i}`),
      '1, 2000, System_exclusive, 3, 1, 2, 247',
      '1, 2000, Pitch_bend_c, 2, 8193',
      '1, 2000, End_track',
      '0, 0, End_of_file',
      '',
    ].join('\n');
  run('csvmidi', write('scale.csv', lines([60, 62, 64])), path('scale.mid'));
  const midi = readExactly(Midi, path('scale.mid'));
  const { events } = midi.tracks[0];
  expect(events.map(({ hasStatus, status }) => [hasStatus, status])).toEqual([
    [true, 0xff],
    [true, 0xc2],
    [false, 0xc2],
    [true, 0x92],
    [false, 0x92],
    [false, 0x92],
    [true, 0xf0],
    [true, 0xe2],
    [true, 0xff],
  ]);

  events[4].lead = 61;
  events.splice(6, 0, { delta: 200, hasStatus: false, lead: 65, second: 93 });
  events[7].delta -= 200;
  expect(run('midicsv', write('changed.mid', written(Midi, midi)))).toBe(lines([60, 61, 64, 65]));
});

test.for([512, 4096, 65536])('the rows of SQLite tables, in pages of %i bytes, beside sqlite3', (pageSize) => {
  const file = path(`rows-${pageSize}.db`);
  const sqlite = (sql) => execFileSync('sqlite3', ['-json', file, sql], { encoding: 'utf8', maxBuffer: 2 ** 26 });
  sqlite(`pragma page_size = ${pageSize};
    create table people (name text, born integer, height, photo blob);
    create index by_name on people (name);
    create table empty (a);
    with recursive n(i) as (select 0 union all select i + 1 from n where i < 2999)
    insert into people (rowid, name, born, height, photo)
    select i * i * i - 5, 'Zoë ' || i || printf('%.*c', (i % 500 = 7) * i * 30, 'x'), (1 - i % 2 * 2) * ((1 << i % 63) - 1) * (i > 1) + (i = 1),
      iif(i % 3, i / 8.0 + 0.0625, null), cast(printf('%.*c', i % 40 + 1, 'b') as blob) from n;`);
  const { tables, trees } = read(Sqlite, file);
  expect(tables.map(({ name }) => name)).toEqual(['people', 'empty']);
  const rows = cellsOf(trees[0]).map(
    ({
      id,
      row: {
        columns: [name, born, height, photo],
      },
    }) => ({ id, name, born: String(born), height, photo: toHex(photo) }),
  );
  expect(rows).toEqual(
    JSON.parse(
      sqlite(
        'select rowid as id, name, cast(born as text) as born, height, lower(hex(photo)) as photo from people',
      ),
    ),
  );
  expect(rows).toHaveLength(3000);
  expect(cellsOf(trees[1])).toEqual([]);
});
