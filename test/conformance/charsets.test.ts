// Every code of one or two bytes in every legacy charset, beside the system's iconv.
import 'byteplan/charsets';
import 'byteplan/charsets/ebcdic-cjk';
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { charsetNamed } from '../../src/text/registry.js';
import { tryEncodeText } from '../../src/text/transcode.js';
import { toHex } from '../support/helpers.js';
import { scratchFolder } from '../support/processes.js';
import { DIFFERENCES, SHIFTED_DIFFERENCES } from './charset-differences.js';

const scratch = scratchFolder();
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const SINGLE = [
  ...'IBM037 IBM273 IBM500 IBM1047 IBM1140 CP437 CP866 KOI8-R KOI8-U MACINTOSH ASCII CP874'.split(' '),
  ...[
    275,
    277,
    278,
    280,
    284,
    285,
    297,
    420,
    424,
    850,
    852,
    870,
    871,
    875,
    1025,
    1026,
    ...range(1141, 1149),
    1160,
  ].map((number) => `IBM${number}`),
  ...range(1250, 1258).map((number) => `CP${number}`),
  ...range(1, 16)
    .filter((number) => number !== 12)
    .map((number) => `ISO-8859-${number}`),
];
const DOUBLE = ['CP949', 'CP932', 'EUC-JP', 'GBK', 'GB18030', 'BIG5-HKSCS'];

/** What iconv reads each code as, or `''`. It is one process, with blanks after each code to find the next by. */
function byIconv(name, codes) {
  const separator = [...tryEncodeText(charsetNamed(name), '   0A0')];
  const input = Uint8Array.from(codes.flatMap((code) => [...code, ...separator]));
  const { stdout, error } = spawnSync('iconv', ['-c', '-f', name, '-t', 'UTF-8'], { input, encoding: 'utf8' });
  if (error) throw error;
  const texts = stdout
    .split('0A0')
    .slice(0, -1)
    .map((text) => text.replace(/ {1,3}$/, ''));
  expect(texts).toHaveLength(codes.length);
  // Dropping a bad first byte can leave the second to be read on its own.
  const isLeftover = ([first, second], text) =>
    second !== undefined && [texts[first], texts[second], texts[first] + texts[second]].includes(text);
  return texts.map((text, i) => (isLeftover(codes[i], text) ? '' : text));
}

