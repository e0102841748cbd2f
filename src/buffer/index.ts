export { ByteBuf } from './byte-buf.js';
export { CompositeByteBuf } from './composite.js';
export type { LeakDetection, LeakReport } from './leak-detector.js';
export { BufferPool, type BufferPoolOptions, type BufferPoolStats } from './pool.js';
export {
  compare,
  decodeHexDump,
  equals,
  hashCode,
  hexDump,
  indexOf,
  isText,
  prettyHexDump,
  swapInt,
  swapLong,
  swapMedium,
  swapShort,
  utf8Bytes,
  writeAscii,
  writeUtf8,
} from './util.js';
