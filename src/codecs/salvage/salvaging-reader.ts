import { BAIL } from '../../compile/program.js';
import { Fault, type PathKey, locateIn, toFault } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { type Field, NO_VARIABLE } from '../../plan/field.js';
import { type Node, unwrap } from '../../plan/node.js';
import { creationOf, getPath, isRecord, setOwn } from '../../plan/property.js';
import { type Readable, Reader } from '../../runtime/reader.js';
import { THROWN, readByCode } from '../fields/views/reading.js';
import { ArrayNode } from '../ground/array-node.js';
import { isRepeatedTag } from '../tagged/tlv-node.js';
import { FollowingFault, Gap, Gaps } from './gaps.js';
import {
  codeOf,
  fieldsBeside,
  hasFields,
  mayBePartial,
  ownPartsOf,
  passOver,
  showsRecords,
  triesCases,
} from './parts.js';

/** Each error takes about a kilobyte, so noise in a long array could otherwise fill the memory. */
export const MOST_FAULTS = 1000;
/** Each level that tries generated code reads its bytes once more. */
const DEEPEST_CODE = 8;

/** Leaves that have been bad. Generated code would throw to say so, which costs more than walking a good one does. */
export const suspects = /* @__PURE__ */ new WeakSet<Node>();

/** A field or an element that is being read. */
interface Frame {
  readonly node: Node;
  readonly key: PathKey | undefined;
  readonly start: number;
  readonly faultsBefore: number;
  /** What has been read of it. A struct fills `record` itself. */
  readonly parts: [PathKey, unknown][];
  record: object | undefined;
  lastField: Field | undefined;
  /** Of a choice: where reading it stops if no field is passed over. */
  strictFault: Fault | undefined;
}

/** A fault that was noted has its whole path, of which the other has only the inner part. */
const isSameFault = (noted: Fault, { offset, code, keys }: Fault): boolean =>
  noted.offset === offset && noted.code === code && keys.every((key, i) => noted.keys[i] === key);

/** All but the bytes and the resuming: a record that is salvaged is read anew when more of it has come. */
export function copyState(from: Reader, to: Reader): void {
  to.pos = from.pos;
  to.bit = from.bit;
  to.variables = from.variables;
  to.options = from.options;
  to.depth = from.depth;
  to.nesting = from.nesting;
  to.little = from.little;
  to.origin = from.origin;
  to.edge = from.edge;
  to.emptyItems = from.emptyItems;
  to.backtracked = from.backtracked;
  to.message = from.message;
  to.followed = from.followed;
  to.expanded = from.expanded;
  to.viewCutShort = from.viewCutShort;
  to.unframed = from.unframed;
  to.transient = from.transient;
  to.skimming = from.skimming;
  to.line = from.line;
  to.lineForm = from.lineForm;
  to.trace = from.trace;
}

/** The walker's reader, made to note a bad field and go on behind it. */
export class SalvagingReader extends Reader {
  readonly faults: Fault[] = [];
  private readonly frames: Frame[] = [];
  private readonly gaps = new Gaps();
  private readonly input: Uint8Array;
  /** While this is above zero, a fault is thrown as always. */
  private strict = 0;

  constructor(
    outer: Reader,
    private usesCode: boolean,
  ) {
    super(outer.bytes, outer.end);
    copyState(outer, this);
    this.input = outer.bytes;
    this.usesCode &&= outer.edge === 'closed' && outer.trace === undefined && outer.message === undefined;
  }

  /** The value as far as it could be read. `isLost`: the last fault left its end unknown. */
  salvage(node: Node): { value: unknown; isLost: boolean } {
    const root = this.enterFrame(node, undefined);
    try {
      return { value: this.readFrame(root), isLost: false };
    } catch (thrown) {
      const fault = locateIn(thrown, undefined, root.start, node);
      if (fault.needed > 0) throw fault;
      const isLost = !this.findsEnd(root, 0, fault);
      if (isLost && this.unframed) throw this.faults[0] ?? fault;
      this.faults.push(fault);
      return { value: this.partialOf(root), isLost };
    } finally {
      this.gaps.clear();
    }
  }

  override variableValue(variable: number): unknown {
    const value = this.variables[variable];
    if (value instanceof Gap) throw new FollowingFault(value);
    return value;
  }

