import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { LayoutError } from '../../../errors/errors.js';
import { type Fault, invalid, locate, unexpected } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { onBytesOf } from '../../../plan/facts.js';
import { type Child, type Details, Node } from '../../../plan/node.js';
import { Property, isRecord, notRecord } from '../../../plan/property.js';
import type { Traits, Typed } from '../../../plan/types.js';
import { holdingOf } from '../../../plan/values/holding.js';
import type { RecordField, Shape } from '../../../plan/values/value-shape.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { type Codec, define } from '../../codec.js';
import { BigBitsNode } from '../bits/big-bits.js';
import { BitsNode } from '../bits/bits-node.js';
import { BooleanNode } from '../boolean.js';
import { membersOf } from '../enumeration.js';
import { planInteger, toSafeInteger } from '../stored-integer.js';

interface Flag extends RecordField {
  readonly mask: bigint;
}

const hexOf = (bits: bigint): string => `0x${bits.toString(16)}`;

/** A part of the value. Its node only says what it holds. */
function partOf(name: string, node: Node): RecordField {
  return {
    property: new Property(name),
    node,
    assigned: true,
    required: false,
    conditional: false,
    clearsWhenAbsent: false,
  };
}

export class FlagsNode extends Node<object> {
  /** The bits of the integer, and those of them that have no name. */
  private readonly width: number;
  private readonly unnamed: bigint;
  private readonly isSigned: boolean;
  private readonly isBig: boolean;
  private readonly flags: readonly Flag[];
  private readonly others: RecordField | undefined;

  constructor(
    private readonly integer: Node,
    masks: ReadonlyMap<string, bigint>,
    others: string | undefined,
  ) {
    super(`flags(${integer.kind})`, {
      ...onBytesOf(integer),
      weight: integer.facts.weight + Math.ceil(masks.size / 2),
    });
    const { min = 0n, max = 0xffffffffn } = holdingOf(integer) ?? {};
    this.width = (max - min).toString(2).length;
    this.isSigned = min < 0n;
    this.isBig = integer.facts.valueType === 'bigint';
    const bit = new BooleanNode('flag', new BitsNode(1, false, 'msb'));
    this.flags = Array.from(masks, ([name, mask]) => ({ ...partOf(name, bit), mask }));
    const wide = this.flags.find(({ mask }) => mask >> BigInt(this.width) !== 0n);
    if (wide)
      throw new LayoutError(
        `the flag ${wide.property.name} is ${hexOf(wide.mask)}, which ${integer.kind} cannot hold`,
      );
    this.unnamed = this.flags.reduce((left, { mask }) => left & ~mask, (1n << BigInt(this.width)) - 1n);
    const number = new (this.isBig ? BigBitsNode : BitsNode)(this.width, false, 'msb', {});
    this.others = others === undefined ? others : partOf(others, number);
  }

  override details(): Details {
    const masks = this.flags.map(({ property, mask }) => [property.name, hexOf(mask)]);
    return { type: 'flags', flags: Object.fromEntries(masks), others: this.others?.property.name };
  }

  override children(): readonly Child[] {
    return [{ node: this.integer, bitOffset: 0 }];
  }

  override shape(): Shape {
    const { flags, others } = this;
    const fillDefaults = (record: object): void => {
      for (const { property } of flags) property.set(record, false);
      others?.property.set(record, this.isBig ? 0n : 0);
    };
    return { is: 'record', type: undefined, fields: others ? [...flags, others] : flags, fillDefaults };
  }

  read(reader: Reader): object {
    const record = this.toRecord(this.integer.read(reader));
    if (reader.trace?.visiting?.node === this) {
      const set = Object.entries(record).filter(([, value]) => value);
      reader.trace.amend({
        note: set.map(([name, value]) => (value === true ? name : hexOf(value))).join(', ') || 'none',
      });
    }
    return record;
  }

  toRecord(stored: unknown): object {
    const bits = BigInt.asUintN(this.width, typeof stored === 'bigint' ? stored : BigInt(toSafeInteger(stored)));
    const rest = bits & this.unnamed;
    if (rest !== 0n && !this.others)
      throw invalid(
        say`the bits ${hexOf(rest)} are set, but have no name; to keep them, name a field with the option others`,
      );
    const record = {};
    for (const { property, mask } of this.flags) property.set(record, (bits & mask) !== 0n);
    this.others?.property.set(record, this.isBig ? rest : Number(rest));
    return record;
  }

  write(writer: Writer, record: unknown): void {
    this.integer.write(writer, this.toStored(writer, record));
  }

