// Declarations as syntax trees, by tree-sitter's C grammar.
import type { Parser, TreeCursor } from 'web-tree-sitter';
import { show } from '../../errors/show.js';
import { MOST_LEVELS, TOO_DEEP } from '../../imported/limits.js';
import { isBuiltIn } from './declarations.js';
import { HeaderError, type Token, isWord } from './tokens.js';

/** A node of the grammar, over the tokens from `start` up to `end`. */
export class Syntax {
  readonly children: Syntax[] = [];

  constructor(
    readonly type: string,
    /** What it is to its parent. */
    readonly role: string | null,
    readonly tokens: readonly Token[],
    readonly start: number,
    readonly end: number,
  ) {}

  get first(): Token {
    return this.tokens[this.start];
  }

  child(role: string): Syntax | undefined {
    return this.children.find((child) => child.role === role);
  }

  refuse(cause: string): never {
    throw new HeaderError(this.first, cause);
  }
}

/** Stands for the name that a bit field or an enum lacks. */
export const UNNAMED = '';
const KEYWORDS: Readonly<Record<string, string>> = {
  struct: 'struct',
  union: 'union',
  enum: 'enum',
  sizeof: 'sizeof',
  _Alignof: 'alignof',
  alignof: 'alignof',
  __alignof__: 'alignof',
  __alignof: 'alignof',
  __builtin_offsetof: 'offsetof',
  offsetof: 'offsetof',
};
/** Of a tree, in which a long sum is as deep as it has terms. */
const DEEPEST_TREE = 1000;

/** Adds what the grammar insists on: a name for each bit field and for an enum with a type, and a last member's semicolon. */
function completed(tokens: readonly Token[]): Token[] {
  const whole: Token[] = [];
  const brackets: ('members' | 'other')[] = [];
  let questions = 0;
  for (const [at, token] of tokens.entries()) {
    const { text } = token;
    const [fourth, second, last] = [4, 2, 1].map((back) => whole.at(-back));
    const inMembers = brackets.at(-1) === 'members';
    if (text === '?') questions++;
    if (text === ':' && questions > 0) questions--;
    else if (text === ':') {
      const isType =
        last !== undefined &&
        (isBuiltIn(last) || /^[,}]$/.test(last.text) || /^(enum|[{;])$/.test(second?.text ?? ''));
      if (tokens[at + 2]?.text === '{' ? last?.text === 'enum' : inMembers && isType)
        whole.push({ ...token, text: UNNAMED, attributes: undefined });
    }
    if (text === '}' && inMembers && !/^[;{]$/.test(last!.text)) whole.push({ ...token, text: ';' });
    const isEnum =
      last?.text === 'enum' || second?.text === 'enum' || (fourth?.text === 'enum' && second?.text === ':');
    if (/^[([{]$/.test(text) && brackets.push(text === '{' && !isEnum ? 'members' : 'other') > MOST_LEVELS)
      throw new HeaderError(token, TOO_DEEP);
    if (/^[)\]}]$/.test(text)) brackets.pop();
    whole.push(token);
  }
  return whole;
}

/**
 * What the grammar is shown of a token. It cannot know which names are types, so a type is `int` wherever that decides
 * the reading, as in `(name) - 1`.
 */
function standIn(tokens: readonly Token[], at: number, isType: (name: string) => boolean): string {
  const { text } = tokens[at];
  const [before, after, afterThat] = [at - 1, at + 1, at + 2].map((index) => tokens[index]?.text);
  if (Object.hasOwn(KEYWORDS, text)) return KEYWORDS[text];
  if (isBuiltIn(tokens[at])) return 'int';
  if (/^\.?\d|'$/.test(text) && text !== "'") return '0';
  if (text.endsWith('"') && text !== '"') return '""';
  if (text !== UNNAMED && !isWord(text)) return /^[ -~]+$/.test(text) ? text : '@';
  if (before === ':' && after === '{') return 'int';
  if (before !== '(' || !/^[)*[]$/.test(after ?? '')) return 'x';
  return isType(text) ? 'int' : after === ')' && /^[-+&*]$/.test(afterThat ?? '') ? '0' : 'x';
}

export class Grammar {
  /** `isType` says whether a name is a typedef's, as far as the header has been read. */
  constructor(
    private readonly parser: Parser,
    private readonly isType: (name: string) => boolean,
  ) {}

  /** A declaration, read as a struct's member, which has the same form. */
  declaration(tokens: readonly Token[]): Syntax {
    const members = this.parse('struct x {', completed(tokens), '};').children[0].child('body')!.children;
    if (members.length !== 1) throw new HeaderError(tokens[0], 'this declaration is not understood');
    return members[0];
  }

  /** The argument of an attribute. */
  expression(tokens: readonly Token[]): Syntax {
    return this.parse('enum x { x =', completed(tokens), '};')
      .children[0].child('body')!
      .children[0].child('value')!;
  }

  private parse(head: string, tokens: readonly Token[], tail: string): Syntax {
    let text = `${head} `;
    /** By position in the text: the token that starts there, or else the next. */
    const starts = tokens.map((_, at) => {
      const start = text.length;
      text += `${standIn(tokens, at, this.isType)} `;
      return start;
    });
    const tree = this.parser.parse(text + tail)!;
    const cursor = tree.walk();
    try {
      return treeAt(cursor, tokens, starts, 0);
    } finally {
      cursor.delete();
      tree.delete();
    }
  }
}

/** The first token that starts at this position or after it. */
function tokenFrom(starts: readonly number[], position: number): number {
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (starts[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A copy of the cursor's tree, with its named nodes and its operators. */
function treeAt(cursor: TreeCursor, tokens: readonly Token[], starts: readonly number[], depth: number): Syntax {
  const node = new Syntax(
    cursor.nodeType,
    cursor.currentFieldName,
    tokens,
    tokenFrom(starts, cursor.startIndex),
    tokenFrom(starts, cursor.endIndex),
  );
  const near = (at: number): Token => tokens[Math.max(0, Math.min(at, tokens.length - 1))];
  if (depth > DEEPEST_TREE) throw new HeaderError(near(node.start), TOO_DEEP);
  if (cursor.nodeIsMissing)
    throw notUnderstood(
      tokens,
      near(node.start - 1),
      `, where ${node.type.length === 1 ? node.type : 'a name or a value'} is missing`,
    );
  if (cursor.gotoFirstChild()) {
    do
      if (cursor.nodeIsNamed || cursor.nodeIsMissing || cursor.currentFieldName === 'operator')
        node.children.push(treeAt(cursor, tokens, starts, depth + 1));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  if (node.type === 'ERROR' || node.type === 'macro_type_specifier')
    throw notUnderstood(tokens, near(node.start), '');
  return node;
}

function notUnderstood(tokens: readonly Token[], token: Token, detail: string): HeaderError {
  const text = tokens
    .filter(({ line, origin }) => line === token.line && origin === token.origin)
    .slice(0, 40)
    .map((one) => one.text)
    .join(' ');
  return new HeaderError(
    token,
    `${show(text)} is not understood${detail}; if it has a macro of another compiler, define that with -D`,
  );
}
