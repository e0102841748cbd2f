// The files whose exports generated code may call. A module gets the source of those that it does.
import * as binary from '../buffer/binary.js';
import * as capped from '../cobol/codecs/capped.js';
import * as occurs from '../cobol/codecs/occurs.js';
import * as checksumAlgorithms from '../codecs/checks/checksum-algorithms.js';
import * as checksumNodes from '../codecs/checks/checksum-nodes.js';
import * as constant from '../codecs/checks/constant.js';
import * as crc from '../codecs/checks/crc.js';
import * as candidates from '../codecs/choices/one-of/candidates.js';
import * as oneOf from '../codecs/choices/one-of/one-of.js';
import * as probing from '../codecs/choices/one-of/probing.js';
import * as tags from '../codecs/choices/tags.js';
import * as slots from '../codecs/collections/slots.js';
import * as beforeTrailer from '../codecs/fields/before-trailer.js';
import * as conditions from '../codecs/fields/conditions.js';
import * as absent from '../codecs/ground/absent.js';
import * as arrayCode from '../codecs/ground/array-code.js';
import * as integerRange from '../codecs/ground/integer-range.js';
import * as room from '../codecs/ground/room.js';
import * as varintNode from '../codecs/ground/varint-node.js';
import * as mapped from '../codecs/mapped.js';
import * as atMost from '../codecs/numbers/at-most.js';
import * as decimalNode from '../codecs/numbers/decimal/decimal-node.js';
import * as digitCode from '../codecs/numbers/decimal/digit-code.js';
import * as scaled from '../codecs/numbers/decimal/scaled.js';
import * as zoned from '../codecs/numbers/decimal/zoned.js';
import * as linear from '../codecs/numbers/devices/linear.js';
import * as sentinel from '../codecs/numbers/devices/sentinel.js';
import * as timestamp from '../codecs/numbers/devices/timestamp.js';
import * as enumeration from '../codecs/numbers/enumeration.js';
import * as float from '../codecs/numbers/float.js';
import * as halfFloat from '../codecs/numbers/half-float.js';
import * as hexFloat from '../codecs/numbers/hex-float.js';
import * as staging from '../codecs/numbers/staging.js';
import * as vlq from '../codecs/numbers/varints/vlq.js';
import * as wideVarints from '../codecs/numbers/varints/wide-varints.js';
import * as padding from '../codecs/regions/padding.js';
import * as sized from '../codecs/regions/sized.js';
import * as bytes from '../codecs/strings/bytes.js';
import * as char from '../codecs/strings/char.js';
import * as cstring from '../codecs/strings/cstring.js';
import * as digitsNode from '../codecs/strings/digits/digits-node.js';
import * as choiceFormat from '../codecs/strings/text/choice-format.js';
import * as dateCode from '../codecs/strings/text/date-code.js';
import * as dateFormat from '../codecs/strings/text/date-format.js';
import * as marksCode from '../codecs/strings/text/marks-code.js';
import * as numberFormat from '../codecs/strings/text/number-format.js';
import * as numberMarks from '../codecs/strings/text/number-marks.js';
import * as stringCode from '../codecs/strings/text/string-code.js';
import * as stringFormat from '../codecs/strings/text/string-format.js';
import * as textField from '../codecs/strings/text/text-field.js';
import * as textNode from '../codecs/strings/text/text-node.js';
import * as wideCode from '../codecs/strings/text/wide-code.js';
import * as fault from '../errors/fault.js';
import * as recoded from '../imported/recoded.js';
import * as formula from '../plan/expressions/formula.js';
import * as operators from '../plan/expressions/operators.js';
import * as field from '../plan/field.js';
import * as provisional from '../plan/provisional.js';
import * as expressionSize from '../plan/sizes/expression-size.js';
import * as prefixSize from '../plan/sizes/prefix-size.js';
import * as size from '../plan/sizes/size.js';
import * as sameValue from '../plan/values/same-value.js';
import * as cursor from '../runtime/cursor.js';
import * as reader from '../runtime/reader.js';
import * as writer from '../runtime/writer.js';
import * as calendar from '../text/calendar.js';
import * as singleByte from '../text/charsets/single-byte.js';
import * as utf8 from '../text/charsets/utf8.js';
import * as codeUnits from '../text/code-units.js';
import * as datePattern from '../text/date-pattern.js';
import * as decimal from '../text/decimal.js';
import * as decimalDigits from '../text/decimal-digits.js';
import * as digits from '../text/digits.js';
import * as timeZone from '../text/time-zone.js';
import * as messagePlanner from '../xml/message-planner.js';
import * as byteArray from '../xml/types/byte-array.js';
import * as dataTypes from '../xml/types/data-types.js';
import * as stringType from '../xml/types/string-type.js';
import * as calls from './stand-ins/calls.js';
import * as faults from './stand-ins/faults.js';
import * as parts from './stand-ins/parts.js';

