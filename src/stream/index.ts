export { type Decoder, createDecoder, decodeAll, decodeStream } from './decode.js';
export { encodeAll, encodeStream } from './encode.js';
export type { Escape, Framing, StreamOptions } from './options.js';
export { framed } from './framed/framed.js';
export { DecoderStream, EncoderStream } from './web-streams.js';
