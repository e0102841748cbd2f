// Code as COBOL's text words, which REPLACING works on, and then as the words that entries are made of.
import type { CodeLine } from './formats.js';

export interface Word {
  readonly text: string;
  /** As it stands in the source, where DECIMAL-POINT IS COMMA has changed it. */
  readonly written?: string;
  readonly line: number;
  /** No space stands before it. */
  readonly glued: boolean;
  readonly isLiteral: boolean;
  /** For the first word of a line: the comments before that line and on it. */
  readonly comments?: readonly string[];
  /** Why the source cannot be read from here on. */
  readonly fault?: string;
}

const LITERAL = String.raw`(?:NX|[XNGZU])?(?:'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*")`;
/** A point or a comma is a part of its word, as in a picture, unless a space follows it. */
const ENDS_WORD = String.raw`[.,;](?:\s|$|==|\*>)|==`;
const TEXT_WORD = new RegExp(
  String.raw`(\*>.*)|(${LITERAL})|==|[():]|(?:(?!${ENDS_WORD})[^\s():'"]){1,1000}|\S`,
  'gis',
);

export function* textWordsOf(lines: Iterable<CodeLine>): Generator<Word> {
  for (const { line, code, comments: before, fault } of lines) {
    if (fault) yield { text: '', line, glued: false, isLiteral: false, fault };
    let comments: string[] | undefined = [...before];
    const ofLine = comments;
    let end = -1;
    for (const { 0: text, 1: comment, 2: literal, index } of code.matchAll(TEXT_WORD)) {
      if (comment) ofLine.push(comment.slice(2));
      const unclosed = text === "'" || text === '"' ? 'the literal has no closing quote' : undefined;
      if (!comment && text !== ',' && text !== ';')
        yield { text, line, glued: index === end, isLiteral: literal !== undefined, comments, fault: unclosed };
      comments = undefined;
      end = text === ',' || text === ';' ? -1 : index + text.length;
    }
  }
}

export function textWordsIn(text: string): Word[] {
  return [...textWordsOf([{ line: 1, code: text, comments: [] }])];
}

function standsAlone({ text, isLiteral, fault }: Word): boolean {
  return isLiteral || text === '.' || text === '==' || fault !== undefined;
}

/** Joins what stands without a space between, such as `X`, `(`, `10` and `)`. */
export function* wordsOf(textWords: Iterable<Word>): Generator<Word> {
  let pending: Word | undefined;

  for (const word of textWords) {
    if (pending && !standsAlone(pending) && word.glued && !standsAlone(word)) {
      pending = { ...pending, text: pending.text + word.text };
      continue;
    }
    if (pending) yield pending;
    pending = word;
  }
  if (pending) yield pending;
}
