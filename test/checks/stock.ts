// The layouts of the browser check's page.
import { ConvertData, Layout, u8 } from 'byteplan';

@Layout({ charset: 'cp949' })
export class Stock {
  @ConvertData(6, String) name!: string;
  @ConvertData(4, Number) price!: number;
}

export const spy = { onRead() {} };
export const Probe = u8.map(
  (byte) => (spy.onRead(), byte),
  (byte) => byte,
);
