import { Fault, toFault, withoutOffset } from '../../../errors/fault.js';
import { say } from '../../../errors/redaction.js';
import type { Node } from '../../../plan/node.js';
import { LedgerEntry } from '../../../runtime/ledger.js';
import type { Level } from '../../../runtime/nesting.js';
import type { Reader } from '../../../runtime/reader.js';
import { Writer } from '../../../runtime/writer.js';
import { failureOf } from './reading.js';

// A case is chosen by writing it apart from the message, with passes of its own. So a case that is not chosen leaves nothing in the ledger.

const MOST_PASSES = 300;

const idle: Writer[] = [];

/** By choice and by value: the case that was found while the outermost rehearsal lasts. Without it, nested choices take exponential time. */
let found: Map<object, Map<unknown, number | undefined>> | undefined;

/** Levels that take checks and changes without a trace in the real ones. */
function standIn(level: Level | undefined, stage?: Writer): Level | undefined {
  if (level === undefined) return undefined;
  const { region } = level;
  const end = (): number => (stage && stage.endUses++, region!.end());
  return {
    ...level,
    parent: standIn(level.parent, stage),
    changes: 0,
    checks: undefined,
    region: region && { ...region, end },
  };
}

function setStage(stage: Writer, writer: Writer): void {
  const { pos, bit, depth, little, origin, level, room } = writer;
  stage.beginPass();
  Object.assign(stage, { pos, bit, depth, little, origin, level, room, nesting: standIn(writer.nesting, stage) });
  stage.variables = writer.variables.map((held, variable) =>
    held instanceof LedgerEntry
      ? Object.assign(stage.ledger.enter(variable, held.value, false), { fixed: held.fixed })
      : held,
  );
}

/** A reader of what a case writes for the value, or `undefined` if only the whole message can show that. */
function rehearse(stage: Writer, writer: Writer, node: Node, value: unknown): Reader | undefined {
  const { ledger } = stage;
  ledger.clear();
  for (let pass = 0; pass < MOST_PASSES; pass++, ledger.nextPass()) {
    setStage(stage, writer);
    const { nesting } = stage;
    try {
      node.write(stage, value);
      stage.closeRegion(stage.endAt);
      ledger.dropUnconfirmed();
    } catch (thrown) {
      if (!ledger.changed || toFault(thrown).code === 'limit') throw thrown;
    }
    if (ledger.changed) continue;
    stage.alignToByte();
    return stage.doubted ? undefined : Object.assign(stage.readerAt(writer.pos), { bit: writer.bit, nesting });
  }
  return undefined;
}

export const isRehearsing = (): boolean => found !== undefined;

/** `readsBack` gets a case's index, and a reader of its bytes. */
type ReadBack = (index: number, reader: Reader) => boolean;

function search(writer: Writer, cases: readonly Node[], value: unknown, readsBack: ReadBack): number | Fault {
  const stage = idle.pop() ?? new Writer();
  const { bytes, view } = stage;
  // It writes where the case will stand, after the bytes that a checksum may cover.
  Object.assign(stage, { bytes: writer.bytes, view: writer.view, options: writer.options, final: false });
  const partByte = writer.bytes[writer.pos];
  const [unsure, misread]: number[][] = [[], []];
  const faults: Fault[] = [];
  try {
    for (const [index, node] of cases.entries()) {
      try {
        const reader = rehearse(stage, writer, node, value);
        if (reader && readsBack(index, reader)) return index;
        (reader ? misread : unsure).push(index);
      } catch (thrown) {
        if ((faults[index] = toFault(thrown)).code === 'limit') throw withoutOffset(faults[index]);
      } finally {
        if (writer.bit > 0) stage.bytes[writer.pos] = writer.bytes[writer.pos] = partByte;
      }
    }
  } finally {
    stage.forget();
    idle.push(Object.assign(stage, { bytes, view }));
  }
  // Writing such a case in earnest either works or says why not.
  const entered = faults.flatMap(({ keys }, i) => (keys.length > 0 ? i : []));
  const [index] = [...unsure, ...misread, ...(entered.length === 1 ? entered : [])];
  if (index !== undefined) return index;
  const best = faults.reduce((first, other) =>
    other.keys.length > first.keys.length ||
    (other.keys.length === first.keys.length && other.offset > first.offset)
      ? other
      : first,
  );
  return new Fault(
    'no-case',
    say`no case takes the value; ${failureOf(faults.indexOf(best), best, 'came furthest')}`,
    best.cause,
  );
}

/** The index of the first case whose bytes read back as the value. */
export function chooseCase(writer: Writer, cases: readonly Node[], value: unknown, readsBack: ReadBack): number {
  if (cases.length === 1) return 0;
  const outer = found;
  found ??= new Map();
  const known = found.get(cases) ?? found.set(cases, new Map()).get(cases)!;
  try {
    if (!known.has(value) || typeof value !== 'object') {
      const result = search(writer, cases, value, readsBack);
      known.set(value, result instanceof Fault ? undefined : result);
      if (result instanceof Fault) throw result;
    }
    const index = known.get(value);
    if (index === undefined) throw new Fault('no-case', say`no case takes the value`);
    return index;
  } finally {
    found = outer;
  }
}

/** A reader whose checks for the end of a record go nowhere. */
export function withoutChecks(reader: Reader): Reader {
  return Object.assign(reader, { nesting: standIn(reader.nesting) });
}
