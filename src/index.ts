// A bundle has its modules in this order, and gzips smaller where those that work together stand together.
export { encode, encodeInto } from './engine/encode.js';
export { decode } from './engine/decode.js';
export { Embeddable } from './decorators/embeddable.js';
export { Iteration } from './decorators/iteration.js';
export { ConvertData } from './decorators/convert-data.js';

export { ByteBuf } from './buffer/byte-buf.js';

export {
  crc16Ccitt,
  crc16Modbus,
  crc32,
  internetChecksum,
  sum8,
  xor8,
} from './codecs/checks/checksum-algorithms.js';
export { checksum } from './codecs/checks/checksum.js';
export { computed } from './codecs/checks/computed.js';
export { constant } from './codecs/checks/constant.js';
export { crc } from './codecs/checks/crc.js';
export { lengthOf } from './codecs/checks/length-of.js';
export { either } from './codecs/choices/either.js';
export { firstOf } from './codecs/choices/first-of/first-of.js';
export { matching } from './codecs/choices/matching.js';
export { oneOf } from './codecs/choices/one-of/one-of.js';
export { switchOn } from './codecs/choices/switch-on.js';
export type { Codec } from './codecs/codec.js';
export { array } from './codecs/collections/array.js';
export { typedArray } from './codecs/collections/typed-array.js';
export { map } from './codecs/collections/map.js';
export { atMost } from './codecs/numbers/at-most.js';
export { i64, u64 } from './codecs/numbers/big-integer.js';
export { bits } from './codecs/numbers/bits/bits.js';
export { bool, flag } from './codecs/numbers/boolean.js';
export { bcd } from './codecs/numbers/decimal/bcd.js';
export { packed } from './codecs/numbers/decimal/packed.js';
export { scaled } from './codecs/numbers/decimal/scaled.js';
export { zoned } from './codecs/numbers/decimal/zoned.js';
export { enumeration, ordinal } from './codecs/numbers/enumeration.js';
export { flags } from './codecs/numbers/devices/flags.js';
export { linear } from './codecs/numbers/devices/linear.js';
export { sentinel } from './codecs/numbers/devices/sentinel.js';
export { timestamp } from './codecs/numbers/devices/timestamp.js';
export { f32, f64 } from './codecs/numbers/float.js';
export { f16 } from './codecs/numbers/half-float.js';
export { hfp32, hfp64 } from './codecs/numbers/hex-float.js';
export { i8, i16, i24, i32, i48, u8, u16, u24, u32, u48 } from './codecs/numbers/integer.js';
export { uvarint, varint, varlong, zigzag } from './codecs/numbers/varints/varint.js';
export { vlq } from './codecs/numbers/varints/vlq.js';
export { aligned } from './codecs/regions/aligned.js';
export { custom } from './codecs/regions/custom.js';
export { at } from './codecs/regions/offsets/at.js';
export { padding } from './codecs/regions/padding.js';
export { sized } from './codecs/regions/sized.js';
export { swapWords } from './codecs/regions/swap-words.js';
export { terminated } from './codecs/regions/terminated.js';
export { transformed } from './codecs/regions/transformed/transformed.js';
export { hexed } from './codecs/regions/hexed.js';
export { ipv4, ipv6, mac } from './codecs/strings/addresses/addresses.js';
export { bytes } from './codecs/strings/bytes.js';
export { char } from './codecs/strings/char.js';
export { cstring } from './codecs/strings/cstring.js';
export { digits } from './codecs/strings/digits/digits.js';
export { javaUtf } from './codecs/strings/java-utf.js';
export { string } from './codecs/strings/string.js';
export { text } from './codecs/strings/text/text.js';
export { uuid } from './codecs/strings/uuid.js';
export { byteOrder } from './codecs/fields/byte-order.js';
export { type ExpressionValue, derived } from './codecs/fields/derived/derived.js';
export { given } from './codecs/fields/derived/given.js';
export { valid } from './codecs/checks/valid.js';
export { lazy } from './codecs/fields/lazy.js';
export { type Picked, pick } from './codecs/pick/pick.js';
export { type Salvaged, salvage } from './codecs/salvage/salvage.js';
export { patch } from './patch/patch.js';
export { ignorable, when } from './codecs/fields/presence.js';
export { type FullSurroundings, type LooseTree, type Surroundings, scoped } from './codecs/fields/scoped.js';
export { struct } from './codecs/fields/struct.js';
export { redefines } from './codecs/fields/views/redefines.js';
export { trailer } from './codecs/trailer/trailer.js';
export { unit } from './codecs/fields/unit.js';

export { berLength, berTag } from './codecs/tagged/ber.js';
export { bitmapped } from './codecs/tagged/bitmapped.js';
export { tlv } from './codecs/tagged/tlv.js';
export { type ByteMapper, ByteMapperContext } from './converters/byte-mapper.js';
export { ByteToObjectConverter, DataAlignment } from './converters/byte-to-object-converter.js';

export { ByteEntity } from './decorators/byte-entity.js';
export { ByteProperty } from './decorators/byte-property.js';
export { Layout } from './decorators/layout.js';
export { Bitmapped, Tlv } from './decorators/numbered.js';
export { codecOf } from './decorators/scanner.js';

export { configure } from './engine/configure.js';
export { sizeOf } from './engine/size-of.js';
export { ByteplanError, DecodeError, EncodeError, type ErrorCode, LayoutError } from './errors/errors.js';

export type { CallOptions, LayoutOptions } from './plan/options.js';
export { rest } from './plan/sizes/plan-size.js';
export type { Infer, InferInput, Traits, Type } from './plan/types.js';
export type { Limits } from './runtime/limits.js';

// These are here so that tsc can name them in the declarations that it writes for a user's code.
export type { Binary } from './buffer/binary.js';
export type { Missing } from './codecs/ground/absent.js';
export type { EndianCodec, NumberCodec } from './codecs/codec.js';
export type { DecimalValue } from './codecs/numbers/decimal/decimal-node.js';
export type { TextValue } from './codecs/strings/text/text.js';
export type { StructTypes } from './codecs/fields/struct-types.js';
export type { FieldDecorator, Undeclared } from './decorators/field-decorator.js';
export type { TypeDecorator } from './decorators/layout.js';
export type {
  Encodable,
  FieldsOf,
  Generic,
  LooseRecord,
  Matching,
  Redefinition,
  Role,
  SealedClass,
  SizeTie,
  Switch,
  TiesOf,
  Typed,
} from './plan/types.js';
