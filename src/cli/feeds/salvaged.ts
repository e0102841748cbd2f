import { type Codec, define } from '../../codecs/codec.js';
import { SalvageNode } from '../../codecs/salvage/salvage.js';
import type { DecodeError } from '../../errors/errors.js';
import { declarationOf } from '../../plan/declaration.js';
import type { Type } from '../../plan/types.js';
import type { Shape } from '../../plan/values/value-shape.js';

/** A record that lacks its bad fields. */
export class Damaged {
  constructor(
    readonly value: unknown,
    readonly errors: readonly DecodeError[],
  ) {}
}

class BareSalvageNode extends SalvageNode {
  override shape(): Shape {
    return { is: 'same', content: this.content };
  }

  protected override resultOf(value: unknown, errors: DecodeError[]): unknown {
    return errors.length === 0 ? value : new Damaged(value, errors);
  }
}

/** `salvage`, but a good record decodes to its bare value, and any other to a `Damaged`. */
export function salvaging(type: Type): Type {
  return define<Codec>((planner) => new BareSalvageNode(planner, type), declarationOf(type).title);
}
