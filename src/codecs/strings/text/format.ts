import type { At } from '../../../compile/emitter.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import type { ValueType } from '../../../plan/facts.js';
import type { Holding } from '../../../plan/values/holding.js';
import type { IsoForm } from '../../../plan/values/value-shape.js';
import type { Charset } from '../../../text/charset.js';
import type { TimeZone } from '../../../text/time-zone.js';

/** How text stands in its field. */
export interface Padding {
  readonly charset: Charset;
  readonly align: 'left' | 'right';
  /** One character. */
  readonly pad: string;
  /** Reading also drops blanks and control characters from both sides, as Java's `trim` does. */
  readonly trimBoth: boolean;
  /** More characters that reading drops from the padded side. */
  readonly trim?: string;
  /** Reading drops `pad` from both sides, not just from the padded one. */
  readonly padBothSides?: boolean;
}

/** How a number's text differs from digits after a minus and around a point. */
export interface MarkOptions {
  /** Where the sign stands. `'leading'` by default. */
  sign?: 'leading' | 'trailing';
  /** What stands for the sign of a number that is not negative. Nothing by default. */
  plus?: '' | '+' | ' ';
  /** The decimal mark. `'.'` by default. */
  point?: string;
  /** The mark between thousands. None by default. */
  group?: string;
  /** A `Number` may also be read from text such as `1.5E+3`. */
  exponent?: boolean;
}

/** A field of a fixed number of bytes, for a format's generated code. */
export interface Slot extends Padding {
  readonly at: At;
  readonly width: number;
  /** The code's `b` is not the message here, so `d` is no view of it. */
  readonly isApart?: boolean;
}

/**
 * A type as text. `parse` and `format` define it, and see no padding. The `emit` methods go straight between bytes
 * and values for the usual cases; for the rest, their code says so and the field takes the long way.
 */
export interface TextFormat {
  readonly name: string;
  readonly valueType: ValueType;
  /** But for the width, which is the field's. */
  readonly holds: Holding;
  /** What else `specOf` must say of it. */
  readonly declared?: object;
  /** By default it is right-aligned and padded with zeros, and it may have spaces on both sides. */
  readonly numeric?: boolean;
  /** The characters that a number may have beyond digits, signs, a point and an exponent's letter. */
  readonly marks?: string;
  /** A blank is the empty string, not an error. */
  readonly verbatim?: boolean;
  /** Its last character may be a blank, which an editor would trim from a line. */
  readonly endsInBlank?: boolean;
  /** Where a date without an offset is. */
  readonly timeZone?: TimeZone;
  readonly iso?: IsoForm;
  /** Set if a field of digits alone is the `Number` that has this many of them as decimals. */
  readonly impliedDecimals?: number;
  parse(text: string): unknown;
  format(value: unknown): string;
  /** Returns a local that holds the value, or `undefined` at run time. */
  emitRead?(code: ReadEmitter, slot: Slot): string | undefined;
  /** The same for a `Date`'s milliseconds, which are NaN where the value would be `undefined`. */
  emitTime?(code: ReadEmitter, slot: Slot): string | undefined;
  /** Returns source that is true if it has written the field. */
  emitWrite?(code: WriteEmitter, slot: Slot, value: string): string | undefined;
}
