import { ReadEmitter } from '../../compile/read-emitter.js';
import { LayoutError } from '../../errors/errors.js';
import { Fault, invalid, toFault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { isRefusal } from '../../errors/warnings.js';
import { Field, fieldsOf } from '../../plan/field.js';
import type { Child, Node } from '../../plan/node.js';
import type { Matching } from '../../plan/types.js';
import type { Frame } from '../../plan/values/value-shape.js';
import { Reader } from '../../runtime/reader.js';
import { Writer } from '../../runtime/writer.js';
import type { PlanMatching } from '../collections/array.js';
import { ArrayNode } from '../ground/array-node.js';
import type { Lookahead } from '../ground/array-shape.js';
import { testLater } from '../ground/trial-writing.js';
import { marksOf } from '../struct/marks.js';
import { type Lead, backtrack, isAhead, leadOf, rulesOut } from './one-of/probing.js';

/** Where a node starts: so many bits into the array's next element, or into the content of its first frame. */
interface Start {
  readonly bitOffset: number;
  readonly frame: Frame | undefined;
}

function startOf({ bitOffset, frame }: Pick<Child, 'bitOffset' | 'frame'>, outer: Start): Start | undefined {
  if (frame) return outer.frame || outer.bitOffset > 0 ? undefined : { bitOffset: 0, frame };
  return bitOffset === undefined ? undefined : { ...outer, bitOffset: outer.bitOffset + bitOffset };
}

/** The leads of a record's first field that has any. If that may be missing, those of the next too, and so on. */
function leadsOfFields(
  node: Node,
  fields: readonly Field[],
  start: Start,
  passed: readonly Node[],
): Lead[] | undefined {
  const leads: Lead[] = [];
  let shared: Start | undefined;
  for (const [i, child] of node.children().entries()) {
    const own = leadsOf(child.node, shared ?? startOf(child, start), passed);
    if (own === undefined && shared) return undefined;
    if (own === undefined) continue;
    leads.push(...own);
    if (!fields[i].conditional && child.node.facts.minBits > 0) break;
    // With padding, the next field would not start in the same place.
    if (node.facts.alignment > 1) return undefined;
    shared ??= startOf(child, start);
  }
  return leads.length > 0 ? leads : undefined;
}

/** The sets of constants, one of which any value of the node starts with. `undefined` if there are no such. */
function leadsOf(node: Node, start: Start | undefined, outer: readonly Node[]): Lead[] | undefined {
  if (start === undefined || outer.includes(node)) return undefined;
  const lead = leadOf(marksOf(node), start.bitOffset);
  if (lead.probes.length > 0)
    return lead.frame ? startOf({ ...lead, bitOffset: 0 }, start) && [lead] : [{ ...lead, frame: start.frame }];
  const passed = [...outer, node];
  const shape = node.shape();
  const fields = fieldsOf(node);
  if (fields) return leadsOfFields(node, fields, start, passed);
  if (shape.is === 'same' && shape.recursive) return leadsOf(shape.content, start, passed);
  if (!['same', 'converted', 'array', 'oneOf', 'switch'].includes(shape.is)) return undefined;
  const parts = node.children().map((child) => leadsOf(child.node, startOf(child, start), passed));
  return parts.length === 0 || parts.includes(undefined) ? undefined : (parts as Lead[][]).flat();
}

const NO = 0;
const YES = 1;
const UNSURE = 2;

class ByConstants implements Lookahead {
  /** `undefined` where all the constants follow something of varying size, so that only reading the element can tell. */
  private leads: readonly Lead[] | undefined = undefined;

  /** `answerTo` for each byte. It serves all the code that is generated for the array. */
  private answers: Uint8Array | undefined = undefined;

  constructor(private readonly element: Node) {}

  findConstants(): void {
    this.leads = leadsOf(this.element, { bitOffset: 0, frame: undefined }, []);
    if (this.leads === undefined && marksOf(this.element).length === 0)
      throw new LayoutError(
        'matching needs a constant() in the element, or in each of its cases; for all that remains, use rest',
      );
  }

  hasNext(reader: Reader, index: number, items: readonly unknown[]): boolean {
    if (reader.atEnd()) return false;
    return this.leads
      ? this.leads.some((lead) => isAhead(reader, lead) === true)
      : this.passesTrial(reader, index, items);
  }

  private passesTrial(reader: Reader, index: number, items: readonly unknown[]): boolean {
    const { element: node } = this;
    const { pos, resumption, nesting } = reader;
    const mark = reader.mark();
    if (reader.atEnd(reader.after(node.facts.spacing))) return false;
    let fault: Fault | undefined;
    reader.resumption = undefined;
    // What the element leaves to be checked at the end of its record is dropped with this stand-in.
    if (nesting) reader.nesting = { ...nesting, checks: undefined };
    reader.enter(undefined, index, items);
    try {
      node.read(reader);
    } catch (thrown) {
      fault = toFault(thrown);
      if (fault.needed > 0 || fault.code === 'limit') throw fault;
    } finally {
      Object.assign(reader, { resumption, nesting });
    }
    backtrack(reader, pos, mark, Math.max(reader.pos, fault?.offset ?? 0));
    return fault === undefined || !rulesOut(fault, { node, marks: marksOf(node), probes: [] });
  }

  /** What `hasNext` says of this first byte, whatever follows it. */
  private answerTo(byte: number): number {
    if (this.leads === undefined) return UNSURE;
    const bytes = Uint8Array.of(byte);
    try {
      return this.hasNext(new Reader(bytes, 1).reset(bytes, 0, 1, 'open'), 0, []) ? YES : NO;
    } catch (thrown) {
      if (isRefusal(thrown)) throw thrown;
      return UNSURE;
    }
  }

  hasNextAt(reader: Reader, pos: number, end: number, index: number, items: readonly unknown[]): boolean {
    reader.pos = pos;
    reader.end = end;
    return this.hasNext(reader, index, items);
  }

  emitHasNext(code: ReadEmitter, index: string, items: string): string {
    code.flush();
    this.answers ??= Uint8Array.from({ length: 256 }, (_, byte) => this.answerTo(byte));
    const answer = code.local();
    const quick = `p < end && s.edge !== 'line' && (${answer} = ${code.bind(this.answers)}[b[p]]) !== ${UNSURE}`;
    return `${quick} ? ${answer} === ${YES} : ${code.bind(this)}.hasNextAt(${code.state}, p, end, ${index}, ${items})`;
  }

  guardEnd(writer: Writer, items: readonly unknown[]): void {
    testLater(writer, writer.pos, (reader) => {
      try {
        if (!this.hasNext(reader, items.length, items)) return undefined;
      } catch (thrown) {
        if (isRefusal(thrown)) throw thrown;
      }
      return invalid(say`what follows the array would be read back as another of its elements`);
    });
  }
}

const planMatching: PlanMatching = (planner, type, slots) => {
  if (slots !== undefined) throw new LayoutError('slots need a count, which matching does not give');
  const { nestingUses } = planner;
  const element = planner.node(type);
  planner.bitChecks?.checkElement(planner, element);
  const lookahead = new ByConstants(element);
  planner.afterwards(() => lookahead.findConstants());
  return new ArrayNode(element, { lookahead }, planner.nestingUses > nestingUses);
};

/** As an array's size: elements for as long as the next one's constants match, or until the input ends. */
export const matching: Matching = { '~matching': planMatching };
