// Views, for `patch`. The shared bytes stay as they were, and each view that has changed lays its changes over them.
import { sameBytes } from '../buffer/binary.js';
import type { ViewNode } from '../codecs/fields/views/view-node.js';
import type { Views } from '../codecs/fields/views/view.js';
import { invalid } from '../errors/fault.js';
import { known, say } from '../errors/redaction.js';
import { Field } from '../plan/field.js';
import type { Node } from '../plan/node.js';
import { Property } from '../plan/property.js';
import type { Writer } from '../runtime/writer.js';
import { type Part, type Span, contentOfSpan, fillSpan } from './parts.js';

/** New bytes, or bits, for a field that was read. */
export interface Edit {
  readonly span: Span;
  readonly content: Uint8Array;
  /** The bits that count, where it leaves the others of its bytes alone. */
  readonly mask?: Uint8Array;
  /** Encoding may have worked it out. */
  readonly isWorkedOut: boolean;
}

/** What the edit makes of the content of a span. */
function editedIn(span: Span, { content, mask }: Edit): Uint8Array {
  return mask ? contentOfSpan(span).map((old, i) => (old & ~mask[i]) | (content[i] & mask[i])) : content;
}

export function makeEdit(span: Span, edit: Edit): void {
  fillSpan(span, editedIn(span, edit));
}

export function fitsInPlace({ span, content }: Edit): boolean {
  return content.length * (span.lowFirst === undefined ? 8 : 1) === span.end - span.start;
}

interface PartWriter extends Writer {
  readonly learns: boolean;
  readonly edits: Edit[];
  writePart(part: Part, node: Node, value: unknown): void;
  writePlainly(node: Node, value: unknown): void;
  aside(write: () => void): Uint8Array;
}

/** The views of one record. */
interface Group {
  readonly first: Part;
  /** Where the shared bytes start in the output. */
  readonly start: number;
  readonly isResized: boolean;
  readonly applied: [view: string, edit: Edit][];
}

export class SharedEdits {
  /** By their first view: shared bytes that no longer have their old length, and so are written anew. */
  private readonly resized = new Set<Part>();
  private readonly changed = new Set<Part>();
  /** What each view is written as while it is unchanged. */
  private readonly usual = new Map<Part, Uint8Array>();
  private readonly groups = new Map<Views, Group>();

  constructor(private readonly writer: PartWriter) {}

  /** It grows when the message must be written once more. */
  get resizedCount(): number {
    return this.resized.size;
  }

  write(part: Part, node: ViewNode, value: unknown): void {
    const { writer } = this;
    const { views, view } = node;
    if (view === views.all[0])
      this.groups.set(views, { first: part, start: writer.pos, isResized: this.resized.has(part), applied: [] });
    const group = this.groups.get(views)!;
    if (group.isResized) return writer.writePlainly(node, this.changed.has(part) ? value : undefined);
    writer.append(part.input.subarray(part.before, part.after));
    const isThere = value !== undefined && this.admits(node, group, value);
    const varies = node.facts.size === undefined;
    if (isThere) this.writeView(part, node, group, value);
    else if (varies && view.when && this.usual.has(part)) this.resized.add(group.first);
    // A view inside this one may be of the same type.
    this.groups.set(views, group);
  }

  private admits({ view: { when, content } }: ViewNode, { start }: Group, value: unknown): boolean {
    const { writer } = this;
    const { pos } = writer;
    writer.pos = start;
    const admitted = when?.admits(writer, { value }, new Field(new Property('value'), content)) ?? true;
    writer.pos = pos;
    return admitted;
  }

  private writeView(part: Part, node: ViewNode, group: Group, value: unknown): void {
    const { writer } = this;
    const { view } = node;
    const editsBefore = writer.edits.length;
    const written = writer.aside(() => writer.writePart(part, view.content, value));
    if (writer.learns) this.usual.set(part, written);
    const usual = this.usual.get(part);
    const found = writer.edits.splice(editsBefore);
    if (usual && sameBytes(usual, written)) return;
    this.changed.add(part);
    const start = (group.first.before + view.offset) * 8;
    const oldLength = part.span && (part.span.end - part.span.start) / 8;
    if (view.content.facts.size === undefined && written.length !== oldLength)
      return void this.resized.add(group.first);
    if (node.facts.size === undefined && usual === undefined) return void this.resized.add(group.first);
    const span = { bytes: part.input, start, end: start + written.length * 8, lowFirst: undefined };
    const edits =
      usual && explains(found, usual, written, span) ? found : [{ span, content: written, isWorkedOut: false }];
    for (const edit of edits) this.apply(edit, view.name, group);
  }

  private apply(edit: Edit, name: string, { first, start, applied }: Group): void {
    const { writer } = this;
    const moved = ({ span }: Edit): Span => {
      const shift = (start - first.before) * 8;
      return { ...span, bytes: writer.bytes, start: span.start + shift, end: span.end + shift };
    };
    makeEdit(moved(edit), edit);
    const [rival] =
      applied.find(
        ([view, other]) => view !== name && !sameBytes(contentOfSpan(moved(other)), editedIn(moved(other), other)),
      ) ?? [];
    if (rival !== undefined)
      throw invalid(
        say`${known(rival)} and ${known(name)} share their bytes and disagree; change only one of them`,
      );
    applied.push([name, edit]);
    writer.edits.push(edit);
  }
}

/** Whether these edits of a view's fields are all that has changed in it. */
function explains(edits: readonly Edit[], usual: Uint8Array, written: Uint8Array, whole: Span): boolean {
  const isInside = ({ span }: Edit): boolean =>
    span.bytes === whole.bytes && span.start >= whole.start && span.end <= whole.start + usual.length * 8;
  if (!edits.every((edit) => fitsInPlace(edit) && isInside(edit))) return false;
  const bytes = usual.slice();
  for (const edit of edits) {
    const { start, end } = edit.span;
    makeEdit({ ...edit.span, bytes, start: start - whole.start, end: end - whole.start }, edit);
  }
  return sameBytes(bytes, written);
}
