// Next.js, and SWC or Babel when so set, compile decorators as they were proposed in 2018: a decorator gets one
// description of its class or field, and learns of the class itself only in a `finisher`.
import { LayoutError } from '../errors/errors.js';
import type { Class } from '../plan/property.js';

interface Description {
  readonly kind: string;
  readonly key?: unknown;
  readonly placement?: string;
}

export function isDescription(target: unknown): target is Description {
  return (
    typeof target === 'object' &&
    target !== null &&
    'kind' in target &&
    ('placement' in target || 'elements' in target)
  );
}

/** Lets a decorator take such a description too. It is then called as under `experimentalDecorators`. */
export function inAnyMode<Target>(
  decorate: (target: Target, key: unknown, place?: unknown) => void,
): (target: unknown, key?: unknown, place?: unknown) => unknown {
  return (target, key, place) => {
    if (key !== undefined || !isDescription(target)) return decorate(target as Target, key, place);
    if (target.kind === 'class')
      return { ...target, finisher: (type: Class) => decorate(type as Target, undefined) };
    if (typeof target.key === 'object')
      throw new LayoutError('a #private field needs standard decorators; see Toolchains in docs/setup.md');
    return {
      ...target,
      finisher: (type: Class) =>
        decorate(target.placement === 'static' ? (type as Target) : type.prototype, target.key),
    };
  };
}
