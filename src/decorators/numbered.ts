import { type BitmapOptions, planBitmapped } from '../codecs/tagged/bitmapped.js';
import type { NumberedMember } from '../codecs/tagged/numbered.js';
import { type TlvOptions, planTlv } from '../codecs/tagged/tlv.js';
import { LayoutError } from '../errors/errors.js';
import type { Node } from '../plan/node.js';
import type { Planner } from '../plan/planner.js';
import type { Class } from '../plan/property.js';
import type { TypeDecorator } from './layout.js';
import { recordFor } from './metadata.js';
import { inAnyMode } from './older-proposal.js';
import { markDecorated, planInClass, scanFields } from './scanner.js';

function membersOfClass(planner: Planner, type: Class): NumberedMember[] {
  return scanFields(type).map((field) =>
    planner.at(field.property.name, () => {
      const { id, property } = field;
      const { doc: _, ...options } = field.options;
      const own = id === undefined ? id : field.typeAt(field);
      if (own === undefined)
        throw new LayoutError(
          'every field of this class needs a number and a type, as in @ByteProperty(2, digits(6))',
        );
      return { id: id!, property, type: own, options };
    }),
  );
}

function numbered(plan: (planner: Planner, members: NumberedMember[], type: Class) => Node): TypeDecorator {
  return inAnyMode((owner: Class) => {
    markDecorated(owner);
    recordFor(owner).planNumbered = (planner, type) =>
      planInClass(planner, type, () => plan(planner, membersOfClass(planner, type), type));
  });
}

/** Makes a class, and its subclasses, a bitmap and the fields that it says are present. Each is `@ByteProperty(number, type)`. */
export function Bitmapped(options: BitmapOptions = {}): TypeDecorator {
  return numbered((planner, members, type) => planBitmapped(planner, members, options, type));
}

/** Makes a class, and its subclasses, records of a tag, a length and a value. Each field is `@ByteProperty(tag, type)`. */
export function Tlv(options: TlvOptions<string, number | bigint | string>): TypeDecorator {
  return numbered((planner, members, type) => planTlv(planner, members, options, type));
}
