/** What went wrong with the data. */
export type ErrorCode =
  | 'short-input'
  | 'trailing-bytes'
  | 'invalid-value'
  | 'overflow'
  | 'missing-value'
  | 'constant-mismatch'
  | 'checksum-mismatch'
  | 'no-case'
  | 'limit';

/** The parent of `LayoutError`, `DecodeError` and `EncodeError`. */
export class ByteplanError extends Error {
  override name = 'ByteplanError';
}

/** The declaration is wrong. The message has the class, the field and the fix. */
export class LayoutError extends ByteplanError {
  override name = 'LayoutError';
}

export interface DataErrorDetails {
  code: ErrorCode;
  path: string;
  offset: number;
  cause?: unknown;
  record?: number;
  line?: number;
}

export abstract class DataError extends ByteplanError {
  readonly code: ErrorCode;
  /** The field, such as `items[1].price`; empty for the value as a whole. */
  readonly path: string;
  /** The byte at which that field starts. */
  readonly offset: number;
  /** In a stream, the number of the record, from 1. */
  declare readonly record?: number;
  /** In a file of lines, the number of the line, from 1. */
  declare readonly line?: number;

  constructor(message: string, details: DataErrorDetails) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = details.code;
    this.path = details.path;
    this.offset = details.offset;
    if (details.record !== undefined) this.record = details.record;
    if (details.line !== undefined) this.line = details.line;
  }
}

/** The bytes do not fit the layout. */
export class DecodeError extends DataError {
  override name = 'DecodeError';
  /** From `decodeAll` and a decoder's `end()`: the good records that the call could not return. Not enumerable. */
  declare readonly records?: unknown[];
}

/** The value does not fit the layout. */
export class EncodeError extends DataError {
  override name = 'EncodeError';
}

// A program may have two copies of byteplan, and `instanceof` must know the errors of both.
for (const [name, type] of Object.entries({ ByteplanError, LayoutError, DecodeError, EncodeError })) {
  const mark = Symbol.for(`byteplan.${name}`);
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      return this === type ? mark in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}
