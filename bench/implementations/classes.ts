import 'byteplan/charsets';
import {
  ByteEntity,
  ByteProperty,
  ConvertData,
  Iteration,
  Layout,
  bool,
  custom,
  uuid,
  f32,
  f64,
  i16,
  i64,
  i8,
  packed,
  string,
  u16,
  u32,
  u8,
  varint,
  zoned,
} from 'byteplan';
import { loadXml } from 'byteplan/xml';
import { Order } from './orders.js';

/** The README's, which is only timed beside its generated module. */
export class Payment {
  @ConvertData(6, Number) id!: number;
  @ConvertData(8, String) payee!: string;
  @ConvertData({ value: 7, scale: 2 }, Number) amount!: number;
}

class Point {
  @ByteProperty(u16) x!: number;
  @ByteProperty(u16) y!: number;
  @ByteProperty(u16) z!: number;
}

@Layout({ endian: 'little' })
class Points {
  @ByteProperty(u32) total!: number;
  @Iteration({ countField: 'total' }, Point) points!: Point[];
}

class Telemetry {
  @ByteProperty(i8) id!: number;
  @ByteProperty(f32) x!: number;
  @ByteProperty(f32) y!: number;
  @ByteProperty(f32) z!: number;
  @ByteProperty(i16) heading!: number;
  @ByteProperty(i64) time!: bigint;
}

class Flow {
  @ByteProperty(u32) srcAddr!: number;
  @ByteProperty(u32) dstAddr!: number;
  @ByteProperty(u32) nextHop!: number;
  @ByteProperty(u16) input!: number;
  @ByteProperty(u16) output!: number;
  @ByteProperty(u32) packets!: number;
  @ByteProperty(u32) octets!: number;
  @ByteProperty(u32) first!: number;
  @ByteProperty(u32) last!: number;
  @ByteProperty(u16) srcPort!: number;
  @ByteProperty(u16) dstPort!: number;
  @ByteProperty(u8) pad1!: number;
  @ByteProperty(u8) tcpFlags!: number;
  @ByteProperty(u8) protocol!: number;
  @ByteProperty(u8) tos!: number;
  @ByteProperty(u16) srcAs!: number;
  @ByteProperty(u16) dstAs!: number;
  @ByteProperty(u8) srcMask!: number;
  @ByteProperty(u8) dstMask!: number;
  @ByteProperty(u16) pad2!: number;
}

class Netflow {
  @ByteProperty(u16) version!: number;
  @ByteProperty(u16) total!: number;
  @ByteProperty(u32) sysUptime!: number;
  @ByteProperty(u32) unixSecs!: number;
  @ByteProperty(u32) unixNsecs!: number;
  @ByteProperty(u32) flowSequence!: number;
  @ByteProperty(u8) engineType!: number;
  @ByteProperty(u8) engineId!: number;
  @ByteProperty(u16) sampling!: number;
  @Iteration({ countField: 'total' }, Flow) flows!: Flow[];
}

class Item {
  @ConvertData(6, String) code!: string;
  @ConvertData(14, String) label!: string;
  @ConvertData(4, Number) quantity!: number;
  @ConvertData({ value: 8, scale: 2 }, Number) price!: number;
}

class Telegram {
  @ConvertData(4, String) kind!: string;
  @ConvertData(10, Number) id!: number;
  @ConvertData({ value: 14, format: 'yyyyMMddHHmmss' }, Date) sentAt!: Date;
  @ConvertData(20, String) name!: string;
  @ConvertData(16, String) account!: string;
  @ConvertData(10, String) branch!: string;
  @ConvertData({ value: 13, scale: 2 }, Number) amount!: number;
  @ConvertData(40, String) memo!: string;
  @ConvertData(3, Number) status!: number;
  @ConvertData(2, Number) total!: number;
  @Iteration({ countField: 'total' }, Item) items!: Item[];
}

@Layout({ charset: 'cp949' })
class KoreanTelegram extends Telegram {}

class Profile {
  @ByteProperty(varint) id!: number;
  @ByteProperty(string(varint)) name!: string;
  @ByteProperty(string(varint)) email!: string;
  @ByteProperty(bool) active!: boolean;
  @ByteProperty(f64) score!: number;
  @ByteProperty(string(varint).list()) tags!: string[];
  @ByteProperty(varint.list()) friends!: number[];
}

