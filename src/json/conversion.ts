import { EitherNode, sideOf } from '../codecs/choices/either.js';
import { SwitchNode } from '../codecs/choices/switch-on.js';
import { ArrayNode } from '../codecs/collections/array-node.js';
import { FlaggedNode } from '../codecs/flagged.js';
import { type PathKey, locate, unexpected } from '../errors/fault.js';
import { type Node, unwrap } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import { type Bag, getPath } from '../plan/property.js';
import { RecursionNode } from '../plan/recursion.js';
import { tooDeep } from '../runtime/cursor.js';
import { limitOf } from '../runtime/limits.js';

/** What the two directions share: a walk over a plan and a value together. */
export abstract class Conversion {
  /** The fields so far of each enclosing record, for `switchOn`. */
  private readonly records: Bag[] = [];
  private depth = 1;

  constructor(protected readonly options?: CallOptions) {}

  /** For a node that is no mere wrapper, and that the two directions treat differently. */
  protected abstract convertCore(node: Node, value: unknown): unknown;

  /** `node` is as declared, and `value` is `undefined` or `null`. Returns a one-element array if that settles it. */
  protected abstract convertNothing(node: Node, value: unknown): [unknown] | undefined;

  convert(node: Node, value: unknown): unknown {
    const settled = this.convertNothing(node, value);
    if (settled) return settled[0];
    const core = unwrap(node);
    let recursive = false;
    for (let at = node; at !== core; at = at.inner!) recursive ||= at instanceof RecursionNode;
    if (!recursive && core.inner === undefined) return this.convertUnwrapped(core, value);
    const limit = limitOf(this.options, 'maxDepth');
    if (++this.depth > limit || core.inner) throw tooDeep(limit);
    try {
      return this.convertUnwrapped(core, value);
    } finally {
      this.depth--;
    }
  }

  private convertUnwrapped(node: Node, value: unknown): unknown {
    if (node instanceof ArrayNode) {
      if (!Array.isArray(value)) throw unexpected('an array', value);
      return Array.from(value, (item, i) => this.child(i, node.element, item));
    }
    if (node instanceof FlaggedNode) return this.convert(node.present, value);
    if (node instanceof SwitchNode) return this.convert(this.caseOf(node), value);
    if (!(node instanceof EitherNode)) return this.convertCore(node, value);
    const side = sideOf(value);
    return { [side]: this.child(side, node[side], (value as Bag)[side]) };
  }

  protected child(key: PathKey, node: Node, value: unknown): unknown {
    try {
      return this.convert(node, value);
    } catch (thrown) {
      throw locate(thrown, key, 0);
    }
  }

  protected inRecord<T>(work: (seen: Bag) => T): T {
    const seen: Bag = Object.create(null);
    this.records.push(seen);
    try {
      return work(seen);
    } finally {
      this.records.pop();
    }
  }

  private caseOf(node: SwitchNode): Node {
    const { name, root } = node.tag;
    if (root === undefined) return node.cases[node.indexFor(node.tag.fromContext(this.options?.context))];
    const record = this.records.findLast((seen) => root.name in seen);
    return node.cases[
      node.indexFor(getPath(record?.[root.name], name === root.name ? [] : name.split('.').slice(1)))
    ];
  }
}