function toRanges(codes, all) {
  const ranges = [];
  for (const code of codes) {
    const last = ranges.at(-1);
    if (last && all.indexOf(code) === all.indexOf(last[1]) + 1) last[1] = code;
    else ranges.push([code, code]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(' ');
}

test.for([...SINGLE, ...DOUBLE])('%s', (name) => {
  const charset = charsetNamed(name);
  const leads = DOUBLE.includes(name)
    ? range(0x81, 0xfe).filter((lead) => charset.charLength(Uint8Array.of(lead), 0, 1) === 2)
    : [];
  const codes = [
    ...range(0, 255).map((byte) => [byte]),
    ...leads.flatMap((lead) => range(0x40, 0xfe).map((trail) => [lead, trail])),
  ];
  const ours = codes.map((code) => charset.decode(Uint8Array.from(code), 0, code.length) ?? '');
  const theirs = byIconv(name, codes);

  const known = codes.filter((_, i) => ours[i] !== '' || theirs[i] !== '').map(toHex);
  const where = (differs) =>
    toRanges(codes.filter((_, i) => ours[i] !== theirs[i] && differs(ours[i], theirs[i])).map(toHex), known) ||
    undefined;
  const { why: _, ...listed } = DIFFERENCES[name] ?? {};
  expect({
    onlyOurs: where((__, other) => other === ''),
    onlyIconv: where((own) => own === ''),
    other: where((own, other) => own && other),
  }).toEqual(listed);

  // Whatever is read can be written, and reads back as the same text.
  const miswritten = ours.filter((text) => {
    const written = tryEncodeText(charset, text);
    return written === undefined || charset.decode(written, 0, written.length) !== text;
  });
  expect(miswritten).toEqual([]);
});

test("EUC-JP's codes of three bytes", () => {
  const charset = charsetNamed('EUC-JP');
  const codes = range(0xa1, 0xfe).flatMap((row) => range(0xa1, 0xfe).map((cell) => Uint8Array.of(0x8f, row, cell)));
  const texts = codes.flatMap((code) => charset.decode(code, 0, 3) ?? []);
  expect(texts).toHaveLength(6067);
  // The others are written with two bytes, as one of the rows that NEC and IBM added.
  const long = texts.filter((text) => tryEncodeText(charset, text).length === 3).join('');
  const input = tryEncodeText(charset, long);
  expect(spawnSync('iconv', ['-f', 'EUC-JP', '-t', 'UTF-8'], { input, encoding: 'utf8' }).stdout).toBe(long);
});

test('the Thai pages, of which Java has the one that iconv lacks', () => {
  const bytes = Uint8Array.from(range(0x40, 0xfe));
  const [older, newer] = ['IBM838', 'IBM1160'].map(charsetNamed);
  const source = scratch.write(
    'Thai.java',
    `class Thai { public static void main(String[] none) throws Exception {
      String text = new String(System.in.readAllBytes(), "IBM838");
      System.out.write(text.getBytes("IBM838"));
      System.out.write(text.getBytes("UTF-8"));
      System.out.flush();
    } }`,
  );
  const { stdout } = spawnSync('java', [source], { input: bytes });
  const text = stdout.subarray(bytes.length).toString();
  expect(older.decode(bytes, 0, bytes.length)).toBe(text);
  expect(toHex(tryEncodeText(older, text))).toBe(toHex(stdout.subarray(0, bytes.length)));
  expect(toHex(tryEncodeText(newer, text))).toBe(
    toHex(spawnSync('iconv', ['-f', 'UTF-8', '-t', 'IBM1160'], { input: text }).stdout),
  );
});

describe.for(Object.keys(SHIFTED_DIFFERENCES))('%s', (name) => {
  const charset = charsetNamed(name);
  const read = (code) => charset.decode(Uint8Array.from(code), 0, code.length);
  const iconv = (from, to, input) =>
    spawnSync('iconv', ['-c', '-f', from, '-t', to], { input, maxBuffer: 2 ** 24 }).stdout;

  test('every byte and every pair is read as iconv reads it', () => {
    const singles = range(0, 255)
      .filter((byte) => byte !== 0x0e && byte !== 0x25)
      .map((byte) => [byte]);
    const codes = [
      ...singles,
      ...range(0x40, 0xff).flatMap((lead) => range(0x40, 0xff).map((trail) => [0x0e, lead, trail, 0x0f])),
    ];
    const lines = iconv(name, 'UTF-8', Uint8Array.from(codes.flatMap((code) => [...code, 0x25])))
      .toString()
      .split('\n');
    expect(lines).toHaveLength(codes.length + 1);
    expect(codes.filter((code, i) => (read(code) ?? '') !== lines[i]).map(toHex)).toEqual([]);
    const long = codes.filter((_, i) => lines[i].length > 1);
    expect(long.map((code) => toHex(tryEncodeText(charset, read(code))))).toEqual(long.map((code) => toHex(code)));
  });

  test('every character is written as iconv writes it', () => {
    const chars = range(0, 0xffff)
      .filter((unit) => unit !== 0x0a && (unit < 0xd800 || unit > 0xdfff))
      .map((unit) => String.fromCharCode(unit));
    const theirs = iconv('UTF-8', name, chars.join('\n'))
      .toString('latin1')
      .split('\x25')
      .map((line) => Buffer.from(line, 'latin1'));
    expect(theirs).toHaveLength(chars.length);
    const ours = chars.map((char) => toHex(tryEncodeText(charset, char) ?? []));
    // iconv may leave the shifts around a character that it drops.
    const differs = (i) => ours[i] !== toHex(theirs[i]).replace(/^0e0f$/, '');
    const units = chars.map((char) => char.charCodeAt(0).toString(16).padStart(4, '0'));
    const where = (holds) =>
      toRanges(
        units.filter((_, i) => differs(i) && holds(i)),
        units,
      );
    expect(where((i) => read(theirs[i]) === chars[i])).toBe('');
    expect({ refused: where((i) => ours[i] === ''), other: where((i) => ours[i] !== '') }).toEqual(
      SHIFTED_DIFFERENCES[name],
    );
  });

  test('shifts stand where iconv puts them, and a missing shift-in is refused', () => {
    const text = '山A 山田1中 ';
    const bytes = iconv('UTF-8', name, text);
    expect(toHex(tryEncodeText(charset, text))).toBe(toHex(bytes));
    expect(read(bytes)).toBe(text);
    expect(iconv(name, 'UTF-8', bytes.subarray(0, 3)).toString()).toBe('山');
    expect(read(bytes.subarray(0, 3))).toBeUndefined();
  });
});
