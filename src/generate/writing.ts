// The library's emitter for writing, as a module needs it.
import { admitsByFlag, needsNoValue } from '../codecs/fields/conditions.js';
import { ArrayNode } from '../codecs/ground/array-node.js';
import { BitsNode } from '../codecs/numbers/bits/bits-node.js';
import { FloatNode } from '../codecs/numbers/float.js';
import { IntegerNode } from '../codecs/numbers/integer.js';
import { writeText } from '../codecs/strings/text/text-field.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import type { Argument, Cause } from '../compile/emitter.js';
import { WriteEmitter, type WriteSource } from '../compile/write-emitter.js';
import { unexpected } from '../errors/fault.js';
import { Field } from '../plan/field.js';
import type { Node } from '../plan/node.js';
import { holdPlace } from '../plan/provisional.js';
import { emitNullAsAbsent, nullAsAbsent } from '../plan/values/nulls.js';
import { Body, type Host, emitByPhase, parameter, uses } from './body.js';
import { partsOf } from './covered.js';
import { plainTextOf } from './long-way.js';
import { refuseNumber, refuseString } from './stand-ins/faults.js';

/** Stands for the statements that take the writer's buffer anew, until it is known which are needed. */
const RELOAD = '\u0001';

const EXPECTED: Record<string, string> = {
  record: 'an object',
  array: 'an array',
  bytes: 'a Uint8Array',
  boolean: 'a boolean',
  number: 'a number',
  bigint: 'a bigint',
};

function expectedOf(node: Node): string {
  const { valueType, charset, holds } = node.facts;
  const text = holds?.is === 'text' && !holds.name ? `a string in ${charset?.name}` : `a string for ${node.kind}`;
  return EXPECTED[node.shape().is] ?? EXPECTED[valueType] ?? text;
}

/** A small struct of plain numbers, whose code has no loop, branch or call. */
function isFewNumbers(node: Node): boolean {
  const isNumber = ({ node: part, tracked, conditional }: Field): boolean =>
    (part instanceof IntegerNode || part instanceof FloatNode) && !tracked && !conditional;
  return (
    node instanceof StructNode && node.fields.length <= 8 && node.fields.every(isNumber) && node.facts.size! > 0
  );
}

export class ModuleWriteEmitter extends WriteEmitter {
  override readonly standalone: Body;
  /** Set while a refusal is to leave the loop. */
  private leaving: string | undefined = undefined;

  constructor(private readonly host: Host) {
    super(host.program);
    this.standalone = new Body(this, this.lines, host, (...cause) => this.refusal(...cause));
  }

  override asFunction(): string {
    const source = this.standalone.finish(`${this.state}.pos = ${this.position};`);
    // Each call takes the buffer anew, which is needless for a variable that is never read.
    const [bytes, view] = ['b', 'd'].map((name) => uses(source, name));
    const reload = `${bytes ? `b = ${this.state}.bytes;` : ''}${view ? `d = ${this.state}.view;` : ''}`;
    const head = `${bytes ? 'var b: Uint8Array;' : ''}${view ? 'var d: DataView;' : ''}var p = ${this.state}.pos;${reload}`;
    return `(${parameter(source, 'value', 'Local')}, ${this.state}: ${this.host.writerType}): void {\n${head}\n${source.replaceAll(RELOAD, reload)}\n}`;
  }

  protected override get reload(): string {
    return RELOAD;
  }

  override local(initial = 'undefined'): string {
    return this.standalone.local(initial);
  }

  override call(helper: unknown, ...args: Argument[]): string {
    // A module has no function that could take `null` at one time and refuse it at another.
    if (helper === nullAsAbsent) return String(nullAsAbsent(this.host.valueOf(args[0] as string) as Node, null));
    return super.call(helper, ...args.map(String));
  }

  private refusal(...[fault, ...args]: Cause): string {
    if (this.leaving) return this.leaving;
    if (fault) return `throw ${this.call(fault, ...args)};`;
    const [node, value] = this.standalone.open.at(-1)!;
    return this.refusal(unexpected, this.literal(expectedOf(node)), value);
  }

  override ask(helper: Parameters<WriteEmitter['ask']>[0], ...args: Argument[]): string {
    const [node, value] = this.standalone.open.at(-1) ?? [];
    const plain = helper === writeText && plainTextOf(node);
    if (!plain) return super.ask(helper, ...args);
    const { size, charset } = node!.facts;
    return this.local(
      plain.is === 'string'
        ? this.call(refuseString, value, this.bind(charset!.encode), size)
        : this.call(refuseNumber, value, plain.decimals, size),
    );
  }

  protected override canInline(): boolean {
    return true;
  }

  /**
   * A call in a loop slows it by a sixth, even if it is never made. So this element only leaves the loop if it is bad, and is
   * written once more after that, by code that says why.
   */
  private writeQuickly(element: WriteSource, value: string): void {
    const isBad = this.program.fresh('isBad');
    this.leaving = `{ ${isBad} = true; break; }`;
    super.write(element, value);
    this.leaving = undefined;
    this.standalone.places.aroundLoop(`var ${isBad} = false;`, () =>
      this.block(`if (${isBad})`, () => this.writeApart(element, value)),
    );
  }

  /** The twin of `writeProvisionally`. */
  override write(node: WriteSource, value: string, isProvisional?: boolean): void {
    if (this.standalone.node instanceof ArrayNode && this.phase === 0 && isFewNumbers(node as Node))
      return this.writeQuickly(node, value);
    if (!isProvisional) return super.write(node, value);
    const { state, phase } = this;
    const [start, bit] = [this.position, phase ?? `${state}.bit`].map((source) => this.local(String(source)));
    let after = phase;
    this.standalone.attempt(
      () => {
        super.write(node, value);
        after = this.phase;
      },
      (fault) => {
        this.line(`if (${state}.final) throw ${fault};\n${state}.doubted = true;`);
        const place = { facts: { minBits: (node as Node).facts.minBits } };
        this.ask(holdPlace, this.literal(place), start, bit);
        this.moveTo(`${state}.pos`);
        if (after !== undefined) this.line(`${state}.bit = 0;`);
      },
    );
    this.phase = after;
  }

  override inline(node: WriteSource, value: string): void {
    if (node instanceof BitsNode && this.phase === undefined)
      return emitByPhase(this, `${this.state}.bit`, () => this.inline(node, value));
    // A struct's code throws a TypeError for a missing record. To test for that first would slow an array of small ones.
    const instead =
      node instanceof StructNode
        ? `${value} == null ? ${this.call(unexpected, "'an object'", value)} : fault`
        : undefined;
    this.standalone.inside(node as Node, value, () => super.inline(node, value), instead);
  }

  protected override methodCall(owner: object, method: string, args: Argument[]): string {
    this.standalone.refuse(owner);
    return owner instanceof Field ? this.isWanted(owner, args[0] as string) : super.methodCall(owner, method, args);
  }

  /** `Field.isWanted`, for conditions that do not ask where their region ends. */
  private isWanted(field: Field, record: string): string {
    const isGiven =
      field.assigned && `${emitNullAsAbsent(this, field.node, field.property.emitGet(this, record))} !== undefined`;
    const tests = partsOf(field.presence!.when!, this.standalone.places.path).map((part) => {
      if (typeof part === 'function') return this.call(part, this.state);
      const ofFlag = part.admitsBy === admitsByFlag ? [needsNoValue(field)] : [];
      return this.call(part.admitsBy, this.state, this.bind(part.declared), isGiven, ...ofFlag);
    });
    return tests.join(' && ');
  }
}
