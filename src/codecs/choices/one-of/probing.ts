import { Fault, toFault } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import { show } from '../../../errors/show.js';
import { fieldsOf } from '../../../plan/field.js';
import { type Node, unwrap } from '../../../plan/node.js';
import { sameValue } from '../../../plan/values/same-value.js';
import type { Frame, Mark } from '../../../plan/values/value-shape.js';
import { Reader, takeTextByte } from '../../../runtime/reader.js';
import { ConstantNode, type Probe } from '../../checks/constant.js';

// Looking ahead for constants, which `oneOf` and `matching` both do.

/** What a probe's node reads, or the fault that it meets. The reader stays where it is. */
export function peek(reader: Reader, { bitOffset, node, isByte }: Probe): unknown {
  const { pos } = reader;
  const mark = reader.mark();
  try {
    const distance = Math.floor(bitOffset / 8);
    reader.skip(distance);
    reader.bit = bitOffset % 8;
    return isByte ? takeTextByte(reader, distance) : node.read(reader);
  } catch (thrown) {
    return toFault(thrown);
  } finally {
    reader.rewind(pos, mark);
  }
}

/** Constants at known places, perhaps in the content of a frame. */
export interface Lead {
  readonly probes: readonly Probe[];
  readonly frame: Frame | undefined;
  /** How many bytes the probes may read. */
  readonly reach: number;
}

/** Those of the marks whose place is known, moved by `distance` bits. */
export function leadOf(marks: readonly Mark[], distance = 0): Lead {
  const known = marks.filter(({ bitOffset }) => bitOffset !== undefined);
  const frame = known[0]?.frame;
  const probes = known
    .filter((mark) => mark.frame === frame)
    .flatMap(({ node, bitOffset }) =>
      (node as ConstantNode)
        .probes()
        .map((probe) => ({ ...probe, bitOffset: distance + bitOffset! + probe.bitOffset })),
    );
  const reach = probes.reduce(
    (most, { bitOffset, node }) => Math.max(most, bitOffset + (node.facts.bits ?? Infinity)),
    0,
  );
  return { probes, frame, reach: Math.ceil(reach / 8) };
}

export function passes(reader: Reader, probes: readonly Probe[]): boolean | Fault {
  for (const probe of probes) {
    if (probe.redundant) continue;
    const found = peek(reader, probe);
    if (found instanceof Fault && found.needed > 0) throw found;
    if (found instanceof Fault) return found.code === 'short-input' ? found : false;
    if (!sameValue(probe.value, found)) return false;
  }
  return true;
}

/** A case, as standalone code has it. It has no frame. */
interface ProbedCase {
  readonly index: number;
  readonly probes: readonly Probe[];
  /** The `Fault.source` of each of its constants. */
  readonly sources?: readonly unknown[];
}

const noCaseAt = ({ bytes }: Reader, start: number, end: number): Fault =>
  new Fault('no-case', say`no case has the constants of ${show(bytes.subarray(start, end))}`);

/** The first case whose constants stand at `start`. */
export function firstAhead(reader: Reader, cases: readonly ProbedCase[], start: number, end: number): ProbedCase {
  let cutShort: Fault | undefined;
  Object.assign(reader, { pos: start, bit: 0, end });
  for (const option of cases) {
    const match = passes(reader, option.probes);
    if (match === true) return option;
    if (match) cutShort ??= match;
  }
  throw cutShort ?? noCaseAt(reader, start, end);
}

/** Code goes into a case by its tag alone. If another of its constants is wrong, the fault is that there is no case. */
export function faultOfCase(
  reader: Reader,
  cases: readonly ProbedCase[],
  start: number,
  end: number,
  thrown: unknown,
): unknown {
  const { sources } = firstAhead(reader, cases, start, end);
  return sources?.includes(toFault(thrown).source) ? noCaseAt(reader, start, end) : thrown;
}

/** Whether the constants are there, or the fault that says the input ends before that can be told. */
export function isAhead(reader: Reader, { probes, frame, reach }: Lead): boolean | Fault {
  if (frame === undefined) return passes(reader, probes);
  return frame.peek(reader, reach, () => passes(reader, probes)) ?? noFurtherFrame();
}

export function noFurtherFrame(): Fault {
  return new Fault('short-input', say`expected another record, but the input ends`);
}

/** Goes back to `start` after reading up to `reached` on trial. */
export function backtrack(reader: Reader, start: number, mark: number, reached: number): void {
  reader.countRereading(
    start,
    reached,
    'too many cases were tried in vain; put the constant that tells them apart first',
  );
  reader.rewind(start, mark);
}

/** A fault in one of its constants rules a case out. So does any fault before them, unless a probe has vouched for it. */
export function rulesOut(
  fault: Fault,
  { node, marks, probes }: { node: Node; marks: readonly Mark[]; probes: readonly Probe[] },
): boolean {
  if (marks.some((mark) => mark.node === fault.source)) return true;
  if (probes.length > 0) return false;
  const names = fieldsOf(unwrap(node))?.map((field) => field.name) ?? [];
  return names.indexOf(fault.keys.at(-1) as string) <= names.indexOf(marks.at(-1)!.path?.[0] ?? names.at(-1)!);
}
