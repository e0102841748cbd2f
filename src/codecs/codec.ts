import { Declaration } from '../plan/declaration.js';
import { type Node, docs } from '../plan/node.js';
import { type FullLayout, checkFunction } from '../plan/options.js';
import type { Planner } from '../plan/planner.js';
import { PrefixSize } from '../plan/sizes/prefix-size.js';
import type { InferInput, OwnTypeOptions, Phantom, SizesOf, Traits } from '../plan/types.js';
import { ownHolding } from '../plan/values/own-holding.js';
import { FlaggedNode } from './flagged.js';
import { ArrayNode } from './ground/array-node.js';
import { VarintNode } from './ground/varint-node.js';
import { MappedNode } from './mapped.js';

/** A format for values of type `T`. Codecs are immutable, and compose. */
export class Codec<T = unknown> extends Declaration {
  /** For the type checker only. */
  declare readonly '~value': T;

  /** The same bytes as another value: `to` runs after decoding, `from` before encoding. */
  map<U, Plain = never>(
    to: (value: T) => U,
    from: (value: U) => T | InferInput<this>,
    options?: OwnTypeOptions<U, Plain>,
  ): Codec<U> {
    return define((planner) => {
      planner.checkOptions('.map()', options, ['name', 'json']);
      const holds = ownHolding(planner, options as OwnTypeOptions<never>);
      const parts = [
        planner.bitNode(this),
        checkFunction('to', to),
        checkFunction('from', from),
        holds.name,
        { holds },
      ] as const;
      return planner.offsets?.mapped(...parts) ?? new MappedNode(...parts);
    });
  }

  /** The same codec with a description, for schemas and tables. */
  doc<Self>(
    this: Self,
    text: string,
  ): Self extends Traits<infer Input, infer Ties> ? Codec<T> & Traits<Input, Ties> : Codec<T> {
    return documented(this, text) as never;
  }

  /** An array of these, after a `varint` count. */
  list<Self>(this: Self): Codec<T[]> & Traits<readonly InferInput<Self>[], SizesOf<Self>> {
    return define((planner) => {
      const { nestingUses } = planner;
      const element = planner.bitNode(this);
      planner.bitChecks?.checkElement(planner, element);
      return new ArrayNode(
        element,
        { size: new PrefixSize(new VarintNode(), 'element') },
        planner.nestingUses > nestingUses,
      );
    });
  }

  /** A `bool`, and the value unless it is `null`. */
  nullable<Self>(this: Self): Codec<T | null> & Traits<InferInput<Self> | null, SizesOf<Self>> {
    return define(
      (planner) =>
        new FlaggedNode(
          planner.branch(() => planner.node(this)),
          null,
        ),
    );
  }

  /** A `bool`, and the value unless it is `undefined`. */
  optional<Self>(this: Self): Codec<T | undefined> & Traits<InferInput<Self> | undefined, SizesOf<Self>> {
    return define(
      (planner) =>
        new FlaggedNode(
          planner.branch(() => planner.node(this)),
          undefined,
        ),
    );
  }
}

/** Makes a codec of whatever type the caller declares: nothing checks that `build` agrees with it. */
export function define<C extends Declaration>(build: (planner: Planner) => Node, title?: string): C {
  return new Codec(build, title) as unknown as C;
}

export function documented(type: unknown, doc: string): Codec {
  return define(
    (planner) => {
      const { layout } = planner;
      // Nodes are shared under equal options. With the text among those, the node is this description's own.
      planner.layout = { ...layout, doc } as FullLayout;
      const node = planner.bitNode(type);
      planner.layout = layout;
      docs.set(node, doc);
      return node;
    },
    (type as Codec).title,
  );
}

/** A number whose `typedArray` is an `Items`. */
export interface NumberCodec<T, Items = unknown> extends Codec<T> {
  /** For the type checker only. */
  readonly '~array'?: Phantom<Items>;
}

/** A number that follows the option `endian`. */
export interface EndianCodec<T, Items = unknown> extends NumberCodec<T, Items> {
  /** Little-endian, whatever the options say. */
  readonly le: NumberCodec<T, Items>;
  /** Big-endian, whatever the options say. */
  readonly be: NumberCodec<T, Items>;
}

export function defineEndian<T>(build: (little: boolean) => Node): EndianCodec<T> {
  return Object.assign(
    define<Codec<T>>(
      ({ byMark, layout }) => byMark?.(build(true), build(false)) ?? build(layout.endian === 'little'),
    ),
    {
      le: define<Codec<T>>(() => build(true)),
      be: define<Codec<T>>(() => build(false)),
    },
  );
}
