// Generated code for a number with marks, such as `1.234,5-`. The code of its format sees it in a plain form, here `-01234.5`.
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { type NumberBytes, numberBytesOf } from '../../../text/digits.js';
import { tryEncodeText } from '../../../text/transcode.js';
import type { MarkOptions, Slot, TextFormat } from './format.js';

/** A mark that a field lacks is -1. */
interface MarkBytes extends NumberBytes {
  readonly ownPoint: number;
  readonly ownPlus: number;
  readonly group: number;
  readonly pad: number;
  readonly trailing: boolean;
  readonly left: boolean;
}

/** Holds the plain form. No user's code runs while it is in use. */
export const plain = /* @__PURE__ */ new Uint8Array(64);

function markBytesOf({ charset, pad, align, width }: Slot, marks: MarkOptions): MarkBytes | undefined {
  const as = numberBytesOf(charset);
  const bytes = [marks.point ?? '.', marks.plus, marks.group, pad].map((mark) =>
    mark ? tryEncodeText(charset, mark) : [-1],
  );
  const left = align === 'left';
  const isUsual = width > 0 && width <= plain.length && (pad === ' ' || (pad === '0' && !left));
  if (!as || !isUsual || bytes.some((one) => one?.length !== 1)) return undefined;
  const [ownPoint, ownPlus, group, padByte] = bytes.map((one) => one![0]);
  return { ...as, ownPoint, ownPlus, group, pad: padByte, trailing: marks.sign === 'trailing', left };
}

/** Fills `plain` from the field, and returns whether that holds a number in its usual form. */
export function unmark(bytes: Uint8Array, start: number, width: number, as: MarkBytes): boolean {
  const { zero, blank } = as;
  let first = start;
  let at = start + width;
  while (first < at && bytes[first] === blank) first++;
  while (first < at && bytes[at - 1] === blank) at--;
  const sign = bytes[as.trailing ? at - 1 : first];
  const signs = sign === as.minus || sign === as.plus ? 1 : 0;
  if (as.trailing) at -= signs;
  else first += signs;
  let filled = width;
  // Since the last mark: how many digits have come, and how many up to the highest that is not zero.
  let run = 0;
  let significant = 0;
  let points = 0;
  let isGrouped = false;
  while (at > first) {
    const byte = bytes[--at];
    if ((byte ^ zero) <= 9) {
      plain[--filled] = byte;
      run++;
      if (byte !== zero) significant = run;
      continue;
    }
    if (byte === as.group && run === 3) isGrouped = true;
    else if (byte !== as.ownPoint || isGrouped || points++ > 0) return false;
    else plain[--filled] = as.point;
    run = significant = 0;
  }
  if (filled + points === width || (isGrouped && (run === 0 || significant > 3))) return false;
  while (filled > 0) plain[--filled] = zero;
  if (sign === as.minus) plain[0] = sign;
  return true;
}

/** Fills the field from `plain`, and returns whether the marks have room. */
export function mark(bytes: Uint8Array, start: number, width: number, as: MarkBytes): boolean {
  const { zero, group, pad, trailing } = as;
  const isNegative = plain[0] === as.minus;
  const sign = isNegative ? as.minus : as.ownPlus;
  let first = isNegative ? 1 : 0;
  while (first < width - 1 && plain[first] === zero && plain[first + 1] !== as.point) first++;
  let whole = first;
  while (whole < width && plain[whole] !== as.point) whole++;
  const spare = first - (sign < 0 ? 0 : 1) - (group < 0 ? 0 : ((whole - first - 1) / 3) | 0);
  if (spare < 0) return false;
  const signFirst = sign >= 0 && !trailing;
  let at = start;
  if (signFirst && pad === zero) bytes[at++] = sign;
  if (!as.left) for (let i = 0; i < spare; i++) bytes[at++] = pad;
  if (signFirst && pad !== zero) bytes[at++] = sign;
  for (let i = first; i < width; i++) {
    if (group >= 0 && i > first && i < whole && (whole - i) % 3 === 0) bytes[at++] = group;
    bytes[at++] = i === whole ? as.ownPoint : plain[i];
  }
  if (sign >= 0 && trailing) bytes[at++] = sign;
  while (at < start + width) bytes[at++] = pad;
  return true;
}

const plainSlot = (slot: Slot): Slot => ({
  ...slot,
  pad: '0',
  align: 'right',
  at: (delta = 0) => `${delta}`,
  isApart: true,
});

export function emitReadMarked(
  code: ReadEmitter,
  slot: Slot,
  marks: MarkOptions,
  format: TextFormat,
): string | undefined {
  const as = markBytesOf(slot, marks);
  if (!as) return undefined;
  const value = code.local();
  code.line(
    `if (${code.call(unmark, 'b', slot.at(), slot.width, code.bind(as))}) { const b = ${code.bind(plain)};`,
  );
  code.line(`${value} = ${format.emitRead?.(code, plainSlot(slot))}; }`);
  return value;
}

export function emitWriteMarked(
  code: WriteEmitter,
  slot: Slot,
  marks: MarkOptions,
  format: TextFormat,
  value: string,
): string | undefined {
  const as = markBytesOf(slot, marks);
  if (!as) return undefined;
  const written = code.local();
  code.line(`{ const b = ${code.bind(plain)};`);
  code.line(`${written} = ${format.emitWrite?.(code, plainSlot(slot), value)}; }`);
  return `${written} && ${code.call(mark, 'b', slot.at(), slot.width, code.bind(as))}`;
}