const FILES: Record<string, object> = {
  'buffer/binary': binary,
  'cobol/codecs/capped': capped,
  'cobol/codecs/occurs': occurs,
  'codecs/checks/checksum-algorithms': checksumAlgorithms,
  'codecs/checks/checksum-nodes': checksumNodes,
  'codecs/checks/constant': constant,
  'codecs/checks/crc': crc,
  'codecs/choices/one-of/candidates': candidates,
  'codecs/choices/one-of/one-of': oneOf,
  'codecs/choices/one-of/probing': probing,
  'codecs/choices/tags': tags,
  'codecs/collections/slots': slots,
  'codecs/fields/before-trailer': beforeTrailer,
  'codecs/fields/conditions': conditions,
  'codecs/ground/absent': absent,
  'codecs/ground/array-code': arrayCode,
  'codecs/ground/integer-range': integerRange,
  'codecs/ground/room': room,
  'codecs/ground/varint-node': varintNode,
  'codecs/mapped': mapped,
  'codecs/numbers/at-most': atMost,
  'codecs/numbers/decimal/decimal-node': decimalNode,
  'codecs/numbers/decimal/digit-code': digitCode,
  'codecs/numbers/decimal/scaled': scaled,
  'codecs/numbers/decimal/zoned': zoned,
  'codecs/numbers/devices/linear': linear,
  'codecs/numbers/devices/sentinel': sentinel,
  'codecs/numbers/devices/timestamp': timestamp,
  'codecs/numbers/enumeration': enumeration,
  'codecs/numbers/float': float,
  'codecs/numbers/half-float': halfFloat,
  'codecs/numbers/hex-float': hexFloat,
  'codecs/numbers/staging': staging,
  'codecs/numbers/varints/vlq': vlq,
  'codecs/numbers/varints/wide-varints': wideVarints,
  'codecs/regions/padding': padding,
  'codecs/regions/sized': sized,
  'codecs/strings/bytes': bytes,
  'codecs/strings/char': char,
  'codecs/strings/cstring': cstring,
  'codecs/strings/digits/digits-node': digitsNode,
  'codecs/strings/text/choice-format': choiceFormat,
  'codecs/strings/text/date-code': dateCode,
  'codecs/strings/text/date-format': dateFormat,
  'codecs/strings/text/marks-code': marksCode,
  'codecs/strings/text/number-format': numberFormat,
  'codecs/strings/text/number-marks': numberMarks,
  'codecs/strings/text/string-code': stringCode,
  'codecs/strings/text/string-format': stringFormat,
  'codecs/strings/text/text-field': textField,
  'codecs/strings/text/text-node': textNode,
  'codecs/strings/text/wide-code': wideCode,
  'errors/fault': fault,
  'imported/recoded': recoded,
  'plan/expressions/formula': formula,
  'plan/expressions/operators': operators,
  'plan/field': field,
  'plan/provisional': provisional,
  'plan/sizes/expression-size': expressionSize,
  'plan/sizes/prefix-size': prefixSize,
  'plan/sizes/size': size,
  'plan/values/same-value': sameValue,
  'runtime/cursor': cursor,
  'runtime/reader': reader,
  'runtime/writer': writer,
  'text/calendar': calendar,
  'text/charsets/single-byte': singleByte,
  'text/charsets/utf8': utf8,
  'text/code-units': codeUnits,
  'text/date-pattern': datePattern,
  'text/decimal': decimal,
  'text/decimal-digits': decimalDigits,
  'text/digits': digits,
  'text/time-zone': timeZone,
  'xml/message-planner': messagePlanner,
  'xml/types/byte-array': byteArray,
  'xml/types/data-types': dataTypes,
  'xml/types/string-type': stringType,
  'generate/stand-ins/calls': calls,
  'generate/stand-ins/faults': faults,
  'generate/stand-ins/parts': parts,
};

export const STAND_IN_FILES = Object.keys(FILES).filter((path) => path.startsWith('generate/stand-ins/'));

/** By value: the file that exports it, and its name there. A charset is printed as data, so that a decoder lacks its `encode`. */
export const SHARED: ReadonlyMap<unknown, readonly [path: string, name: string]> = new Map(
  Object.entries(FILES).flatMap(([path, exports]) =>
    Object.entries(exports)
      .filter(([, value]) => value === Object(value) && value !== utf8.utf8)
      .map(([name, value]) => [value, [path, name]] as const),
  ),
);
