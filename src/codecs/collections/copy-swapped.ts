interface Swapper {
  from(buffer: ArrayBufferLike, offset: number, length: number): Record<`swap${number}`, () => void>;
}

/** Below this, making a view costs more than it saves. */
const SHORTEST = 128;

const dataViewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function swapInWords(from: DataView, to: DataView, length: number, width: number): void {
  for (let at = 0; at < length; at += 4) {
    // The two words of eight bytes change places too.
    const word = from.getInt32(width === 8 ? at ^ 4 : at, true);
    to.setInt32(at, width === 2 ? (word << 16) | (word >>> 16) : word);
  }
}

/** Copies elements of 2, 4 or 8 bytes, each with its bytes reversed. */
export function copySwapped(source: Uint8Array, target: Uint8Array, width: number): void {
  const { length } = source;
  const bulk = length < SHORTEST ? 0 : length - (length % 8);
  // Node swaps in native code, which is faster than any loop here.
  const native = (globalThis as { Buffer?: unknown }).Buffer as Swapper | undefined;
  if (bulk > 0 && native) {
    target.set(source);
    native.from(target.buffer, target.byteOffset, bulk)[`swap${width * 8}`]();
  } else if (bulk > 0) swapInWords(dataViewOf(source), dataViewOf(target), bulk, width);
  for (let at = bulk; at < length; at++) target[at] = source[at ^ (width - 1)];
}
