// Cuts a header into the declarations that may define a type, and takes out of them what the grammar trips on.
import { MOST_FIELDS, TOO_MANY } from '../../imported/limits.js';
import { type Attribute, HeaderError, type Token, closerOf } from './tokens.js';

export interface Declaration {
  readonly tokens: readonly Token[];
  readonly isTypedef: boolean;
}

/** These change no layout. */
const IGNORED = new Set(
  'const __const __const__ volatile __volatile __volatile__ restrict __restrict __restrict__ __extension__ extern static register inline __inline __inline__ _Noreturn __thread _Thread_local _Nullable _Nonnull __cdecl __stdcall'.split(
    ' ',
  ),
);
const TYPE_WORD =
  /^(?:void|char|short|int|long|float|double|unsigned|(?:__)?signed(?:__)?|_Bool|_Complex|__int(?:64|128)|_Float\d+x?|__float128|__fp16)$/;
const ATTRIBUTE_WORD = /^(?:__attribute(?:__)?|__declspec|_Alignas|alignas)$/;

/** Whether a token names a built-in type. The words of one, as in `unsigned long`, are one token. */
export function isBuiltIn({ text }: Token): boolean {
  return TYPE_WORD.test(text.split(' ', 1)[0]);
}

/** `inner` is what stands between the brackets after `word`. */
function attributesOf(word: Token, inner: readonly Token[]): Attribute[] {
  if (/lignas$/.test(word.text)) return [{ name: 'alignas', args: inner, place: word }];
  const list = word.text === '__declspec' ? inner : inner.slice(1, -1);
  const attributes: Attribute[] = [];
  for (let at = 0; at < list.length; at++) {
    if (list[at].text === ',') continue;
    const end = list[at + 1]?.text === '(' ? closerOf(list, at + 1) : at;
    attributes.push({
      name: list[at].text.replace(/^__(.+)__$/, '$1'),
      args: list.slice(at + 2, end),
      place: word,
    });
    at = end;
  }
  return attributes;
}

/** Without qualifiers, assertions and names for the assembler, and with each attribute on the token after it. */
export function simplified(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  let attributes: Attribute[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const last = kept.at(-1);
    if (
      tokens[at + 1]?.text === '(' &&
      (ATTRIBUTE_WORD.test(token.text) || /^(_Static_assert|static_assert|__asm__|__asm)$/.test(token.text))
    ) {
      const end = closerOf(tokens, at + 1);
      if (ATTRIBUTE_WORD.test(token.text))
        for (const attribute of attributesOf(token, tokens.slice(at + 2, end))) attributes.push(attribute);
      at = end;
    } else if (!IGNORED.has(token.text) && !(token.text === ';' && (last?.text === ';' || last?.text === '{'))) {
      const joins = last !== undefined && TYPE_WORD.test(token.text) && isBuiltIn(last) && last.text.length < 100;
      const own = joins ? last : token;
      if (joins) last.text += ` ${token.text}`;
      else kept.push(token);
      if (attributes.length > 0) own.attributes = [...(own.attributes ?? []), ...attributes];
      attributes = [];
    }
  }
  return kept;
}

/** As in `struct ALIGNED(4) {`, where the macro is not defined. That is no function, and must be refused. */
function hasMacroForTag(tokens: readonly Token[]): boolean {
  return /^(struct|union|enum)$/.test(tokens[0].text) && tokens[2]?.text === '(';
}

function fieldCount(tokens: readonly Token[]): number {
  return tokens.reduce((count, { text }) => count + Number(text === ';' || text === ','), 0);
}

/** Only those with `typedef` or a body. Functions and initial values are left out. */
export function declarationsOf(source: readonly Token[]): Declaration[] {
  const tokens = simplified(source);
  const declarations: Declaration[] = [];
  let own: Token[] = [];
  let isTypedef = false;
  let hasBody = false;
  let inValue = false;
  let fields = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const { text } = token;
    const before = own.at(-1)?.text;
    // `extern "C" {` and its end.
    if ((text === '{' && before === '"C"') || (text === '}' && own.length === 0)) {
      own = [];
      continue;
    }
    const end = '([{'.includes(text) ? closerOf(tokens, at) : at;
    const isFunction = text === '{' && before === ')' && !inValue && !isTypedef && !hasMacroForTag(own);
    inValue = text === '=' || (inValue && text !== ',' && text !== ';');
    if (text === 'typedef') {
      isTypedef = true;
      if (token.attributes && tokens[at + 1])
        tokens[at + 1].attributes = [...token.attributes, ...(tokens[at + 1].attributes ?? [])];
    } else if (!inValue && !isFunction) {
      const group = tokens.slice(at, end + 1);
      hasBody ||= text === '{';
      if (text === '{' && (fields += fieldCount(group)) > MOST_FIELDS) throw new HeaderError(token, TOO_MANY);
      for (const inner of group) own.push(inner);
    }
    at = end;
    if (text !== ';' && !isFunction) continue;
    if (text === ';' && (isTypedef || hasBody)) declarations.push({ tokens: own, isTypedef });
    [own, isTypedef, hasBody, inValue] = [[], false, false, false];
  }
  if (isTypedef || hasBody)
    throw new HeaderError(own.at(-1) ?? tokens.at(-1)!, 'the declaration does not end with a semicolon');
  return declarations;
}