class Packed {
  @ByteProperty(packed({ digits: 9 })) account!: number;
  @ByteProperty(packed({ digits: 13, scale: 2 })) balance!: number;
  @ByteProperty(packed({ digits: 5, scale: 4 })) rate!: number;
  @ByteProperty(packed({ digits: 5 })) total!: number;
  @ByteProperty(packed({ digits: 7, scale: 2 })) fee!: number;
}

@Layout({ charset: 'ibm037' })
class Zoned {
  @ByteProperty(zoned({ digits: 9, sign: 'trailing' })) account!: number;
  @ByteProperty(zoned({ digits: 13, scale: 2, sign: 'trailing' })) balance!: number;
  @ByteProperty(zoned({ digits: 5, scale: 4, sign: 'trailing' })) rate!: number;
  @ByteProperty(zoned({ digits: 5, sign: 'trailing' })) total!: number;
  @ByteProperty(zoned({ digits: 7, scale: 2, sign: 'trailing' })) fee!: number;
}

@ByteEntity(7)
class Player {
  @ByteProperty(1, varint) id = 0;
  @ByteProperty(2, string(varint)) name = '';
  @ByteProperty(3, varint) level = 0;
  @ByteProperty(4, f64) x = 0;
  @ByteProperty(5, bool) online = false;
}

const address = custom<string>({
  read: (buf) =>
    `${buf.readUnsignedByte()}.${buf.readUnsignedByte()}.${buf.readUnsignedByte()}.${buf.readUnsignedByte()}`,
  write(buf, value) {
    for (const part of value.split('.')) buf.writeByte(Number(part));
  },
});
const color = custom<{ red: number; green: number; blue: number }>({
  size: 3,
  read: (buf) => ({ red: buf.readUnsignedByte(), green: buf.readUnsignedByte(), blue: buf.readUnsignedByte() }),
  write: (buf, { red, green, blue }) => void buf.writeByte(red).writeByte(green).writeByte(blue),
});

class Route {
  @ByteProperty(u16) port!: number;
  @ByteProperty(address) from!: string;
  @ByteProperty(address) to!: string;
  @ByteProperty(color) color!: { red: number; green: number; blue: number };
}

class Revision {
  @ByteProperty(uuid) id!: string;
  @ByteProperty(uuid) parent!: string;
  @ByteProperty(u16) version!: number;
}

@Layout({ charset: 'utf-16le' })
class WideCustomer {
  @ConvertData(40, String) name!: string;
  @ConvertData(24, String) city!: string;
  @ConvertData(8, String) code!: string;
  @ConvertData({ value: 20, scale: 2 }, Number) amount!: number;
}

@Layout({ widthUnit: 'chars' })
class Customer {
  @ConvertData(20, String) name!: string;
  @ConvertData(12, String) city!: string;
  @ConvertData(4, String) code!: string;
  @ConvertData({ value: 10, scale: 2 }, Number) amount!: number;
}

class Amounts {
  @ConvertData({ value: 18, scale: 2 }, String) balance!: string;
  @ConvertData({ value: 10, scale: 6 }, String) rate!: string;
  @ByteProperty(packed({ digits: 19, scale: 2, as: String })) total!: string;
  @ByteProperty(packed({ digits: 7, scale: 2, as: String })) fee!: string;
}

const { Reading } = loadXml(`<DataEx><MessageSpace><Message><Name>Reading</Name><Body>
  <Block name="device" dataType="String" size="12"/>
  <Block name="sequence" dataType="Int" size="4"/>
  <Block name="mode" dataType="UInt" size="3" sizeUnit="bit"/>
  <Block name="level" dataType="UInt" size="5" sizeUnit="bit"/>
  <Block name="total" dataType="UInt"/>
  <BlockSeqList name="samples" className="Sample" countBlock="total">
    <Block name="channel" dataType="UInt"/>
    <Block name="value" dataType="Int" size="2"/>
  </BlockSeqList>
</Body></Message></MessageSpace></DataEx>`);

export const TYPES = {
  points: Points,
  telemetry: Telemetry,
  netflow: Netflow,
  telegram: Telegram,
  'telegram-kr': KoreanTelegram,
  profile: Profile,
  packed: Packed,
  zoned: Zoned,
  oneOf: Order,
  entity: Player,
  custom: Route,
  uuid: Revision,
  'utf-16': WideCustomer,
  chars: Customer,
  decimals: Amounts,
  xml: Reading,
};
