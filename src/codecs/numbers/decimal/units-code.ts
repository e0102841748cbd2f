// For a sink that takes a number as its digits or its words, and so needs no string, bigint or fraction made of them.
import type { ReadEmitter } from '../../../compile/read-emitter.js';
import type { Node } from '../../../plan/node.js';
import { Reader } from '../../../runtime/reader.js';
import { EXACT_DIGITS, powerOfTen } from '../../../text/decimal.js';
import { BigIntegerNode } from '../big-integer.js';
import { IntegerNode } from '../integer.js';
import { DecimalNode } from './decimal-node.js';
import type { DigitGroup } from './digit-code.js';
import { ScaledNode } from './scaled.js';

/** Each method emits the taking of a number's units. */
export interface UnitsTaker {
  /** By how many places the units must be shifted for the taker. */
  readonly shift: number;
  /** How many digits it holds whatever they are, after that shift. */
  readonly digits: number;
  /** The units times 10^`shift`, which are then a safe integer. */
  number(units: string): void;
  digitGroups(groups: DigitGroup[], negative: string): void;
  /** 32 bits each, the lowest first, and then the sign's. Only where there is no shift. */
  words(words: string[]): void;
}

/** The highest word of 10^38, less one. Four words whose highest is within that have at most 38 digits. */
const TOP_OF_38_DIGITS = 0x4b3b4ca7;

function valueAt(node: Node, bytes: Uint8Array, start: number): unknown {
  const end = start + node.facts.size!;
  return node.read(new Reader(bytes, end).reset(bytes, start, end, 'closed'));
}

/** Returns a local that is `taken`, or else the field's value. `undefined`, with nothing emitted, for any other kind of number. */
export function emitUnits(code: ReadEmitter, node: Node, taker: UnitsTaker, taken: string): string | undefined {
  const { digits = Infinity, scale = 0 } = node.facts.holds ?? {};
  if (node instanceof DecimalNode) {
    if (digits + taker.shift > taker.digits) return undefined;
    const { groups, negative } = node.emitReadUnits(code, code.take(node.facts.size!));
    taker.digitGroups(groups, negative);
    return taken;
  }
  const integer = node instanceof ScaledNode ? node.integer : node;
  const isWide = integer instanceof BigIntegerNode;
  if (!isWide && !(integer instanceof IntegerNode)) return undefined;
  const size = integer.facts.size!;
  const byWords = isWide && taker.shift === 0 && node.facts.valueType !== 'number';
  if (size > (byWords ? 16 : 8) || taker.shift > EXACT_DIGITS) return undefined;
  const start = code.local(code.position);
  const words = isWide ? integer.emitWords(code) : [];
  const units = isWide ? `${words[1]}${integer.facts.holds!.signed ? '' : ' >>> 0'}` : code.read(integer);
  const number = byWords ? '' : code.local(isWide ? `(${units}) * 0x100000000 + (${words[0]} >>> 0)` : units);
  // What is larger takes the usual way, which refuses a `Number` that would be inexact.
  const fits = byWords
    ? size < 16 || `Math.abs(${words[3]}) < ${TOP_OF_38_DIGITS} && ${words[4]} === ${words[3]} >> 31`
    : `Math.abs(${number}) < ${powerOfTen(EXACT_DIGITS - Math.max(taker.shift, -scale))}`;
  const result = code.local(taken);
  code.line(`if (${fits}) {`);
  if (byWords) taker.words(words);
  else taker.number(number);
  code.line(`} else ${result} = ${code.call(valueAt, code.bind(node), 'b', start)};`);
  return result;
}
