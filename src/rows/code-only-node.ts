import { InPlaceNode } from '../plan/node.js';
import type { Reader } from '../runtime/reader.js';

/** A node that differs from its content only in generated code. */
export abstract class CodeOnlyNode extends InPlaceNode {
  read(reader: Reader): unknown {
    return this.content.read(reader);
  }

  write(): void {}
}
