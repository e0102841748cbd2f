import type { Planner } from '../planner.js';
import type { OwnTypeOptions } from '../types.js';
import type { Holding } from './holding.js';

/** What a type holds whose values come from a user's functions. */
export function ownHolding(planner: Planner, options: OwnTypeOptions<never> | undefined): Holding {
  const { name, json } = Object(options) as Holding;
  planner.checkOptions('json', json, ['to', 'from', 'schema']);
  return { is: 'own', name: typeof name === 'string' ? name : undefined, json };
}
