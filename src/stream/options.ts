import { isBytes } from '../buffer/binary.js';
import { constant } from '../codecs/checks/constant.js';
import { u16 } from '../codecs/numbers/integer.js';
import { struct } from '../codecs/struct/struct.js';
import { planOf } from '../engine/plan-cache.js';
import { type DecodeError, LayoutError } from '../errors/errors.js';
import { show } from '../errors/show.js';
import { warnOnce } from '../errors/warnings.js';
import { unknownOptions } from '../plan/option-names.js';
import type { CallOptions } from '../plan/options.js';
import type { Plan } from '../plan/plan.js';
import { checkNumeric } from '../plan/sizes/plan-size.js';
import type { Typed } from '../plan/types.js';
import type { Charset } from '../text/charset.js';
import { tryEncodeText } from '../text/transcode.js';
import type { Delimiter } from './framings/delimiter-search.js';

/**
 * How records are told apart: by their own layout (`'none'`), by line ends, by a mainframe's record descriptor word,
 * by a length before each (which counts itself if `inclusive`), or by a delimiter after each.
 */
export type Framing =
  | 'none'
  | 'lines'
  | 'rdw'
  | { prefix: Typed<number | bigint>; inclusive?: boolean }
  | { delimiter: string | Uint8Array };

/** The options of `byteplan/stream`. */
export interface StreamOptions extends CallOptions {
  /** `'none'` by default. */
  framing?: Framing;
  /** The line end that encoding writes. `'\n'` by default; decoding takes any. */
  newline?: string;
  /** How many leading records to pass over, such as a title line. */
  skip?: number;
  /** Gets each bad record, without its framing, and reading goes on if the next one can be found. `decodeStream` awaits it. */
  onError?: (error: DecodeError, rawRecord: Uint8Array) => void;
}

/** A framing, checked and in bytes. */
export type Frames =
  | { kind: 'none' }
  | { kind: 'lines'; charset: Charset }
  | { kind: 'prefix'; prefix: Plan; inclusive: boolean }
  | { kind: 'delimiter'; delimiter: Delimiter };

/** The length, which counts all four bytes, then two zeros. Anything else there marks a segment of a spanned record. */
const DESCRIPTOR_WORD = /* @__PURE__ */ struct({ length: u16.be, segment: constant(0, u16) }).map(
  ({ length }) => length,
  (length) => ({ length, segment: 0 as const }),
);

export function framesOf(plan: Plan, options: StreamOptions): Frames {
  const { framing = 'none' } = options;
  const { charset } = plan;
  if (framing === 'none') return { kind: 'none' };
  if (framing === 'lines') return { kind: 'lines', charset };
  if (framing === 'rdw') return { kind: 'prefix', prefix: planOf(DESCRIPTOR_WORD, undefined), inclusive: true };
  if (typeof framing === 'object' && framing !== null && 'prefix' in framing) {
    for (const text of unknownOptions('the framing', framing, ['prefix', 'inclusive']))
      warnOnce(plan.declaration, text);
    const prefix = planOf(framing.prefix, { ...plan.layout, charset: charset.name });
    checkNumeric(prefix.node, "the framing's prefix");
    return { kind: 'prefix', prefix, inclusive: framing.inclusive ?? false };
  }
  const given: unknown = Object(framing).delimiter;
  const delimiter = typeof given === 'string' ? tryEncodeText(charset, given) : given;
  if (isBytes(delimiter) && delimiter.length > 0) {
    return {
      kind: 'delimiter',
      delimiter: { bytes: new Uint8Array(delimiter), charset: typeof given === 'string' ? charset : undefined },
    };
  }
  if (given !== undefined)
    throw new LayoutError(`the delimiter must be bytes, or text in ${charset.name}, not ${show(given)}`);
  throw new LayoutError(
    `framing must be 'none', 'lines', 'rdw', { prefix } or { delimiter }, not ${show(framing)}`,
  );
}
