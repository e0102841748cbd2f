import { ConvertData } from 'byteplan';

export class Payment {
  @ConvertData(8, Number) id!: number;
  @ConvertData(20, String) name!: string;
  @ConvertData(12, String) city!: string;
  @ConvertData({ value: 10, scale: 2 }, Number) amount!: number;
  @ConvertData({ value: 8, format: 'yyyyMMdd' }, Date) paidOn!: Date;
}
