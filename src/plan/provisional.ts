import type { Writer } from '../runtime/writer.js';
import type { Node } from './node.js';

/** For a value that a later pass may yet work out: if it will not do, zeros hold its place for this pass. */
export function writeProvisionally(writer: Writer, node: Node, value: unknown, key?: string): void {
  const { pos, bit } = writer;
  try {
    if (value !== undefined || node.facts.omittable)
      return key ? writer.child(node, key, value) : node.write(writer, value);
  } catch {
    // If nothing corrects it, the final pass meets this again.
  }
  writer.doubted = true;
  holdPlace(writer, node, pos, bit);
}

/** Writes zeros for the least that a node takes. */
export function holdPlace(writer: Writer, node: Node, pos = writer.pos, bit = writer.bit): void {
  writer.pos = pos + Math.sign(bit);
  writer.fill(Math.ceil((bit + node.facts.minBits) / 8) - Math.sign(bit));
  writer.pos = pos + Math.floor((bit + node.facts.minBits) / 8);
  writer.bit = (bit + node.facts.minBits) % 8;
}
