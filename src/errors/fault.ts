import { type ErrorCode, LayoutError } from './errors.js';
import type { DumpCharset } from './glyphs.js';
import { isError } from './realms.js';
import { type Reason, known, say, shown } from './redaction.js';
import { printable, show } from './show.js';
import { isRefusal } from './warnings.js';

export type PathKey = string | number;

/**
 * Bad data, on its way out of a plan. A node says what is wrong, the containers it passes add where, and the
 * engine makes the public error. It is no `Error`, because a stack trace would cost more than a whole decode.
 */
export class Fault {
  /** Innermost key first. */
  readonly keys: PathKey[] = [];
  offset = -1;
  /** Bytes in the field, or 0 if unknown. */
  length = 0;
  /** The charset of the field, or of the nearest record around it that has one. */
  charset: DumpCharset | undefined = undefined;
  /** If more input could help: the position that the input must reach. */
  needed = 0;
  /** How many bytes were asked for in vain. If the field always has that many, the reason holds no data. */
  asked = -1;
  /** The constant that did not match, by which a `oneOf` knows its own. */
  source: object | undefined = undefined;
  /** How many of the first `keys` are those of a value, and not the layout's. */
  valueKeys = 0;
  /** The field to blame, where that is not the one that noticed but another of its struct. */
  sibling: string | undefined = undefined;
  /** How far a failed search went. Trials count that as bytes read. */
  searchedTo = 0;
  /** Set if it lies in bytes that were made from the input's. `offset` is then that of the field which made them. */
  declare inside?: {
    readonly name: string;
    readonly bytes: Uint8Array;
    readonly offset: number;
    readonly length: number;
  };

  constructor(
    readonly code: ErrorCode,
    public reason: Reason,
    readonly cause?: unknown,
  ) {}

  /** The reason, to be shown in full. */
  get text(): string {
    return this.reason.text(false);
  }
}

export function invalid(reason: Reason): Fault {
  return new Fault('invalid-value', reason);
}

export function overflow(reason: Reason): Fault {
  return new Fault('overflow', reason);
}

/** `expected` must follow from the layout alone. */
export function unexpected(expected: string, found: unknown): Fault {
  const code = found === undefined || found === null ? 'missing-value' : 'invalid-value';
  return new Fault(code, say`expected ${known(expected)}, found ${shown(found)}`);
}

export function isStackOverflow(thrown: unknown): boolean {
  const message = isError(thrown) ? String(thrown.message) : '';
  // No regular expression here: compiling one on a full stack aborts the process.
  return message.includes('call stack size') || message.includes('too much recursion');
}

/** Anything thrown by a user's function becomes the cause of a fault. Only a `LayoutError` and a refused warning pass through. */
export function toFault(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  if (thrown instanceof LayoutError || isRefusal(thrown)) throw thrown;
  if (!isError(thrown)) return new Fault('invalid-value', say`${show(thrown)} was thrown`, thrown);
  const message = String(thrown.message);
  if (isStackOverflow(thrown)) {
    return new Fault('limit', say`nested deeper than the call stack allows; lower limits.maxDepth`);
  }
  return new Fault('invalid-value', say`${printable(gistOf(thrown, message))}`, thrown);
}

const LONGEST_GIST = 300;

interface Issue {
  readonly message?: unknown;
  readonly path?: readonly unknown[];
}

/** An error in one line. Those of zod and valibot list `issues`, and some messages say nothing before their second line. */
function gistOf(error: Error, message: string): string {
  const { issues } = error as { issues?: (Issue | undefined)[] };
  const [first] = message.split('\n', 1);
  let gist =
    first !== message && ['', ':', '[', '{'].includes(first.trimEnd().slice(-1))
      ? message.replace(/\s+/g, ' ').trim()
      : first;
  if (Array.isArray(issues) && typeof issues[0]?.message === 'string') {
    const placeOf = (path: unknown): string =>
      Array.isArray(path) && path.length > 0 ? `${path.map((step) => String(step?.key ?? step)).join('.')}: ` : '';
    gist = issues.map((issue) => `${placeOf(issue?.path)}${String(issue?.message)}`).join('; ');
  }
  return gist === first || gist.length <= LONGEST_GIST ? gist : `${gist.slice(0, LONGEST_GIST)}…`;
}

/** Adds one level of place to whatever was thrown. The innermost offset wins. */
export function locate(thrown: unknown, key: PathKey | undefined, offset: number, length = 0): Fault {
  const fault = toFault(thrown);
  if (key !== undefined) {
    fault.keys.push(fault.sibling ?? key);
    fault.sibling = undefined;
  }
  if (fault.offset < 0) {
    fault.offset = offset;
    fault.length ||= length;
    if (fault.asked === length) fault.reason = known(fault.reason);
  }
  return fault;
}

/** `locate`, for a fault in reading a node. */
export function locateIn(
  thrown: unknown,
  key: PathKey | undefined,
  offset: number,
  { facts }: { readonly facts: { readonly size: number | undefined; readonly charset: DumpCharset | undefined } },
): Fault {
  const fault = locate(thrown, key, offset, facts.size);
  fault.charset ??= facts.charset;
  return fault;
}

/** For a fault in a copy or a payload, whose offset means nothing outside. The enclosing field then gives its own. */
export function withoutOffset(thrown: unknown): Fault {
  return Object.assign(toFault(thrown), { offset: -1 });
}

export function joinPath(path: string, key: PathKey): string {
  if (typeof key === 'number') return `${path}[${key}]`;
  return path === '' ? key : `${path}.${key}`;
}
