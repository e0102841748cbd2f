import { isBytes } from '../buffer/binary.js';
import { both } from '../codecs/fields/conditions.js';
import { noteGuess } from '../codecs/fields/field-steps.js';
import { ArrayNode } from '../codecs/ground/array-node.js';
import { StructNode } from '../codecs/struct/struct-node.js';
import { made } from '../compile/recipes.js';
import { LayoutError } from '../errors/errors.js';
import { show, toHex } from '../errors/show.js';
import { type Condition, Field } from '../plan/field.js';
import type { Reference } from '../plan/names/reference.js';
import type { Scope } from '../plan/names/scope.js';
import { type Node, describedAs } from '../plan/node.js';
import { checkFunction } from '../plan/options.js';
import type { Planner } from '../plan/planner.js';
import { Presence } from '../plan/presence.js';
import { type Class, Property, getOwn } from '../plan/property.js';
import { expressionSize } from '../plan/sizes/plan-size.js';
import { ComputedSize, FixedSize, RestSize, type Size } from '../plan/sizes/size.js';
import type { Cursor } from '../runtime/cursor.js';
import { type XmlBindings, boundType } from './bindings.js';
import { BlockNames } from './block-names.js';
import { BlockKind, VaryingBlockNode } from './block-nodes.js';
import {
  type Block,
  type Content,
  type Extent,
  type Leaf,
  type Option,
  type Sequence,
  joinsParent,
  within,
} from './blocks.js';
import { type Place, showPlace } from './document.js';
import { JavaResults } from './java-results.js';
import type { Schema } from './schema.js';
import type { DataType } from './types/data-type.js';
import { builtInType } from './types/data-types.js';
import { STRING } from './types/string-type.js';

const PROPERTIES = [
  'format',
  'nullable',
  'nullByte',
  'emptyByte',
  'encoding',
  'unsigned',
  'trueValue',
  'falseValue',
];

/** How many bits past a byte boundary an item moves the position; NaN if that depends on the data. */
function driftOfItem(item: Leaf | Sequence): number {
  if (item.kind === 'sequence') return item.blocks.reduce((sum, block) => (sum + driftOf(block)) % 8, 0);
  if (item.unitBits === 8 || item.size === -1) return 0;
  return typeof item.size === 'number' ? item.size % 8 : NaN;
}

function driftOf({ option, content: { item, count = 1 } }: Block): number {
  const drift = driftOfItem(item);
  return drift === 0 ? 0 : option || typeof count !== 'number' || count < 0 ? NaN : (drift * count) % 8;
}

export const never = (): boolean => false;

/** Whether an `optionBlock` has `value`, or with `equal` false another. `ifMissing` has the last word where it has none. */
export const optionTest =
  (reference: Reference, value: string, equal: boolean, ifMissing: (holds: boolean) => boolean) =>
  (cursor: Cursor): boolean => {
    const found = reference.valueIn(cursor);
    const same = isBytes(found)
      ? toHex(found) === value.toLowerCase()
      : found !== undefined && String(found) === value;
    return found === undefined || found === null ? ifMissing(same === equal) : same === equal;
  };

/** Builds the nodes of one message. Where a block is known to start on a byte boundary, they are the usual ones. */
export class MessagePlanner {
  private readonly names: BlockNames;
  private readonly kinds = Array.from({ length: 4 }, () => new Map<Leaf | string, BlockKind>());

  constructor(
    private readonly planner: Planner,
    private readonly schema: Schema,
    private readonly bindings: XmlBindings,
    private readonly message: string,
  ) {
    this.names = new BlockNames(planner);
  }

  plan({ place, item }: Content): Node {
    const node = within(place, () => this.record(item as Sequence, 0, false));
    this.names.connect();
    return node;
  }

  /** `phase` is the bits already used of the byte in which something starts, or NaN. */
  private record({ className, blocks }: Sequence, phase: number, unaligned: boolean): Node {
    const type =
      className === undefined ? undefined : (getOwn(this.bindings.classes ?? {}, className) as Class | undefined);
    if (type !== undefined) checkFunction(`the class bound to ${className}`, type);
    return this.planner.inScope([], (scope) => {
      this.addFields(scope, blocks, phase, type !== undefined, undefined);
      return new StructNode(scope.fields, { type, bitOrder: unaligned ? 'msb' : undefined });
    });
  }

  private addFields(
    scope: Scope,
    blocks: readonly Block[],
    start: number,
    bound: boolean,
    outer: Condition | undefined,
  ): void {
    let phase = start;
    for (const block of blocks) {
      const { name, option, content } = block;
      const own = option && within(block.place, () => this.condition(option, block.place));
      const when = outer && own ? both(outer, own) : (outer ?? own);
      if (joinsParent(content)) {
        this.addFields(scope, (content.item as Sequence).blocks, phase, bound, when);
      } else {
        const build = (): Node => within(content.place, () => this.content(content, phase, when !== undefined));
        const field = new Field(new Property(name), when ? this.planner.branch(build) : build());
        field.change({
          presence: when && new Presence(when, false),
          clearsWhenAbsent: false,
          assigned: field.assigned && !(bound && content.item.kind === 'leaf' && content.item.readonly),
        });
        noteGuess(scope.fields, field);
        scope.fields.push(field);
        this.names.add(field, scope);
      }
      phase = (phase + driftOf(block)) % 8;
    }
  }

