/** It stands apart from `gunzipped`, so that zlib is loaded only when it is needed. */
export const looksLikeGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
