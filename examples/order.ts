import { ByteProperty, ConvertData, DecodeError, Embeddable, Iteration, decode, encode, u16 } from 'byteplan';

class Address {
  @ConvertData(17, String) street!: string;
  @ConvertData(12, String) city!: string;
}

class Item {
  @ConvertData(8, String) code!: string;
  @ConvertData({ value: 9, scale: 2 }, Number) price!: number;
}

class Order {
  @ByteProperty(u16) version = 1;
  @ConvertData({ value: 8, format: 'yyyyMMdd' }, Date) placedOn!: Date;
  @Embeddable(() => Address) shipTo!: Address;
  @ConvertData(2, Number) count?: number; // filled in on encode
  @Iteration({ countField: 'count' }, () => Item) items!: Item[];
}

const payload = Buffer.from(
  '\x00\x0120240229' + '1 Harbour Road   Busan       ' + '02' + 'SKU001  000001990SKU002  000001250',
);

const order = decode(Order, payload);
console.log(order);
console.log('Encodes to the same bytes:', payload.equals(encode(Order, order)));

payload.write('O', 70); // a letter in a price
try {
  decode(Order, payload);
} catch (error) {
  if (!(error instanceof DecodeError)) throw error;
  console.log(`\nWith one byte damaged:\n${error}`);
}
