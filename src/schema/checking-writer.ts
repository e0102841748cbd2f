import { markWriter } from '../codecs/ground/trial-writing.js';
import { type Fault, type PathKey, toFault } from '../errors/fault.js';
import type { Field } from '../plan/field.js';
import type { Node } from '../plan/node.js';
import { holdPlace } from '../plan/provisional.js';
import { Writer } from '../runtime/writer.js';

/** A fault with its whole path, and the field that noticed it, if that is a struct's. */
export interface Finding {
  readonly fault: Fault;
  readonly field: Field | undefined;
}

/** A bad field may keep the sizes around it from ever settling. */
const MOST_PASSES = 20;

/** Notes each field that is refused, and goes on with the next. */
export class CheckingWriter extends Writer {
  private findings: Finding[] = [];
  /** The way to the field that is being written. */
  private readonly keys: PathKey[] = [];
  private trials = 0;

  override child(node: Node, key: PathKey, value: unknown): void {
    const takeBack = markWriter(this);
    const { nesting, room } = this;
    this.keys.push(key);
    try {
      node.write(this, value);
    } catch (thrown) {
      // Zeros in its place keep the positions of the later fields.
      takeBack();
      Object.assign(this, { nesting, room });
      if (this.trials === 0) holdPlace(this, node);
      throw thrown;
    } finally {
      this.keys.pop();
    }
  }

  override fail(fault: Fault, field?: Field): void {
    if (this.trials > 0 || fault.code === 'limit') throw fault;
    fault.keys.push(...this.keys.toReversed());
    this.findings.push({ fault, field });
  }

  override onTrial(write: () => void): void {
    this.trials++;
    try {
      write();
    } finally {
      this.trials--;
    }
  }

  /** As in encoding, only the last pass counts: an earlier one may lack a size that is yet to be worked out. */
  check(root: Node, value: unknown): Finding[] {
    for (let pass = 1; ; pass++) {
      this.findings = [];
      this.beginPass();
      try {
        root.write(this, value);
        this.closeRegion(this.endAt);
        this.ledger.dropUnconfirmed();
      } catch (thrown) {
        this.findings.push({ fault: toFault(thrown), field: undefined });
      }
      if (this.final) return this.findings;
      this.final = !this.ledger.changed || pass === MOST_PASSES;
      this.ledger.nextPass();
    }
  }
}
