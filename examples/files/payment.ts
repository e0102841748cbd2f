import { ConvertData } from 'byteplan';

export class Payment {
  @ConvertData(6, Number) id!: number;
  @ConvertData(8, String) payee!: string;
  @ConvertData({ value: 7, scale: 2 }, Number) amount!: number;
}