  toStored(writer: Writer, record: unknown): number | bigint {
    if (!isRecord(record)) throw unexpected('an object of booleans', record);
    let bits = 0n;
    const refuse = (fault: Fault, { name }: Property): void => writer.fail(locate(fault, name, -1));
    for (const { property, mask } of this.flags) {
      const value = property.get(record) ?? false;
      if (value === true) bits |= mask;
      else if (value !== false) refuse(unexpected('a boolean', value), property);
    }
    const given = this.others?.property.get(record) ?? 0;
    const rest = typeof given === 'bigint' || Number.isSafeInteger(given) ? BigInt(given as number) : -1n;
    if ((rest & ~this.unnamed) === 0n) bits |= rest;
    else refuse(unexpected(`a number of the bits ${hexOf(this.unnamed)}`, given), this.others!.property);
    if (this.isSigned) bits = BigInt.asIntN(this.width, bits);
    return this.isBig ? bits : Number(bits);
  }

  /** JavaScript's operators have room for its bits. */
  private get isNarrow(): boolean {
    return (
      this.width <= 32 && holdingOf(this.integer)?.is === 'integer' && !this.isBig && !this.integer.facts.omittable
    );
  }

  override emitRead(code: ReadEmitter): string {
    const { others, unnamed } = this;
    const bits = code.read(this.integer);
    if (!this.isNarrow) return code.local(`${code.bind(this)}.toRecord(${bits})`);
    const entries = this.flags.map(({ property, mask }) => `${property.emitKey(code)}: (${bits} & ${mask}) !== 0`);
    if (others) entries.push(`${others.property.emitKey(code)}: (${bits} & ${unnamed}) >>> 0`);
    else code.bailIf(`(${bits} & ${unnamed}) !== 0`);
    return code.local(`{ ${entries} }`);
  }

  override emitWrite(code: WriteEmitter, record: string): void {
    if (!this.isNarrow) return code.write(this.integer, code.invoke(this, 'toStored', record));
    const { others, unnamed, width } = this;
    code.bailIf(notRecord(record));
    const bits = code.local('0');
    for (const { property, mask } of this.flags) {
      const value = code.local(property.emitGet(code, record));
      code.standalone?.enter(code.literal(property.name), '-1');
      code.line(`if (${value} === true) ${bits} |= ${mask};`);
      code.bailIf(`${value} !== true && ${value} !== false && ${value} != null`, unexpected, "'a boolean'", value);
    }
    if (others) {
      const rest = code.local(`${others.property.emitGet(code, record)} ?? 0`);
      code.standalone?.enter(code.literal(others.property.name), '-1');
      code.line(`if (typeof ${rest} === 'bigint') ${rest} = Number(${rest});`);
      const expected = code.literal(`a number of the bits ${hexOf(unnamed)}`);
      code.bailIf(
        `typeof ${rest} !== 'number' || (${rest} & ${unnamed}) >>> 0 !== ${rest}`,
        unexpected,
        expected,
        rest,
      );
      code.line(`${bits} |= ${rest};`);
    }
    code.standalone?.enter();
    code.write(
      this.integer,
      code.local(this.isSigned ? `${bits} << ${32 - width} >> ${32 - width}` : `${bits} >>> 0`),
    );
  }
}

function masksOf(names: unknown): Map<string, bigint> {
  if (!isRecord(names))
    throw new LayoutError(`flags() takes an object of names and bits, as in { armed: 0x80 }, not ${show(names)}`);
  const owners = new Map<bigint, string>();
  for (const [name, given] of membersOf(names)) {
    // `1 << 31` is negative.
    const mask =
      typeof given === 'bigint'
        ? given
        : Number.isInteger(given)
          ? BigInt(given === 1 << 31 ? 2 ** 31 : (given as number))
          : 0n;
    if (mask <= 0n || (mask & (mask - 1n)) !== 0n)
      throw new LayoutError(
        `the flag ${name} must be one bit, such as 0x80, not ${show(given)}; for several, use bits()`,
      );
    if (owners.has(mask)) throw new LayoutError(`the flags ${owners.get(mask)} and ${name} are the same bit`);
    owners.set(mask, name);
  }
  return new Map(Array.from(owners, ([mask, name]) => [name, mask]));
}

/** An integer's bits, as an object of booleans. One that is left out is false. A set bit without a name is an error, unless `others` names a number to keep such bits. */
export function flags<
  T extends number | bigint,
  const Names extends Readonly<Record<string, number | bigint | string>>,
  const Others extends string = never,
>(
  integer: Typed<T>,
  names: Names,
  options?: { others?: Others },
): Codec<{
  [K in Extract<keyof Names, string> | Others]: K extends Others ? (T extends bigint ? bigint : number) : boolean;
}> &
  Traits<{
    readonly [K in Extract<keyof Names, string> | Others]?: K extends Others
      ? T extends bigint
        ? bigint
        : number
      : boolean;
  }> {
  return define((planner) => {
    planner.checkOptions('flags()', options, ['others']);
    const masks = masksOf(names);
    const others = options?.others;
    if (others !== undefined && (typeof others !== 'string' || masks.has(others)))
      throw new LayoutError(`others must be a name that no flag has, not ${show(others)}`);
    return new FlagsNode(planInteger(planner, 'flags()', integer), masks, others);
  });
}
