// Generated code for date patterns that are all digits and fixed text, which most are.
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { WriteEmitter } from '../../../compile/write-emitter.js';
import { DAY_MS, FIRST_DAY, LAST_DAY, epochDay, fullYear, packedDate } from '../../../text/calendar.js';
import type { DatePattern } from '../../../text/date-pattern.js';
import { numberBytesOf } from '../../../text/digits.js';
import { type TimeZone, offsetOfWallTime } from '../../../text/time-zone.js';
import { tryEncodeText } from '../../../text/transcode.js';
import { emitReadDigits, emitWriteDigits } from './digits-code.js';
import type { Slot } from './format.js';

interface DigitLayout {
  zero: number;
  /** By letter: where its digits start, and how many there are. */
  numbers: Map<string, [offset: number, width: number]>;
  literals: [offset: number, byte: number][];
}

function digitLayout({ charset, width, pad, trim = '' }: Slot, pattern: DatePattern): DigitLayout | undefined {
  const zero = numberBytesOf(charset)?.zero;
  const { tokens } = pattern;
  // Fixed text at either end could be taken for padding.
  if (
    zero === undefined ||
    [tokens[0], tokens.at(-1)!].some(
      ({ letter, text }) =>
        !letter && ([...(pad + trim)].some((char) => text.includes(char)) || /[\0- ]/.test(text)),
    )
  )
    return undefined;
  const layout: DigitLayout = { zero, numbers: new Map(), literals: [] };
  let offset = 0;
  for (const { letter, text } of tokens) {
    const key = letter === 'u' ? 'y' : letter;
    if (letter === '') {
      const bytes = tryEncodeText(charset, text);
      if (bytes === undefined || /\d/.test(text)) return undefined;
      for (const byte of bytes) layout.literals.push([offset++, byte]);
    } else {
      if (!/^(yyyy|uuuu|yy|uu|MM|dd|HH|mm|ss|SSS)$/.test(text) || layout.numbers.has(key)) return undefined;
      layout.numbers.set(key, [offset, text.length]);
      offset += text.length;
    }
  }
  return offset === width ? layout : undefined;
}

export function emitReadDate(
  code: ReadEmitter,
  slot: Slot,
  pattern: DatePattern,
  zone: TimeZone,
): string | undefined {
  const layout = digitLayout(slot, pattern);
  if (layout === undefined) return undefined;
  const [y, M, d, H, m, s, S] = [...'yMdHmsS'].map((letter, i) => {
    const [offset, width] = layout.numbers.get(letter) ?? [];
    if (offset === undefined) return String([1970, 1, 1][i] ?? 0);
    return emitReadDigits(code, slot.at, offset, width!, layout.zero);
  });
  const valid = [
    `(${[y, M, d, H, m, s, S].join(' | ')}) >= 0 && ${H} < 24 && ${m} < 60 && ${s} < 60`,
    ...layout.literals.map(([offset, byte]) => `b[${slot.at(offset)}] === ${byte}`),
  ];
  const day = code.call(
    epochDay,
    layout.numbers.get('y')?.[1] === 2 ? code.call(fullYear, y, pattern.baseYear) : y,
    M,
    d,
  );
  const time = code.local(
    `${valid.join(' && ')} ? ${day} * ${DAY_MS} + ((${H} * 60 + ${m}) * 60 + ${s}) * 1000 : NaN`,
  );
  const offset = zone.fixedOffset ?? code.call(offsetOfWallTime, code.bind(zone), time);
  if (offset !== 0) code.line(`if (${time} === ${time}) ${time} -= ${offset};`);
  return code.local(`${time} === ${time} ? new Date(${time} + ${S}) : undefined`);
}

export function emitWriteDate(
  code: WriteEmitter,
  slot: Slot,
  pattern: DatePattern,
  zone: TimeZone,
  value: string,
): string | undefined {
  const layout = digitLayout(slot, pattern);
  if (layout === undefined) return undefined;
  const time = code.local(`${value} instanceof Date ? ${value}.getTime() : NaN`);
  const offset = zone.fixedOffset ?? `${code.bind(zone)}.offsetAt(${time})`;
  if (offset !== 0) code.line(`if (${time} === ${time}) ${time} += ${offset};`);
  const day = code.local(`Math.floor(${time} / ${DAY_MS})`);
  const [first, last] =
    layout.numbers.get('y')?.[1] === 2
      ? [epochDay(pattern.baseYear, 1, 1), epochDay(pattern.baseYear + 99, 12, 31)]
      : [FIRST_DAY, LAST_DAY];
  const written = code.local(`${day} >= ${first} && ${day} <= ${last}`);
  code.line(`if (${written}) {`);
  const date = code.local(code.call(packedDate, day));
  const ms = code.local(`(${time} - ${day} * ${DAY_MS}) | 0`);
  const parts: Record<string, string> = {
    y: `${date} >> 9`,
    M: `${date} >> 5 & 15`,
    d: `${date} & 31`,
    H: `${ms} / 3600000 | 0`,
    m: `(${ms} / 60000 | 0) % 60`,
    s: `(${ms} / 1000 | 0) % 60`,
    S: `${ms} % 1000`,
  };
  for (const [letter, [start, width]] of layout.numbers)
    emitWriteDigits(code, slot, start, width, layout.zero, code.local(parts[letter]));
  for (const [at, byte] of layout.literals) code.line(`b[${slot.at(at)}] = ${byte};`);
  code.line('}');
  return written;
}
