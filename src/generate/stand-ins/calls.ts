// What a generated module has in place of `engine/`.
import { type Binary, type OwnedBytes, isBinary } from '../../buffer/binary.js';
import { walkMessage } from '../../engine/write.js';
import { invalid, joinPath, locate } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { trailingBytes } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import { Reader } from './parts.js';

type Read = (bytes: Uint8Array, start: number, end: number, reader: Reader) => unknown;
type Write = (value: unknown, writer: Writer) => void;

const LARGEST_KEPT_BUFFER = 2 ** 22;

const NO_BYTES = new Uint8Array(0);

/** One serves all calls, since no other code runs during one. */
const sharedReader = new Reader(NO_BYTES, 0);

let idleWriter: Writer | undefined;

function errorOf(name: string, title: string, thrown: unknown): Error {
  const { code, keys, offset, reason } = locate(thrown, undefined, 0);
  const error = new Error(`${keys.reduceRight(joinPath, title)} at byte ${offset}: ${reason}`);
  return Object.assign(error, { name, code, path: keys.reduceRight(joinPath, ''), offset });
}

/** It throws for memory that has been detached. */
function bytesOf(input: Binary): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (isBinary(input)) return new Uint8Array(input as ArrayBuffer);
  throw invalid(say`expected bytes`);
}

export function decodeBy<T>(read: Read, title: string, input: Binary): T {
  try {
    const bytes = input instanceof Uint8Array && input.length > 0 ? input : bytesOf(input);
    const value = read(bytes, 0, bytes.length, sharedReader);
    if (sharedReader.pos < bytes.length) throw trailingBytes(sharedReader.pos, bytes.length);
    return value as T;
  } catch (thrown) {
    throw errorOf('DecodeError', title, thrown);
  }
}

/** For code that needs more of the reader than a place for its position. */
export function withState(read: Read): Read {
  return (bytes, start, end, reader) => {
    reader.bytes = bytes;
    reader.bit = reader.emptyItems = 0;
    try {
      return read(bytes, start, end, reader);
    } finally {
      reader.bytes = NO_BYTES;
      reader.nesting = undefined;
      for (let i = 0; i < reader.variables.length; i++) reader.variables[i] = undefined;
    }
  };
}

/** A getter may encode while an encode is under way; it then gets a writer of its own. */
export function encodeBy(write: Write, title: string, value: unknown): OwnedBytes {
  const writer = idleWriter ?? new Writer();
  idleWriter = undefined;
  try {
    writer.pos = 0;
    write(value, writer);
    return new Uint8Array(writer.written());
  } catch (thrown) {
    throw errorOf('EncodeError', title, thrown);
  } finally {
    if (writer.bytes.length <= LARGEST_KEPT_BUFFER) idleWriter = writer;
  }
}

/** For a layout in which one field may depend on a later one. */
export function inPasses(write: Write): Write {
  const message = { write: (writer: Writer, value: unknown) => write(value, writer) };
  return (value, writer) => {
    writer.final = false;
    try {
      walkMessage(message, value, writer);
    } finally {
      writer.forget();
    }
  };
}

/** The members of a `Node` that stand for its generated functions. */
export function readerOf(read: Read): (reader: Reader) => unknown {
  return (reader) => read(reader.bytes, reader.pos, reader.end, reader);
}

export function writerOf(write: Write): (writer: Writer, value: unknown) => void {
  return (writer, value) => write(value, writer);
}
