import { BAIL } from '../compile/program.js';
import type { CompiledWrite } from '../compile/write-emitter.js';
import { type Fault, invalid, locate } from '../errors/fault.js';
import { say } from '../errors/redaction.js';
import { isRefusal } from '../errors/warnings.js';
import type { Node } from '../plan/node.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { givenFor } from '../plan/values/nulls.js';
import { Writer, tooLarge } from '../runtime/writer.js';

/** Each pass settles at least one level of nested lengths, and most messages need one pass or two. */
const MOST_PASSES = 300;
const LARGEST_KEPT_BUFFER = 2 ** 22;

let idleWriter: Writer | undefined;

/** A user's function may encode while an encode is under way; it then gets a writer of its own. */
export function borrowWriter(options: CallOptions | undefined): Writer {
  const writer = idleWriter ?? new Writer();
  idleWriter = undefined;
  writer.options = options;
  return writer;
}

export function returnWriter(writer: Writer): void {
  writer.forget();
  if (writer.bytes.length <= LARGEST_KEPT_BUFFER) idleWriter = writer;
}

function runCompiled(write: CompiledWrite, value: unknown, writer: Writer): boolean {
  const { ledger } = writer;
  try {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      writer.beginPass();
      if (write(value, writer) === BAIL) return false;
      writer.closeRegion(writer.endAt);
      if (pass > 0) ledger.dropUnconfirmed();
      if (!ledger.changed) return !writer.doubted;
      ledger.nextPass();
    }
  } catch (thrown) {
    // The walker meets any other fault again, and knows where.
    if (isRefusal(thrown)) throw thrown;
  }
  return false;
}

export function walkMessage(node: Pick<Node, 'write'>, value: unknown, writer: Writer): void {
  const { ledger } = writer;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    writer.beginPass();
    try {
      node.write(writer, value);
      writer.closeRegion(writer.endAt);
      ledger.dropUnconfirmed();
      if (!ledger.changed && !writer.doubted) return;
      writer.final = !ledger.changed;
    } catch (thrown) {
      const fault: Fault = locate(thrown, undefined, 0);
      // The field at which that was noticed depends on the buffer's past, and is no more to blame than any other.
      if (fault.code === 'limit' && writer.cannotFit()) throw locate(tooLarge(), undefined, 0);
      if (!ledger.changed || fault.code === 'limit') throw fault;
    }
    ledger.nextPass();
  }
  throw invalid(say`the sizes cannot be worked out: each value tried for them changes the data they measure`);
}

/** Leaves the message in `writer.bytes`, up to `writer.pos`, or throws a `Fault`. */
export function writeMessage(plan: Plan, given: unknown, writer: Writer): void {
  const value = givenFor(plan.node, given);
  const write = plan.compiledWrite(writer.options);
  writer.root = plan.node;
  writer.value = value;
  writer.final = false;
  writer.ledger.clear();
  if (write !== null && runCompiled(write, value, writer)) return;
  writer.ledger.clear();
  walkMessage(plan.node, value, writer);
}
