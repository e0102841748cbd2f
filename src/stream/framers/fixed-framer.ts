import { unframedProbe, type Probe } from '../resync/probes.js';
import { Framer } from './framer.js';

/** Records of one size, back to back. */
export class FixedFramer extends Framer {
  override newProbe(): Probe {
    return unframedProbe(this.plan, this.options, () => undefined);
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
