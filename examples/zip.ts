// A ZIP archive, read and written. Its directory is found from the end of the file, and points back to the entries.
// Every offset, size and checksum is worked out on encoding. ZIP64, encryption and archives of several parts are left out.
//
//   const zip = decode(Zip, readFileSync('old.zip'));
//   zip.end.entries.push(newEntry('hello.txt', new TextEncoder().encode('Hello')));
//   writeFileSync('new.zip', encode(Zip, zip));
import {
  ByteProperty,
  Layout,
  type Surroundings,
  array,
  at,
  bytes,
  computed,
  constant,
  crc32,
  enumeration,
  padding,
  rest,
  sized,
  string,
  switchOn,
  trailer,
  u16,
  u32,
} from 'byteplan';
import { deflated } from 'byteplan/deflate';

export enum Method {
  Stored = 0,
  Deflated = 8,
}

const SIZES_FOLLOW_DATA = 0x0008;
const NAME_IS_UTF8 = 0x0800;

/** A local header repeats the directory's entry. It is not verified, since a program that streams leaves the sizes out of it. */
const repeated =
  <Key extends keyof Entry>(key: Key) =>
  (_: Local, { outer }: Surroundings<Entry>) =>
    outer[key]!;
const unverified = { verify: false };

export class Local {
  @ByteProperty(constant('PK\x03\x04')) magic?: string;
  @ByteProperty(computed(u16, repeated('versionNeeded'), unverified)) versionNeeded?: number;
  @ByteProperty(computed(u16, repeated('flags'), unverified)) flags?: number;
  @ByteProperty(computed(u16, repeated('method'), unverified)) localMethod?: number;
  @ByteProperty(computed(u16, repeated('time'), unverified)) time?: number;
  @ByteProperty(computed(u16, repeated('date'), unverified)) date?: number;
  @ByteProperty(computed(u32, repeated('crc'), unverified)) crc?: number;
  @ByteProperty(computed(u32, repeated('compressedSize'), unverified)) localCompressedSize?: number;
  @ByteProperty(computed(u32, repeated('size'), unverified)) size?: number;
  @ByteProperty(u16) nameLength?: number;
  @ByteProperty(u16) extraLength?: number;
  @ByteProperty(computed(string('nameLength'), repeated('name'))) name?: string;
  @ByteProperty(bytes('extraLength')) extra: Uint8Array = new Uint8Array(0);
  // `method` and `compressedSize` are the directory's.
  @ByteProperty(
    switchOn('method', {
      [Method.Stored]: bytes('compressedSize'),
      [Method.Deflated]: deflated('compressedSize', bytes(rest), { format: 'raw' }),
    }),
  )
  content!: Uint8Array;
}

export class Entry {
  @ByteProperty(constant('PK\x01\x02')) magic?: string;
  @ByteProperty(u16) versionMadeBy = 20;
  @ByteProperty(u16) versionNeeded = 20;
  // Names are always written in UTF-8, and sizes always before the data.
  @ByteProperty(computed(u16, ({ flags = 0 }: Entry) => (flags & ~SIZES_FOLLOW_DATA) | NAME_IS_UTF8, unverified))
  flags?: number;
  @ByteProperty(enumeration(u16, Method)) method = Method.Deflated;
  /** As in MS-DOS. The defaults are midnight on 1 January 1980. */
  @ByteProperty(u16) time = 0;
  @ByteProperty(u16) date = 0x21;
  @ByteProperty(computed(u32, ({ local }: Entry) => crc32(local.content))) crc?: number;
  @ByteProperty(u32) compressedSize?: number;
  @ByteProperty(computed(u32, 'local.content.length')) size?: number;
  @ByteProperty(u16) nameLength?: number;
  @ByteProperty(u16) extraLength?: number;
  @ByteProperty(u16) commentLength?: number;
  @ByteProperty(constant(0, u16)) disk?: number;
  @ByteProperty(u16) internalAttributes = 0;
  @ByteProperty(u32) externalAttributes = 0;
  @ByteProperty(u32) offset?: number;
  @ByteProperty(string('nameLength')) name!: string;
  @ByteProperty(bytes('extraLength')) extra: Uint8Array = new Uint8Array(0);
  @ByteProperty(bytes('commentLength')) comment: Uint8Array = new Uint8Array(0);
  @ByteProperty(at('offset', Local, { in: 'body' })) local!: Local;
}

export class End {
  @ByteProperty(constant('PK\x05\x06')) magic?: string;
  @ByteProperty(constant(0, u16)) disk?: number;
  @ByteProperty(constant(0, u16)) directoryDisk?: number;
  @ByteProperty(computed(u16, 'entries.length')) countOnDisk?: number;
  @ByteProperty(u16) count?: number;
  @ByteProperty(u32) size?: number;
  @ByteProperty(u32) offset?: number;
  @ByteProperty(bytes(u16)) comment: Uint8Array = new Uint8Array(0);
  @ByteProperty(at('offset', sized('size', array(Entry, 'count')), { in: 'body' })) entries: Entry[] = [];
}

@Layout({ endian: 'little' })
export class Zip {
  /** On encoding, it is built from the entries and the directory. */
  @ByteProperty(padding(rest)) body?: undefined;
  @ByteProperty(trailer(End, { within: 65_557 })) end = new End();
}

export function newEntry(name: string, content: Uint8Array, method = Method.Deflated): Entry {
  return Object.assign(new Entry(), { name, method, local: Object.assign(new Local(), { content }) });
}
