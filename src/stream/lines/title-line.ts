// Whether a first line that cannot be read is a title. Advice to skip a record that is merely damaged would lose it.
import { ViewNode } from '../../codecs/fields/views/view-node.js';
import type { Node } from '../../plan/node.js';
import { Reader } from '../../runtime/reader.js';
import type { Charset } from '../../text/charset.js';
import { tryEncodeText } from '../../text/transcode.js';

interface Slot {
  readonly node: Node;
  readonly start: number;
  readonly name: string;
}

const DEEPEST = 8;

/** The fields that stand at a known place, with those of every view and case. */
function slotsOf(node: Node, start = 0, name = '', depth = 0): Slot[] {
  const parts = node.children();
  const { is } = node.shape();
  const hasParts = node instanceof ViewNode || ['record', 'same', 'switch', 'oneOf'].includes(is);
  if (depth === DEEPEST || !hasParts) return [{ node, start, name }];
  return parts.flatMap(({ node: part, bitOffset, key = name }) =>
    bitOffset === undefined || bitOffset % 8 !== 0
      ? []
      : slotsOf(part, start + bitOffset / 8, String(key), depth + 1),
  );
}

function canRead({ node, start }: Slot, line: Uint8Array): boolean {
  try {
    node.read(Object.assign(new Reader(line, line.length), { pos: Math.min(start, line.length) }));
    return true;
  } catch {
    return false;
  }
}

export function looksLikeTitle(line: Uint8Array, record: Node, charset: Charset): boolean {
  const textOf = (bytes: Uint8Array): string => charset.decode(bytes, 0, bytes.length) ?? '';
  const slots = slotsOf(record);
  const words = new Set(
    textOf(line)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu),
  );
  const namesFields = slots.some(({ name }) => words.has(name.toLowerCase()));
  // Any text will do for a plain string, so only the other fields tell.
  const anyText = tryEncodeText(charset, '~'.repeat(line.length))?.subarray(0, line.length) ?? line;
  const telling = slots.filter((slot) => {
    const { constant, holds, valueType, size } = slot.node.facts;
    if (constant !== undefined || holds?.is === 'decimal' || !['string', 'bytes', 'none'].includes(valueType))
      return true;
    return slot.start + size! <= line.length && !canRead(slot, anyText);
  });
  if (telling.length === 0) return namesFields;
  if (telling.some((slot) => canRead(slot, line))) return false;
  const first = textOf(
    line.subarray(telling[0].start, telling[0].start + (telling[0].node.facts.size ?? line.length)),
  );
  const hasWords = !/\d/.test(first) && (first === '' || first.trim() !== '');
  return namesFields || (hasWords && (telling.length > 1 || line.length !== record.facts.size));
}
