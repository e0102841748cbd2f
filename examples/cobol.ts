// 01 CUSTOMER.
//    05 CUSTOMER-ID    PIC 9(6).
//    05 NAME           PIC X(10).
//    05 PAYMENT-COUNT  PIC 9(4) COMP.
//    05 PAYMENT OCCURS 0 TO 50 DEPENDING ON PAYMENT-COUNT.
//       10 PAID-ON     PIC X(8).
//       10 AMOUNT      PIC S9(7)V99 COMP-3.
import 'byteplan/charsets';
import { ByteProperty, ConvertData, Iteration, Layout, packed, u16, zoned } from 'byteplan';

export class Payment {
  @ConvertData({ value: 8, format: 'yyyyMMdd' }, Date) paidOn!: Date;
  @ByteProperty(packed({ digits: 9, scale: 2 })) amount!: number;
}

@Layout({ charset: 'ibm037' })
export class Customer {
  @ByteProperty(zoned({ digits: 6 })) id!: number;
  @ConvertData(10, String) name!: string;
  @ByteProperty(u16) paymentCount?: number;
  @Iteration({ countField: 'paymentCount' }, Payment) payments!: Payment[];
}
