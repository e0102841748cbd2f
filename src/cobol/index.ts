export { binary } from './codecs/binary.js';
export { capped } from './codecs/capped.js';
export { dbcs } from './codecs/dbcs.js';
export { edited } from './codecs/edited.js';
export { filler } from './codecs/filler.js';
export { occurs } from './codecs/occurs.js';
export { loadCopybook } from './load.js';
export type { CopybookOptions } from './options.js';
