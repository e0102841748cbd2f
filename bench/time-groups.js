// Grouped ACH beside the same lines read flat, or `resync` over noise. Prints milliseconds.
import { constant, decode, encode, oneOf, struct, text } from 'byteplan';
import { decodeAll } from 'byteplan/stream';
import { AchFile, Addenda, BatchHeader, EntryDetail, FILLER, FileHeader } from '../build/bench/examples/ach.js';
import { Answer } from '../build/bench/examples/modbus.js';
import { kept, timeInTurns } from './measure.js';

const digits = (width) => text(width, Number);
const totals = { entryHash: digits(10), totalDebit: digits(12), totalCredit: digits(12) };
/** The example's records, but for the two that check totals. */
const FlatLine = oneOf(
  struct({ nines: constant(FILLER) }),
  FileHeader,
  BatchHeader,
  EntryDetail,
  Addenda,
  struct({
    recordType: constant('8'),
    serviceClassCode: digits(3),
    entryAddendaCount: digits(6),
    ...totals,
    companyId: text(10),
    messageAuthCode: text(19),
    reserved: text(6),
    odfiId: text(8),
    batchNumber: digits(7),
  }),
  struct({
    recordType: constant('9'),
    batchCount: digits(6),
    blockCount: digits(6),
    entryAddendaCount: digits(8),
    ...totals,
    reserved: text(39),
  }),
);

/** 400 batches of 40 entries, every fourth with an addenda record. */
function achFile() {
  const zeros = (type, kind) => decode(type, new TextEncoder().encode(kind.padEnd(94, '0')));
  const entry = (_, i) => ({
    detail: {
      ...zeros(EntryDetail, '6'),
      transactionCode: i % 2 ? 22 : 27,
      rdfiId: String(23_138_010 + i),
      accountNumber: String(i * 7919),
      amount: i * 125,
      idNumber: '',
      name: `Customer ${i * 7}`,
    },
    addenda: i % 4 ? [] : [{ ...zeros(Addenda, '7'), paymentInfo: `invoice ${i}` }],
  });
  const batch = (_, i) => ({
    header: zeros(BatchHeader, '5'),
    entries: Array.from({ length: 40 }, entry),
    control: {
      serviceClassCode: 200,
      companyId: '121042882',
      messageAuthCode: '',
      reserved: '',
      odfiId: '12104288',
      batchNumber: i,
    },
  });
  return encode(AchFile, {
    header: zeros(FileHeader, '1'),
    batches: Array.from({ length: 400 }, batch),
    control: { reserved: '' },
  });
}

function noise(length) {
  let state = 1;
  return Uint8Array.from({ length }, () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0) >>> 24);
}

/** How many of the bytes have been passed over or read as an answer. */
function resync(bytes) {
  let passed = 0;
  const answers = decodeAll(Answer, bytes, { resync: true, onError: (_, raw) => (passed += raw.length) });
  return answers.reduce((sum, answer) => sum + encode(Answer, answer).length, passed);
}

const MEASUREMENTS = {
  ach() {
    const file = achFile();
    const linesIn = ({ batches, control, fillers }) =>
      2 + 2 * batches.length + control.entryAddendaCount + fillers.length;
    const works = {
      grouped: () => linesIn((kept[0] = decode(AchFile, file))),
      flat: () => (kept[1] = decodeAll(FlatLine, file, { framing: 'lines' })).length,
    };
    return timeInTurns(works, file.length / 95, 41);
  },
  async noise() {
    const large = noise(1e7);
    const tenSmall = () =>
      Array.from({ length: 10 }, (_, i) => resync(large.subarray(i * 1e6, (i + 1) * 1e6))).reduce(
        (sum, count) => sum + count,
      );
    const times = await timeInTurns({ tenSmall, large: () => resync(large) }, 1e7, 3);
    return { small: times.tenSmall / 10, large: times.large };
  },
};

console.log(JSON.stringify(await MEASUREMENTS[process.argv[2]]()));
