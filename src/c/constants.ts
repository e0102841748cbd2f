// C's integer constant expressions, with the widths and signs that C gives them.
import { show } from '../errors/show.js';
import type { Abi } from './abis.js';
import type { Syntax } from './source/syntax.js';
import { type CType, type Member, namedMembers } from './types.js';

export interface Constant {
  readonly value: bigint;
  readonly bits: number;
  readonly signed: boolean;
}

/** What an expression may ask about. */
export interface Names {
  readonly abi: Abi;
  constantNamed(name: Syntax): Constant;
  /** The type that a type descriptor names. */
  typeNamed(descriptor: Syntax): CType;
  /** Runs `work` one level deeper. */
  deeper<T>(node: Syntax, work: () => T): T;
}

function wrapped(value: bigint, bits: number, signed: boolean): Constant {
  return { value: signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value), bits, signed };
}

export const int = (value: bigint | boolean): Constant => wrapped(BigInt(value), 32, true);

export function fits(value: bigint, bits: number, signed: boolean): boolean {
  return wrapped(value, bits, signed).value === value;
}

/** The type in which C works on two numbers. */
function common(left: Constant, right: Constant): [bits: number, signed: boolean] {
  if (left.bits === right.bits) return [left.bits, left.signed && right.signed];
  const { bits, signed } = left.bits > right.bits ? left : right;
  return [bits, signed];
}

