// The bytes of a CSV file as text, in whatever charset a spreadsheet has saved it.
import { DecodeError } from '../../errors/errors.js';
import { Input } from '../../stream/input.js';
import { LineCounter } from '../../stream/lines/line-counter.js';
import { LineEnds } from '../../stream/lines/line-ends.js';
import type { Charset } from '../../text/charset.js';
import { charsetNamed } from '../../text/registry.js';

/** A fault of the file as a whole, after which it cannot be read. */
export function csvError(message: string, code: DecodeError['code'] = 'invalid-value', offset = 0): DecodeError {
  return new DecodeError(message, { code, path: '', offset });
}

/** A byte-order mark wins. Without one, UTF-16 shows in the zero beside a header's first letter. */
function charsetOf([first, second, third]: Uint8Array, given: string | undefined): Charset {
  if (first === 0xef && second === 0xbb && third === 0xbf) return charsetNamed('utf-8');
  if ((first === 0xff && second === 0xfe) || (second === 0 && first !== 0)) return charsetNamed('utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return charsetNamed('utf-16be');
  return charsetNamed(given ?? 'utf-8');
}

/** Gives whole lines, so that no character is cut. `most` is the length of the longest, in bytes. */
export async function* textOf(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  givenCharset: string | undefined,
  most: number,
): AsyncGenerator<string> {
  const input = new Input();
  let form: { charset: Charset; ends: LineEnds; lines: LineCounter } | undefined;

  function* take(isLast: boolean): Generator<string> {
    const { bytes, start, base } = input;
    if (form === undefined) {
      const charset = charsetOf(bytes.subarray(start, input.end), givenCharset);
      const ends = new LineEnds(charset);
      form = { charset, ends, lines: new LineCounter(ends) };
    }
    const { charset, ends, lines } = form;
    let end = isLast ? input.end : input.end - (input.available % ends.unit);
    if (!isLast) while (end > start && !ends.isEnd(ends.unitAt(bytes, end - ends.unit))) end -= ends.unit;
    if (end === start && input.available > most)
      throw csvError(`line ${lines.line} is longer than ${most} bytes`, 'limit', base + start);
    let text = charset.decode(bytes, start, end);
    let good = end;
    if (text === undefined) {
      good = start;
      for (let stop; (stop = ends.find(bytes, good, end)) >= 0 && charset.decode(bytes, good, stop) !== undefined;)
        good = stop + ends.unit;
      text = charset.decode(bytes, start, good)!;
    }
    lines.pass(bytes, start, good);
    input.start = end;
    yield base + start === 0 ? text.replace(/^\ufeff+/, '') : text;
    if (good === end) return;
    const advice = 'save it as UTF-8, or name its charset, as in --csv-charset windows-1252';
    throw csvError(`line ${lines.line} is not ${charset.name} text; ${advice}`, 'invalid-value', base + good);
  }

  for await (const chunk of chunks) {
    input.feed(chunk);
    if (form || input.available >= 3) yield* take(false);
    input.keep();
  }
  yield* take(true);
}
