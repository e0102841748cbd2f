// The memory of the buffers that a custom codec gets. Making a `DataView` for each would take longer than most such codecs do.
import { Memory } from '../../buffer/memory.js';
import type { Reader } from '../../runtime/reader.js';

/** Bytes of someone else's, with a view that is already there. Numbers go by the view for as long as it has them. */
class LentMemory extends Memory {
  /** A view of the bytes has been given out, and may be kept. */
  isExposed = false;

  constructor(
    public bytes: Uint8Array,
    view: DataView,
  ) {
    super();
    this.capacity = bytes.length;
    this.direct = view;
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

export function inputMemory(reader: Reader): Memory {
  const { bytes } = reader;
  if (reader.viewed !== bytes) {
    reader.viewed = bytes;
    reader.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
  return new LentMemory(bytes, reader.view!);
}

const SCRATCH_BYTES = 64;

let idleScratch: { bytes: Uint8Array; view: DataView } | undefined;

/** Lends `use` some zeros that can grow, and returns them as it left them. The memory stays good for a buffer that is kept. */
export function withScratchMemory(use: (memory: Memory) => void): Uint8Array {
  let scratch = idleScratch;
  idleScratch = undefined;
  if (scratch === undefined) {
    const bytes = new Uint8Array(SCRATCH_BYTES);
    scratch = { bytes, view: new DataView(bytes.buffer) };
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
