import { copyOf, sameBytes } from '../buffer/binary.js';
import { ViewNode } from '../codecs/fields/views/view-node.js';
import { markWriter } from '../codecs/ground/trial-writing.js';
import { AtNode } from '../codecs/regions/offsets/at-node.js';
import { StorageNode } from '../codecs/regions/offsets/storage.js';
import { type PathKey, toFault } from '../errors/fault.js';
import { type Node, contentOf } from '../plan/node.js';
import { sameValue } from '../plan/values/same-value.js';
import { followsOffsets } from '../plan/values/value-parts.js';
import { WholeBytesNode } from '../plan/whole-bytes.js';
import { Writer } from '../runtime/writer.js';
import { type Part, type Span, contentOfSpan, fillSpan, lowFirstIn } from './parts.js';
import { type Edit, SharedEdits } from './shared-edits.js';

/** A part that is being written. */
interface Frame {
  readonly part: Part | undefined;
  /** The last of its own parts so far, and where that ends in the output. */
  last:
    | {
        readonly part: Part;
        readonly end: number;
        readonly bit: number;
        readonly byte: number;
        readonly lowFirst: boolean | undefined;
      }
    | undefined;
}

/** Whether no other field says how long it is, so that bytes of another length may stand for it. */
function standsAlone(node: Node): boolean {
  const { byteSize, lengthSize, greedy } = node.facts;
  const isOwn = [byteSize, lengthSize].every((size) => !size || size.fixed !== undefined || size.minPrefixBits > 0);
  return isOwn && !greedy && node.children().every((child) => standsAlone(child.node));
}

function targetOf(node: Node | undefined): Node | undefined {
  return node && (node instanceof AtNode ? contentOf(node) : targetOf(contentOf(node)));
}

/**
 * The walker's writer, made to put a field's old bytes back where its value is unchanged. It writes twice. While it `learns`, it
 * writes the value as it was read, and notes what each part comes out as. A part that comes out the same later is unchanged.
 */
export class KeepingWriter extends Writer {
  learns = true;
  /** The fields of the last pass that came out otherwise. */
  edits: Edit[] = [];
  readonly shared = new SharedEdits(this);
  private frames: Frame[] = [];

  constructor(private readonly hasOffsets: boolean) {
    super();
  }

  override beginPass(): void {
    super.beginPass();
    this.edits = [];
    this.frames = [];
  }

  override child(node: Node, key: PathKey, value: unknown): void {
    const frame = this.frames.at(-1);
    const parent = frame?.part;
    const isObject = typeof key === 'number' && typeof value === 'object';
    const part = (isObject && !this.learns ? parent?.byValue.get(value) : undefined) ?? parent?.parts.get(key);
    if (!part?.isOf(node)) {
      if (frame) frame.last = undefined;
      return this.writePlainly(node, value);
    }
    if (isObject && this.learns) parent!.byValue.set(value, part);
    // Between two fields there is only alignment, unless one of them has a tag.
    if (typeof key === 'string' && frame!.last && !this.hasOffsets) this.keepGap(frame!.last, part.before);
    if (!(node instanceof ViewNode)) this.writePart(part, node, value);
    // The old bytes of an offset would lead nowhere.
    else if (this.hasOffsets && node.views.all.some(({ content }) => followsOffsets(content)))
      this.inFrame(part, node, value);
    else this.shared.write(part, node, value);
    const end = this.pos + Math.sign(this.bit);
    frame!.last = { part, end, bit: this.bit, byte: this.bytes[end - 1], lowFirst: lowFirstIn(node, this.little) };
  }

  writePlainly(node: Node, value: unknown): void {
    this.inFrame(undefined, node, value);
  }

  private inFrame(part: Part | undefined, node: Node, value: unknown): Frame {
    const frame: Frame = { part, last: undefined };
    this.frames.push(frame);
    try {
      node.write(this, value);
    } finally {
      this.frames.pop();
    }
    return frame;
  }

  /** Puts back what lay between a part and the position `next`, if as many zeros or blanks have been written there. */
  private keepGap({ part, end, bit, lowFirst }: NonNullable<Frame['last']>, next: number): void {
    const { span } = part;
    // The bits that fill up the last byte of a run.
    if (
      bit > 0 &&
      this.bit === 0 &&
      lowFirst !== undefined &&
      span?.lowFirst === lowFirst &&
      span.end % 8 === bit &&
      next >= part.after
    ) {
      const spare = contentOfSpan({ ...span, start: span.end, end: part.after * 8 });
      fillSpan({ ...span, bytes: this.bytes, start: (end - 1) * 8 + bit }, spare);
    }
    const gap = this.bytes.subarray(end, this.pos);
    if (this.bit === 0 && gap.length === next - part.after && gap.every((byte) => byte === gap[0]))
      if (gap[0] === 0 || gap[0] === 0x20 || gap[0] === 0x40) gap.set(part.input.subarray(part.after, next));
  }

