// The same for the parts of a plan that shared functions are given. A module reads one whole message, and has no context.
import { Fault } from '../../errors/fault.js';
import { say } from '../../errors/redaction.js';
import { OPERATORS, type Operator } from '../../plan/expressions/operators.js';
import { getOwn, getPath, setOwn } from '../../plan/property.js';
import { Cursor } from '../../runtime/cursor.js';
import { DEFAULT_LIMITS } from '../../runtime/limits.js';
import type { Writer } from '../../runtime/writer.js';
import { shortInput } from './faults.js';

export class Reader extends Cursor {
  edge = 'closed';
  transient = false;
  skimming = false;
  emptyItems = 0;

  constructor(
    public bytes: Uint8Array,
    public end: number,
    _options?: unknown,
  ) {
    super();
  }

  variableValue(variable: number): unknown {
    return this.variables[variable];
  }

  take(length: number): number {
    if (length > this.end - this.pos) throw shortInput(this.pos + length - this.end);
    return (this.pos += length) - length;
  }

  skip(length: number): void {
    this.take(length);
  }

  takeText(length: number, _wholeOnly?: boolean): Uint8Array {
    return this.bytes.subarray(this.take(length), this.pos);
  }

  rest(pos = this.pos, end = this.end): number {
    return end - pos;
  }

  atEnd(pos: number, end: number): boolean {
    return pos >= end;
  }

  mark(): number {
    return 0;
  }

  rewind(pos: number, _mark: number): void {
    this.pos = pos;
    this.bit = 0;
  }

  countEmptyItem(): void {
    if (++this.emptyItems > DEFAULT_LIMITS.maxEmptyItems)
      throw new Fault('limit', say`too many elements take no bytes`);
  }
}

export function takeTextByte(reader: Reader, _distance: number): number {
  return reader.bytes[reader.take(1)];
}

/** `read` and `write` call generated functions. */
export interface Node {
  readonly kind: string;
  readonly facts: {
    readonly bits: number | undefined;
    readonly minBits: number;
    readonly bitOrder: string | undefined;
    readonly alignment: number;
    readonly valueType: string;
    readonly constant: unknown;
  };
  read(reader: Reader): unknown;
  write(writer: Writer, value: unknown): void;
}

export class Property {
  constructor(readonly name: string) {}

  get(record: object): unknown {
    return getOwn(record, this.name);
  }

  set(record: object, value: unknown): void {
    setOwn(record, this.name, value);
  }
}

/** An earlier field; without a variable, `true` or `false`. */
export class Reference {
  readonly builtIn = undefined;

  constructor(
    readonly name: string,
    readonly variable: number,
    readonly path: readonly string[],
    readonly big: boolean,
    readonly textual: boolean,
    readonly target?: { readonly node: Node; readonly links: { readonly measures: boolean } },
  ) {}

  isFromContext(_cursor: Cursor): boolean {
    return this.variable < 0;
  }

  valueIn(cursor: Cursor): unknown {
    return this.variable < 0 ? this.name === 'true' : getPath(cursor.variableValue(this.variable), this.path);
  }
}

export function allOf(conditions: readonly { valueIn(cursor: Cursor): unknown }[]): {
  holds(cursor: Cursor): boolean;
} {
  return { holds: (cursor) => conditions.every((condition) => condition.valueIn(cursor)) };
}

export function operatorOf(symbol: string): Operator {
  return OPERATORS.get(symbol)![1];
}
