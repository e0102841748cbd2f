export { ByteBuf } from './buffer/byte-buf.js';

export { aligned } from './codecs/aligned.js';
export { array } from './codecs/array.js';
export { i64, u64 } from './codecs/big-integer.js';
export { bits } from './codecs/bits.js';
export { bool, flag } from './codecs/boolean.js';
export { bytes } from './codecs/bytes.js';
export { char } from './codecs/char.js';
export { crc16Ccitt, crc16Modbus, crc32, sum8, xor8 } from './codecs/checksum-algorithms.js';
export { checksum } from './codecs/checksum.js';
export type { Codec } from './codecs/codec.js';
export { constant } from './codecs/constant.js';
export { cstring } from './codecs/cstring.js';
export { custom } from './codecs/custom.js';
export { bcd } from './codecs/decimal/bcd.js';
export { packed } from './codecs/decimal/packed.js';
export { zoned } from './codecs/decimal/zoned.js';
export { either } from './codecs/either.js';
export { enumeration, ordinal } from './codecs/enumeration.js';
export { f32, f64 } from './codecs/float.js';
export { f16 } from './codecs/half-float.js';
export { i8, i16, i24, i32, i48, u8, u16, u24, u32, u48 } from './codecs/integer.js';
export { javaUtf } from './codecs/java-utf.js';
export { lazy } from './codecs/lazy.js';
export { map } from './codecs/map.js';
export { oneOf } from './codecs/one-of/one-of.js';
export { padding } from './codecs/padding.js';
export { ignorable, when } from './codecs/presence.js';
export { sized } from './codecs/sized.js';
export { string } from './codecs/string.js';
export { struct } from './codecs/struct.js';
export { switchOn } from './codecs/switch-on.js';
export { text } from './codecs/text/text.js';
export { unit } from './codecs/unit.js';
export { uuid } from './codecs/uuid.js';
export { uvarint, varint, varlong, zigzag } from './codecs/varint.js';

export { type ByteMapper, ByteMapperContext } from './converters/byte-mapper.js';
export { ByteToObjectConverter, DataAlignment } from './converters/byte-to-object-converter.js';

export { ByteEntity } from './decorators/byte-entity.js';
export { ByteProperty } from './decorators/byte-property.js';
export { ConvertData } from './decorators/convert-data.js';
export { Embeddable } from './decorators/embeddable.js';
export { Iteration } from './decorators/iteration.js';
export { Layout } from './decorators/layout.js';
export { codecOf } from './decorators/scanner.js';

export { configure } from './engine/configure.js';
export { decode } from './engine/decode.js';
export { encode, encodeInto } from './engine/encode.js';
export { sizeOf } from './engine/size-of.js';

export { ByteplanError, DecodeError, EncodeError, type ErrorCode, LayoutError } from './errors/errors.js';

export type { CallOptions, LayoutOptions, Limits } from './plan/options.js';
export { rest } from './plan/sizes/plan-size.js';
export type { Infer, InferInput, Traits, Type } from './plan/types.js';
