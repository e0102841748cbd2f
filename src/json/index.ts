export { fromPlain } from './from-plain.js';
export type { Json } from './json-value.js';
export { json } from './json.js';
export { toPlain } from './to-plain.js';
