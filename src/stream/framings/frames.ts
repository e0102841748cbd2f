import { type Delimiter, delimiterOf } from '../../codecs/regions/delimiter-search.js';
import { precompiledCode } from '../../compile/precompiled.js';
import { planOf } from '../../engine/plan-cache.js';
import { LayoutError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { warnOnce } from '../../errors/warnings.js';
import { misspeltOptions, unknownOptions } from '../../plan/option-names.js';
import { Plan } from '../../plan/plan.js';
import { isRecord } from '../../plan/property.js';
import { checkNumeric } from '../../plan/sizes/plan-size.js';
import type { Typed } from '../../plan/types.js';
import type { Charset } from '../../text/charset.js';
import type { Escape, Framing, StreamOptions } from '../options.js';
import { COBS } from './cobs.js';
import { RECORD_WORD } from './descriptor-words.js';
import { escapesOf, hdlc, slip } from './escapes.js';
import type { Stuffing } from './stuffing.js';

/** A framing, checked and in bytes. */
export type Frames =
  | { kind: 'none' | 'lines' | 'blocks' }
  | { kind: 'prefix'; prefix: Typed<number | bigint>; inclusive: boolean }
  | { kind: 'delimiter'; delimiter: Delimiter }
  | { kind: 'stuffed'; stuffing: Stuffing };

export function framesOf(framing: Framing, charset: Charset, warn: (text: string) => void): Frames {
  if (framing === 'none' || framing === 'lines') return { kind: framing };
  if (framing === 'rdw') return { kind: 'prefix', prefix: RECORD_WORD, inclusive: true };
  if (framing === 'bdw') return { kind: 'blocks' };
  if (framing === 'slip') return { kind: 'stuffed', stuffing: slip() };
  if (framing === 'hdlc') return { kind: 'stuffed', stuffing: hdlc() };
  if (framing === 'cobs') return { kind: 'stuffed', stuffing: COBS };
  if (typeof framing === 'object' && framing !== null && 'prefix' in framing) {
    unknownOptions('the framing', framing, ['prefix', 'inclusive']).forEach(warn);
    return { kind: 'prefix', prefix: framing.prefix, inclusive: framing.inclusive ?? false };
  }
  const { delimiter: given, escape } = Object(framing) as { delimiter?: unknown; escape?: unknown };
  if (given === undefined)
    throw new LayoutError(
      `framing must be 'none', 'lines', 'rdw', 'bdw', 'slip', 'hdlc', 'cobs', { prefix } or { delimiter }, not ${show(framing)}`,
    );
  const delimiter = delimiterOf(given, charset, 'the delimiter');
  misspeltOptions('the framing', framing, ['delimiter', 'escape']).forEach(warn);
  if (isRecord(escape))
    return { kind: 'stuffed', stuffing: escapesOf(delimiter.bytes, escape as unknown as Escape) };
  if (escape !== undefined) warn(`escape must be { byte, codes }, so ${show(escape)} is ignored`);
  return { kind: 'delimiter', delimiter };
}

/** The frames of a stream of this plan's records. */
export function framesIn(plan: Plan, { framing = 'none' }: StreamOptions): Frames {
  if (framing === 'none' && plan.node.facts.needsFraming) {
    throw new LayoutError(
      `${plan.title || 'the layout'} has offsets, so a stream must know where a record ends; give a framing, put the struct with at() in sized(), or use decode() for a whole file`,
    );
  }
  return framesOf(framing, plan.charset, (text) => warnOnce(plan.declaration, text));
}

/** A prefix is no part of the layout, so a precompiled module does not have its code. */
export function prefixOptionsOf(options: StreamOptions): StreamOptions {
  return precompiledCode() === undefined ? options : { ...options, compile: false };
}

/** A stream's prefix follows the options of its records. */
export function prefixPlanOf(prefix: Typed<number | bigint>, plan: Plan): Plan {
  const own = planOf(prefix, { ...plan.layout, charset: plan.charset.name });
  checkNumeric(own.node, "the framing's prefix");
  return own;
}
