// Ways to see, and to strain, what the engine does out of sight.
import assert from 'node:assert/strict';
import { BAIL } from '../../src/compile/program.js';
import { planOf } from '../../src/engine/plan-cache.js';
import { borrowWriter, returnWriter } from '../../src/engine/write.js';
import { Plan } from '../../src/plan/plan.js';
import { Writer } from '../../src/runtime/writer.js';

const JUNK = 0xa5;

/** It is full of junk, and grows by little more than it must, so nearly every field outgrows it. */
class TightWriter extends Writer {
  constructor(private readonly slack) {
    super();
    this.use(new Uint8Array(slack).fill(JUNK));
  }

  override grow(capacity) {
    const bytes = new Uint8Array(capacity + this.slack).fill(JUNK);
    bytes.set(this.bytes);
    this.use(bytes);
  }

  private use(bytes) {
    this.bytes = bytes;
    this.starts = undefined;
    this.view = new DataView(bytes.buffer);
  }
}

function withWriter(writer, work) {
  returnWriter(writer);
  try {
    return work();
  } finally {
    borrowWriter(undefined);
  }
}

/** Runs an encoding with a scratch buffer that starts at `slack` bytes. */
export const withTightScratch = (slack, work) => withWriter(new TightWriter(slack), work);

function withReplaced(plan, method, replacement, work) {
  plan[method] = replacement;
  try {
    return work();
  } finally {
    delete plan[method];
  }
}

/** Runs a decoding of `type`, and fails unless generated code gave its result. */
export function decodedByCode(type, options, work) {
  const plan = planOf(type, options);
  const read = plan.compiledRead(undefined);
  let last: unknown = BAIL;
  const value = withReplaced(
    plan,
    'compiledRead',
    () =>
      (...args) =>
        (last = read(...args)),
    work,
  );
  assert.ok(last !== BAIL && Object.is(last, value), 'decoding fell back to the walker');
  return value;
}

/** Runs an encoding of `type`, and fails unless generated code made every pass. */
export function encodedByCode(type, options, work) {
  const plan = planOf(type, options);
  const write = plan.compiledWrite(undefined);
  const writer = new Writer();
  let [passes, compiledPasses] = [0, 0];
  writer.beginPass = () => (passes++, Writer.prototype.beginPass.call(writer));
  const counted = (value, target) => ((compiledPasses += Number(target === writer)), write(value, target));
  const bytes = withWriter(writer, () => withReplaced(plan, 'compiledWrite', () => counted, work));
  assert.ok(passes > 0 && passes === compiledPasses, 'encoding fell back to the walker');
  return bytes;
}

/** From now on, `watch` gets each plan whose code a call asks for, that code, and the method that gave it. */
export function watchCompiling(watch) {
  for (const method of ['compiledRead', 'compiledWrite']) {
    const original = Plan.prototype[method];
    Plan.prototype[method] = function (options) {
      const code = original.call(this, options);
      if (options?.compile !== false) watch(this, code, method);
      return code;
    };
  }
}
