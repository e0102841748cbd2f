// Each loop takes 16 bytes a round, since the loop itself costs as much as a word.
const ROUND = 16;
/** Below this, making the two views costs more than they save. */
const SHORTEST = 128;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const rotated = (word: number): number => (word << 16) | (word >>> 16);

function swapPairs(from: DataView, to: DataView, length: number): void {
  for (let at = 0; at < length; at += ROUND) {
    to.setInt32(at, rotated(from.getInt32(at, true)));
    to.setInt32(at + 4, rotated(from.getInt32(at + 4, true)));
    to.setInt32(at + 8, rotated(from.getInt32(at + 8, true)));
    to.setInt32(at + 12, rotated(from.getInt32(at + 12, true)));
  }
}

/** With a `turn` of 4, the two words of each eight bytes change places too. */
function swapWords(from: DataView, to: DataView, length: number, turn: number): void {
  for (let at = 0; at < length; at += ROUND) {
    to.setInt32(at, from.getInt32(at + turn, true));
    to.setInt32(at + 4, from.getInt32(at + 4 - turn, true));
    to.setInt32(at + 8, from.getInt32(at + 8 + turn, true));
    to.setInt32(at + 12, from.getInt32(at + 12 - turn, true));
  }
}

/** Copies elements of 2, 4 or 8 bytes, each with its bytes reversed. */
export function copySwapped(source: Uint8Array, target: Uint8Array, width: number): void {
  const { length } = source;
  const bulk = length < SHORTEST ? 0 : length - (length % ROUND);
  if (bulk > 0 && width === 2) swapPairs(viewOf(source), viewOf(target), bulk);
  else if (bulk > 0) swapWords(viewOf(source), viewOf(target), bulk, width - 4);
  for (let at = bulk; at < length; at++) target[at] = source[at ^ (width - 1)];
}
