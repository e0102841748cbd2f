// GIF, as the GIF89a specification has it. The pixels stay compressed.
import {
  array,
  bits,
  bytes,
  constant,
  derived,
  flag,
  given,
  oneOf,
  string,
  struct,
  switchOn,
  u16,
  u8,
  valid,
  when,
} from 'byteplan';

/** It has 2, 4 and so on up to 256 colours. */
const Palette = array(struct({ red: u8, green: u8, blue: u8 }), '2 << exponent');

/** Pieces of up to 255 bytes. The last is empty. */
const Pieces = array(bytes(u8, { view: true }), { until: (piece) => piece.length === 0 });

const Control = struct({
  size: constant(4, u8),
  reserved: bits(3),
  disposal: bits(3),
  waitsForInput: flag,
  isTransparent: flag,
  hundredths: u16,
  transparentColor: u8,
  end: constant(0, u8),
});

const Extension = struct({
  kind: constant('!'),
  label: u8,
  content: switchOn('label', { 0xf9: Control }, Pieces),
});

const Image = struct({
  kind: constant(','),
  left: u16,
  top: u16,
  width: valid(u16, 'left + $value <= screenWidth', 'the image must lie on the screen'),
  height: valid(u16, 'top + $value <= screenHeight', 'the image must lie on the screen'),
  hasPalette: flag,
  isInterlaced: flag,
  isSorted: flag,
  reserved: bits(2),
  paletteExponent: bits(3),
  palette: when('hasPalette', given({ exponent: 'paletteExponent' }, Palette)),
  codeSize: u8,
  pixels: Pieces,
});

export const Gif = struct(
  {
    magic: constant('GIF'),
    version: valid(string(3), "$value == '87a' || $value == '89a'"),
    screenWidth: u16,
    screenHeight: u16,
    hasPalette: flag,
    storedDepth: bits(3),
    depth: derived('storedDepth + 1'),
    isSorted: flag,
    paletteExponent: bits(3),
    background: u8,
    aspectRatio: u8,
    palette: when('hasPalette', given({ exponent: 'paletteExponent' }, Palette)),
    blocks: array(oneOf(Extension, Image, struct({ kind: constant(';') })), { until: ({ kind }) => kind === ';' }),
  },
  { endian: 'little' },
);
