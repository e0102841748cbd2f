// TIFF files of three pages, made and judged by libtiff's tools.
import { readFileSync } from 'node:fs';
import {
  aligned,
  array,
  at,
  byteOrder,
  bytes,
  computed,
  constant,
  lazy,
  matching,
  oneOf,
  padding,
  redefines,
  rest,
  scoped,
  struct,
  switchOn,
  u16,
  u32,
  u8,
  when,
} from 'byteplan';
import { describe, expect, test } from 'vitest';
import { toText, utf8 } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';
import { read, run, written } from './tools.js';

const { path, write } = scratchFolder();
const [WIDTH, HEIGHT, DESCRIPTION, STRIP_OFFSETS, ROWS_PER_STRIP, STRIP_SIZES] = [256, 257, 270, 273, 278, 279];
const inBody = { in: 'body', align: 2 };
const link = (directory) => at(u32, lazy(directory), { ...inBody, none: 0 });

/** Values of up to four bytes stand in the place of their offset. */
const items = switchOn('type', {
  1: array(u8, 'count'),
  2: bytes('count'),
  3: array(u16, 'count'),
  4: array(u32, 'count'),
  5: array(array(u32, 2), 'count'),
});
const SIZE = 'count * (type == 5 ? 8 : type == 4 ? 4 : type == 3 ? 2 : 1)';
const fieldWith = (tag) =>
  struct({
    tag,
    type: u16,
    count: u32,
    near: when(`${SIZE} <= 4`, aligned(4, items)),
    far: when(`${SIZE} > 4`, redefines('near', at(u32, items, inBody))),
  });
const itemsOf = (fields, wanted) =>
  fields.filter(({ tag }) => tag === wanted).map(({ near, far }) => far ?? near)[0];
const fileOf = (directory, body) =>
  struct({
    order: byteOrder({ little: 'II', big: 'MM' }),
    magic: constant(42, u16),
    first: link(() => directory),
    body,
  });

/** Any number of strips. They stay where their field says, and all else is placed anew. */
const Page = struct({
  fields: array(fieldWith(u16), u16),
  next: link(() => Page),
  strips: array(
    at(
      ({ fields }, { index }) => itemsOf(fields, STRIP_OFFSETS)[index],
      bytes(scoped(({ fields }, { index }) => itemsOf(fields, STRIP_SIZES)[index])),
      inBody,
    ),
    ({ fields }) => itemsOf(fields, STRIP_SIZES).length,
  ),
});

/** One strip, whose offset and size are worked out. */
const fieldsAmong = (...tags) => array(oneOf(...tags.map((tag) => fieldWith(constant(tag, u16)))), matching);
const oneLong = (tag) =>
  struct({ tag: constant(tag, u16), type: constant(4, u16), count: constant(1, u32), value: u32 });
const PlainPage = struct({
  count: computed(u16, 'low.length + middle.length + high.length + 2'),
  low: fieldsAmong(254, WIDTH, HEIGHT, 258, 259, 262, 266, DESCRIPTION),
  offset: oneLong(STRIP_OFFSETS),
  middle: fieldsAmong(274, 277, ROWS_PER_STRIP),
  size: oneLong(STRIP_SIZES),
  high: fieldsAmong(282, 283, 284, 296, 297),
  next: link(() => PlainPage),
  pixels: at('offset.value', bytes('size.value'), inBody),
});

const pagesOf = ({ first }) => (first ? [first, ...pagesOf({ first: first.next })] : []);
const pixelsOf = (page, rows = 6) => Uint8Array.from({ length: 5 * 3 * rows }, (_, i) => (i * 7 + page * 50) % 256);

function imageOf(name, page, rows = 6) {
  run(
    'ppm2tiff',
    '-c',
    'none',
    '-R',
    '72',
    write(`${name}.ppm`, Buffer.concat([utf8(`P6 5 ${rows} 255\n`), pixelsOf(page, rows)])),
    path(`${name}.tif`),
  );
  run('tiffset', '-s', String(DESCRIPTION), `page ${page}`, path(`${name}.tif`));
  return path(`${name}.tif`);
}

function make(name, flags, pages = [0, 1, 2].map((page) => imageOf(`${name}${page}`, page))) {
  run('tiffcp', ...flags, ...pages, path(`${name}.tif`));
  return path(`${name}.tif`);
}

function describePage(fields, text) {
  const items = utf8(`${text}\0`);
  const field = fields.find(({ tag }) => tag === DESCRIPTION);
  Object.assign(
    field,
    { count: items.length, near: undefined, far: undefined },
    items.length > 4 ? { far: items } : { near: items },
  );
}

/** Each page's description and pixels, as libtiff reads them. */
function contentsOf(file) {
  return run('tiffinfo', '-d', file)
    .split(/^=== TIFF directory|^TIFF Directory at/m)
    .filter((page) => page.includes('Image Width'))
    .map((page) => [
      /ImageDescription: (.*)/.exec(page)[1],
      page.slice(page.indexOf('Strip 0')).replace(/Strip \d+:|\s/g, ''),
    ]);
}
const contentsFor = (...pages) => pages.map(([text, pixels]) => [text, Buffer.from(pixels).toString('hex')]);

describe.for([
  ['little', '-L'],
  ['big', '-B'],
])('%s-endian', ([order, flag]) => {
  test.for([
    ['padding', padding(rest)],
    ['bytes', bytes(rest)],
  ])('pages of several strips, in %s, are edited and unlinked', ([kind, body]) => {
    const Tiff = fileOf(Page, body);
    const tiff = read(Tiff, make(`${order}-${kind}`, [flag, '-r', '2']));
    const pages = pagesOf(tiff);
    expect(tiff.order).toBe(order);
    expect(pages.map(({ fields }) => toText(itemsOf(fields, DESCRIPTION)))).toEqual([
      'page 0\0',
      'page 1\0',
      'page 2\0',
    ]);
    expect(pages.map(({ strips }) => [strips.length, Buffer.concat(strips)])).toEqual(
      [0, 1, 2].map((page) => [3, Buffer.from(pixelsOf(page))]),
    );

    describePage(pages[0].fields, 'a description that is longer than it was');
    describePage(pages[2].fields, 'abc');
    pages[0].next = pages[2];
    const edited = write(`${order}-${kind}-edited.tif`, written(Tiff, tiff));
    expect(contentsOf(edited)).toEqual(
      contentsFor(['a description that is longer than it was', pixelsOf(0)], ['abc', pixelsOf(2)]),
    );
  });

  test('a page grows, the pages change places, and the byte order is turned', () => {
    const Tiff = fileOf(PlainPage, padding(rest));
    const tiff = read(Tiff, make(`${order}-plain`, [flag]));
    const [first, second, third] = pagesOf(tiff);
    second.pixels = pixelsOf(7, 9);
    itemsOf(second.low, HEIGHT)[0] = itemsOf(second.middle, ROWS_PER_STRIP)[0] = 9;
    const turned = {
      order: order === 'big' ? 'little' : 'big',
      first: { ...third, next: { ...second, next: { ...first, next: undefined } } },
    };
    const edited = write(`${order}-plain-edited.tif`, written(Tiff, turned));
    expect(readFileSync(edited, 'latin1').slice(0, 2)).toBe(order === 'big' ? 'II' : 'MM');
    expect(contentsOf(edited)).toEqual(
      contentsFor(['page 2', pixelsOf(2)], ['page 1', pixelsOf(7, 9)], ['page 0', pixelsOf(0)]),
    );
  });
});