  writePart(part: Part, node: Node, value: unknown): void {
    const { span } = part;
    if (node instanceof StorageNode) return this.writePlainly(node, value);
    if (span === undefined) return void this.inFrame(part, node, value);
    const isLeaf = part.parts.size === 0;
    const start = this.pos * 8 + this.bit;
    const lowFirst = lowFirstIn(node, this.little);
    if (isLeaf && part.isApart) return this.writeTarget(part, node, value);
    const takeBack = isLeaf ? markWriter(this) : undefined;
    try {
      const { last } = this.inFrame(isLeaf ? undefined : part, node, value);
      // A cipher may have replaced its last part since, or a longer prefix have moved it.
      const isInPlace = last?.part.input === part.input && this.bytes[last.end - 1] === last.byte;
      if (isInPlace && (node.facts.size !== undefined || last.bit > 0) && !this.hasOffsets)
        this.keepGap(last, span.end / 8);
    } catch (thrown) {
      const isAsRead = this.learns || (part.usual === null && sameValue(part.value, value));
      if (!takeBack || !isAsRead || toFault(thrown).code === 'limit' || lowFirst !== undefined) throw thrown;
      takeBack();
      part.usual = null;
      return this.append(contentOfSpan(span));
    }
    if (!isLeaf && this.hasOffsets) return;
    const end = this.pos * 8 + this.bit;
    const own: Span = { bytes: this.bytes, start, end, lowFirst };
    if (lowFirst === undefined && (start % 8 !== 0 || end % 8 !== 0)) return;
    const written = contentOfSpan(own);
    if (this.learns) this.learn(part, node, own, written);
    if (part.usual && sameBytes(part.usual, written)) return part.isUnusual ? this.putBack(span, own) : undefined;
    if (isLeaf) this.noteEdit(part, node, own, written);
  }

  private learn(part: Part, node: Node, own: Span, written: Uint8Array): void {
    const span = part.span!;
    const old = contentOfSpan(span);
    const fits = old.length === written.length || (own.lowFirst === undefined && standsAlone(node));
    part.usual = written;
    part.isUnusual =
      fits &&
      own.lowFirst === span.lowFirst &&
      !sameBytes(old, written) &&
      (part.parts.size > 0 || this.readsAs(node, own, part.value));
  }

  /** A field that encoding works out, such as an offset, may not come out as it was read. */
  private readsAs(node: Node, { start }: Span, value: unknown): boolean {
    try {
      const reader = Object.assign(this.readerAt(Math.floor(start / 8)), { bit: start % 8, skimming: true });
      return sameValue(value, node.read(reader));
    } catch (thrown) {
      return !toFault(thrown);
    }
  }

  private putBack(old: Span, own: Span): void {
    if (own.lowFirst !== undefined) return fillSpan(own, contentOfSpan(old));
    if (this.endAt === this.pos) this.endAt += (old.end - old.start - (own.end - own.start)) / 8;
    this.pos = own.start / 8;
    this.append(contentOfSpan(old));
  }

  private noteEdit(part: Part, node: Node, own: Span, written: Uint8Array): void {
    const { usual, span } = part;
    const old = contentOfSpan(span!);
    // A bit field with a byte to itself, as in a union, leaves the other bits alone.
    const sharesBytes =
      node instanceof WholeBytesNode && usual?.length === written.length && old.length === usual.length;
    const content = sharesBytes ? written.map((byte, i) => byte ^ usual![i] ^ old[i]) : written;
    if (sharesBytes) fillSpan(own, content);
    const mask = sharesBytes ? written.map((byte, i) => byte ^ usual![i]) : undefined;
    this.edits.push({ span: span!, content, mask, isWorkedOut: node.facts.omittable });
  }

  /** What such a field writes in its own place is only the offset. */
  private writeTarget(part: Part, node: Node, value: unknown): void {
    this.writePlainly(node, value);
    const target = targetOf(node);
    if (target === undefined || value === undefined) return;
    const written = this.aside(() => this.writePlainly(target, value));
    if (this.learns) part.usual = written;
    else if (!part.usual || !sameBytes(part.usual, written))
      this.edits.push({ span: part.span!, content: written, isWorkedOut: false });
  }

  /** What `write` writes, which is then taken back. */
  aside(write: () => void): Uint8Array {
    const takeBack = markWriter(this);
    this.alignToByte();
    const { pos } = this;
    const outer = this.openRegion();
    write();
    this.closeRegion(outer);
    const bytes = copyOf(this.bytes, pos, this.pos);
    const { doubted } = this;
    takeBack();
    this.doubted = doubted;
    return bytes;
  }
}
