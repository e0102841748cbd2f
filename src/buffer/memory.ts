/** The bytes and the reference count that a `ByteBuf` shares with its views. */
export abstract class Memory {
  /** For reading and writing numbers with no further check. Absent if released, traced or in pieces. */
  direct: DataView | undefined = undefined;
  capacity = 0;
  references = 1;

  /** A view of the range if it lies in one piece, otherwise a copy. */
  abstract read(index: number, length: number): Uint8Array;
  abstract write(index: number, source: Uint8Array): void;
  abstract resize(capacity: number): void;
  /** How many bytes from `index` on can be read without a copy. */
  abstract contiguousFrom(index: number): number;

  /** Called for each use that does not go through `direct`. */
  touch(_hint?: unknown): void {
    if (this.references === 0) throw new Error('this ByteBuf has been released');
  }

  /** Called once, when the last reference goes. */
  free(): void {
    this.direct = undefined;
  }
}

/** Tells a `ByteBuf` without naming its class or that of its memory, which would put them in every bundle. */
export function hasMemory(input: unknown): boolean {
  return (input as { memory?: Partial<Memory> } | null | undefined)?.memory?.contiguousFrom !== undefined;
}

export class HeapMemory extends Memory {
  protected bytes!: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    this.use(bytes);
  }

  protected use(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.capacity = bytes.length;
    this.direct = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  read(index: number, length: number): Uint8Array {
    return this.bytes.subarray(index, index + length);
  }

  write(index: number, source: Uint8Array): void {
    this.bytes.set(source, index);
  }

  resize(capacity: number): void {
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, capacity));
    this.use(bytes);
  }

  contiguousFrom(index: number): number {
    return this.capacity - index;
  }
}
