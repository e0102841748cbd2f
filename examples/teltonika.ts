// Codec 8, in which Teltonika's vehicle trackers report over TCP. The layout is from "Codec" in the maker's wiki.
import {
  type Codec,
  array,
  checksum,
  computed,
  constant,
  crc,
  encode,
  enumeration,
  i16,
  i32,
  lengthOf,
  linear,
  string,
  struct,
  timestamp,
  u16,
  u32,
  u64,
  u8,
} from 'byteplan';

export enum Priority {
  Low = 0,
  High = 1,
  Panic = 2,
}

const degrees = linear(i32, { factor: 1e-7 });

const Position = struct({
  longitude: degrees,
  latitude: degrees,
  altitude: i16.doc('Metres above sea level'),
  angle: u16.doc('Degrees from north'),
  satellites: u8,
  speed: u16.doc('km/h'),
});

/** What each id means depends on the model. */
const inputsOf = <T>(value: Codec<T>) => array(struct({ id: u8, value }), u8);

const Inputs = struct({
  event: u8.doc('The id of the input whose change made the record, or 0'),
  total: computed(u8, 'ofOneByte.length + ofTwoBytes.length + ofFourBytes.length + ofEightBytes.length'),
  ofOneByte: inputsOf(u8),
  ofTwoBytes: inputsOf(u16),
  ofFourBytes: inputsOf(u32),
  ofEightBytes: inputsOf(u64),
});

const Report = struct({
  at: timestamp(u64, { unit: 'ms' }),
  priority: enumeration(u8, Priority),
  position: Position,
  inputs: Inputs,
});

const data = { from: 'codec', to: 'countAgain' };
const crc16Arc = crc({ width: 16, poly: 0x8005, reflect: true });

export const Packet = struct({
  preamble: constant(0, u32),
  length: lengthOf(u32, data),
  codec: constant(8, u8),
  reports: array(Report, u8),
  countAgain: computed(u8, 'reports.length'),
  crc: checksum(u32, crc16Arc, data),
});

/** A tracker starts with its IMEI, and the server accepts it with a byte of 1. */
export const Greeting = string(u16, { charset: 'ascii' });

/** The tracker sends a packet again unless it is told how many reports have arrived. */
export const receiptFor = ({ reports }: { reports: readonly unknown[] }): Uint8Array => encode(u32, reports.length);
