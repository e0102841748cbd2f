import { planOf } from '../../engine/plan-cache.js';
import type { DataError } from '../../errors/errors.js';
import type { Plan } from '../../plan/plan.js';
import type { Type } from '../../plan/types.js';
import { unevenInput } from '../../stream/framers/fixed-framer.js';
import type { RecordReader } from '../../stream/record-reader.js';
import { looksLikeGzip } from '../feeds/gzip-mark.js';
import { type Flags, isUnframed, optionsOf } from '../flags.js';
import { dialectsOf } from '../layouts/dialects.js';
import { asStreamType } from '../layouts/load-layout.js';
import { ofOneKind } from '../layouts/one-kind.js';
import type { InputFile } from '../source.js';
import { BrokenInput } from '../terminal.js';
import { HEAD_BYTES, adviceOn } from './by-head.js';
import { dialectAdvice } from './by-trial.js';

/** Says which flag would read an input, for its first error. */
export class Adviser {
  private head: Uint8Array = new Uint8Array(0);
  private isGzip = false;

  constructor(
    private readonly layout: Type,
    private readonly flags: Flags,
    private readonly input: InputFile,
    private readonly reader: RecordReader,
  ) {}

  see(firstChunk: Uint8Array): void {
    const { part, skipBytes = 0 } = this.flags;
    this.isGzip = looksLikeGzip(firstChunk);
    this.head = new Uint8Array(firstChunk.subarray(part ? 0 : skipBytes).subarray(0, HEAD_BYTES));
  }

  private get plan(): Plan {
    const { layout, flags } = this;
    return planOf(asStreamType(ofOneKind(layout, layout, flags), flags), optionsOf(flags));
  }

  /** Call it while the reader stands at the bad record. */
  on(error: DataError): string | undefined {
    if (error instanceof BrokenInput) return undefined;
    if (this.isGzip) return 'the data looks like a gzip file; if it is, pass --gunzip';
    return adviceOn(this.head, this.plan, this.flags, error) ?? this.onRecord(error);
  }

  private onRecord(error: DataError): string | undefined {
    const { flags, layout } = this;
    const { framer, input, record } = this.reader;
    if (framer.lost && !isUnframed(flags)) return undefined;
    const dialects = dialectsOf.get(layout);
    const bytes = isUnframed(flags) ? input.bytes.subarray(framer.start, input.end) : framer.raw();
    const dialect = dialects && dialectAdvice(dialects, flags, bytes);
    if (dialect) return dialect;
    const isLast =
      record > 1 &&
      !framer.lost &&
      (this.input.size ? input.base + input.start === this.input.size : input.ended && input.available === 0);
    if (isLast && !flags.skipLast && !flags.skipLastBytes && !flags.part) {
      const isShort = error.code === 'short-input' || bytes.length < (this.plan.node.facts.size ?? 0);
      const flag = isUnframed(flags) && isShort ? `--skip-last-bytes ${bytes.length}` : '--skip-last 1';
      return `if this last record is a trailer, pass ${flag}`;
    }
    const isBadField = error.path !== '' && error.code === 'invalid-value';
    return isBadField && !flags.keepGoing && flags.set === undefined
      ? 'to go on past bad data, pass --salvage, which leaves out the field, or --rejects FILE, which sets the record aside'
      : undefined;
  }

  /** A layout of the wrong size shows as a bad field long before the file ends. At the end, the error says so itself. */
  onSize(error: DataError): string | undefined {
    const { skipBytes = 0, skipLastBytes = 0, allowTrailing } = this.flags;
    if (!isUnframed(this.flags) || allowTrailing || error.code === 'short-input' || this.isGzip) return undefined;
    const { size } = this.plan.node.facts;
    const total = (this.input.size ?? 0) - skipBytes - skipLastBytes;
    return size && total > 0 && total % size !== 0 ? unevenInput(total, size) : undefined;
  }
}