  override rewind(pos: number, mark: number): void {
    super.rewind(pos, mark);
    const frame = this.frames.at(-1);
    if (this.strict > 0 || frame === undefined || !triesCases(frame.node)) return;
    let first: Fault | undefined;
    while (this.faults.length > frame.faultsBefore && this.faults.at(-1)!.offset >= pos) first = this.faults.pop();
    frame.parts.length = 0;
    frame.record = undefined;
    // What follows a bad field must not rule out the case in which plain decoding stops.
    if (first && frame.strictFault && isSameFault(first, frame.strictFault)) throw frame.strictFault;
  }

  /** A total or a length that is wrong is a bad field like any other. */
  override leave(): object | undefined {
    const level = this.nesting!;
    for (const check of (this.strict === 0 && this.bytes === this.input && level.checks) || []) {
      try {
        check();
      } catch (thrown) {
        const fault = toFault(thrown);
        if (fault instanceof FollowingFault) continue;
        const [name, ...way] = fault.keys.map(String);
        const owner = getPath(level.record, way.toReversed());
        if (isRecord(owner)) this.gaps.mark(owner, new Gap(name));
        this.note(fault);
      }
    }
    if (this.strict === 0 && this.bytes === this.input) level.checks = undefined;
    return super.leave();
  }

  override child<T>(readable: Readable<T>, key: PathKey, field?: Field, record?: object): T {
    // In a copy of the input, as under `hexed`, the offsets of a fault are corrected only on its way out.
    if (this.strict > 0 || this.bytes !== this.input) return super.child(readable, key);
    const parent = this.frames.at(-1)!;
    const node = readable as Node;
    if (field && !this.picking && !ownPartsOf(parent.node).has(node))
      return this.strictly(() => super.child(readable, key));
    parent.record = record;
    parent.lastField = field;
    let value = this.byCode(node);
    if (value === BAIL) value = this.attempt(node, key, parent);
    const earlier = isRepeatedTag(node) && parent.parts.find(([name]) => name === key);
    if (earlier) (earlier[1] as unknown[]).push(value);
    else parent.parts.push([key, isRepeatedTag(node) ? [value] : value]);
    return value as T;
  }

  private byCode(node: Node): unknown {
    const code =
      this.usesCode && this.frames.length < DEEPEST_CODE && !this.picking && !suspects.has(node) && codeOf(node);
    if (!code) return BAIL;
    const checks = this.nesting?.checks?.length ?? 0;
    this.strict++;
    try {
      const value = readByCode(this, code);
      if (value !== BAIL && value !== THROWN) return value;
    } catch {
      // The walker meets that limit again.
    } finally {
      this.strict--;
    }
    this.nesting?.checks?.splice(checks);
    return BAIL;
  }

  private enterFrame(node: Node, key: PathKey | undefined): Frame {
    const faultsBefore = this.faults.length;
    const frame = {
      node,
      key,
      start: this.pos,
      faultsBefore,
      parts: [],
      record: undefined,
      lastField: undefined,
      strictFault: undefined,
    };
    this.frames.push(frame);
    return frame;
  }

  private readFrame(frame: Frame): unknown {
    const { node, key } = frame;
    const strict = mayBePartial(node) && (!triesCases(node) || this.hasCase(frame)) ? 0 : 1;
    this.strict += strict;
    try {
      const value = key === undefined ? node.read(this) : super.child(node, key);
      // `create` may have filled in for what is missing.
      return this.isDraftOfBadRecord(frame) ? frame.record : value;
    } catch (thrown) {
      const { record, lastField, parts } = frame;
      const isWhole =
        record && fieldsBeside(node, lastField!).at(-1) === lastField && parts.at(-1)?.[0] === lastField!.name;
      if (isWhole && this.isDraftOfBadRecord(frame)) return record;
      throw thrown;
    } finally {
      this.strict -= strict;
    }
  }

  /** With bad fields passed over, a case could match where none does. */
  private hasCase(frame: Frame): boolean {
    const { pos } = this;
    const mark = this.mark();
    const checks = this.nesting?.checks?.length ?? 0;
    try {
      this.strictly(() => frame.node.read(this));
      return true;
    } catch (thrown) {
      const { code, keys } = (frame.strictFault = toFault(thrown));
      return code !== 'no-case' || keys.length > 0;
    } finally {
      super.rewind(pos, mark);
      this.nesting?.checks?.splice(checks);
    }
  }

