import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { type Node, contentOf } from '../../../plan/node.js';
import type { OffsetSupport } from '../../../plan/offset-support.js';
import type { Planner } from '../../../plan/planner.js';
import { RecursionNode } from '../../../plan/recursion.js';
import type { Size } from '../../../plan/sizes/size.js';
import { unfollowed } from '../../../plan/values/unfollowed.js';
import type { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { MappedNode } from '../../mapped.js';
import { SizedNode } from '../sized.js';
import { checkLateTargets } from './ahead/late.js';
import { SourceNode, notingSources } from './ahead/sources.js';
import { AtNode } from './at-node.js';
import { BoundsNode, MessageNode, SizedBoundsNode } from './message.js';
import { steady } from './steady-prefix.js';
import { OwnerNode } from './storage.js';

/** A `.map` in a plan with offsets. */
class KeptMapNode extends MappedNode {
  hasOffsets = false;

  override read(reader: Reader): unknown {
    // The function would get no targets.
    return reader.skimming && this.hasOffsets ? unfollowed(this.source.read(reader)) : super.read(reader);
  }

  rawOf(writer: Writer, value: unknown): unknown {
    return writer.targets ? writer.targets.once(this, value, () => this.unmap(value)) : this.unmap(value);
  }

  override write(writer: Writer, value: unknown): void {
    this.source.write(writer, this.rawOf(writer, value));
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    code.write(this.source, code.invoke(this, 'rawOf', value));
  }
}

/** Whether an `at`, or the struct that its offset counts from, stands outside any `sized` and frame. */
function isExposed(node: Node, seen = new Set<Node>()): boolean {
  if (seen.has(node) || node instanceof BoundsNode) return false;
  seen.add(node);
  if (node instanceof AtNode || node instanceof OwnerNode) return true;
  const parts = node instanceof RecursionNode ? [contentOf(node)!] : node.children().map((child) => child.node);
  return parts.some((part) => isExposed(part, seen));
}

export class Support implements OffsetSupport {
  private readonly known = new Map<Node, boolean>();

  constructor(private readonly planner: Planner) {}

  /** A recursive type may still be being planned, so it counts as having some. */
  private hasOffsets(node: Node): boolean {
    if (node instanceof AtNode || node instanceof RecursionNode) return true;
    if (!this.known.has(node))
      this.known.set(
        node,
        node.children().some((child) => this.hasOffsets(child.node)),
      );
    return this.known.get(node)!;
  }

  root(node: Node): Node {
    checkLateTargets(node);
    return new MessageNode(node, this.planner.newVariable(), true, isExposed(node));
  }

  private noted(content: Node): Node {
    return notingSources.has(this.planner) && content.facts.valueType === 'other'
      ? new SourceNode(content)
      : content;
  }

  message(inner: Node): Node {
    return this.noted(this.hasOffsets(inner) ? new MessageNode(inner, this.planner.newVariable(), false) : inner);
  }

  sized(size: Size, inner: Node): Node {
    const content = this.noted(inner);
    return this.hasOffsets(content)
      ? new SizedNode(steady(this.planner, size), new SizedBoundsNode(content))
      : new SizedNode(size, content);
  }

  mapped(...parts: Parameters<OffsetSupport['mapped']>): Node {
    return Object.assign(new KeptMapNode(...parts), { hasOffsets: this.hasOffsets(parts[0]) });
  }
}
