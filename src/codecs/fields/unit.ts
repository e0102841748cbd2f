import type { ReadEmitter } from '../../compile/read-emitter.js';
import { type Details, Node } from '../../plan/node.js';
import { checkFunction } from '../../plan/options.js';
import type { Traits } from '../../plan/types.js';
import type { Shape } from '../../plan/values/value-shape.js';
import { type Codec, define } from '../codec.js';

export class UnitNode extends Node {
  constructor(readonly make: () => unknown) {
    super('unit', { bits: 0, omittable: true });
  }

  override details(): Details {
    return { type: 'unit' };
  }

  override shape(): Shape {
    return { is: 'unit', make: () => this.make() };
  }

  read(): unknown {
    return this.make();
  }

  write(): void {}

  override emitRead(code: ReadEmitter): string {
    return code.local(code.call(this.make));
  }

  override emitWrite(): void {}
}

/** No bytes. Decoding calls `make` for the value. */
export function unit<T>(make: () => T): Codec<T> & Traits<T | undefined> {
  return define(() => new UnitNode(checkFunction('the argument of unit()', make)));
}
