import { LayoutError } from '../errors/errors.js';
import { Fault, invalid, overflow } from '../errors/fault.js';
import { counted, known, say } from '../errors/redaction.js';
import { show } from '../errors/show.js';
import type { ValueType } from '../plan/facts.js';
import { type Details, Node } from '../plan/node.js';
import { RestSize, type Size } from '../plan/sizes/size.js';
import { sameValue } from '../plan/values/same-value.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { ShiftedNode } from './shifted.js';
import type { BlockSettings, DataType } from './types/data-type.js';
import { isNullable } from './types/text-types.js';

const CACHED_SIZES = 256;

function valueTypeOf({ typeScript }: DataType): ValueType {
  return typeScript === 'Uint8Array'
    ? 'bytes'
    : typeScript === 'unknown'
      ? 'other'
      : (typeScript.toLowerCase() as ValueType);
}

/** A block of size 0. */
class ZeroNode extends Node {
  constructor(
    private readonly type: DataType,
    { aligned, takesNull }: BlockSettings,
  ) {
    super('empty', {
      bits: 0,
      valueType: valueTypeOf(type),
      omittable: true,
      nullable: takesNull,
      bitOrder: aligned ? undefined : 'msb',
    });
  }

  read(): unknown {
    return this.type.zero();
  }

  write(_writer: Writer, value: unknown): void {
    const isNothing = value === undefined || (value === null && this.facts.valueType === 'string');
    if (!isNothing && !sameValue(this.type.zero(), value))
      throw overflow(say`${show(value)} does not fit in a block of size 0`);
  }
}

/** The nodes of one data type under one set of properties, by size. Blocks that are alike share them. */
export class BlockKind {
  private readonly byBits = new Map<number, Node>();

  constructor(
    readonly type: DataType,
    readonly settings: BlockSettings,
  ) {}

  ofSize(bits: number): Node {
    if (this.byBits.size > CACHED_SIZES) this.byBits.clear();
    if (!this.byBits.has(bits)) this.byBits.set(bits, this.build(bits));
    return this.byBits.get(bits)!;
  }

  private build(bits: number): Node {
    const { type, settings } = this;
    if (bits === 0) return new ZeroNode(type, settings);
    const node = type.node({ ...settings, bits });
    return node.facts.bitOrder || (settings.aligned && bits % 8 === 0) ? node : new ShiftedNode(node, bits);
  }
}

/** A block whose size is known only from the data. It uses a fixed block for each size that it meets. */
export class VaryingBlockNode extends Node {
  constructor(
    kind: string,
    private readonly blocks: BlockKind,
    private readonly extent: Size,
    private readonly unitBits: number,
  ) {
    const { type, settings } = blocks;
    // Only a property can be wrong for every size, and that is the layout's fault, not the data's.
    const sample = type.lengthOf && blocks.ofSize(8);
    super(kind, {
      valueType: valueTypeOf(type),
      nullable: isNullable(settings.properties) || settings.takesNull,
      greedy: extent instanceof RestSize,
      bitOrder: settings.aligned && unitBits === 8 ? undefined : 'msb',
      timeZone: sample?.facts.timeZone,
    });
  }

  override details(): Details {
    return {
      type: 'block',
      dataType: this.kind,
      length: this.extent,
      ...Object.fromEntries(this.blocks.settings.properties),
    };
  }

  private blockOf(bits: number): Node {
    try {
      return this.blocks.ofSize(bits);
    } catch (error) {
      throw error instanceof LayoutError
        ? invalid(say`a ${known(this.kind)} cannot have ${counted(bits, 'bit')}: ${error.message}`)
        : error;
    }
  }

  read(reader: Reader): unknown {
    // The rest is whole bytes: what is left of the last one is filling.
    const bits = this.facts.greedy
      ? (reader.rest() - Math.sign(reader.bit)) * 8
      : this.extent.read(reader) * this.unitBits;
    const reach = Math.ceil((reader.bit + bits) / 8);
    if (reach > reader.end - reader.pos) throw reader.shortInput(reach);
    return this.blockOf(bits).read(reader);
  }

  write(writer: Writer, value: unknown): void {
    const { extent, unitBits } = this;
    const { type, settings } = this.blocks;
    const given = extent.given(writer);
    const length = given === 0 && sameValue(type.zero(), value) ? 0 : type.lengthOf?.(value, settings);
    let size = length === undefined ? given : (length * 8) / unitBits;
    if (!(size >= 0))
      throw new Fault(
        'missing-value',
        say`the size of a ${known(this.kind)} cannot be worked out from its value; give the blocks that it names`,
      );
    if (type.pads) {
      size = extent.writeAtLeast(writer, size);
    } else {
      // An array of bits need not fill its last byte, and zeros fill one that is short of a size that must stay.
      if (Math.ceil((given * unitBits) / 8) === length || size < extent.required(writer)) size = given;
      extent.write(writer, size);
    }
    this.blockOf(size * unitBits).write(writer, value);
    if (this.facts.greedy) writer.mustEnd(writer.pos + Math.sign(writer.bit));
  }
}
