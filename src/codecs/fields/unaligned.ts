import type { ReadEmitter } from '../../compile/read-emitter.js';
import type { WriteEmitter } from '../../compile/write-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import type { Facts } from '../../plan/facts.js';
import { type Child, InPlaceNode, type Node, unwrap } from '../../plan/node.js';
import type { Planner } from '../../plan/planner.js';
import type { Sink } from '../../plan/sink.js';
import type { Mark } from '../../plan/values/value-shape.js';
import { WholeBytesNode } from '../../plan/whole-bytes.js';
import type { Reader } from '../../runtime/reader.js';
import type { Writer } from '../../runtime/writer.js';
import { marksOf, shiftMarks } from '../struct/marks.js';
import { derivedIn } from './derived/derived-node.js';
import type { FieldStep } from './field-steps.js';
import { UnitNode } from './unit.js';

/** Whole bytes among things that may start anywhere. They start at the next byte, so the room that they take varies. */
class AtNextByteNode extends InPlaceNode {
  constructor(content: Node, bitOrder: Facts['bitOrder']) {
    const { constant, nullable, lengthSize } = content.facts;
    super(content, {
      bitOrder,
      bits: derivedIn(content) || unwrap(content) instanceof UnitNode ? 0 : undefined,
      alignment: 1,
      constant,
      nullable,
      lengthSize,
    });
  }

  /** A derived value and a `unit` need no byte of their own. */
  private align(cursor: { alignToByte(): void }): void {
    if (this.facts.bits !== 0) cursor.alignToByte();
  }

  override children(): readonly Child[] {
    return [{ node: this.content, bitOffset: undefined }];
  }

  override marks(): Mark[] {
    return shiftMarks(marksOf(this.content), undefined);
  }

  read(reader: Reader): unknown {
    this.align(reader);
    return this.content.read(reader);
  }

  write(writer: Writer, value: unknown): void {
    this.align(writer);
    this.content.write(writer, value);
  }

  override emitRead(code: ReadEmitter, sink?: Sink): string {
    this.align(code);
    return code.read(this.content, sink);
  }

  override emitWrite(code: WriteEmitter, value: string): void {
    this.align(code);
    code.write(this.content, value);
  }
}

/** The one order of some nodes that are to share bytes. */
function orderAmong(nodes: readonly Node[], planner: Planner): Facts['bitOrder'] {
  const [first = planner.layout.bitOrder, other] = new Set(nodes.flatMap(({ facts }) => facts.bitOrder ?? []));
  if (other === undefined) return first;
  throw new LayoutError('what is unaligned needs one bitOrder for all its bit fields');
}

const inOrder = (node: Node, order: Facts['bitOrder']): Node =>
  node.facts.bitOrder ? node : new AtNextByteNode(node, order);

/** The option `unaligned`. */
export const UNALIGNED: FieldStep = {
  plan(member, next, planner, scope) {
    if (scope.fields.length > 0) return next(member);
    scope.steps.push({
      whole() {
        scope.bitOrder = orderAmong(
          scope.fields.map(({ node }) => node),
          planner,
        );
        for (const field of scope.fields) field.change({ node: inOrder(field.node, scope.bitOrder) });
      },
    });
    return next(member);
  },
};

export const isUnaligned = ({ facts }: Node): boolean => facts.unaligned && facts.bitOrder !== undefined;

/** The cases of a choice. They take whole bytes, unless one of them is an unaligned struct. */
export function planCases(planner: Planner, types: readonly unknown[]): Node[] {
  const nodes = planner.branch(() => types.map((type) => planner.bitNode(type)));
  if (!nodes.some(isUnaligned)) return nodes.map((node) => (node.facts.bitOrder ? new WholeBytesNode(node) : node));
  const order = orderAmong(nodes, planner);
  return nodes.map((node) => inOrder(node, order));
}