  private isDraftOfBadRecord({ record, faultsBefore }: Frame): boolean {
    return this.faults.length > faultsBefore && creationOf(record?.constructor as never) !== undefined;
  }

  private attempt(node: Node, key: PathKey, parent: Frame): unknown {
    const { bit } = this;
    const { record, lastField: field } = parent;
    const frame = this.enterFrame(node, key);
    const isLeaf = !hasFields(node);
    try {
      // Each catch on a fault's way takes as long as reading a record does.
      return isLeaf ? super.child(node, key) : this.readFrame(frame);
    } catch (thrown) {
      if (isLeaf) suspects.add(node);
      const fault = locateIn(thrown, undefined, frame.start, node);
      const partial = this.partialOf(frame);
      if (fault.needed > 0 || !this.canCarryOn(fault, partial, parent) || !this.findsEnd(frame, bit, fault)) {
        if (partial !== undefined) parent.parts.push([key, partial]);
        if (partial !== undefined && record) field!.property.set(record, partial);
        throw fault;
      }
      this.note(fault);
      return this.leaveOut(key, partial, field, record);
    } finally {
      this.frames.pop();
    }
  }

  private canCarryOn(fault: Fault, partial: unknown, { node, lastField }: Frame): boolean {
    if (fault.code === 'limit') return false;
    if (fault.code === 'constant-mismatch' && this.frames.slice(0, -1).some((outer) => triesCases(outer.node)))
      return false;
    const array = unwrap(node);
    // Whether this was the last element is not known.
    if (array instanceof ArrayNode && array.until && partial === undefined) return false;
    // Such a record has no place for the mark of a gap.
    const isHidden = this.picking !== undefined || lastField?.name.startsWith('#');
    return !isHidden || lastField?.links.variable === NO_VARIABLE;
  }

  private findsEnd({ node, start }: Frame, bit: number, fault: Fault): boolean {
    return fault.code !== 'limit' && this.strictly(() => passOver(this, node, start, bit));
  }

  private strictly<T>(read: () => T): T {
    this.strict++;
    try {
      return read();
    } finally {
      this.strict--;
    }
  }

  /** Returns what stands for the field. */
  private leaveOut(key: PathKey, partial: unknown, field: Field | undefined, record: object | undefined): unknown {
    const gap = new Gap(String(key));
    const isMarked =
      partial === undefined &&
      field?.assigned &&
      !this.picking &&
      (this.mayBeAskedFor(field) ? this.gaps.mark(record!, gap) : this.gaps.note(record!, gap));
    for (const { from, path } of field?.links.aliases ?? []) if (path) this.variables[from] = gap;
    // Generated code takes a variable's value as it stands.
    if (field?.tracked) this.usesCode = false;
    return isMarked && field!.links.variable !== NO_VARIABLE ? gap : partial;
  }

  private mayBeAskedFor(field: Field): boolean {
    return field.tracked || this.nesting !== undefined || this.frames.some(({ node }) => showsRecords(node));
  }

  private partialOf({ node, record, lastField, parts }: Frame): unknown {
    if (record === undefined) {
      if (parts.length === 0) return undefined;
      const values = parts.filter(([, value]) => value !== undefined);
      if (typeof parts[0][0] === 'number') return parts.map(([, value]) => value);
      return values.reduce((plain, [key, value]) => (setOwn(plain, String(key), value), plain), {});
    }
    // An instance's initial values must not pass for data.
    const read = new Set(parts.map(([key]) => key));
    for (const { property } of fieldsBeside(node, lastField!))
      if (!read.has(property.name)) Reflect.deleteProperty(record, property.name);
    return record;
  }

  /** Gives the fault its whole path, and keeps it. */
  private note(fault: Fault): void {
    if (fault instanceof FollowingFault) {
      if (fault.gap.isBlamed) return;
      fault.gap.isBlamed = true;
    }
    if (this.faults.length >= MOST_FAULTS)
      throw new Fault('limit', say`more than ${known(MOST_FAULTS)} fields are bad`);
    for (let i = this.frames.length - 1; i >= 0; i--) {
      const { key, start, node } = this.frames[i];
      locateIn(fault, key, start, node);
    }
    this.faults.push(fault);
  }
}
