import { toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { plural } from '../../errors/show.js';
import { type Probe, unframedProbe } from '../resync/probes.js';
import { Framer } from './framer.js';

export function unevenInput(total: number, recordSize: number): string {
  return `the data has ${plural(total, 'byte')}, which do not divide into records of ${plural(recordSize, 'byte')}`;
}

/** Records of one size, back to back. */
export class FixedFramer extends Framer {
  override newProbe(): Probe {
    return unframedProbe(this.plan, this.options, () => undefined);
  }

  override decode(): unknown {
    try {
      return super.decode();
    } catch (thrown) {
      const fault = toFault(thrown);
      const total = this.input.base + this.end - (this.options.skipBytes ?? 0);
      if (this.cutShort)
        fault.reason = say`${fault.reason}; ${known(unevenInput(total, this.plan.node.facts.size!))}`;
      throw fault;
    }
  }

  advance(): boolean {
    const { available, ended } = this.input;
    const size = this.plan.node.facts.size!;
    if (available === 0) return false;
    if (size > this.maxBytes) return this.giveUp(this.tooLong(), 0);
    if (available >= size) return this.found(0, size, 0);
    // Decoding what there is names the field in which the input ends.
    this.cutShort = ended;
    return ended && this.found(0, available, 0);
  }
}