  private javaResults(place: Place): JavaResults {
    return new JavaResults(this.bindings.javaResults, this.message, place);
  }

  private warn(place: Place, text: string): void {
    this.planner.warn(`${showPlace(place)}: ${text}`);
  }

  private condition({ block, value, equal, comparison = 'EQ' }: Option, place: Place): Condition {
    const reference = this.names.forOption(block);

    if (comparison.toUpperCase() !== 'EQ')
      this.warn(
        place,
        `optionFx ${show(comparison)} has no effect, here as in uia-message; use optionEq to say how to compare`,
      );
    const java = this.javaResults(place);
    const difference = `uia-message leaves the block out, since ${show(block)} has no value`;
    const holds = optionTest(reference, value, equal, (released) => java.pick(released, false, difference));
    const quietly = made(optionTest, reference, value, equal, java.chosen ? never : Boolean);
    return { declared: `${block} ${equal ? '==' : '!='} ${show(value)}`, holds, admits: holds, quietly };
  }

  private size(extent: Extent, unit: string): Size {
    if (typeof extent === 'number') return extent < 0 ? new RestSize(unit) : new FixedSize(extent, unit);
    if (!('fx' in extent)) return expressionSize(this.planner, extent, (name) => this.names.forSize(name), unit);
    const compute = getOwn(this.bindings.fx ?? {}, extent.fx);
    if (typeof compute !== 'function')
      throw new LayoutError(`the function ${show(extent.fx)} is not bound; pass it in fx`);
    const values = this.names.valuesSoFar();
    return new ComputedSize((cursor) => compute(values(cursor)), unit, compute);
  }

  private content({ place, item, count }: Content, start: number, optional: boolean): Node {
    const drift = driftOfItem(item);
    const size = count === undefined ? undefined : this.size(count, 'element');
    const phase = size && drift !== 0 ? NaN : start;
    const node =
      item.kind === 'leaf'
        ? this.described(item, this.leaf(item, this.kindOf(item, phase === 0, optional && !size, place)))
        : this.record(item, phase, phase !== 0 || drift !== 0);
    return size ? new ArrayNode(node, { size }) : node;
  }

  private dataType({ dataType, properties }: Leaf): DataType {
    const binding = getOwn(this.bindings.codecs ?? {}, dataType);
    if (binding !== undefined) return boundType(this.planner, binding, properties);
    const type = builtInType(dataType, this.schema.drivers.get(dataType));
    if (type === undefined)
      throw new LayoutError(`the data type ${show(dataType)} is not bound; pass a codec for it in codecs`);
    const unknown = [...properties.keys()].find((name) => !PROPERTIES.includes(name));
    if (unknown !== undefined)
      throw new LayoutError(`unknown property ${show(unknown)}; the properties are ${PROPERTIES.join(', ')}`);
    return type;
  }

  /** Blocks that are alike share their nodes, which keeps a large layout small. */
  private kindOf(leaf: Leaf, aligned: boolean, optional: boolean, place: Place): BlockKind {
    const { dataType, properties } = leaf;
    const type = this.dataType(leaf);
    // Properties can lead to warnings, which name the block.
    const identity = properties.size > 0 ? leaf : dataType;
    // In JSON, `null` for a block that may be absent means that it is.
    const takesNull = type === STRING && !optional;
    const kinds = this.kinds[Number(aligned) * 2 + Number(takesNull)];
    let kind = kinds.get(identity);
    // A bound type is planned anew for each block, since it may name the blocks before it.
    if (kind?.type !== type) {
      kind = new BlockKind(type, {
        properties,
        layout: this.planner.layout,
        aligned,
        takesNull,
        java: this.javaResults(place),
      });
      kinds.set(identity, kind);
    }
    for (const mistake of type.mistakes?.(kind.settings) ?? []) this.warn(place, mistake);
    return kind;
  }

  /** A built-in data type makes its value with functions, which say nothing to `specOf`. */
  private described({ dataType, properties }: Leaf, node: Node): Node {
    const isBound = getOwn(this.bindings.codecs ?? {}, dataType) !== undefined;
    if (isBound || node.details || (properties.size === 0 && node.shape().is === 'leaf')) return node;
    return describedAs(node, { type: 'block', dataType, ...Object.fromEntries(properties) });
  }

  private leaf(leaf: Leaf, kind: BlockKind): Node {
    const unitBits = leaf.size === -1 ? 8 : leaf.unitBits;
    const size = this.size(leaf.size, unitBits === 8 ? 'byte' : 'bit');
    // Arithmetic without names is a fixed size too, but the blocks after it were planned for one that varies.
    const fixed = typeof leaf.size === 'number' || unitBits === 8 ? size.fixed : undefined;
    if (fixed !== undefined) return kind.ofSize(fixed * unitBits);
    const simple = kind.settings.aligned && unitBits === 8 ? kind.type.varying?.(size, kind.settings) : undefined;
    return simple ?? new VaryingBlockNode(leaf.dataType, kind, size, unitBits);
  }
}
