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
const DEBUGGING_DIRECTIVE = /^\s*>>\s*D(?:\s|$)/i;
const LISTING_CONTROL = /^\s*(?:SKIP[123]|EJECT|TITLE\s+['"].*['"]|>>\s*(?:PAGE.*|LISTING.*))\.?$/i;
const FORMAT_DIRECTIVE =
  /^(?:\d{6})?\s*(?:>>\s*SOURCE(?:\s+FORMAT)?(?:\s+IS)?\s|\$SET\s+SOURCEFORMAT)[\s"'(]*(FIXED|VARIABLE|FREE)["')]?\s*$/i;

/** The formats, the likeliest first. A copybook is in the first of them in which it can be read. */
export function likelyFormats(lines: readonly string[]): Format[] {
  const isLong = (line: string): boolean =>
    line.trimEnd().length > LAST_COLUMN && line[INDICATOR] === ' ' && !line.includes('*');
  const columns: Format[] = lines.some(isLong) ? ['wide', 'fixed'] : ['fixed', 'wide'];
  return lines.some((line) => CODE_IN_SEQUENCE_AREA.test(line)) ? ['free', ...columns] : [...columns, 'free'];
}

/** What decides whether a line is code. */
export interface LineRules {
  /** The program is compiled WITH DEBUGGING MODE, so a line with a D in column 7 counts. */
  readonly debugging: boolean;
  /** For a line with an asterisk before column 7, which is a comment or has a mark such as `*CHG01`. */
  isCode(code: string, nextLine: string): boolean;
}

/** A line's indicator and its code. */
function split(line: string, format: Format, isCode: (code: string) => boolean): [indicator: string, code: string] {
  const star = line.search(/\S/);
  const isStarred = line[star] === '*';
  if (format === 'free') return isStarred ? ['*', line.slice(star)] : [' ', line];
  const indicator = line[INDICATOR] ?? ' ';
  const code = line.slice(INDICATOR + 1, format === 'fixed' ? MARGIN : undefined);
  if (
    isStarred &&
    star < INDICATOR &&
    (line[star + 1] === '>' || !(indicator === '-' ? /^\s/.test(code) : indicator === ' ' && isCode(code)))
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

export function* codeLinesOf(lines: readonly string[], initial: Format, rules: LineRules): Generator<CodeLine> {
  let format = initial;
  let pending: Joiner | undefined;
  let comments: string[] = [];
  for (const [index, text] of lines.entries()) {
    if (text.trim() === '') continue;
    const named = FORMAT_DIRECTIVE.exec(text)?.[1].toLowerCase();
    if (named) format = named === 'variable' ? 'wide' : (named as Format);
    let [indicator, code] = split(text, format, (own) =>
      rules.isCode(own, lines[index + 1]?.slice(INDICATOR) ?? ''),
    );
    if (indicator === '*' || indicator === '/') comments.push(code);
    // A D that is a part of a word starts no debugging line.
    const isDebugging =
      (/d/i.test(indicator) && !/^[a-z]d\S/i.test(text.slice(INDICATOR - 1))) ||
      (indicator === ' ' && DEBUGGING_DIRECTIVE.test(code));
    if (isDebugging && !rules.debugging) continue;
    if (isDebugging) [indicator, code] = [' ', code.replace(DEBUGGING_DIRECTIVE, '')];
    if (
      named ||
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

const DATA_DIVISION = /^\s*DATA\s+DIVISION\b/i;

/** Of a whole program, the lines before its data division. */
export function* headLinesOf(lines: Iterable<CodeLine>): Generator<CodeLine> {
  for (const line of lines) {
    if (DATA_DIVISION.test(line.code)) return;
    yield line;
  }
}

/** Of a whole program, only the lines of its data division. */
export function* dataLinesOf(lines: Iterable<CodeLine>, isProgram: boolean): Generator<CodeLine> {
  let inData = !isProgram;
  for (const line of lines) {
    if (/^\s*(?:PROCEDURE\s+DIVISION|END\s+PROGRAM|(?:SCREEN|REPORT)\s+SECTION)\b/i.test(line.code)) return;
    inData ||= DATA_DIVISION.test(line.code);
    if (inData) yield line;
  }
}

const SQL_MARK = /\*>.*|'[^']*'|"[^"]*"|(?<![\w-])(?:EXEC|END-EXEC)(?![\w-])|--|\/\*|\*\//gi;

/** Without the comments inside EXEC, which are SQL's and may hold anything, as in `-- the owner's name`. */
export function* withoutSqlComments(lines: Iterable<CodeLine>): Generator<CodeLine> {
  let inSql = false;
  let inComment = false;
  for (const line of lines) {
    if (!inSql && !/^\s*EXEC(?:\s|$)|\.\s+EXEC\s+SQL/i.test(line.code)) {
      yield line;
      continue;
    }
    let [code, rest] = ['', line.code];
    while (rest !== '') {
      const [found]: Iterable<RegExpExecArray> = inComment ? rest.matchAll(/\*\//g) : rest.matchAll(SQL_MARK);
      const mark: string = found?.[0].toUpperCase() ?? '';
      const at = found?.index ?? rest.length;
      const isComment = inComment || (inSql && (mark === '--' || mark === '/*'));
      if (!inComment) code += rest.slice(0, at);
      code += isComment ? ' ' : rest.slice(at, at + mark.length);
      rest = isComment && mark === '--' ? '' : rest.slice(at + mark.length);
      if (isComment) inComment = inComment ? mark === '' : mark === '/*';
      else if (mark === 'EXEC' || mark === 'END-EXEC') inSql = mark === 'EXEC';
    }
    yield { ...line, code };
  }
}
