// `edit` must know that a record is good, but needs the values of few of its fields.
import { emitCopy } from '../../codecs/strings/text/copy-code.js';
import type { Sink } from '../../plan/sink.js';
import type { Type } from '../../plan/types.js';
import { plainBytesOf } from '../../rows/row-sink.js';
import { readBy } from '../../rows/writing-rows.js';
import { asciiBut } from '../convert/output-buffer.js';

const PRINTABLE = asciiBut('');

function isPlainText(bytes: Uint8Array, start: number, end: number, asciiOf: Uint8Array): boolean {
  for (let at = start; at < end; at++) if (asciiOf[bytes[at]] === 0) return false;
  return true;
}

function isDigits(bytes: Uint8Array, start: number, end: number, zero: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] - zero) >>> 0 > 9) return false;
  return true;
}

/** Makes no strings and no dates of text that is plainly good. Of the outermost record, it keeps the fields of these names. */
function checkingSink(kept: ReadonlySet<string>): Sink {
  const inner = (): Sink => (kept.size > 0 ? DISCARDING : sink);
  const sink: Sink = {
    record: (_, isWatched) =>
      isWatched
        ? undefined
        : {
            begin: (code) => (kept.size > 0 ? code.local('{}') : 'null'),
            field(code, record, { property: { name } }, read) {
              if (kept.has(name)) code.line(`${record}[${code.literal(name)}] = ${read()};`);
              else read(inner());
            },
            end: (_code, record) => record,
          },
    copy: (code, text) =>
      emitCopy(
        code,
        text,
        {
          text: (range, charset) => code.call(isPlainText, 'b', range, code.bind(plainBytesOf(charset, PRINTABLE))),
          digits: (range, _decimals, zero) => code.call(isDigits, 'b', range, String(zero)),
          time: (epochMs) => code.call(Number.isFinite, epochMs),
        },
        'null',
      ),
  };
  return sink;
}

const DISCARDING = checkingSink(new Set());

/** The same layout, whose records may lack all but these fields. */
export function checkingAllBut(type: Type, names: readonly string[]): Type {
  const sink = checkingSink(new Set(names));
  return readBy(type, (code, content) => code.inline(content, sink));
}
