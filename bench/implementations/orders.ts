// Twelve message types.
import { ByteProperty, ConvertData, constant, oneOf, u16, u32 } from 'byteplan';

class A {
  @ByteProperty(constant('A')) type!: 'A';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ConvertData(8, String) stock!: string;
}

class B {
  @ByteProperty(constant('B')) type!: 'B';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ByteProperty(u32) shares!: number;
  @ByteProperty(u32) price!: number;
}

class C {
  @ByteProperty(constant('C')) type!: 'C';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ConvertData(8, String) stock!: string;
}

class D {
  @ByteProperty(constant('D')) type!: 'D';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ByteProperty(u32) shares!: number;
  @ByteProperty(u32) price!: number;
}

class E {
  @ByteProperty(constant('E')) type!: 'E';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ConvertData(8, String) stock!: string;
}

class F {
  @ByteProperty(constant('F')) type!: 'F';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ByteProperty(u32) shares!: number;
  @ByteProperty(u32) price!: number;
}

class G {
  @ByteProperty(constant('G')) type!: 'G';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ConvertData(8, String) stock!: string;
}

class H {
  @ByteProperty(constant('H')) type!: 'H';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ByteProperty(u32) shares!: number;
  @ByteProperty(u32) price!: number;
}

class I {
  @ByteProperty(constant('I')) type!: 'I';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ConvertData(8, String) stock!: string;
}

class J {
  @ByteProperty(constant('J')) type!: 'J';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ByteProperty(u32) shares!: number;
  @ByteProperty(u32) price!: number;
}

class K {
  @ByteProperty(constant('K')) type!: 'K';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ConvertData(8, String) stock!: string;
}

class L {
  @ByteProperty(constant('L')) type!: 'L';
  @ByteProperty(u16) locate!: number;
  @ByteProperty(u32) time!: number;
  @ByteProperty(u32) shares!: number;
  @ByteProperty(u32) price!: number;
}

export const Order = oneOf(A, B, C, D, E, F, G, H, I, J, K, L);
