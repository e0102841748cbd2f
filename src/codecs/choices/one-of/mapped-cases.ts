// A `.map` hides a case's constants from its value, and its `from` may accept what belongs to another case.
import { isBytes } from '../../../buffer/binary.js';
import { toFault } from '../../../errors/fault.js';
import { isDate, isPlainObject } from '../../../errors/realms.js';
import { isRefusal } from '../../../errors/warnings.js';
import { type Node, unwrap } from '../../../plan/node.js';
import { finished, isRecord, newInstance } from '../../../plan/property.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Writer } from '../../../runtime/writer.js';
import { markWriter } from '../../ground/trial-writing.js';
import { MappedNode } from '../../mapped.js';
import { marksOf } from '../../struct/marks.js';
import { StructNode } from '../../struct/struct-node.js';
import type { ValueCase } from './cases.js';

/** For a node of nothing but constants and padding: a function that gives its one value. */
export function onlyValueOf(node: Node): (() => unknown) | undefined {
  const marks = marksOf(node);
  if (marks.length === 1 && marks[0].path?.length === 0) return () => marks[0].value;
  const core = unwrap(node);
  if (core.facts.valueType === 'none') return () => undefined;
  if (core instanceof MappedNode) {
    const source = onlyValueOf(core.source);
    return source && (() => core.to(source() as never));
  }
  if (!(core instanceof StructNode) || marks.length === 0 || core.facts.bits === undefined) return undefined;
  const parts = core.fields.map((field) => onlyValueOf(field.node));
  if (parts.includes(undefined)) return undefined;
  return () => {
    const record = core.type ? newInstance(core.type) : {};
    core.fields.forEach((field, i) => field.assigned && field.property.set(record, parts[i]!()));
    return finished(core.type, record);
  };
}

/**
 * Whether a value that was given shows no sign of being another than the one that is read. Fields may be left out or
 * added, and what lies deeper is for the cases inside to judge.
 */
export function resembles(given: unknown, read: unknown): boolean {
  if (Array.isArray(given)) return Array.isArray(read) && given.length === read.length;
  if (!isRecord(given) || !isRecord(read) || isBytes(given)) return sameValue(given, read);
  if (isDate(given)) return sameValue(given, read);
  if (given.constructor !== read.constructor && !isPlainObject(given) && !isPlainObject(read)) return false;
  const keys = Object.keys(given);
  if (keys.length === 0) return String(given) === String(read) && (isPlainObject(given) || sameValue(given, read));
  const shared = keys.filter((key) => given[key] !== undefined && read[key] !== undefined);
  const agree = (key: string): boolean =>
    typeof given[key] === 'object' ? typeof read[key] === 'object' : sameValue(given[key], read[key]);
  return shared.length > 0 ? shared.every(agree) : sameValue(given, read);
}

function readsBack(writer: Writer, node: Node, start: number, value: unknown): boolean {
  try {
    return resembles(value, node.read(writer.readerAt(start)));
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    // It cannot be read on its own, or not until a later pass has worked its sizes out.
    return true;
  }
}

/** Writes the value as the first of the cases from which it reads back, or else as the first that takes it. */
export function writeAsFirstFitting(writer: Writer, options: readonly ValueCase[], value: unknown): ValueCase {
  const start = writer.pos;
  const takeBack = markWriter(writer);
  const targets = writer.targets?.count;
  let first: { option: ValueCase; bytes: Uint8Array; restore: () => void } | undefined;
  for (const option of options) {
    const last = option === options.at(-1);
    try {
      writer.onTrial(() => option.node.write(writer, value));
      // A case with offsets cannot be read back before its targets are placed.
      if ((last && !first) || writer.targets?.count !== targets || readsBack(writer, option.node, start, value))
        return option;
      // Its bytes are kept, since writing it again at each level of a recursive type would take exponential time.
      first ??= { option, bytes: writer.bytes.slice(start, writer.pos), restore: markWriter(writer) };
    } catch (thrown) {
      if (toFault(thrown).code === 'limit' || (last && !first)) throw thrown;
    }
    takeBack();
  }
  writer.append(first!.bytes);
  first!.restore();
  return first!.option;
}
