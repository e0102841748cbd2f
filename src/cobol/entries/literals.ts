import { fromHex } from '../../text/hex.js';
import type { Sentence } from './sentence.js';

export type Literal =
  | { readonly is: 'number'; readonly text: string }
  | { readonly is: 'zero' }
  /** With `fills`, it is repeated through its field, as SPACES is. */
  | { readonly is: 'text'; readonly text: string; readonly fills?: boolean }
  | { readonly is: 'bytes'; readonly bytes: Uint8Array; readonly fills?: boolean };

/** One value of a VALUE clause, or a range of them. */
export interface Range {
  readonly from: Literal;
  readonly to?: Literal;
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:E[+-]?\d{1,2})?$/;

function figurative(word: string): Literal | undefined {
  if (/^ZERO(E?S)?$/.test(word)) return { is: 'zero' };
  if (/^SPACES?$/.test(word)) return { is: 'text', text: ' ', fills: true };
  if (/^QUOTES?$/.test(word)) return { is: 'text', text: '"', fills: true };
  if (/^(LOW-VALUE|NULL)S?$/.test(word)) return { is: 'bytes', bytes: Uint8Array.of(0), fills: true };
  return /^HIGH-VALUES?$/.test(word) ? { is: 'bytes', bytes: Uint8Array.of(0xff), fills: true } : undefined;
}

function quotedLiteral(source: string): Literal | undefined {
  const [, prefix, quote, body] = /^(\w*)(['"])(.*).$/s.exec(source)!;
  const text = body.replaceAll(quote + quote, quote);
  if (!/x/i.test(prefix)) return { is: 'text', text: /z/i.test(prefix) ? `${text}\0` : text };
  const bytes = fromHex(text);
  return bytes && { is: 'bytes', bytes };
}

export function parseLiteral(sentence: Sentence, constants: ReadonlyMap<string, number>): Literal {
  const { position, words } = sentence;
  const all = sentence.accept('ALL');
  const word = constants.get(sentence.next!)?.toString() ?? sentence.next ?? '';
  let literal = words[sentence.position]?.isLiteral
    ? quotedLiteral(words[sentence.position].text)
    : NUMBER.test(word)
      ? ({ is: 'number', text: word } as const)
      : figurative(word);
  if (literal === undefined) {
    sentence.position = position;
    sentence.refuse('a literal');
  }
  sentence.position++;
  while (literal.is === 'text' && sentence.accept('&', '-')) {
    const more = words[sentence.position]?.isLiteral ? quotedLiteral(words[sentence.position].text) : undefined;
    if (more?.is !== 'text') sentence.refuse('the rest of the literal');
    sentence.position++;
    literal = { is: 'text', text: literal.text + more.text };
  }
  return all && (literal.is === 'text' || literal.is === 'bytes') ? { ...literal, fills: true } : literal;
}

/** The values of a level 88. */
export function parseRanges(sentence: Sentence, constants: ReadonlyMap<string, number>): Range[] {
  const ranges: Range[] = [];
  do {
    // Numbers may stand with only commas between them.
    const listed = sentence.next?.split(',').filter(Boolean) ?? [];
    if (listed.length > 1 && listed.every((text) => NUMBER.test(text))) {
      for (const text of listed) ranges.push({ from: { is: 'number', text } });
      sentence.position++;
      continue;
    }
    const from = parseLiteral(sentence, constants);
    ranges.push({ from, to: sentence.accept('THRU', 'THROUGH') ? parseLiteral(sentence, constants) : undefined });
  } while (!sentence.atEnd && sentence.next !== 'WHEN' && sentence.next !== 'FALSE');
  return ranges;
}
