import type { Binary } from '../buffer/binary.js';
import { ByteBuf } from '../buffer/byte-buf.js';
import { checkAllRead, errorInMessage, inputBytes } from '../engine/decode.js';
import { planOf } from '../engine/plan-cache.js';
import type { DecodeError } from '../errors/errors.js';
import { locateIn, type Fault } from '../errors/fault.js';
import { printable } from '../errors/show.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import type { Infer, Type } from '../plan/types.js';
import { Reader } from '../runtime/reader.js';
import { Trace } from '../runtime/trace.js';
import { htmlView } from './html-view.js';
import { rowsOf, type Row } from './rows.js';
import { type NamedVisit, namedVisits, spanOf, type Span } from './spans.js';
import { textView, type Paint } from './text-view.js';

/** What a layout makes of some bytes. */
export interface Explanation<T = unknown> {
  /** `undefined` if there is an error. */
  readonly value: T | undefined;
  readonly error: DecodeError | undefined;
  /** Every field that was read, in order, without the records and arrays that hold them. */
  readonly spans: readonly Span[];
  /** A table of each field's offset, bytes and value; on bad data also the failing field and the unread rest. */
  toString(): string;
  /** One self-contained page, with a hex view beside a tree of the fields. */
  toHtml(): string;
}

/** What a walk through one record has met. */
export interface Walk {
  readonly value: unknown;
  readonly error: DecodeError | undefined;
  readonly visits: readonly NamedVisit[];
  rows(): Row[];
}

export function walkWith(plan: Plan, reader: Reader, trace = new Trace()): Walk {
  const { bytes } = reader;
  reader.trace = trace;
  let value: unknown;
  let fault: Fault | undefined;
  try {
    value = reader.child(plan.node, '');
    const stop = reader.after(plan.node.facts.spacing);
    if (!reader.options?.allowTrailing && !reader.atEnd(stop)) checkAllRead(stop, reader.end);
  } catch (thrown) {
    value = undefined;
    fault = locateIn(thrown, undefined, 0, plan.node);
  }
  const error = fault && errorInMessage(fault, plan, bytes, reader.options);
  const visits = namedVisits(trace);
  return { value, error, visits, rows: () => rowsOf(visits, bytes.length, fault, plan.charset) };
}

/** `paint` colours the text, and `title` heads the page. */
export function explainWith(
  plan: Plan,
  reader: Reader,
  { paint, title = plan.title || plan.node.kind }: { paint?: Paint; title?: string } = {},
): Explanation {
  const { bytes } = reader;
  const { value, error, visits, rows } = walkWith(plan, reader);
  return {
    value,
    error,
    spans: visits.filter((visit) => visit.done && !visit.hasChildren).map(spanOf),
    toString: () => textView(rows(), bytes, error, paint),
    toHtml: () => htmlView(printable(title), rows(), bytes, error),
  };
}

/** Decodes, and says where each field was. Bad data is not thrown, but reported. A `ByteBuf` is not advanced. */
export function explain<C extends Type>(
  type: C,
  input: Binary | ByteBuf,
  options?: CallOptions,
): Explanation<Infer<C>> {
  const plan = planOf(type, options);
  plan.checkContext(options);
  // A copy, since the views are made later.
  const bytes = new Uint8Array(inputBytes(input, plan, options));
  const settings = input instanceof ByteBuf ? { ...options, allowTrailing: true } : options;
  return explainWith(plan, new Reader(bytes, bytes.length, settings)) as Explanation<Infer<C>>;
}
