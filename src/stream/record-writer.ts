import { copyOf } from '../buffer/binary.js';
import { DelimiterSearch } from '../codecs/regions/delimiter-search.js';
import { writeLength } from '../codecs/regions/length-prefix.js';
import { planOf } from '../engine/plan-cache.js';
import { borrowWriter, returnWriter, writeMessage } from '../engine/write.js';
import { Fault, toFault } from '../errors/fault.js';
import { counted, known, say } from '../errors/redaction.js';
import { type Place, encodeError } from '../errors/report.js';
import { warnOnce } from '../errors/warnings.js';
import { Plan } from '../plan/plan.js';
import { limitOf } from '../runtime/limits.js';
import { Reader } from '../runtime/reader.js';
import { Writer } from '../runtime/writer.js';
import { BackToBack } from './back-to-back.js';
import { blameField } from './field-at.js';
import { BlockWriter } from './framings/block-writer.js';
import { LONGEST_ON_ZOS, LONG_RDW, WORD_BYTES } from './framings/descriptor-words.js';
import { type Frames, framesIn, prefixOptionsOf, prefixPlanOf } from './framings/frames.js';
import { type Seal, lineSeal, sealWithDelimiter, stuffingSeal } from './framings/seals.js';
import { recordTestOf } from './framings/whole-records.js';
import { JoiningMarks } from './lines/file-form.js';
import type { StreamOptions } from './options.js';

/** It must copy what it wants. */
type Deliver<T> = (bytes: Uint8Array, start: number, end: number) => T;

/** Encodes records one at a time, each with its framing. */
export class RecordWriter {
  readonly plan: Plan;
  private readonly seal: Seal;
  private readonly blocks: BlockWriter | undefined;
  private readonly maxBytes: number;
  private record = 0;
  private written = 0;
  /** Bytes of framing that stand before a record, if that is fixed. */
  private lead = 0;
  private sequence: BackToBack | undefined = undefined;
  private isFirst = true;

  constructor(
    type: unknown,
    private readonly options: StreamOptions = {},
  ) {
    this.plan = planOf(type, options);
    this.plan.prepareWrite(options);
    this.maxBytes = limitOf(options, 'maxRecordBytes');
    const frames = framesIn(this.plan, options);
    this.blocks = frames.kind === 'blocks' ? new BlockWriter(options.blockSize) : undefined;
    this.seal = this.sealOf(frames.kind === 'blocks' ? framesIn(this.plan, { framing: 'rdw' }) : frames);
    if (frames.kind === 'lines') this.plan.warnOf('writeLines');
  }

  private sealOf(frames: Frames): Seal {
    const { plan, options } = this;
    switch (frames.kind) {
      case 'lines': {
        const marks = new JoiningMarks(plan.charset, plan.node);
        const newline = options.newline === undefined ? '\n' : options.newline;
        return lineSeal(plan.charset, plan.node, newline, {
          mayBeFirst: () => this.isFirst,
          dropsMark: ({ bytes, pos }, start) => marks.lengthAt(bytes, start, pos, newline === '') > 0,
        });
      }
      case 'prefix': {
        const prefix = prefixPlanOf(frames.prefix, plan);
        this.lead = prefix.node.facts.minBits / 8;
        return afterPrefix(prefix, frames.inclusive, options);
      }
      case 'delimiter': {
        const search = new DelimiterSearch(frames.delimiter, recordTestOf(plan, options));
        return (writer, start) => sealWithDelimiter(writer, start, frames.delimiter.bytes, search);
      }
      case 'stuffed':
        this.lead = frames.stuffing.leads ? frames.stuffing.delimiter.length : 0;
        return stuffingSeal(frames.stuffing);
      default: {
        const sequence = (this.sequence = new BackToBack(plan.node.facts.size === undefined));
        return (writer) => sequence.admit(writer);
      }
    }
  }

  /**
   * Delivers the record or, where records are written in blocks, a block if one is full.
   * `place` says where the value came from, if that is not the count of values.
   */
  write<T>(value: unknown, deliver: Deliver<T>, place?: () => Place): T | undefined {
    const writer = borrowWriter(this.options);
    const { blocks } = this;
    this.record++;
    try {
      writeMessage(this.plan, value, writer);
      this.frame(writer);
      const startsBlock = blocks?.startsBlock(writer.pos);
      const block = blocks?.add(writer.bytes.subarray(0, writer.pos));
      this.isFirst = false;
      this.written += writer.pos + (startsBlock ? WORD_BYTES : 0);
      return blocks ? block && deliver(block, 0, block.length) : deliver(writer.bytes, 0, writer.pos);
    } catch (thrown) {
      const fault = toFault(thrown);
      const lead = this.lead + (blocks?.startsBlock(this.lead + writer.pos) ? WORD_BYTES : 0);
      throw encodeError(fault, this.plan.title, {
        base: this.written + (fault.offset < 0 ? 0 : lead),
        record: this.record,
        options: this.options,
        ...place?.(),
      });
    } finally {
      returnWriter(writer);
    }
  }

  /** Whether the records so far may rule out a later one that is good by itself. */
  get isPicky(): boolean {
    return this.sequence?.isPicky ?? false;
  }

  /** Counts records anew, and offsets from `written`, where those so far belong to an earlier part of the output. */
  restartCount(written: number): void {
    this.record = 0;
    this.written = written;
  }

  /** Delivers the last block, if there is one. It comes after the last record, also where that was a bad one. */
  flush<T>(deliver: Deliver<T>): T | undefined {
    const block = this.blocks?.flush();
    return block && deliver(block, 0, block.length);
  }

  private frame(writer: Writer): void {
    const { plan, options, maxBytes } = this;
    const length = writer.pos;
    if (length > maxBytes)
      throw new Fault('limit', say`the record is longer than ${known(maxBytes)} bytes (limits.maxRecordBytes)`);
    if (length + WORD_BYTES > LONGEST_ON_ZOS && (options.framing === 'rdw' || options.framing === 'bdw'))
      warnOnce(plan.declaration, LONG_RDW, `${plan.title || 'value'} (record ${this.record}): ${LONG_RDW}`);
    try {
      this.seal(writer, 0);
    } catch (thrown) {
      throw blameField(toFault(thrown), plan.node, new Reader(copyOf(writer.bytes, 0, length), length, options));
    }
  }
}

function afterPrefix(prefix: Plan, inclusive: boolean, options: StreamOptions): Seal {
  const header = new Writer();
  header.options = { compile: prefixOptionsOf(options).compile };
  return (writer) => {
    const length = writer.pos;
    try {
      writeLength(length, inclusive, 0, (stored) => {
        writeMessage(prefix, prefix.node.facts.valueType === 'bigint' ? BigInt(stored) : stored, header);
        return header.pos;
      });
    } catch (thrown) {
      const { code, reason, cause } = toFault(thrown);
      throw new Fault(code, say`the prefix cannot count ${counted(length, 'byte')}: ${reason}`, cause);
    }
    writer.reserve(header.pos);
    writer.bytes.copyWithin(header.pos, 0, length).set(header.bytes.subarray(0, header.pos));
  };
}
