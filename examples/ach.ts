// A NACHA file of US bank payments: batches of entries, each with its addenda, in lines of 94 bytes.
// Decoding verifies every count, hash and total. Encoding works them out, and fills the last block.
import {
  ByteProperty,
  ConvertData,
  Iteration,
  type Surroundings,
  array,
  computed,
  constant,
  matching,
  text,
} from 'byteplan';
import { framed } from 'byteplan/stream';

const RECORDS_IN_BLOCK = 10;
export const FILLER = '9'.repeat(94);

const sum = <T>(items: T[], valueOf: (item: T) => number) =>
  items.reduce((total, item) => total + valueOf(item), 0);
const lastTenDigits = (number: number) => number % 1e10;
const isDebit = ({ transactionCode }: EntryDetail) => transactionCode % 10 >= 5;

/** A number in a control record that follows from the batch or the file around it. */
const total = <Group>(width: number, compute: (group: Group) => number) =>
  computed(text(width, Number), (_, { outer }: Surroundings<Group>) => compute(outer));

export class FileHeader {
  @ByteProperty(constant('1')) recordType?: '1';
  @ConvertData(2, Number) priorityCode!: number;
  @ConvertData(10, String) immediateDestination!: string;
  @ConvertData(10, String) immediateOrigin!: string;
  @ConvertData(6, String) fileCreationDate!: string;
  @ConvertData(4, String) fileCreationTime!: string;
  @ConvertData(1, String) fileIdModifier!: string;
  @ConvertData(3, Number) recordSize!: number;
  @ConvertData(2, Number) blockingFactor!: number;
  @ConvertData(1, String) formatCode!: string;
  @ConvertData(23, String) immediateDestinationName!: string;
  @ConvertData(23, String) immediateOriginName!: string;
  @ConvertData(8, String) referenceCode!: string;
}

export class BatchHeader {
  @ByteProperty(constant('5')) recordType?: '5';
  @ConvertData(3, Number) serviceClassCode!: number;
  @ConvertData(16, String) companyName!: string;
  @ConvertData(20, String) companyDiscretionaryData!: string;
  @ConvertData(10, String) companyId!: string;
  @ConvertData(3, String) secCode!: string;
  @ConvertData(10, String) entryDescription!: string;
  @ConvertData(6, String) descriptiveDate!: string;
  @ConvertData(6, String) effectiveEntryDate!: string;
  @ConvertData(3, String) settlementDate!: string;
  @ConvertData(1, String) originatorStatusCode!: string;
  @ConvertData(8, String) odfiId!: string;
  @ConvertData(7, Number) batchNumber!: number;
}

export class EntryDetail {
  @ByteProperty(constant('6')) recordType?: '6';
  @ConvertData(2, Number) transactionCode!: number;
  @ConvertData(8, String) rdfiId!: string;
  @ConvertData(1, Number) checkDigit!: number;
  @ConvertData(17, String) accountNumber!: string;
  @ConvertData(10, Number) amount!: number;
  @ConvertData(15, String) idNumber!: string;
  @ConvertData(22, String) name!: string;
  @ConvertData(2, String) discretionaryData!: string;
  @ConvertData(1, Number) addendaIndicator!: number;
  @ConvertData(15, String) traceNumber!: string;
}

export class Addenda {
  @ByteProperty(constant('7')) recordType?: '7';
  @ConvertData(2, String) addendaTypeCode!: string;
  @ConvertData(80, String) paymentInfo!: string;
  @ConvertData(4, Number) addendaSequence!: number;
  @ConvertData(7, Number) entrySequence!: number;
}

export class Entry {
  @ByteProperty(framed('lines', EntryDetail)) detail!: EntryDetail;
  @Iteration(matching, framed('lines', Addenda)) addenda!: Addenda[];
}

export class BatchControl {
  @ByteProperty(constant('8')) recordType?: '8';
  @ConvertData(3, Number) serviceClassCode!: number;
  @ByteProperty(total(6, ({ entries }: Batch) => sum(entries, ({ addenda }) => 1 + addenda.length)))
  entryAddendaCount?: number;
  @ByteProperty(
    total(10, ({ entries }: Batch) => lastTenDigits(sum(entries, ({ detail }) => Number(detail.rdfiId)))),
  )
  entryHash?: number;
  @ByteProperty(
    total(12, ({ entries }: Batch) => sum(entries, ({ detail }) => (isDebit(detail) ? detail.amount : 0))),
  )
  totalDebit?: number;
  @ByteProperty(
    total(12, ({ entries }: Batch) => sum(entries, ({ detail }) => (isDebit(detail) ? 0 : detail.amount))),
  )
  totalCredit?: number;
  @ConvertData(10, String) companyId!: string;
  @ConvertData(19, String) messageAuthCode = '';
  @ConvertData(6, String) reserved = '';
  @ConvertData(8, String) odfiId!: string;
  @ConvertData(7, Number) batchNumber!: number;
}

export class Batch {
  @ByteProperty(framed('lines', BatchHeader)) header!: BatchHeader;
  @Iteration(matching, Entry) entries!: Entry[];
  @ByteProperty(framed('lines', BatchControl)) control!: BatchControl;
}

/** The file's header and control, each batch's, and what lies between. */
const recordsIn = ({ batches }: AchFile) => 2 + sum(batches, ({ control }) => 2 + control.entryAddendaCount!);
const fillersOf = (file: AchFile) =>
  Array<string>((RECORDS_IN_BLOCK - (recordsIn(file) % RECORDS_IN_BLOCK)) % RECORDS_IN_BLOCK).fill(FILLER);

export class FileControl {
  @ByteProperty(constant('9')) recordType?: '9';
  @ByteProperty(total(6, ({ batches }: AchFile) => batches.length))
  batchCount?: number;
  @ByteProperty(total(6, (file: AchFile) => Math.ceil(recordsIn(file) / RECORDS_IN_BLOCK)))
  blockCount?: number;
  @ByteProperty(total(8, ({ batches }: AchFile) => sum(batches, ({ control }) => control.entryAddendaCount!)))
  entryAddendaCount?: number;
  @ByteProperty(
    total(10, ({ batches }: AchFile) => lastTenDigits(sum(batches, ({ control }) => control.entryHash!))),
  )
  entryHash?: number;
  @ByteProperty(total(12, ({ batches }: AchFile) => sum(batches, ({ control }) => control.totalDebit!)))
  totalDebit?: number;
  @ByteProperty(total(12, ({ batches }: AchFile) => sum(batches, ({ control }) => control.totalCredit!)))
  totalCredit?: number;
  @ConvertData(39, String) reserved = '';
}

export class AchFile {
  @ByteProperty(framed('lines', FileHeader)) header!: FileHeader;
  @Iteration(matching, Batch) batches!: Batch[];
  @ByteProperty(framed('lines', FileControl)) control!: FileControl;
  // Some banks leave these out, so they are not verified.
  @ByteProperty(computed(array(framed('lines', constant(FILLER)), matching), fillersOf, { verify: false }))
  fillers?: string[];
}
