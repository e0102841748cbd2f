import { BAIL } from '../../compile/program.js';
import { runCompiled } from '../../engine/read.js';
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
  private readonly size = this.plan.node.facts.size!;

  override newProbe(): Probe {
    return unframedProbe(this.plan, this.options, () => undefined);
  }

  override decode(): unknown {
    try {
      return super.decode();
    } catch (thrown) {
      const fault = toFault(thrown);
      const total = this.input.base + this.end - (this.options.skipBytes ?? 0);
      if (this.cutShort) fault.reason = say`${fault.reason}; ${known(unevenInput(total, this.size))}`;
      throw fault;
    }
  }

  override takeUsual(): unknown {
    const { compiled, input, reader, size } = this;
    const { bytes, start } = input;
    const end = start + size;
    if (compiled === null || end > input.end || size > this.maxBytes || this.options.resync) return BAIL;
    this.frameStart = this.start = start;
    this.end = end;
    const value = runCompiled(compiled, bytes, start, end, reader.reset(bytes, start, end, 'closed'));
    if (value === BAIL || reader.pos !== end) return BAIL;
    input.start = end;
    return value;
  }

  advance(): boolean {
    const { available, ended } = this.input;
    const { size } = this;
    if (available === 0) return false;
    if (size > this.maxBytes) return this.giveUp(this.tooLong(), 0);
    if (available >= size) return this.found(0, size, 0);
    // Decoding what there is names the field in which the input ends.
    this.cutShort = ended;
    return ended && this.found(0, available, 0);
  }
}
