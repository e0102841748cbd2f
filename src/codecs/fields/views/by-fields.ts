// What `ViewCheck` does, for views whose fields do not depend on each other. It then reads only the fields whose bytes differ.
import { mayCompile, mayCompileExtras, tryCompile } from '../../../compile/permission.js';
import { BAIL } from '../../../compile/program.js';
import { type CompiledRead, ReadProgram, compileRead } from '../../../compile/read-emitter.js';
import { isRefusal } from '../../../errors/warnings.js';
import type { Field } from '../../../plan/field.js';
import type { Node } from '../../../plan/node.js';
import { sameValue } from '../../../plan/values/same-value.js';
import { Reader } from '../../../runtime/reader.js';
import type { Writer } from '../../../runtime/writer.js';
import { ArrayNode } from '../../ground/array-node.js';
import { StructNode } from '../../struct/struct-node.js';
import { ROUNDS, WIDEST_BITS, readsAllowed } from './read-back.js';
import type { Written } from './view.js';

/** A field with no fields in it. Its place counts from the start of its view. */
interface Leaf {
  readonly from: number;
  readonly to: number;
  readonly read: CompiledRead;
}

const MOST_LEAVES = 1000;
const reader = /* @__PURE__ */ new Reader(/* @__PURE__ */ new Uint8Array(0), 0);

const isApart = (field: Field): boolean =>
  !(
    field.view ||
    field.conditional ||
    field.tracked ||
    field.looksAround ||
    field.seesRecord ||
    field.governsOthers
  );

const isWhole = (node: Node): boolean =>
  node.children().every((child) => child.key === undefined && !child.isCase && isWhole(child.node));

/** Adds the leaves of a node that starts at `from`. Returns false if it is not made of leaves alone. */
function addLeaves(node: Node, from: number, leaves: Leaf[], known: Map<Node, CompiledRead | undefined>): boolean {
  const { size, bitOrder } = node.facts;
  if (size === undefined || bitOrder !== undefined || leaves.length > MOST_LEAVES) return false;
  if (node instanceof StructNode) {
    let next = from;
    const add = (field: Field): boolean =>
      isApart(field) && addLeaves(field.node, next, leaves, known) && (next += field.node.facts.size!) >= 0;
    return node.fields.every(add) && next === from + size;
  }
  if (node instanceof ArrayNode) {
    const step = node.element.facts.size;
    for (let at = from; step && at < from + size; at += step)
      if (!addLeaves(node.element, at, leaves, known)) return false;
    return Boolean(step);
  }
  if (!known.has(node)) {
    const program = new ReadProgram();
    const read = isWhole(node) ? tryCompile(node, () => compileRead(node, program)) : undefined;
    known.set(node, read && !program.stateful ? read : undefined);
  }
  return known.get(node) !== undefined && leaves.push({ from, to: from + size, read: known.get(node)! }) > 0;
}

const leavesByView = new WeakMap<Node, Leaf[] | null>();

function leavesOf(content: Node): Leaf[] | null {
  let leaves = leavesByView.get(content);
  if (leaves === undefined) {
    leaves = [];
    leavesByView.set(content, (leaves = addLeaves(content, 0, leaves, new Map()) ? leaves : null));
  }
  return leaves;
}

function valueAt({ from, to, read }: Leaf, bytes: Uint8Array, start: number): unknown {
  try {
    return read(bytes, start + from, start + to, reader);
  } catch (thrown) {
    if (isRefusal(thrown)) throw thrown;
    return BAIL;
  }
}

class FieldsCheck {
  /** What a field's own bytes read as, once that has been needed. */
  private readonly values: unknown[] = [];
  /** At least as many reads as `ViewCheck` would have left. */
  private readsLeft: number;

  /** The view starts at `start` of the shared bytes. */
  constructor(
    private readonly leaves: readonly Leaf[],
    private readonly own: Uint8Array,
    private readonly bytes: Uint8Array,
    private readonly start: number,
  ) {
    this.readsLeft = readsAllowed(own.length);
  }

  /** Whether it has come to the same result as `ViewCheck` would. */
  get isSure(): boolean {
    return this.readsLeft > 0 && !this.values.includes(BAIL);
  }

  private isOwn({ from, to }: Leaf): boolean {
    const { own, bytes, start } = this;
    for (let at = from; at < to; at++) if (own[at] !== bytes[start + at]) return false;
    return true;
  }

  private holdsFor(index: number): boolean {
    const leaf = this.leaves[index];
    if (this.isOwn(leaf)) return true;
    return sameValue((this.values[index] ??= valueAt(leaf, this.own, 0)), valueAt(leaf, this.bytes, this.start));
  }

  /** Mends each field that does not read as it was given, and returns whether there was none. */
  impose(): boolean {
    let held = true;
    for (let index = 0; index < this.leaves.length; index++) {
      if (this.holdsFor(index)) continue;
      this.mend(index);
      held = false;
    }
    if (!held) this.readsLeft -= 2 * this.leaves.length;
    return held;
  }

  private mend(index: number): void {
    const { own, bytes, start } = this;
    const { from, to } = this.leaves[index];
    const others = to - from <= WIDEST_BITS ? bytes.slice(start + from, start + to) : undefined;
    for (let at = from; at < to; at++) bytes[start + at] = own[at];
    for (let at = from; others && at < to; at++) {
      for (let differing = others[at - from] ^ own[at]; differing !== 0; differing &= differing - 1) {
        const mask = differing & -differing;
        bytes[start + at] ^= mask;
        if (!this.holdsFor(index)) bytes[start + at] ^= mask;
        this.readsLeft--;
      }
    }
  }
}

/** Changes the shared bytes from `start` to `end` until each view reads back from them. Where it returns false, it has changed nothing. */
export function agreeByFields(writer: Writer, start: number, end: number, written: readonly Written[]): boolean {
  if (!mayCompile(writer.options) || !mayCompileExtras()) return false;
  const checks: FieldsCheck[] = [];
  for (const { view, bytes } of written) {
    const leaves = leavesOf(view.content);
    if (!leaves) return false;
    checks.push(new FieldsCheck(leaves, bytes, writer.bytes, start + view.offset));
  }
  const before = writer.bytes.slice(start, end);
  const count = checks.length;
  /** How many views in a row are known to hold. One that has just been mended does. */
  let holding = 0;
  for (let turn = 0; holding < count && turn < (ROUNDS + 1) * count; turn++) {
    // The last round only looks.
    if (checks[turn % count].impose()) holding++;
    else holding = turn < ROUNDS * count ? 1 : -Infinity;
  }
  if (holding === count && checks.every((check) => check.isSure)) return true;
  writer.bytes.set(before, start);
  return false;
}
