import { BAIL } from '../../../../compile/program.js';
import type { CompiledRead, ReadEmitter } from '../../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../../compile/write-emitter.js';
import { LayoutError } from '../../../../errors/errors.js';
import { type PathKey, invalid, joinPath, locateIn, toFault } from '../../../../errors/fault.js';
import { say } from '../../../../errors/redaction.js';
import type { Scope } from '../../../../plan/names/scope.js';
import { type Node, contentOf } from '../../../../plan/node.js';
import { creationOf, getOwn } from '../../../../plan/property.js';
import { unfollowed } from '../../../../plan/values/unfollowed.js';
import { allNodesIn, partsOf } from '../../../../plan/values/value-parts.js';
import type { Level } from '../../../../runtime/nesting.js';
import type { Reader } from '../../../../runtime/reader.js';
import type { Writer } from '../../../../runtime/writer.js';
import { recordLevels } from '../../../fields/scoped.js';
import { StructNode } from '../../../struct/struct-node.js';
import { readApart } from '../../copied.js';
import { AtNode } from '../at-node.js';
import { checkOffset } from '../pointer.js';
import type { AtPlan } from '../target-writer.js';
import type { LaterNames } from './later-names.js';

/** The records that have ended, though a late target is being read in their name. */
const ended = new WeakSet<Level>();

/** Each record hands the task to the one around it as it ends, so it is dropped with a case that turns out not to fit. */
function atLastEnd(level: Level | undefined, task: () => void): void {
  while (level && (level.record === undefined || ended.has(level))) level = level.parent;
  if (level === undefined) return task();
  const { parent } = level;
  (level.checks ??= []).push(() => atLastEnd(parent, task));
}

/** The way from a field out to the record `last`, innermost first. A level does not know its name, but the record around it does. */
function keysOf(name: string, innermost: Level, last: Level): PathKey[] {
  const keys: PathKey[] = [];
  let held: unknown;
  let isOwn = true;
  for (let level = innermost; level !== last.parent; level = level.parent!) {
    const { record, items, index } = level;
    if (items) keys.push(index!);
    else if (record === undefined) continue;
    else keys.push(isOwn ? name : (Object.keys(record).find((key) => getOwn(record, key) === held) ?? '…'));
    isOwn &&= record === undefined;
    held = items ?? record;
  }
  return keys;
}

/** An `at` whose target is read once the outermost record is whole, and is then put in its place. */
export class LateAtNode extends AtNode {
  constructor(
    content: Node,
    plan: AtPlan,
    private readonly names: LaterNames,
    private readonly scope: Scope,
    private readonly name: string,
  ) {
    super(content, plan);
  }

  override read(reader: Reader, code?: CompiledRead): unknown {
    const { pointer } = this.plan;
    const start = reader.pos;
    const first = start * 8 + reader.bit;
    const stored = pointer.stored && checkOffset(pointer.read(reader));
    if (stored !== undefined && stored === this.none) return undefined;
    if (reader.skimming) return unfollowed({ offset: stored });
    reader.trace?.amend({ omitted: true });
    const { bytes, pos, bit, depth, little, origin, message, nesting } = reader;
    const state = {
      // A stream may have moved its input by then.
      ...(bytes !== message?.input && { bytes }),
      pos,
      bit,
      depth,
      little,
      origin,
      nesting,
      variables: reader.variables.slice(),
      message: message && { ...message },
    };
    const readTarget = (): unknown => {
      this.names.bindToRead(reader);
      const offset = stored ?? checkOffset(pointer.read(reader));
      return offset === this.none ? undefined : this.follow(reader, offset, first, code);
    };
    atLastEnd(nesting, () => this.readInState(reader, state, start, readTarget));
    return undefined;
  }

  private readInState(reader: Reader, state: Partial<Reader>, start: number, readTarget: () => unknown): void {
    const { bytes, pos, bit, end, depth, little, origin, message, nesting, variables, picking, trace } = reader;
    const innermost = state.nesting!;
    const levels = recordLevels(innermost);
    const keys = (): PathKey[] => keysOf(this.name, innermost, levels.at(-1)!);
    for (const level of levels.slice(0, -1)) ended.add(level);
    const read = (): unknown => {
      Object.assign(reader, state, { picking: undefined });
      try {
        return readTarget();
      } catch (thrown) {
        throw locateIn(thrown, undefined, start, this);
      }
    };
    const readHere =
      (state.bytes ?? bytes) === bytes
        ? read
        : () => readApart(reader, state.bytes!, 'the decoded bytes', pos, read);
    try {
      const path = trace && keys().reduceRight(joinPath, '');
      const value = path ? reader.child(Object.assign(Object.create(this), { read: readHere }), path) : readHere();
      // The walker is run next, and says why.
      if (value === BAIL) throw invalid(say``);
      this.put(innermost, value);
    } catch (thrown) {
      const fault = toFault(thrown);
      fault.keys.push(...keys());
      throw fault;
    } finally {
      Object.assign(reader, { bytes, pos, bit, end, depth, little, origin, message, nesting, variables, picking });
    }
  }

  private put(innermost: Level, value: unknown): void {
    let level = innermost;
    while (!level.items && !level.record) level = level.parent!;
    if (level.items) (level.items as unknown[])[level.index!] = value;
    else this.scope.find(this.name)!.property.set(level.record!, value);
  }

  override write(writer: Writer, value: unknown): void {
    this.names.bindToWrite(writer);
    super.write(writer, value);
  }

  override emitRead(code: ReadEmitter): string {
    return code.walk(this, this.content);
  }

  override emitWrite(code: WriteEmitter, value: string): boolean {
    code.invoke(this.names, 'bindToWrite');
    return super.emitWrite(code, value);
  }
}

export function isLate(node: Node | undefined): boolean {
  return (
    node !== undefined && (node instanceof LateAtNode || (node.children().length > 0 && isLate(contentOf(node))))
  );
}

/** Why a value that is put into it afterwards would be lost. */
function obstacleIn(node: Node): string | undefined {
  const shape = node.shape();
  const type = node.details?.().type;
  if (type === 'valid' || type === 'computed') return `${type}()`;
  if (shape.is === 'converted') return 'a .map';
  if (shape.is === 'record' && creationOf(shape.type)) return 'a class with create or with getters';
  const isPlain =
    shape.is === 'record'
      ? node instanceof StructNode
      : ['same', 'optional', 'switch', 'oneOf', 'array'].includes(shape.is);
  return isPlain ? undefined : node.kind;
}

/** A late value can be put only into the records and arrays that were read. */
export function checkLateTargets(root: Node): void {
  const all = allNodesIn(root);
  if (!all.some((node) => node instanceof LateAtNode)) return;
  const holdsLate = (node: Node): boolean => allNodesIn(node).some((one) => one instanceof LateAtNode);
  const fields = all.flatMap((node) => (node instanceof StructNode ? node.fields : []));
  for (const { name, node, links } of fields) {
    if (links.named.length > 0 && isLate(node))
      throw new LayoutError(`${name} is read late, so only another late at() can name it`);
    const parts = new Set([node]);
    for (const part of parts) {
      const obstacle = obstacleIn(part);
      if (obstacle && holdsLate(part))
        throw new LayoutError(
          `${name}: a late at() cannot stand inside ${obstacle}, which is done before its value is read`,
        );
      if (!(part instanceof StructNode)) for (const inner of partsOf(part)) parts.add(inner);
    }
  }
}
