// Reads a sample under some flags, and says how well that went.
import { isBytes, sameBytes } from '../../buffer/binary.js';
import { encodeWith } from '../../engine/encode.js';
import { planOf } from '../../engine/plan-cache.js';
import { DataError, type DecodeError } from '../../errors/errors.js';
import type { Node } from '../../plan/node.js';
import type { Type } from '../../plan/types.js';
import { sameValue } from '../../plan/values/same-value.js';
import { DRY, RecordReader } from '../../stream/record-reader.js';
import { isDecimal } from '../../text/decimal.js';
import { Damaged, salvaging } from '../feeds/salvaged.js';
import { placeOf } from '../feeds/tape.js';
import { type Flags, optionsOf } from '../flags.js';
import { asStreamType } from '../layouts/load-layout.js';
import { PASSED_OVER, ofOneKind } from '../layouts/one-kind.js';
import type { Sample } from './sample.js';

/** Text has none of these, but for the low-values that may pad it. */
const ODD_TEXT = /[^\t\n\r\P{C}]|\uFFFD/u;
/** Another code page has letters there. */
const RARE_CHARACTER = /(?<=\p{L})[^\p{L}\p{N} .,:;@&/'()+_-](?=\p{Ll})|(?<=\p{Lu})[[\\\]§¢!](?=\p{Lu})/gu;
const PADDING = new Set([0, 0x20, 0x40, 0xff]);
/** So many records are encoded again. */
const MOST_REWRITTEN = 40;

const LEAST_RECORDS = 4;

/** How much of the sample a trial reads, whichever is less. */
export interface Look {
  readonly records: number;
  readonly bytes: number;
}

export class Trial {
  records = 0;
  /** Of those: the ones with bad fields, and the ones that were not read to their end. */
  damaged = 0;
  broken = 0;
  fields = 0;
  errors = 0;
  /** Text with control characters. */
  oddFields = 0;
  /** How much of the sample has been read, and how much of that lies in no field and is no padding. */
  reached = 0;
  ignored = 0;
  /** The next record could not be found. */
  isLost = false;
  firstError: DecodeError | undefined = undefined;
  lastBadRecord = 0;
  readonly values: unknown[] = [];
  /** The digits of all numbers, since the wrong byte order makes large ones. */
  private bulk = 0;
  /** Numbers with one or two decimals, and with more. A comma before three digits is no point. */
  private cents = 0;
  private mills = 0;
  /** The wrong code page makes these. */
  private rareCharacters = 0;
  /** A writer's own form of a number is the one that it would write again. */
  private unusual = 0;
  private rewritten = 0;
  /** Records that have no field, as a wrong framing finds in zeros. */
  private empty = 0;

  /** It throws a `LayoutError` or a `UsageError` where the flags do not suit the layout. */
  constructor(
    layout: Type,
    private readonly flags: Flags,
    private readonly sample: Sample,
    look: Look,
    private readonly hasWords: boolean,
  ) {
    const options = { ...optionsOf(flags), compile: false };
    const own = planOf(layout, options);
    const onError = (error: DecodeError): void => {
      this.noteBad([error], true);
      if (isDone()) reader.pause = Promise.resolve();
    };
    const reader = new RecordReader(salvaging(asStreamType(ofOneKind(layout, layout, flags), flags)), {
      ...options,
      onError,
    });
    const isDone = (): boolean =>
      this.records >= look.records || (this.records >= LEAST_RECORDS && placeOf(reader) >= look.bytes);
    const drain = (): void => {
      for (let value; !isDone() && (value = reader.next()) !== DRY;) {
        this.note(value, own.node);
        const raw = reader.framer.raw();
        this.ignored += ignoredIn(raw, own.node, flags);
        if (value instanceof Damaged || value === PASSED_OVER || this.rewritten >= MOST_REWRITTEN) continue;
        this.rewritten++;
        this.unusual += changedBytes(raw, () => encodeWith(own, value, options));
      }
    };
    try {
      reader.isBrief = true;
      reader.feed(sample.bytes);
      drain();
      if (sample.isWhole && !isDone()) reader.end();
      if (!isDone()) drain();
      this.reached = placeOf(reader);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.noteBad([error], true);
      this.reached = Math.min(error.offset, reader.input.base + reader.framer.frameStart);
      this.isLost = true;
    }
  }

  private note(value: unknown, node: Node): void {
    if (value instanceof Damaged)
      this.noteBad(
        value.errors,
        value.errors.some(({ code }) => code !== 'invalid-value'),
      );
    else this.records++;
    const record = value instanceof Damaged ? value.value : value;
    const { fields } = this;
    if (record === PASSED_OVER || node.facts.valueType === 'none') this.fields++;
    else this.weigh(record);
    if (this.fields === fields && !(value instanceof Damaged)) this.empty++;
    this.values.push(record);
  }

  private noteBad(errors: readonly DecodeError[], isBroken: boolean): void {
    this.lastBadRecord = ++this.records;
    this.firstError ??= errors[0];
    this.errors += errors.length;
    if (isBroken) this.broken++;
    else this.damaged++;
  }

  private weigh(value: unknown): void {
    if (value === undefined || value === null) return;
    if (typeof value === 'object' && !isBytes(value) && !(value instanceof Date))
      return Object.values(value instanceof Map ? [...value] : value).forEach((part) => this.weigh(part));
    this.fields++;
    if (typeof value === 'string') {
      const text = value.replace(/\0+$/, '');
      if (ODD_TEXT.test(text)) this.oddFields++;
      else if (isDecimal(text)) this.bulk += Math.min(40, text.length);
      else this.rareCharacters += text.match(RARE_CHARACTER)?.length ?? 0;
    } else if (typeof value === 'number' || typeof value === 'bigint') {
      const size = Math.abs(Number(value));
      if (Number(size.toFixed(2)) !== size) this.mills++;
      else if (!Number.isInteger(size)) this.cents++;
      const digits = Number.isInteger(size) ? 0 : size.toExponential().indexOf('e');
      this.bulk += size === 0 ? 0 : Math.min(40, Math.max(digits, Math.abs(Math.log10(size))) || 0);
    }
  }

  get badRecords(): number {
    return this.damaged + this.broken;
  }

  /** From 0 to 1. A record that does not end where it should shows more than a bad field does. */
  get fit(): number {
    const { records, broken, fields, errors, oddFields, reached, ignored, isLost, sample } = this;
    if (records === 0 || fields === 0) return 0;
    // Descriptor words that lead to each other are no chance, whatever the records hold.
    const isChained = this.hasWords && !isLost && records >= LEAST_RECORDS;
    const ofFields = (fields - oddFields / (isChained ? 8 : 2)) / (fields + errors);
    const ofRecords = 1 - (0.7 * (broken + this.empty)) / records;
    const ofBytes = (isLost ? reached / sample.bytes.length : 1) * (1 - ignored / Math.max(1, reached));
    return ofFields * ofRecords * ofBytes * (this.flags.shortRecords ? 0.99 : 1);
  }

  private get oddity(): number {
    return this.bulk / Math.max(1, this.records) + (3 * this.unusual) / Math.max(1, this.rewritten);
  }

  /** Tells apart flags that fit alike, where the difference is more than chance. */
  isPlainerThan(other: Trial): boolean {
    if (sameValue(this.values, other.values))
      return this.flags.signs !== other.flags.signs && this.unusual < other.unusual;
    if (this.flags.decimalComma !== other.flags.decimalComma) {
      const way = this.flags.decimalComma ? 1 : -1;
      const showsComma = way * (this.cents - other.cents) > Math.max(0, way * (this.mills - other.mills));
      return showsComma === way > 0;
    }
    const margin = 0.3 + 1 / Math.sqrt(this.records);
    if (Math.abs(this.oddity - other.oddity) > margin) return this.oddity < other.oddity;
    return this.rareCharacters * 2 + 2 < other.rareCharacters;
  }
}

/** The bytes that `--record-size` or `--allow-trailing` lets pass unread, unless they are padding. */
function ignoredIn(record: Uint8Array, { facts: { size } }: Node, { recordSize, allowTrailing }: Flags): number {
  if (recordSize === undefined && !allowTrailing) return 0;
  if (size === undefined) return record.length / 50;
  const rest = record.subarray(size);
  return rest.every((byte) => PADDING.has(byte)) ? 0 : rest.length / 2;
}

function changedBytes(record: Uint8Array, encode: () => Uint8Array): number {
  try {
    const again = encode();
    return sameBytes(again, record) ? 0 : again.filter((byte, i) => byte !== record[i]).length;
  } catch (error) {
    if (error instanceof DataError) return 1;
    throw error;
  }
}
