// PNG: chunks of a length, a type, data and a CRC. Encoding works out the length and the CRC.
import {
  array,
  bytes,
  checksum,
  constant,
  crc32,
  cstring,
  rest,
  sized,
  string,
  struct,
  switchOn,
  u32,
  u8,
} from 'byteplan';
import { deflated } from 'byteplan/deflate';

const Header = struct({
  width: u32,
  height: u32,
  bitDepth: u8,
  colorType: u8,
  compression: u8,
  filter: u8,
  interlace: u8,
});
const Text = struct({ keyword: cstring(), text: string(rest) }, { charset: 'latin1' });
const CompressedText = struct(
  { keyword: cstring(), method: constant(0, u8), text: deflated(rest, string(rest)) },
  { charset: 'latin1' },
);

export const Chunk = struct({
  length: u32,
  type: string(4),
  data: sized('length', switchOn('type', { IHDR: Header, tEXt: Text, zTXt: CompressedText }, bytes(rest))),
  crc: checksum(u32, crc32, { from: 'type', to: 'data' }),
});

export const Png = struct({
  signature: constant([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]),
  chunks: array(Chunk, { until: (chunk) => chunk.type === 'IEND' }),
});
