import { type Codec, define } from '../../codecs/codec.js';
import type { ReadEmitter } from '../../compile/read-emitter.js';
import { locateIn } from '../../errors/fault.js';
import { codecOfPart } from '../../imported/codec.js';
import type { Kind } from '../../imported/description.js';
import { declarationOf } from '../../plan/declaration.js';
import { type Node, WrapperNode } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Type } from '../../plan/types.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import type { Flags } from '../flags.js';

// `--select` with `--type`: the records of one kind, in a file that has several.

/** The value of a record of another kind. */
export const PASSED_OVER = Symbol('passed over');

/** The kinds of record in a file, and the one that is wanted. */
export interface Kinds {
  readonly wanted: Kind;
  readonly all: readonly (Kind & { readonly type: Type })[];
}

class OneKindNode extends WrapperNode {
  private readonly tag: Node;
  private readonly tagOffset: number;
  private readonly others: ReadonlyMap<unknown, Node>;
  /** The kind for all other values, unless that is the wanted one. */
  private readonly otherwise: Node | undefined;
  /** The size of every record in a file of several kinds, unless each has its own. */
  private readonly room: number;
  /** A file of the wanted kind alone, as `encode --type` writes it, leaves no room for longer ones. */
  private hasOthers = false;
  private start = 0;

  constructor(
    planner: Planner,
    content: Node,
    private readonly kinds: Kinds,
    private readonly isFramed: boolean,
    variableLength: boolean,
  ) {
    const { wanted, all } = kinds;
    const others = all
      .filter(({ values }) => values !== wanted.values)
      .map((kind) => [kind, planner.node(kind.type)] as const);
    const { size } = content.facts;
    const isEven = others.every(([, { facts }]) => (variableLength ? facts.size === size : facts.size! <= size!));
    super(content, isEven && !isFramed ? {} : { bits: undefined, minBits: 8 });
    this.tag = planner.node(codecOfPart(wanted.tag, ''));
    this.tagOffset = all.find(({ offset }) => offset !== undefined)!.offset!;
    this.others = new Map(others.flatMap(([{ values }, node]) => values.map((value) => [value, node])));
    this.otherwise = others.find(([{ isOtherwise }]) => isOtherwise)?.[1];
    this.room = variableLength ? 0 : Math.max(size ?? 0, ...others.map(([, { facts }]) => facts.size ?? 0));
  }

  /** Passes over a record of another kind, and says whether it was one. */
  private readonly passer = {
    read: (reader: Reader): boolean => {
      const start = (this.start = reader.pos);
      const mark = reader.mark();
      let other: Node | undefined;
      try {
        reader.skip(this.tagOffset);
        const tag = this.tag.read(reader);
        other = this.others.get(tag) ?? (this.kinds.wanted.values.includes(tag) ? undefined : this.otherwise);
      } catch (thrown) {
        throw locateIn(thrown, this.kinds.wanted.tagName, start + this.tagOffset, this.tag);
      }
      reader.rewind(start, mark);
      if (other === undefined) return false;
      this.hasOthers = true;
      if (this.isFramed) reader.pos = reader.end;
      else if (other.facts.size === undefined) other.read(reader);
      else reader.skip(other.facts.size);
      return true;
    },
  };

  /** Passes over the room that a shorter kind leaves. */
  private readonly ender = {
    read: (reader: Reader): void => {
      const spare = Math.max(0, this.start + this.room - reader.pos);
      if (this.isFramed ? spare === reader.end - reader.pos : this.hasOthers) reader.skip(spare);
    },
  };

  read(reader: Reader): unknown {
    const value = this.passer.read(reader) ? PASSED_OVER : this.content.read(reader);
    this.ender.read(reader);
    return value;
  }

  write(writer: Writer, value: unknown): void {
    this.content.write(writer, value);
  }

  override emitRead(code: ReadEmitter): string {
    const value = code.local(code.bind(PASSED_OVER));
    code.block(`if (!${code.walk(this.passer)})`, () => code.line(`${value} = ${code.read(this.content)};`));
    code.walk(this.ender);
    return value;
  }
}

const kindsByLayout = new WeakMap<object, Kinds>();

export function noteKinds(layout: Type, kinds: Kinds): void {
  kindsByLayout.set(layout, kinds);
}

/** `type`, which reads the records of `layout`, made to pass over those of the other kinds, if there are any. */
export function ofOneKind(layout: Type, type: Type, flags: Flags): Type {
  const kinds = kindsByLayout.get(layout);
  if (kinds === undefined) return type;
  const isFramed = (flags.framing ?? 'none') !== 'none' || flags.recordSize !== undefined;
  return define<Codec>(
    (planner) => new OneKindNode(planner, planner.node(type), kinds, isFramed, flags.variableLength ?? false),
    declarationOf(type).title,
  );
}
