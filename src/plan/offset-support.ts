import type { OwnFacts } from './facts.js';
import type { Node } from './node.js';
import type { Size } from './sizes/size.js';

/** What a plan with offsets puts in place of some other nodes. `at` brings it, so that other plans and bundles have none of it. */
export interface OffsetSupport {
  /** The whole plan. */
  root(node: Node): Node;
  /** Bytes that are a message of their own, as a frame's are. */
  message(content: Node): Node;
  sized(size: Size, content: Node): Node;
  mapped(source: Node, to: UserConversion, from: UserConversion, kind: string | undefined, facts: OwnFacts): Node;
}

type UserConversion = (value: never) => unknown;

/** Thrown where nodes have been built without something that they need, as those around a plan's first `at` lack `support`. */
export class StartOver {
  constructor(readonly support?: OffsetSupport) {}
}
