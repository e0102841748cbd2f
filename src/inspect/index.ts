export { type Explanation, explain } from './explain.js';
export { type LayoutRow, layoutOf } from './layout-of.js';
export type { Span } from './spans.js';
