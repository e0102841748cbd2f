import { mayCompileExtras } from '../../compile/permission.js';
import { BAIL } from '../../compile/program.js';
import type { CompiledRead } from '../../compile/read-emitter.js';
import { runCompiled, walk } from '../../engine/read.js';
import { Fault, invalid, toFault } from '../../errors/fault.js';
import { counted, say } from '../../errors/redaction.js';
import type { Plan } from '../../plan/plan.js';
import { checkSize } from '../../plan/sizes/size.js';
import type { Input } from '../input.js';
import type { StreamOptions } from '../options.js';
import { type Probe, prefixProbe } from '../resync/probes.js';
import { Framer } from './framer.js';

/** Each record follows its length. */
export class PrefixFramer extends Framer {
  /** Bytes still to drop of a record that was too long. */
  private dropping = 0;
  private needed = 0;
  private readonly prefixCode: CompiledRead | null;

  constructor(
    input: Input,
    plan: Plan,
    options: StreamOptions,
    private readonly prefix: Plan,
    private readonly inclusive: boolean,
  ) {
    super(input, plan, options);
    this.prefixCode =
      this.compiled && prefix.node.facts.size && mayCompileExtras() ? prefix.compiledRead(options) : null;
  }

  override newProbe(): Probe {
    return prefixProbe(this.plan, this.options, this.prefix, this.inclusive);
  }

  override passOver(bytes: Uint8Array, start: number, end: number): void {
    super.passOver(bytes, start, end);
    this.dropping = this.needed = 0;
  }

  advance(): boolean {
    const { input } = this;
    const dropped = Math.min(this.dropping, input.available);
    input.start += dropped;
    this.dropping -= dropped;
    return this.advanceToFrame();
  }

  protected foundWhole(header: number, content: number): true {
    this.needed = 0;
    return this.found(header, content, 0);
  }

  private readPrefix(): unknown {
    const { input, reader, prefixCode } = this;
    const { bytes, start, end } = input;
    const edge = input.ended ? 'closed' : 'open';
    const value = prefixCode
      ? runCompiled(prefixCode, bytes, start, end, reader.reset(bytes, start, end, edge))
      : BAIL;
    return value === BAIL ? walk(this.prefix, reader.reset(bytes, start, end, edge)) : value;
  }

  protected advanceToFrame(): boolean {
    const { input, reader } = this;
    const { available, ended } = input;
    if (available === 0 || (available < this.needed && !ended)) return false;
    let length: number;
    try {
      length = checkSize(this.readPrefix());
    } catch (thrown) {
      const { needed, code, reason, cause } = toFault(thrown);
      if (needed > 0) return available > this.maxBytes && this.giveUp(this.tooLong(say`the length prefix is`), 0);
      const fault = new Fault(code, say`in the record's length prefix: ${reason}`, cause);
      return code === 'short-input'
        ? this.found(available, 0, 0, fault)
        : this.giveUp(fault, this.prefix.node.facts.size ?? 1);
    }
    const header = reader.pos - input.start;
    const content = this.inclusive ? length - header : length;
    if (content < 0 || header === 0)
      return this.giveUp(
        invalid(say`the record's length, ${length}, must count its prefix of ${counted(header, 'byte')}`),
        header,
      );
    this.needed = 0;
    if (content > this.maxBytes) {
      this.dropping = content;
      return this.found(header, 0, 0, this.tooLong(say`the record's length, ${length}, is`));
    }
    if (header + content <= available) return this.found(header, content, 0);
    this.needed = header + content;
    if (!ended) return false;
    const reason = say`the input ends inside the record: it has ${counted(content, 'byte')}, but ${available - header} came`;
    return this.found(header, available - header, 0, new Fault('short-input', reason));
  }
}
