import { Fault, invalid, locate, locateIn, toFault } from '../../errors/fault.js';
import { counted, known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import type { Node } from '../../plan/node.js';
import type { Mark } from '../../plan/values/value-shape.js';
import { type Reader, passToEnd } from '../../runtime/reader.js';
import { type Lead, isAhead, leadOf, rulesOut } from '../choices/one-of/probing.js';
import { marksOf } from '../struct/marks.js';

/** Finds where a trailer starts. */
export class TrailerSearch {
  private readonly marks: readonly Mark[];
  private readonly lead: Lead;

  constructor(
    private readonly content: Node,
    readonly within: number,
  ) {
    this.marks = marksOf(content);
    this.lead = leadOf(this.marks);
  }

  /** The last place from `lowest` on where it matches and ends with the input, or else the fault that says why there is none. */
  find(reader: Reader, lowest: number): number | Fault {
    const { end, trace } = reader;
    const { size, minBits } = this.content.facts;
    const highest = end - minBits / 8;
    if (highest < lowest)
      return locate(
        Object.assign(reader, { pos: Math.min(lowest, end) }).shortInput(minBits / 8),
        undefined,
        reader.pos,
      );
    if (size !== undefined) return highest;
    const first = Math.max(lowest, end - this.within);
    let nearest: Fault | undefined;
    reader.trace = undefined;
    try {
      for (let start = highest; start >= first; start--) {
        reader.pos = start;
        if (isAhead(reader, this.lead) !== true) continue;
        const fault = this.attempt(reader, start);
        if (fault === undefined) return start;
        // Where all its constants stand, what else is wrong says more than that it was not found.
        if (
          this.marks.length > 0 &&
          !rulesOut(fault, { node: this.content, marks: this.marks, probes: this.lead.probes })
        )
          nearest ??= locateIn(fault, undefined, start, this.content);
      }
    } finally {
      reader.trace = trace;
    }
    return nearest ?? locate(this.notFound(end - first), undefined, highest, end - highest);
  }

  private attempt(reader: Reader, start: number): Fault | undefined {
    let fault: Fault;
    try {
      readToEnd(reader, this.content);
      return undefined;
    } catch (thrown) {
      fault = toFault(thrown);
      if (fault.code === 'limit') throw fault;
    }
    const reached = Math.max(reader.pos, fault.searchedTo);
    reader.countRereading(
      start,
      reached,
      'too many places were tried in vain; give the trailer a constant, or a smaller within',
    );
    reader.bit = 0;
    return fault;
  }

  private notFound(searched: number): Fault {
    const where = say`the last ${counted(searched, 'byte')}`;
    if (this.marks.length === 0) return invalid(say`starts nowhere in ${where} so that it ends with the input`);
    return new Fault(
      'constant-mismatch',
      say`expected ${known(show(this.marks[0].value))} in ${where}, but it is not there`,
    );
  }
}

/** Reads what must end with the input. */
export function readToEnd(reader: Reader, content: Node): unknown {
  const value = content.read(reader);
  passToEnd(reader, content.facts.spacing, ' after the trailer');
  return value;
}
