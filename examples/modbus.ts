// The answers of an energy meter on a Modbus RTU line, which may drop bytes and add others.
import {
  type DecodeError,
  array,
  checksum,
  constant,
  crc16Modbus,
  enumeration,
  f32,
  oneOf,
  rest,
  sized,
  struct,
  swapWords,
  u16,
  u8,
} from 'byteplan';
import { decodeStream } from 'byteplan/stream';

const LONGEST_FRAME = 256;

export enum Failure {
  IllegalFunction = 1,
  IllegalAddress = 2,
  IllegalValue = 3,
  DeviceFailure = 4,
}

/** Holding registers. This meter keeps a float in each two, with the low word first. */
const Readings = struct({ code: constant(3, u8), values: sized(u8, array(swapWords(f32), rest)) });
const Refusal = struct({ code: constant(0x83, u8), failure: enumeration(u8, Failure, { open: true }) });

export const Answer = struct({ unit: u8, body: oneOf(Readings, Refusal), crc: checksum(u16.le, crc16Modbus) });

/** The answers on a line, such as a serial port or a socket. `onNoise` gets each run of bytes that is none. */
export function answersOn(
  line: AsyncIterable<Uint8Array>,
  onNoise: (error: DecodeError, bytes: Uint8Array) => void,
) {
  return decodeStream(Answer, line, { resync: true, onError: onNoise, limits: { maxRecordBytes: LONGEST_FRAME } });
}
