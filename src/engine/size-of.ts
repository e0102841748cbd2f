import type { LayoutOptions } from '../plan/options.js';
import type { Type } from '../plan/types.js';
import { planOf } from './plan-cache.js';

/** The size of a type in bytes, or `undefined` if it varies. */
export function sizeOf(type: Type, options?: LayoutOptions): number | undefined {
  return planOf(type, options).node.facts.size;
}
