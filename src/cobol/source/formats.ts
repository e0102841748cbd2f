// From lines as they are kept to the code in them: without sequence numbers and comments, and with continued lines joined.

/** Code stands in columns 8 to 72, in all from column 8 on, or anywhere. */
export type Format = 'fixed' | 'wide' | 'free';

export interface CodeLine {
  readonly line: number;
  readonly code: string;
  /** The comment lines before it. */
  readonly comments: readonly string[];
  /** Why the line cannot be read in this format. */
  readonly fault?: string;
}

const INDICATOR = 6;
const MARGIN = 72;
const LAST_COLUMN = 80;

const CODE_IN_SEQUENCE_AREA = /^ {0,5}(?:\d\d?(?:\.| +[^\s*])|COPY )/i;
const STARTS_AS_CODE =
  /^\s*(?:\d\d?[\s.]|(?:PIC|PICTURE|OCCURS|REDEFINES|USAGE|COMP|BINARY|VALUE|SIGN|DEPENDING)\b)/i;
const LISTING_CONTROL = /^\s*(?:SKIP[123]|EJECT|TITLE\s+['"].*['"]|>>\s*(?:D\s.*|PAGE.*|LISTING.*))\.?$/i;
const FORMAT_DIRECTIVE =
  /^(?:\d{6})?\s*(?:>>\s*SOURCE(?:\s+FORMAT)?(?:\s+IS)?\s|\$SET\s+SOURCEFORMAT)[\s"'(]*(FIXED|VARIABLE|FREE)["')]?\s*$/i;

/** The formats, the likeliest first. A copybook is in the first of them in which it can be read. */
export function likelyFormats(lines: readonly string[]): Format[] {
  const isLong = (line: string): boolean =>
    line.trimEnd().length > LAST_COLUMN && line[INDICATOR] === ' ' && !line.includes('*');
  const columns: Format[] = lines.some(isLong) ? ['wide', 'fixed'] : ['fixed', 'wide'];
  return lines.some((line) => CODE_IN_SEQUENCE_AREA.test(line)) ? ['free', ...columns] : [...columns, 'free'];
}

/** A line's indicator and its code. */
function split(line: string, format: Format): [indicator: string, code: string] {
  const star = line.search(/\S/);
  const isStarred = line[star] === '*';
  if (format === 'free') return isStarred ? ['*', line.slice(star)] : [' ', line];
  const indicator = line[INDICATOR] ?? ' ';
  const code = line.slice(INDICATOR + 1, format === 'fixed' ? MARGIN : undefined);
  if (
    isStarred &&
    star < INDICATOR &&
    (line[star + 1] === '>' ||
      !(' -'.includes(indicator) && (indicator === '-' ? /^\s/ : STARTS_AS_CODE).test(code)))
  )
    return ['*', line.slice(star)];
  // A level, or a directive, that starts one column early.
  if (/[\d$>]/.test(indicator) && !/\d/.test(line[INDICATOR - 1])) return [' ', indicator + code];
  // An asterisk that has slipped. A picture of asterisks has no space after them.
  return indicator === ' ' && /^\s*\*(?:>|\**(?:\s|$))/.test(code) ? ['*', code] : [indicator, code];
}

/** The quote that is open after `code`, or `''`. */
function openQuote(code: string, before: string): string {
  let open = before;
  for (const [mark] of code.matchAll(/['"]|\*>/g)) {
    if (open === '' && mark === '*>') break;
    if (open === '' || open === mark) open = open === '' ? mark : '';
  }
  return open;
}

/** Gathers one line of code from the lines that continue it. */
class Joiner {
  private open: string;
  private readonly parts: string[];
  /** How many columns the last part left unused. */
  private spare: number;

  constructor(private readonly first: CodeLine) {
    this.parts = [first.code];
    this.open = openQuote(first.code, '');
    this.spare = MARGIN - INDICATOR - 1 - first.code.length;
  }

  add(code: string): void {
    const last = this.parts.pop()!;
    let next = code.trimStart();
    // A literal runs to the margin, and goes on after a quote. Where a doubled quote was split there, two follow.
    const splitsQuote = this.spare === 0 && /['"]$/.test(last) && next.startsWith(last.at(-1)!.repeat(2));
    if (this.open !== '' || splitsQuote) {
      if (/^['"]/.test(next)) next = next.slice(1);
      this.parts.push(last + ' '.repeat(Math.max(0, this.spare)), next);
    } else {
      this.parts.push(last.trimEnd(), next.replace(/^['"]/, ' $&'));
    }
    this.open = openQuote(next, this.open);
    this.spare = MARGIN - INDICATOR - 1 - code.length;
  }

  finish(): CodeLine {
    return { ...this.first, code: this.parts.join('') };
  }
}

export function* codeLinesOf(lines: readonly string[], initial: Format): Generator<CodeLine> {
  let format = initial;
  let pending: Joiner | undefined;
  let comments: string[] = [];
  for (const [index, text] of lines.entries()) {
    if (text.trim() === '') continue;
    const named = FORMAT_DIRECTIVE.exec(text)?.[1].toLowerCase();
    if (named) format = named === 'variable' ? 'wide' : (named as Format);
    const [indicator, code] = split(text, format);
    if (indicator === '*' || indicator === '/') comments.push(code);
    // A D that is a part of a word starts no debugging line.
    const isDebugging = /d/i.test(indicator) && !/^[a-z]d\S/i.test(text.slice(INDICATOR - 1));
    if (
      named ||
      isDebugging ||
      '*/'.includes(indicator) ||
      (indicator === ' ' && (code.trim() === '' || LISTING_CONTROL.test(code.trim())))
    )
      continue;
    if (indicator === '-' && pending) {
      pending.add(code);
      continue;
    }
    if (pending) yield pending.finish();
    const fault =
      indicator === ' '
        ? undefined
        : `column 7 holds "${indicator}", where a space, *, / or a continuing - must stand`;
    pending = new Joiner({ line: index + 1, code, comments, fault });
    comments = [];
  }
  if (pending) yield pending.finish();
}

/** Of a whole program, only the lines of its data division. */
export function* dataLinesOf(lines: Iterable<CodeLine>, isProgram: boolean): Generator<CodeLine> {
  let inData = !isProgram;
  for (const line of lines) {
    if (/^\s*(?:PROCEDURE\s+DIVISION|END\s+PROGRAM|(?:SCREEN|REPORT)\s+SECTION)\b/i.test(line.code)) return;
    if (/\bDECIMAL-POINT\s+(?:IS\s+)?COMMA|\bCURRENCY\s+(?:SIGN\s+)?(?:IS\s+)?['"]/i.test(inData ? '' : line.code))
      yield { ...line, fault: 'DECIMAL-POINT and CURRENCY SIGN change what pictures mean, and are not understood' };
    inData ||= /^\s*DATA\s+DIVISION\b/i.test(line.code);
    if (inData) yield line;
  }
}
