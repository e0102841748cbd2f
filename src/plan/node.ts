import type { ReadEmitter } from '../compile/read-emitter.js';
import type { WriteEmitter } from '../compile/write-emitter.js';
import type { PathKey } from '../errors/fault.js';
import type { Reader } from '../runtime/reader.js';
import type { Writer } from '../runtime/writer.js';
import { type Facts, type OwnFacts, completeFacts, withValueOf } from './facts.js';
import type { Sink } from './sink.js';
import type { Frame, Mark, Shape } from './values/value-shape.js';

/** A node inside another. Without a `key` or `isCase` it is the other's whole content, as in a wrapper. */
export interface Child {
  readonly node: Node;
  /** From the start of the other; `undefined` if that depends on the data. */
  readonly bitOffset: number | undefined;
  /** Its own size, where its node has that of the bytes that it shares. */
  readonly view?: { readonly bits: number | undefined };
  /** Its name or index. */
  readonly key?: PathKey;
  /** It is one of several alternatives. `caseName` is the name that the declaration gives it, if any. */
  readonly isCase?: boolean;
  readonly caseName?: string;
  /** Set if it is the content of a frame. */
  readonly frame?: Frame;
  readonly unread?: Unread;
}

/** What `pick` passes over in the next record: a whole field, something inside it, or nothing. */
export interface Unread {
  unreadIn(key: PathKey): Unread | 'all' | undefined;
}

/**
 * What `specOf` must say of a node beyond its size and its children. An option may be plain data, a node, a size, a formula, a
 * charset or a user's function; one that is `undefined` is left out.
 */
export interface Details {
  readonly type: string;
  readonly [option: string]: unknown;
}

/**
 * One step of a plan, with every layout option resolved. `read` and `write` are the walker: they define the format,
 * and throw a `Fault` on bad data. The `emit` methods are optional faster ways to the same result; their code gives
 * up on bad data, and must accept nothing that the walker refuses.
 */
export abstract class Node<T = unknown> {
  readonly facts: Facts;

  /** `kind` is a label for people. Nothing may depend on its spelling. */
  constructor(
    readonly kind: string,
    facts: OwnFacts,
  ) {
    this.facts = completeFacts(facts);
  }

  abstract read(reader: Reader): T;
  abstract write(writer: Writer, value: unknown): void;

  /**
   * Returns the source of the value, or, having emitted nothing, `undefined` to leave it to the walker. A node that does
   * not look at its content's value may hand `sink` on to that.
   */
  emitRead?(code: ReadEmitter, sink?: Sink): string | undefined;
  emitWrite?(code: WriteEmitter, value: string): boolean | void;

  /** A wrapper that changes no byte has none. Those of the nodes in every bundle are in `schema/spec/core-details.ts`. */
  details?(): Details;

  /** What its bytes are made of. */
  children(): readonly Child[] {
    return [];
  }

  /** What its value is made of. */
  shape(): Shape {
    return { is: 'leaf' };
  }

  /** Finds its end though its value may be bad, where its facts do not say how. */
  passOver?(reader: Reader): void;

  /** The constants in it. Ask `marksOf`, which also knows those of the nodes in every bundle. */
  marks?(): Mark[];

  /** At least how many bytes this value takes, as far as that shows without writing it. */
  leastBytes(value: unknown): number {
    return this.facts.size ?? contentOf(this)?.leastBytes(value) ?? 0;
  }
}

/** Gives a new node the details that only its maker knows. */
export function describedAs<N extends Node>(node: N, details: Details): N {
  return Object.assign(node, { details: () => details });
}

/** What `.doc()` has said of a node. */
export const docs = new WeakMap<Node, string>();

/** A node that passes its content's value on unchanged. It has the content's facts, but for those that it gives. */
export abstract class WrapperNode<T = unknown> extends Node<T> {
  constructor(
    readonly content: Node,
    facts: OwnFacts = {},
    kind: string = content.kind,
  ) {
    super(kind, { ...withValueOf(content), ...facts });
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: 0 }];
  }

  override shape(): Shape {
    return { is: 'same', content: this.content };
  }
}

/** A wrapper whose content starts where it does, so that the content's constants are its own. */
export abstract class InPlaceNode extends WrapperNode {}

/** The node whose value this one passes on unchanged, if there is one. */
export function contentOf(node: Node): Node | undefined {
  const shape = node.shape();
  return shape.is === 'same' ? shape.content : undefined;
}

/** The node that gives a wrapper its value. */
export function unwrap(node: Node): Node {
  const passed = new Set<Node>();
  let current = node;
  // A recursive type can consist of wrappers alone.
  for (let content; (content = contentOf(current)) && !passed.has(current); current = content) passed.add(current);
  return current;
}

/** `leastBytes`, for an array of a node's values. */
export function leastBytesOfAll(node: Node, values: unknown): number {
  const { bits, bitOrder, minBits } = node.facts;
  if (!Array.isArray(values)) return 0;
  if (bits !== undefined || bitOrder !== undefined) return (values.length * minBits) / 8;
  return values.reduce((sum: number, value) => sum + node.leastBytes(value), 0);
}

/** The node and all that its bytes are made of. */
export function nodesIn(root: Node): Node[] {
  const nodes = new Set([root]);
  for (const node of nodes) for (const child of node.children()) nodes.add(child.node);
  return [...nodes];
}
