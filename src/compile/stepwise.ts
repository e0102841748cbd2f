import { ReadEmitter, ReadProgram, type ReadSource } from './read-emitter.js';

/**
 * Code for input that ends early: a trimmed line, or a record that has not all come. It checks the bounds where the
 * walker does, not once for a run of fields, and so stops where the walker would.
 */
export class StepwiseProgram extends ReadProgram {
  override newEmitter(): ReadEmitter {
    return new StepwiseEmitter(this);
  }
}

class StepwiseEmitter extends ReadEmitter {
  override readonly stepwise = true;

  override expect(): void {}

  /** A field that the line has lost, or lost a part of, is left to the walker. */
  override inline<Sink>(node: ReadSource<Sink>, sink?: Sink): string {
    const { trimmable, bits } = node.facts;
    if (!trimmable) return super.inline(node, sink);
    if (bits === undefined) return this.walk(node);
    const value = this.local();
    this.flush();
    this.block(`if (p + ${bits / 8} <= end)`, () => {
      this.assume(bits / 8);
      this.line(`${value} = ${super.inline(node, sink)};`);
    });
    this.block('else', () => this.line(`${value} = ${this.walk(node)};`));
    return value;
  }

  override demandUnlessTrimmed(length: string): void {
    this.demand(`(s.edge === 'line' ? 0 : ${length})`);
  }

  /** With `collected`, the twin of what `Resumption` does with a long array. */
  override collect(items: string, item: string, start: string): void {
    this.line(`if (!s.resumption?.drops(${this.position} - ${start})) ${items}.push(${item});`);
  }

  override collected(items: string, count: string): string {
    return this.local(`${items}.length < ${count} ? s.resumption.standIn() : ${items}`);
  }
}
