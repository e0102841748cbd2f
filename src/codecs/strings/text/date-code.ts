// Generated code for date patterns. It reads and writes what a clock shows; the format makes a `Date` or a Temporal value of that.
import { standsAt } from '../../../buffer/binary.js';
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { DAY_MS, FIRST_DAY, LAST_DAY, epochDay, fullYear, isLeapYear, packedDate } from '../../../text/calendar.js';
import { type DatePattern, FIRST_QUARTER, QUARTER_MS } from '../../../text/date-pattern.js';
import { countDigits, numberBytesOf, writeDigits } from '../../../text/digits.js';
import { tryEncodeText } from '../../../text/transcode.js';
import { emitReadDigits, emitWriteDigits } from './digits-code.js';
import type { Slot } from './format.js';
import { emitPad, emitTrim, padByteOf } from './string-format.js';

/** Source for the whole seconds on a clock, in milliseconds as if it were in UTC, for the nanoseconds, and for the offset. */
export type Clock = [wallMs: string, nano: string, offset: string | undefined];

/** The bytes of each name or offset that a field can be: as it is written, and then as it may also be read. */
interface Words {
  readonly all: Uint8Array[];
  /** The one that was found last, and most likely will be again. */
  last: number;
}

/** A field of the pattern, or with no letter a run of fixed text. */
interface Step {
  readonly letter: string;
  readonly least: number;
  readonly most: number;
  readonly words: Words | undefined;
}

/** `undefined` for a pattern that says a thing twice, or whose text can be split in several ways. */
function stepsOf({ charset, pad }: Slot, pattern: DatePattern): Step[] | undefined {
  const { tokens } = pattern;
  if (pattern.checksSplit || (pattern.has('D') && pattern.has('Md')) || !padByteOf(charset, pad)) return undefined;
  const steps: Step[] = [];
  let fixed = '';
  for (const [index, token] of tokens.entries()) {
    const letter = token.letter.replace('u', 'y').replace('X', 'Z');
    const next = tokens[index + 1];
    // Shift bytes stand once around a run of text.
    fixed = letter ? '' : fixed + token.text;
    if (!letter && next?.letter === '') continue;
    const all = (letter ? pattern.wordsOf(index) : [fixed])?.map((word) => tryEncodeText(charset, word)!);
    const isRepeated = letter && steps.some((step) => step.letter === letter);
    if (isRepeated || (letter === 'Z' && next) || /\d/.test(fixed) || all?.includes(undefined!)) return undefined;
    steps.push({
      letter,
      least: token.text.length,
      most: pattern.mostDigits(token),
      words: all && { all, last: 0 },
    });
  }
  return numberBytesOf(charset) && steps;
}

/** The index of the word that starts here, or -1. */
export function findWord(bytes: Uint8Array, start: number, words: Words): number {
  const { all } = words;
  for (
    let tried = 0, index = words.last;
    tried < all.length;
    tried++, index = index + 1 < all.length ? index + 1 : 0
  ) {
    if (standsAt(all[index], bytes, start)) return (words.last = index);
  }
  return -1;
}

/** Returns where it ends, or NaN if there is no such word. */
export function writeWord(bytes: Uint8Array, start: number, { all }: Words, index: number): number {
  const word = index < all.length / 2 && all[index];
  if (word) bytes.set(word, start);
  return word ? start + word.length : NaN;
}

/** The fields that follow from the day and the hour. */
const followersOf = (day: string, hour: string): Record<string, string> => ({
  E: `(${day} % 7 + 11) % 7`,
  h: `(${hour} % 12 || 12)`,
  a: `(${hour} / 12 | 0)`,
});

