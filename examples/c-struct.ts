// struct reading { uint8_t kind; uint32_t id; char name[10]; double value; int16_t samples[3]; };
// on x86-64: 40 bytes, with the padding that gcc adds.
import { array, cstring, f64, i16, struct, u32, u8 } from 'byteplan';

export const Reading = struct(
  { kind: u8, id: u32, name: cstring({ size: 10 }), value: f64, samples: array(i16, 3) },
  { endian: 'little', pack: 'natural' },
);
