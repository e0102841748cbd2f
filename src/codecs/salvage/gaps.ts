// A field that has been left out must not pass for an absent one: a `when` that names it would quietly be false, and all
// later fields would be misread. So until the record is whole, whatever asks for such a field gets a fault.
import { Fault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';

/** Stands in a reader's variables for the value of a field that was left out. */
export class Gap {
  /** A fault has been reported for the want of it. */
  isBlamed = false;

  constructor(readonly name: string) {}
}

/** A fault that only follows from an earlier one. */
export class FollowingFault extends Fault {
  constructor(readonly gap: Gap) {
    super('missing-value', say`cannot be read without ${known(gap.name)}, which is bad`);
  }
}

export class Gaps {
  private readonly marked: [record: object, name: string][] = [];

  /** Returns whether the record could take the mark. Assigning the property then does nothing. */
  mark(record: object, gap: Gap): boolean {
    const get = (): never => {
      throw new FollowingFault(gap);
    };
    this.marked.push([record, gap.name]);
    return Reflect.defineProperty(record, gap.name, { get, set() {}, configurable: true, enumerable: false });
  }

  /** For a gap that nothing asks for. A mark makes a record slow, so it is left off, unless a setter would get the gap. */
  note(record: object, gap: Gap): boolean {
    if (gap.name in Object.getPrototypeOf(record)) return this.mark(record, gap);
    this.marked.push([record, gap.name]);
    return true;
  }

  clear(): void {
    for (const [record, name] of this.marked) Reflect.deleteProperty(record, name);
  }
}
