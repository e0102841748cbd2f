export { type ArrowOptions, toArrow } from './to-arrow.js';
