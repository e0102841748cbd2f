import { ConvertData, decode, encode } from 'byteplan';

class Payment {
  @ConvertData(6, Number) id!: number;
  @ConvertData(8, String) payee!: string;
  @ConvertData({ value: 7, scale: 2 }, Number) amount!: number;
}
const payment = decode(Payment, new TextEncoder().encode('000042Ada     0001990'));
console.log(payment);
console.log(new TextDecoder().decode(encode(Payment, { ...payment, amount: 5 })));
