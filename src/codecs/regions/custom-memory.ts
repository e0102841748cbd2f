// The memory of the buffers that a custom codec gets. Making a `DataView` for each would take longer than most such codecs do.
import { Memory } from '../../buffer/memory.js';
import type { Reader } from '../../runtime/reader.js';

/** Bytes of someone else's, with a view that is already there. Numbers go by the view for as long as it has them. */
class LentMemory extends Memory {
  /** A view of the bytes has been given out, and may be kept. */
  isExposed = false;

  constructor(
    public bytes: Uint8Array,
    readonly lent: DataView,
  ) {
    super();
    this.capacity = bytes.length;
    this.direct = lent;
  }

  read(index: number, length: number): Uint8Array {
    this.isExposed = true;
    // Not `subarray`, which would give a `Buffer` if the input is one.
    return new Uint8Array(this.bytes.buffer, this.bytes.byteOffset + index, length);
  }

  write(index: number, source: Uint8Array): void {
    this.bytes.set(source, index);
  }

  resize(capacity: number): void {
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, capacity));
    this.bytes = bytes;
    this.capacity = capacity;
    this.direct = new DataView(bytes.buffer);
  }

  contiguousFrom(index: number): number {
    return this.capacity - index;
  }
}

/** Numbers of an input of up to this size are read from a copy, which is made sooner than a view. */
export const COPIED_BYTES = 256;
const copy = /* @__PURE__ */ new Uint8Array(COPIED_BYTES);
const copyView = /* @__PURE__ */ viewOfAll(copy);
let isCopyLent = false;

function viewOfAll(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A view that a stream's or the walker's reader keeps for the next field. */
export function keptView(reader: Reader, bytes: Uint8Array): DataView {
  if (reader.viewed !== bytes) {
    reader.viewed = bytes;
    reader.view = viewOfAll(bytes);
  }
  return reader.view!;
}

/** Memory in which this range can be read. Short bytes need no `view`. Pass it to `returnInput` once the codec has read. */
export function lendInput(bytes: Uint8Array, start: number, end: number, view: DataView | undefined): Memory {
  if (view !== undefined || isCopyLent) return new LentMemory(bytes, view ?? viewOfAll(bytes));
  isCopyLent = true;
  if (end - start > 16) copy.set(bytes);
  else for (let at = start; at < end; at++) copy[at] = bytes[at];
  return new LentMemory(bytes, copyView);
}

/** A buffer that is kept goes on with the input itself. */
export function returnInput(memory: Memory): void {
  if ((memory as LentMemory).lent !== copyView) return;
  memory.direct = undefined;
  isCopyLent = false;
}

const SCRATCH_BYTES = 64;

let idleScratch: { bytes: Uint8Array; view: DataView } | undefined;

/** Lends `use` some zeros that can grow, and returns them as it left them. The memory stays good for a buffer that is kept. */
export function withScratchMemory(use: (memory: Memory) => void): Uint8Array {
  let scratch = idleScratch;
  idleScratch = undefined;
  if (scratch === undefined) {
    const bytes = new Uint8Array(SCRATCH_BYTES);
    scratch = { bytes, view: viewOfAll(bytes) };
  }
  const memory = new LentMemory(scratch.bytes, scratch.view);
  use(memory);
  if (memory.isExposed) return memory.bytes;
  if (memory.bytes === scratch.bytes) {
    memory.bytes = new Uint8Array(scratch.bytes);
    memory.direct = undefined;
  }
  for (let at = 0; at < SCRATCH_BYTES; at += 8) scratch.view.setFloat64(at, 0);
  idleScratch = scratch;
  return memory.bytes;
}
