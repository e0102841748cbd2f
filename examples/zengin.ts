// A Zengin file of Japanese bank transfers: groups of payments with their count and total, in lines of 120 bytes.
import 'byteplan/charsets';
import {
  ByteProperty,
  ConvertData,
  Iteration,
  Layout,
  type Surroundings,
  computed,
  constant,
  matching,
  text,
} from 'byteplan';
import { framed } from 'byteplan/stream';

export class Header {
  @ByteProperty(constant('1')) recordType?: '1';
  @ConvertData(2, String) typeCode!: string;
  @ConvertData(1, String) charsetCode!: string;
  @ConvertData(10, String) clientCode!: string;
  @ConvertData(40, String) clientName!: string;
  @ConvertData(4, String) transferDate!: string;
  @ConvertData(4, String) bankCode!: string;
  @ConvertData(15, String) bankName!: string;
  @ConvertData(3, String) branchCode!: string;
  @ConvertData(15, String) branchName!: string;
  @ConvertData(1, String) accountType!: string;
  @ConvertData(7, String) accountNumber!: string;
  @ConvertData(17, String) filler = '';
}

export class Payment {
  @ByteProperty(constant('2')) recordType?: '2';
  @ConvertData(4, String) bankCode!: string;
  @ConvertData(15, String) bankName!: string;
  @ConvertData(3, String) branchCode!: string;
  @ConvertData(15, String) branchName!: string;
  @ConvertData(4, String) clearingHouseCode!: string;
  @ConvertData(1, String) accountType!: string;
  @ConvertData(7, String) accountNumber!: string;
  @ConvertData(30, String) payeeName!: string;
  @ConvertData(10, Number) amount!: number;
  @ConvertData(1, String) newCode!: string;
  @ConvertData(10, String) customerCode1!: string;
  @ConvertData(10, String) customerCode2!: string;
  @ConvertData(1, String) transferCategory!: string;
  @ConvertData(1, String) ediFlag!: string;
  @ConvertData(7, String) filler = '';
}

const countOf = (_: unknown, { outer }: Surroundings<Group>) => outer.payments.length;
const totalOf = (_: unknown, { outer }: Surroundings<Group>) =>
  outer.payments.reduce((sum, { amount }) => sum + amount, 0);

export class Trailer {
  @ByteProperty(constant('8')) recordType?: '8';
  @ByteProperty(computed(text(6, Number), countOf))
  totalCount?: number;
  @ByteProperty(computed(text(12, Number), totalOf))
  totalAmount?: number;
  @ConvertData(101, String) filler = '';
}

export class End {
  @ByteProperty(constant('9')) recordType?: '9';
  @ConvertData(119, String) filler = '';
}

export class Group {
  @ByteProperty(framed('lines', Header)) header!: Header;
  @Iteration(matching, framed('lines', Payment)) payments!: Payment[];
  @ByteProperty(framed('lines', Trailer)) trailer!: Trailer;
}

@Layout({ charset: 'shift_jis' })
export class ZenginFile {
  @Iteration(matching, Group) groups!: Group[];
  @ByteProperty(framed('lines', End)) end!: End;
}