const ARITHMETIC: Readonly<Record<string, (left: bigint, right: bigint) => bigint | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** The bytes between the quotes of a literal. */
function bytesIn(node: Syntax, literal: string): number[] {
  if (!/^['"]/.test(literal) || /\\[uU]/.test(literal)) node.refuse(`${show(literal)} is not understood`);
  return Array.from(literal.slice(1, -1).matchAll(/\\x([\da-f]+)|\\([0-7]{1,3})|\\(.)|./giu)).flatMap(
    ([char, hex, octal, escaped]) =>
      hex || octal
        ? [parseInt(hex ?? octal, hex ? 16 : 8) & 0xff]
        : escaped
          ? [ESCAPES[escaped] ?? escaped.charCodeAt(0)]
          : [...new TextEncoder().encode(char)],
  );
}

function literal(node: Syntax, abi: Abi): Constant {
  const { text } = node.first;
  if (text.endsWith("'")) {
    const bytes = bytesIn(node, text);
    const value = bytes.reduce((sum, byte) => BigInt.asUintN(32, sum * 256n + BigInt(byte)), 0n);
    return int(bytes.length === 1 && abi.isCharSigned ? BigInt.asIntN(8, value) : value);
  }
  const [, digits, suffix] =
    /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(text.toLowerCase()) ??
    node.refuse(`${show(text)} is no whole number`);
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const least = suffix.includes('ll') ? 64 : suffix.includes('l') ? abi.long * 8 : 32;
  // Only a number that is not decimal turns unsigned by its size.
  const signs = suffix.includes('u') ? [false] : digits[0] === '0' ? [true, false] : [true];
  for (const bits of [least, 64])
    for (const signed of signs) if (fits(value, bits, signed)) return { value, bits, signed };
  return node.refuse(`${text} is too large`);
}

export class Evaluator {
  constructor(private readonly names: Names) {}

  private size(bytes: number): Constant {
    return { value: BigInt(bytes), bits: this.names.abi.pointer * 8, signed: false };
  }

  evaluate(node: Syntax): Constant {
    return this.names.deeper(node, () => {
      switch (node.type) {
        case 'number_literal':
        case 'identifier':
          return /^[\d.]|'$/.test(node.first.text) ? literal(node, this.names.abi) : this.names.constantNamed(node);
        case 'parenthesized_expression':
          return this.evaluate(node.children[0]);
        case 'unary_expression':
          return this.unary(node);
        case 'binary_expression':
          return this.binary(node);
        case 'conditional_expression':
          return this.conditional(node);
        case 'cast_expression':
          return this.cast(node);
        case 'sizeof_expression':
          return this.size(
            (node.child('type') ? this.names.typeNamed(node.child('type')!) : this.typeOf(node.child('value')!))
              .size,
          );
        case 'alignof_expression':
          return this.size(this.alignment(node));
        case 'offsetof_expression':
          return this.size(
            this.member(this.names.typeNamed(node.child('type')!), node.child('member')!).bitOffset / 8,
          );
        default:
          return node.refuse('this is no constant that is understood');
      }
    });
  }

  private unary(node: Syntax): Constant {
    const { value, bits, signed } = this.evaluate(node.child('argument')!);
    const operator = node.first.text;
    return operator === '!'
      ? int(value === 0n)
      : wrapped(operator === '-' ? -value : operator === '~' ? ~value : value, bits, signed);
  }

  private binary(node: Syntax): Constant {
    const operator = node.child('operator')!.type;
    const left = this.evaluate(node.child('left')!);
    if ((operator === '&&' && left.value === 0n) || (operator === '||' && left.value !== 0n))
      return int(operator === '||');
    const right = this.evaluate(node.child('right')!);
    if (operator === '&&' || operator === '||') return int(right.value !== 0n);
    if (operator === '<<' || operator === '>>') {
      if (right.value < 0n || right.value >= left.bits)
        node.refuse(`a number of ${left.bits} bits cannot be shifted by ${right.value}`);
      return wrapped(
        operator === '<<' ? left.value << right.value : left.value >> right.value,
        left.bits,
        left.signed,
      );
    }
    const type = common(left, right);
    if ((operator === '/' || operator === '%') && right.value === 0n) node.refuse('this divides by zero');
    const result = ARITHMETIC[operator](wrapped(left.value, ...type).value, wrapped(right.value, ...type).value);
    return typeof result === 'boolean' ? int(result) : wrapped(result, ...type);
  }

  private conditional(node: Syntax): Constant {
    const condition = this.evaluate(node.child('condition')!);
    // In gcc's `a ?: b`, the condition is the first branch too.
    const branch = (role: string): Constant => (node.child(role) ? this.evaluate(node.child(role)!) : condition);
    const [taken, other] = condition.value === 0n ? ['alternative', 'consequence'] : ['consequence', 'alternative'];
    const result = branch(taken);
    try {
      return wrapped(result.value, ...common(result, branch(other)));
    } catch {
      // The branch that is not taken need have no value: it may divide by zero.
      return result;
    }
  }

  private cast(node: Syntax): Constant {
    const type = this.names.typeNamed(node.child('type')!);
    if (type.is !== 'integer') node.refuse('a constant can be cast only to an integer');
    const { value } = this.evaluate(node.child('value')!);
    if (type.use === 'bool') return int(value !== 0n);
    const cut = wrapped(value, type.size * 8, type.signed);
    return type.size < 4 ? int(cut.value) : cut;
  }

  /** On i386, gcc's own `__alignof__` gives 8 for a number of 8 bytes, though a struct aligns it by 4. */
  private alignment(node: Syntax): number {
    const { is, size, alignment } = this.names.typeNamed(node.child('type')!);
    return node.first.text.startsWith('__') &&
      (is === 'integer' || is === 'float') &&
      alignment === this.names.abi.widestAlignment
      ? Math.max(size, alignment)
      : alignment;
  }

  private member(type: CType, name: Syntax): Member {
    const member =
      type.is === 'record' ? namedMembers(type).find((one) => one.name === name.first.text) : undefined;
    return member && member.width === undefined
      ? member
      : name.refuse(`${name.first.text} is no member of whole bytes there`);
  }

  private target(pointer: Syntax): CType {
    const type = this.typeOf(pointer);
    return type.is === 'pointer'
      ? type.target()
      : type.is === 'array'
        ? type.element
        : pointer.refuse('this is no pointer and no array');
  }

  /** For `sizeof`, as in `sizeof(((struct head *)0)->name)`. */
  private typeOf(node: Syntax): CType {
    const { type, children, tokens, start, end } = node;
    if (type === 'parenthesized_expression') return this.typeOf(children[0]);
    if (type === 'cast_expression') return this.names.typeNamed(node.child('type')!);
    if (type === 'subscript_expression' || (type === 'pointer_expression' && node.first.text === '*'))
      return this.target(node.child('argument')!);
    if (type === 'field_expression') {
      const argument = node.child('argument')!;
      return this.member(
        node.child('operator')!.type === '->' ? this.target(argument) : this.typeOf(argument),
        node.child('field')!,
      ).type;
    }
    const byte: CType = { is: 'integer', size: 1, alignment: 1, signed: false };
    if (type !== 'string_literal' && type !== 'concatenated_string')
      return { ...byte, size: this.evaluate(node).bits / 8 };
    const count = tokens.slice(start, end).reduce((sum, { text }) => sum + bytesIn(node, text).length, 1);
    return { is: 'array', element: byte, count, size: count, alignment: 1 };
  }
}
