// What a choice needs of the writer: to take a case back, and to test that the bytes read as the case that was meant.
import type { Fault } from '../../errors/fault.js';
import type { Reader } from '../../runtime/reader.js';
import type { RegionTests, Writer } from '../../runtime/writer.js';

/** Says why the bytes from the reader's position on would not be read as what was written there. */
type ReadBackTest = (reader: Reader) => Fault | undefined;

interface PendingTest {
  readonly test: ReadBackTest;
  readonly reader: Reader;
  /** Counts the tests of a pass, and so finds the same one in the next. */
  readonly number: number;
  /** How many regions it lies in. */
  readonly level: number;
  readonly earlier: PendingTest | undefined;
}

export type PlacedTest = [PendingTest, start: number];

class ReadBackTests implements RegionTests {
  pending: PendingTest | undefined = undefined;
  /** Those of the whole message that this pass has run, each with its start. */
  outermost: PlacedTest[] = [];
  private count = 0;
  private failed: { number: number; fault: Fault } | undefined = undefined;

  constructor(private readonly writer: Writer) {}

  beginPass(): void {
    this.count = 0;
    this.pending = undefined;
    if (this.outermost.length > 0) this.outermost = [];
    if (!this.writer.final) this.failed = undefined;
  }

  add(start: number, test: ReadBackTest): void {
    const { writer } = this;
    const number = this.count++;
    if (number === this.failed?.number && writer.final) throw this.failed.fault;
    this.pending = { test, reader: writer.readerAt(start), number, level: writer.level, earlier: this.pending };
  }

  run(end: number): void {
    const { writer } = this;
    while (this.pending?.level === writer.level) {
      const { test, reader, number, earlier } = this.pending;
      if (writer.level === 0) this.outermost.push([this.pending, reader.pos]);
      this.pending = earlier;
      const fault = test(Object.assign(reader, { bytes: writer.bytes, end }));
      if (fault === undefined) continue;
      if (!(this.failed && this.failed.number < number)) this.failed = { number, fault };
      writer.doubt(fault);
    }
  }
}

function testsOf(writer: Writer): ReadBackTests {
  return (writer.tests ??= new ReadBackTests(writer)) as ReadBackTests;
}

/** Runs a test once the region is written, since it may look past the field. The last pass throws its fault here. */
export function testLater(writer: Writer, start: number, test: ReadBackTest): void {
  testsOf(writer).add(start, test);
}

/** The tests of the message just written that could look past its end, where a stream has its next record. */
export function outermostTests(writer: Writer): readonly PlacedTest[] | undefined {
  return (writer.tests as ReadBackTests | undefined)?.outermost;
}

/** Runs tests on bytes that have been moved by `distance`, in an input that ends at `end`. That is the writer's, unless `bytes` are given. */
export type MovedTests = (distance: number, end: number, bytes?: Uint8Array) => Fault | undefined;

/** Takes the tests of the open region out of it, since its bytes are to stand elsewhere. */
export function takeTests(writer: Writer): MovedTests | undefined {
  const tests = writer.tests as ReadBackTests | undefined;
  const taken: PlacedTest[] = [];
  for (; tests?.pending?.level === writer.level; tests.pending = tests.pending.earlier)
    taken.push([tests.pending, tests.pending.reader.pos]);
  if (taken.length === 0) return undefined;
  return (distance, end, bytes = writer.bytes) =>
    taken
      .map(([{ test, reader }, start]) =>
        test(Object.assign(reader, { bytes, pos: start + distance, bit: 0, end })),
      )
      .findLast(Boolean);
}

/** Returns a function that puts the writer back as it is now, but for the bytes. */
export function markWriter(writer: Writer): () => void {
  const { pos, bit, endAt, doubted, level } = writer;
  const tests = testsOf(writer);
  const { pending } = tests;
  const forgetTargets = writer.targets?.mark();
  return () => {
    Object.assign(writer, { pos, bit, endAt, doubted, level });
    tests.pending = pending;
    forgetTargets?.();
  };
}
