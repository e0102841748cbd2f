// The library's emitter for reading, as a module needs it.
import { wrongConstant } from '../codecs/checks/constant.js';
import { BitsNode } from '../codecs/numbers/bits/bits-node.js';
import { valueAt } from '../codecs/strings/text/text-field.js';
import type { Argument, Cause, Emittable } from '../compile/emitter.js';
import { ReadEmitter, type ReadSource } from '../compile/read-emitter.js';
import type { Node } from '../plan/node.js';
import type { Readable } from '../runtime/reader.js';
import { Body, type Host, emitByPhase, parameter, uses } from './body.js';
import { plainTextOf } from './long-way.js';
import { fromConstant, refuseText, shortInput, unreadable } from './stand-ins/faults.js';

/** Starts a line that is only needed if some code looks at the reader's variables. No literal has this character unescaped. */
export const IF_STATEFUL = '\0';

function kindOf({ kind, facts: { valueType, charset } }: Node): string {
  return valueType === 'string' && charset ? `${kind} in ${charset.name}` : kind;
}

export class ModuleReadEmitter extends ReadEmitter {
  override readonly standalone: Body;

  constructor(private readonly host: Host) {
    super(host.program);
    this.standalone = new Body(this, this.lines, host, (...cause) => this.refusal(...cause));
  }

  override asFunction(value: string, record: string): string {
    const source = this.standalone.finish(`s.pos = ${this.position};\nreturn ${value};`);
    const parameters = [
      parameter(source, 'b', 'Uint8Array'),
      'p: number',
      parameter(source, 'end', 'number'),
      `s: ${this.host.readerType}`,
    ];
    return `(${parameters}${record && `, ${record}: Local`}): Local {\n${uses(source, 'd') ? 'var d: Local;\n' : ''}${source}\n}`;
  }

  override local(initial = 'undefined'): string {
    return this.standalone.local(initial);
  }

  override call(helper: unknown, ...args: Argument[]): string {
    const { node } = this.standalone;
    if (helper === valueAt && plainTextOf(node))
      return this.call(refuseText, this.literal(kindOf(node!)), ...args.slice(1));
    return super.call(helper, ...args.map(String));
  }

  private refusal(...[fault, ...args]: Cause): string {
    const source = fault === wrongConstant ? this.host.sources.get(this.standalone.node!) : undefined;
    if (source !== undefined) return this.refusal(fromConstant, source, this.call(fault, ...args));
    if (fault) return `throw ${this.call(fault, ...args)};`;
    const [node, start] = this.standalone.open.at(-1)!;
    const { size } = node.facts;
    return this.refusal(
      unreadable,
      this.literal(kindOf(node)),
      `b.subarray(${start}, ${size ? `${start} + ${size}` : 'end'})`,
    );
  }

  protected override ensure(position: string): string {
    return `if (${position} > end) ${this.refusal(shortInput, `${position} - end`)}`;
  }

  /** Each field checks its own bounds, so that the error is about the first one that is bad. */
  override expect(): void {}

  override demandUnlessTrimmed(length: string): void {
    const bit = this.phase ?? `${this.state}.bit`;
    this.demand(bit === 0 ? length : `Math.ceil(${length} + ${bit} / 8)`);
  }

  override setVariable(variable: number, value: string): void {
    super.setVariable(variable, value);
    this.lines.splice(
      -1,
      1,
      `var x${variable}: Local = ${value};`,
      `${IF_STATEFUL}s.variables[${variable}] = x${variable};`,
    );
  }

  protected override canInline(): boolean {
    return true;
  }

  override inline<Sink>(node: ReadSource<Sink>, sink?: Sink): string {
    if (!(node instanceof BitsNode && this.phase === undefined))
      return this.standalone.inside(node as Node, this.local(this.position), () => super.inline(node, sink));
    const value = this.local();
    emitByPhase(this, `${this.state}.bit`, () => this.line(`${value} = ${this.inline(node)};`));
    return value;
  }

  override walk(node: Readable & Partial<Emittable>): string {
    this.standalone.refuse(node);
    return super.walk(node);
  }
}
