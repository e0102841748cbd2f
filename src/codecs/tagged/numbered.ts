import { emitSwitch } from '../../compile/emitter.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { type OwnFacts, totalWeight } from '../../plan/facts.js';
import { type Child, Node } from '../../plan/node.js';
import type { LayoutOptions } from '../../plan/options.js';
import type { Planner } from '../../plan/planner.js';
import { Property, isRecord } from '../../plan/property.js';
import type { RecordField } from '../../plan/values/value-shape.js';

// What entities, `bitmapped` and `tlv` share: fields that go by a number, any of which may be absent.

/** Only a `tlv` has tags that are text. */
export type TagId = number | string;

/** A field of `bitmapped` or `tlv`, as a function or a class declares it. */
export interface NumberedMember<Id = TagId> {
  readonly id: Id;
  readonly property: Property;
  readonly type: unknown;
  readonly options: LayoutOptions & { repeats?: boolean };
}

/** Notes a field's number among `names`, where no other field may have it. `noun` is what the format calls it. */
export function claimNumber<Id>(
  names: Map<Id, string>,
  id: Id,
  name: string,
  noun: string,
  shown = String(id),
): void {
  if (names.has(id))
    throw new LayoutError(
      `${names.get(id)} has the ${noun} ${shown} too; give each ${noun === 'id' ? 'property' : 'field'} its own`,
    );
  names.set(id, name);
}

export function membersOfEntries(planner: Planner, owner: string, fields: unknown): NumberedMember[] {
  if (!isRecord(fields)) throw new LayoutError(`${owner} takes an object of fields, not ${show(fields)}`);
  return Object.entries(fields).map(([name, entry]) =>
    planner.at(name, () => {
      if (!Array.isArray(entry)) throw new LayoutError(`expected [number, type], found ${show(entry)}`);
      return { id: entry[0], property: new Property(name), type: entry[1], options: entry[2] ?? {} };
    }),
  );
}

interface TaggedField {
  readonly id: TagId;
  readonly property: Property;
  readonly node: Node;
}

/** A record whose fields each follow their tag, in any order. */
export abstract class TaggedRecordNode<F extends TaggedField> extends Node<object> {
  protected readonly byId: ReadonlyMap<TagId, F>;

  constructor(
    kind: string,
    readonly properties: readonly F[],
    facts: OwnFacts,
  ) {
    super(kind, { weight: totalWeight(properties.map(({ node }) => node)) + 2 * properties.length + 2, ...facts });
    this.byId = new Map(properties.map((tagged) => [tagged.id, tagged]));
  }

  override children(): readonly Child[] {
    return this.properties.map(({ node, property }) => ({ node, key: property.name, bitOffset: undefined }));
  }

  /** With `clears`, an instance loses the initial value of a field that is absent. */
  protected recordFields(fields: readonly Omit<TaggedField, 'id'>[], clears: boolean): RecordField[] {
    return fields.map(({ property, node }) => ({
      property,
      node,
      assigned: true,
      required: false,
      conditional: clears,
      clearsWhenAbsent: clears,
    }));
  }

  /** Returns what emits one branch for each tag. It bails on a tag that has stood before, unless that `repeats`. */
  protected emitChoice(
    code: ReadEmitter,
    repeats: (field: F) => boolean,
  ): (tag: string, read: (field: F) => void, otherwise?: () => void) => void {
    const seen = this.properties.map((field) => !repeats(field) && code.local('false'));
    const ids = this.properties.map(({ id }) => id);
    const isText = ids.some((id) => typeof id === 'string');
    const labels = isText ? [...ids.keys()] : (ids as number[]);
    return (tag, read, otherwise) =>
      emitSwitch(
        code,
        isText ? `${code.bind(new Map(ids.map((id, i) => [id, i])))}.get(${tag})` : tag,
        labels,
        (i) => {
          if (seen[i]) code.line(`if (${seen[i]}) return BAIL; ${seen[i]} = true;`);
          read(this.properties[i]);
        },
        otherwise,
      );
  }
}
