// From the tag of a `switchOn` to its case.
import { isBytes } from '../../buffer/binary.js';
import { Fault, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { Formula } from '../../plan/expressions/formula.js';
import type { Node } from '../../plan/node.js';
import type { Writer } from '../../runtime/writer.js';
import type { Charset } from '../../text/charset.js';
import { markWriter } from '../ground/trial-writing.js';
import { type TextField, valueOfText } from '../strings/text/text-field.js';

export interface CaseTable {
  readonly indexByTag: ReadonlyMap<unknown, number>;
  /** Set if the tag is padded text, which may be given with its padding, but is read back without it. */
  readonly unpad: ((tag: string) => unknown) | undefined;
  /** That of a tag of bytes. */
  readonly charset: Charset;
  /** The index of the fallback. */
  readonly otherwise: number | undefined;
  /** The tag and the first keys, for a message. */
  readonly source: string;
  readonly choices: string;
}

/** A tag as its case's key: keys are strings or numbers, whatever the field is. */
export function keyOf(tag: unknown): unknown {
  return typeof tag === 'bigint' || typeof tag === 'boolean' ? String(tag) : tag;
}

/** What the field reads from this text, in a list that is empty if it reads nothing. */
export function readingsOf(field: TextField, text: string): unknown[] {
  try {
    return [keyOf(valueOfText(field, text))];
  } catch {
    return [];
  }
}

export const unpadding =
  (field: TextField) =>
  (tag: string): unknown =>
    [...readingsOf(field, tag), tag][0];

export function caseFor(
  { indexByTag, unpad, charset, otherwise, source, choices }: CaseTable,
  tag: unknown,
): number {
  let index = indexByTag.get(keyOf(tag));
  if (unpad && typeof tag === 'string') index ??= indexByTag.get(unpad(tag));
  if (index === undefined && isBytes(tag)) index = indexByTag.get(charset.decode(tag, 0, tag.length));
  index ??= otherwise;
  if (index !== undefined) return index;
  throw new Fault('no-case', say`no case for ${known(source)} = ${show(tag)}; the cases are ${known(choices)}`);
}

/** Whether the tag was left out, and has been passed over in the hope that a size works it out. */
export function awaitsTag(writer: Writer, tag: Formula, isOneName: boolean): boolean {
  return (
    writer.doubted &&
    tag.references.some(
      (reference) => (isOneName || reference.target?.links.measures) && reference.valueIn(writer) === undefined,
    )
  );
}

/** The fallback's own size may work the tag out. If nothing does, the missing tag is the error to report. */
export function tryFallback(writer: Writer, fallback: Node | undefined, value: unknown): void {
  const takeBack = markWriter(writer);
  try {
    writer.onTrial(() => fallback?.write(writer, value));
  } catch (thrown) {
    if (toFault(thrown).code === 'limit') throw thrown;
    takeBack();
  }
}