/** The clock's milliseconds are NaN at run time if the field takes the long way. */
export function emitReadClock(code: ReadEmitter, slot: Slot, pattern: DatePattern): Clock | undefined {
  const steps = stepsOf(slot, pattern);
  const range = steps && emitTrim(code, slot);
  if (!range) return undefined;
  const { zero } = numberBytesOf(slot.charset)!;
  const found: Record<string, string | undefined> = {};
  const valid: string[] = [];
  const unusual: string[] = [];
  const end = range[1];
  let [start, offset] = [range[0], 0];
  const at = (delta = 0): string => `${start} + ${offset + delta}`;
  for (const { letter, least, most, words } of steps) {
    if (!letter) {
      for (const byte of words!.all[0]) valid.push(`b[${start} + ${offset++}] === ${byte}`);
      continue;
    }
    const isFixed = !words && least === most;
    let number = isFixed
      ? emitReadDigits(code, at, 0, least, zero)
      : code.local(words ? code.call(findWord, 'b', at(), code.bind(words)) : '0');
    // A name may also be read in mixed case, and an offset in other forms.
    if (words) unusual.push([...valid, letter === 'Z' || `${number} < 0`].join(' && '));
    valid.push(`${number} >= 0`);
    if (isFixed) offset += least;
    else {
      const stop = code.local(words ? `${at()} + (${code.bind(words)}.all[${number}]?.length ?? 0)` : at());
      if (!words) {
        code.line(
          `while (${stop} < ${at(most)} && ${stop} < ${end} && (b[${stop}] ^ ${zero}) < 10) ${number} = ${number} * 10 + (b[${stop}++] ^ ${zero});`,
        );
        valid.push(`${stop} >= ${at(least)}`);
      }
      [start, offset] = [stop, 0];
    }
    if (words) number = `(${number} % ${words.all.length / 2} + ${Number(letter === 'M')})`;
    if (letter === 'y' && most === 2) number = code.local(code.call(fullYear, number, pattern.baseYear));
    found[letter] = letter === 'S' ? `${number} * 1e${9 - least}` : number;
  }
  const {
    y = 1970,
    M = 1,
    d = 1,
    D,
    h = 0,
    a = 0,
    H = `(${h} % 12 + ${a} * 12)`,
    m = 0,
    s = 0,
    S = '0',
    Z,
  } = found;
  if (D) valid.push(`${D} > 0 && ${D} <= 365 + +${code.call(isLeapYear, y)}`);
  const day = code.local(`${code.call(epochDay, y, M, d)} + ${D ?? 1} - 1`);
  // A weekday cannot be checked without a whole date.
  if (!found.y || !(found.d || D)) delete found.E;
  for (const [letter, follower] of Object.entries(followersOf(day, H)))
    if (found[letter]) valid.push(`${found[letter]} === ${follower}`);
  const wallMs = code.local(
    `${valid.join(' && ')} && ${at()} === ${end} && ${H} < 24 && ${m} < 60 && ${s} < 60 ? ${day} * ${DAY_MS} + ((${H} * 60 + ${m}) * 60 + ${s}) * 1000 : NaN`,
  );
  // The long way would throw. Where that only shows that a view is not valid, it would take most of the time.
  if (found.y && slot.pad === ' ' && !slot.trimBoth && !slot.charset.charStarts)
    code.bailIf(
      `${wallMs} !== ${wallMs} && !(${[...unusual, `${H} === 24`, `${range[0]} >= ${end}`].join(' || ')})`,
    );
  return [wallMs, S, Z && `(${Z} + ${FIRST_QUARTER}) * ${QUARTER_MS}`];
}

/** Returns source that is true if it has written the field. The clock's milliseconds may have a part of a second. */
export function emitWriteClock(
  code: WriteEmitter,
  slot: Slot,
  pattern: DatePattern,
  [wallMs, nano, zoneOffset]: Clock,
): string | undefined {
  const steps = stepsOf(slot, pattern);
  if (!steps) return undefined;
  const { zero } = numberBytesOf(slot.charset)!;
  const day = code.local(`Math.floor(${wallMs} / ${DAY_MS})`);
  const [first, last] = steps.some(({ letter, most }) => letter === 'y' && most === 2)
    ? [epochDay(pattern.baseYear, 1, 1), epochDay(pattern.baseYear + 99, 12, 31)]
    : [FIRST_DAY, LAST_DAY];
  const written = code.local('false');
  code.line(`if (${day} >= ${first} && ${day} <= ${last}) {`);
  const date = code.local(code.call(packedDate, day));
  const ms = code.local(`(${wallMs} - ${day} * ${DAY_MS}) | 0`);
  const H = `(${ms} / 3600000 | 0)`;
  let [start, offset] = [slot.at(), 0];
  const at = (delta = 0): string => `${start} + ${offset + delta}`;
  for (const { letter, least, most, words } of steps) {
    if (!letter) {
      for (const byte of words!.all[0]) code.line(`b[${start} + ${offset++}] = ${byte};`);
      continue;
    }
    const parts: Record<string, string> = {
      ...followersOf(day, H),
      y: `${date} >> 9`,
      M: `(${date} >> 5 & 15) - ${Number(!!words)}`,
      d: `${date} & 31`,
      D: `${day} + 1 - ${code.call(epochDay, `${date} >> 9`, 1, 1)}`,
      H,
      m: `(${ms} / 60000 | 0) % 60`,
      s: `(${ms} / 1000 | 0) % 60`,
      S: `(${nano} + ${ms} % 1000 * 1e6) / 1e${9 - least} | 0`,
      Z: `${zoneOffset} / ${QUARTER_MS} - (${FIRST_QUARTER})`,
    };
    const number = code.local(parts[letter]);
    if (!words && least === most) {
      emitWriteDigits(code, { ...slot, at }, 0, least, zero, number);
      offset += least;
      continue;
    }
    const stop = code.local(
      words
        ? code.call(writeWord, 'b', at(), code.bind(words), number)
        : `${at()} + Math.max(${least}, ${code.call(countDigits, number)})`,
    );
    if (!words) code.line(`${code.call(writeDigits, 'b', at(), stop, number, zero)};`);
    [start, offset] = [stop, 0];
  }
  emitPad(code, slot, code.local(at()), written);
  code.line('}');
  return written;
}
