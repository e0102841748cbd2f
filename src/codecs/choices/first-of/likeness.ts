import { isBytes, isList, sameBytes } from '../../../buffer/binary.js';
import { isDate, isMap, isPlainObject } from '../../../errors/realms.js';
import type { Field } from '../../../plan/field.js';
import type { Node } from '../../../plan/node.js';
import { isRecord } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import { isUnfollowed } from '../../../plan/values/unfollowed.js';
import { allNodesIn, followsOffsets, writesItself } from '../../../plan/values/value-parts.js';
import type { RecordField } from '../../../plan/values/value-shape.js';

/** Says whether what was read is the value that was given, but for the fields that encoding works out. */
export class Likeness {
  private readonly names = new Set<string>();
  private readonly workedOut = new Set<string>();
  private readonly classes = new Map<unknown, readonly RecordField[]>();

  /** Its targets have no place until the message is whole, so they cannot be read back. */
  readonly hasOffsets: boolean;

  constructor(choice: Node) {
    this.hasOffsets = followsOffsets(choice);
    for (const node of allNodesIn(choice)) {
      const shape = node.shape();
      if (shape.is !== 'record') continue;
      if (shape.type) this.classes.set(shape.type, shape.fields);
      for (const field of shape.fields) {
        const { name } = field.property;
        this.names.add(name);
        if (writesItself(field.node) || (field as Field).links?.measures) this.workedOut.add(name);
      }
    }
  }

  holds(given: unknown, read: unknown): boolean {
    if (given === undefined || given === null || given === read || isUnfollowed(read)) return true;
    if (isBytes(given) && isBytes(read)) return sameBytes(given, read);
    if (isMap(given)) return isMap(read) && this.holds([...given], [...read]);
    if (isList(given))
      return isList(read) && given.length === read.length && given.every((item, i) => this.holds(item, read[i]));
    if (!isRecord(given) || !isRecord(read) || isList(read) || isDate(given)) return sameValue(given, read);
    const fields = this.classes.get(read.constructor);
    if (!fields && !isPlainObject(read)) return sameValue(given, read);
    if (this.classes.has(given.constructor) && given.constructor !== read.constructor) return false;
    const isKept = (name: string): boolean =>
      Object.hasOwn(read, name)
        ? fields !== undefined || this.workedOut.has(name) || this.holds(given[name], read[name])
        : // A key that no case has is ignored, as a struct ignores it.
          !this.names.has(name) || (given[name] ?? undefined) === undefined || name in read;
    return (
      Object.keys(given).every(isKept) &&
      (fields ?? []).every(
        ({ property }) => this.workedOut.has(property.name) || this.holds(property.get(given), property.get(read)),
      )
    );
  }
}
