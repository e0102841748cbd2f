// Type-checked, never run, by test/decorators/modes.test.ts.

import {
  Bitmapped,
  ByteProperty,
  type Infer,
  Tlv,
  atMost,
  berLength,
  berTag,
  bitmapped,
  bytes,
  digits,
  encode,
  hexed,
  rest,
  string,
  struct,
  tlv,
  u16,
  u64,
  u8,
} from 'byteplan';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function gives<T>(): <C>(type: C, ...wrong: Same<Infer<C>, T> extends true ? [] : [never]) => void;

const ber = { tag: berTag, length: berLength };

gives<string>()(digits(atMost(19, u8), { packed: true, align: 'left', fill: 0xf }));
gives<bigint>()(atMost(9, u64));
gives<number>()(hexed(2, u16));
gives<{ pan?: string; n?: number }>()(bitmapped({ pan: [2, digits(16)], n: [3, u16, { endian: 'little' }] }));
gives<{ n?: number; all?: string[] }>()(tlv({ n: [1, u8], all: [2, string(rest), { repeats: true }] }, ber));
const Chip = tlv({ n: [1, struct({ size: u8, data: bytes('size') })] }, { ...ber, unknown: 'others' });
gives<{ n?: { size: number; data: Uint8Array }; others?: { tag: number; value: Uint8Array }[] }>()(Chip);
encode(Chip, { n: { data: new Uint8Array(1) }, others: undefined });
// @ts-expect-error: there is no such field.
encode(Chip, { other: [] });
// @ts-expect-error: a tag is a number or text.
tlv({}, { tag: bytes(2), length: u8 });
// @ts-expect-error: a field needs its number.
bitmapped({ pan: digits(16) });

const shared = { ...ber, unknown: 'others' };
gives<number | undefined>()(
  tlv({ n: [1, u8] }, shared).map(
    ({ n }) => n,
    (n) => ({ n }),
  ),
);

@Tlv(ber)
export class Records {
  @ByteProperty(1, u8, { repeats: true }) all?: number[];
  // @ts-expect-error: one that repeats is an array.
  @ByteProperty(2, u8, { repeats: true }) one?: number;
}

@Bitmapped({ extend: true })
export class Fields {
  @ByteProperty(2, digits(16)) pan?: string;
  // @ts-expect-error: digits are a string.
  @ByteProperty(3, digits(6)) code?: number;
}
