import { locate } from '../../errors/fault.js';
import { isTagged } from '../../json/json-value.js';
import { type RecordForm, formOf } from '../../json/record-form.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import { isRecord } from '../../plan/property.js';
import type { Shape } from '../../plan/values/value-shape.js';
import type { Codec } from '../../codecs/codec.js';
import { ReadyRecord, jsonLine } from './json-line.js';
import { lineCodeOf } from './line-code.js';
import { WatchfulFromPlain, faultOfLine, parseLine } from './json-mistakes.js';
import { WrittenNumber, plainDecimal, withOrdinaryNumbers, withWrittenNumbers } from './json-numbers.js';

const isExactDecimal = ({ facts }: Node): boolean => facts.holds?.is === 'decimal' && facts.valueType === 'string';

/** Also takes a number for an exact decimal, as databases export one. The line shows that it has all its digits. */
class FromLine extends WatchfulFromPlain {
  protected override convertCore(node: Node, shape: Shape, plain: unknown): unknown {
    return super.convertCore(
      node,
      shape,
      typeof plain === 'number' && isExactDecimal(node) ? plainDecimal(String(plain)) : plain,
    );
  }
}

/** For a line with `WrittenNumber`s. Each is judged by the field that it goes into. */
export class FromWrittenNumbers extends FromLine {
  protected override convertCore(node: Node, shape: Shape, plain: unknown): unknown {
    if (plain instanceof WrittenNumber) return super.convertCore(node, shape, jsonFor(node, plain));
    if (shape.is === 'record')
      return super.convertCore(node, shape, forRecord(formOf(node, shape, 'fromPlain'), plain));
    if (!['oneOf', 'entity', 'map'].includes(shape.is) && !isTagged(plain, '$raw'))
      return super.convertCore(node, shape, withOrdinaryNumbers(plain, true));
    const value = super.convertCore(node, shape, plain);
    return value === plain ? withOrdinaryNumbers(plain, true) : value;
  }
}

function jsonFor(node: Node, written: WrittenNumber): unknown {
  const { valueType, storedAs, holds } = node.facts;
  if (valueType === 'bigint' || isExactDecimal(node)) return plainDecimal(written.text);
  return written.nearest(storedAs === 'float' || (holds?.pattern && holds.is === 'float') ? 'float' : holds?.scale);
}

/** class-transformer gets ordinary numbers, which are checked where they will be written. */
function forRecord(form: RecordForm, plain: unknown): unknown {
  const { transformer, members } = form;
  if (!transformer || !isRecord(plain)) return plain;
  const entries = Object.entries(plain).map(([key, item]) => {
    const name = transformer.rules.propertyOf(key);
    const isField = members.some(({ property }) => property.name === name);
    try {
      return [key, transformer.converts(name) ? item : withOrdinaryNumbers(item, isField)];
    } catch (thrown) {
      throw locate(thrown, name, 0);
    }
  });
  return Object.fromEntries(entries);
}

/** Makes a node's values of lines of JSON. */
export class FromJsonLine {
  private readonly usual: FromLine;
  private readonly written: FromLine;

  /** What `valueOf` takes is decoded by this. */
  readonly line: Codec = jsonLine(() => lineCodeOf(this.node, this.usual));

  constructor(
    private readonly node: Node,
    options: CallOptions,
  ) {
    this.usual = new FromLine(options);
    this.written = new FromWrittenNumbers({ ...options, compile: false });
  }

  valueOf(line: unknown): unknown {
    if (line instanceof ReadyRecord) return line.value;
    const { node } = this;
    const plain = typeof line === 'string' ? parseLine(line) : line;
    try {
      const written = typeof line === 'string' ? withWrittenNumbers(line) : undefined;
      return written === undefined ? this.usual.convert(node, plain) : this.written.convert(node, written);
    } catch (thrown) {
      throw faultOfLine(thrown, node, plain);
    }
  }
}
