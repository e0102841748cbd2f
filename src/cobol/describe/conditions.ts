// Levels 88, as the getters of imported classes.
import { warn } from '../../errors/warnings.js';
import { Call, type GetterScope, optionalFields } from '../../imported/description.js';
import { REST } from '../../imported/vocabulary.js';
import { decimalToUnits, isDecimal } from '../../text/decimal.js';
import type { Entry } from '../entries/entry.js';
import type { Literal, Range } from '../entries/literals.js';
import { placeText } from '../faults.js';
import type { CopybookOptions } from '../options.js';
import { nameOf } from '../items.js';
import { decimalText, repeatedTo } from './fillers.js';
import type { Scope, Subject } from './scope.js';

function bytesHelper(code: GetterScope, charset: string): string {
  return code.helper('bytesOf', (name) => {
    const anyText = `${code.imported('string')}(${code.print(REST)})`;
    return `function ${name}(value: unknown, type: ${code.imported('type Type')} = ${anyText}): Uint8Array {
  return value instanceof Uint8Array ? value : ${code.imported('encode')}(type, value, { charset: ${code.print(charset)} });
}
`;
  });
}

function compareHelper(code: GetterScope, bytesOf: string): string {
  return code.helper(
    'compare',
    (name) => `/** Compares as COBOL does: byte by byte, with spaces after the shorter. */
function ${name}(first: string | Uint8Array, second: string | Uint8Array): number {
  const [left, right, [space = 0]] = [${bytesOf}(first), ${bytesOf}(second), ${bytesOf}(' ')];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const difference = (left[i] ?? space) - (right[i] ?? space);
    if (difference !== 0) return difference;
  }
  return 0;
}
`,
  );
}

const isFilledWith = (literal: Literal, byte: number): boolean =>
  literal.is === 'bytes' && literal.bytes.every((one) => one === byte) && (byte === 0 || literal.fills === true);

/** Digits, capitals and small letters are in one order among themselves in every charset, but not among each other. */
const classOf = (text: string): number =>
  [/^\d+$/, /^[A-Z]+$/, /^[a-z]+$/].findIndex((pattern) => pattern.test(text));

/** Writes the tests of one level 88. */
class ConditionWriter {
  private readonly value: string;
  private readonly mayBeAbsent: boolean;

  constructor(
    private readonly code: GetterScope,
    private readonly subject: Subject,
    private readonly entry: Entry,
    /** The field may be `undefined`, as a view is. */
    private readonly isOptional: boolean,
    private readonly charset: string | undefined,
  ) {
    const { item, key, element } = subject;
    this.value =
      (key === undefined ? 'this' : code.property(key)) +
      (item.entry.occurs ? `${isOptional ? '?.' : ''}[index]` : '');
    this.mayBeAbsent = element instanceof Call && element.mayBeAbsent;
  }

  /** As a decimal, if the item is a number and the literal is one. */
  private numberOf(literal: Literal): string | undefined {
    if (this.subject.stored?.scale === undefined || literal.is === 'bytes') return undefined;
    if (literal.is === 'zero') return '0';
    const text =
      literal.is === 'number'
        ? decimalText(literal.text)
        : literal.fills
          ? repeatedTo(literal.text, this.subject.size).join('')
          : literal.text;
    return literal.is === 'number' || /^\d+$/.test(text) ? text : undefined;
  }

  /** As the item would be read: without padding, which LOW-VALUES is too. */
  private textOf(literal: Literal): string | undefined {
    if (literal.is === 'bytes') return isFilledWith(literal, 0) ? '' : undefined;
    const length = this.subject.item.entry.picture?.length ?? this.subject.size;
    const text =
      literal.is === 'zero'
        ? repeatedTo('0', length).join('')
        : literal.is === 'text' && literal.fills
          ? repeatedTo(literal.text, length).join('')
          : literal.text;
    return this.subject.item.entry.justified ? text.replace(/^ +/, '') : text.trimEnd();
  }

  /** Source that compares a number. One of more than 15 digits is a string, and is compared in its smallest units. */
  private numberTest(operator: string, decimal: string): string {
    const { part, scale = 0 } = this.subject.stored!;
    if (part.yields !== 'string' || !isDecimal(decimal))
      return `${part.yields === 'string' ? `Number(${this.value})` : this.value} ${operator} ${Number(decimal) + 0}`;
    const decimals = Math.max(scale, decimal.split('.')[1]?.length ?? 0);
    const extra = decimals - Math.max(scale, 0);
    return `BigInt(${this.value}${scale > 0 ? ".replace('.', '')" : ''})${extra > 0 ? ` * 10n ** ${extra}n` : ''} ${operator} ${decimalToUnits(decimal, decimals)}n`;
  }

  private bytesTest(operator: string, literal: Literal): string {
    const { code, subject, charset } = this;
    const text = this.textOf(literal);
    let other = code.print(text);
    if (literal.is === 'bytes' && text === undefined) {
      const { bytes, fills } = literal;
      other =
        fills && bytes.length === 1
          ? `new Uint8Array(${subject.size}).fill(${bytes[0]})`
          : code.print(fills ? Uint8Array.from(repeatedTo(bytes, subject.size)) : bytes);
    }
    const bytesOf = bytesHelper(code, charset ?? 'latin1');
    const { picture, justified } = subject.item.entry;
    const own =
      subject.stored?.part.name === 'text' &&
      !subject.stored.isRecoded &&
      picture?.category === 'text' &&
      !justified
        ? this.value
        : `${bytesOf}(${this.value}, ${code.print(subject.element)})`;
    return `${compareHelper(code, bytesOf)}(${own}, ${other}) ${operator} 0`;
  }

  private warnOfCharset(): void {
    if (this.charset === undefined)
      warn(
        `${placeText(this.entry.place)}: what ${this.entry.name} tests depends on the charset; its getter is for ASCII, unless you pass --charset`,
      );
  }

  alternative({ from, to }: Range): string[] {
    const bounds: [string, Literal][] =
      to === undefined
        ? [['===', from]]
        : [
            ['>=', from],
            ['<=', to],
          ];
    // Nothing lies beyond LOW-VALUES and HIGH-VALUES.
    const tested = bounds.filter(
      ([operator, literal]) => !isFilledWith(literal, operator === '>=' ? 0 : operator === '<=' ? 0xff : -1),
    );
    const isPresent =
      this.isOptional || this.mayBeAbsent || this.subject.item.entry.occurs ? [`${this.value} !== undefined`] : [];
    if (tested.length === 0) return [isPresent[0] ?? 'true'];
    const { stored } = this.subject;
    const numbers = tested.map(([, literal]) => this.numberOf(literal));
    if (!numbers.includes(undefined)) {
      const tests = tested.map(([operator], i) => this.numberTest(operator, numbers[i]!));
      return [...(to || stored!.part.yields === 'string' ? isPresent : []), ...tests];
    }
    // SPACES is no number, so a number can hold it only as an absent form.
    if (this.mayBeAbsent && !to) return [`${this.value} === undefined`];
    const texts = tested.map(([, literal]) => this.textOf(literal));
    const isOrdered =
      !to ||
      texts.every(
        (text) =>
          text !== undefined && classOf(text) >= 0 && classOf(text) === classOf(texts[0]!) && tested.length === 2,
      );
    if (!isOrdered || texts.includes(undefined)) this.warnOfCharset();
    // Between two letters, EBCDIC has other characters too.
    const isPlain =
      !to || this.charset === undefined || (isOrdered && this.subject.size === 1 && classOf(texts[0]!) === 0);
    if (
      stored?.part.yields === 'string' &&
      stored.scale === undefined &&
      !stored.isRecoded &&
      isPlain &&
      !texts.includes(undefined)
    ) {
      const tests = tested.map(([operator], i) => `${this.value} ${operator} ${this.code.print(texts[i])}`);
      return [...(to ? isPresent : []), ...tests];
    }
    return [...isPresent, ...tested.map(([operator, literal]) => this.bytesTest(operator, literal))];
  }
}

/** Call it once the scope has all its fields. */
export function addGetters(
  { record, names }: Scope,
  subjects: readonly Subject[],
  charset: string | undefined,
  style: CopybookOptions['names'],
): void {
  const present = new Set(record.fields.map(({ name }) => name));
  const optional = optionalFields(record);
  // An item of a set that is not selected has no field.
  for (const subject of subjects.filter(({ key }) => key === undefined || present.has(key)))
    for (const entry of subject.item.conditions) {
      const { item, stored } = subject;
      if (
        stored?.isRecoded &&
        (item.inherited('usage') ?? 'display') !== 'display' &&
        item.entry.picture?.category === 'number'
      )
        continue;
      const name = nameOf(entry.name ?? 'FILLER', style);
      // A getter of that name would hide the class from its own decorators.
      if (name === 'constructor' && !names.has(name)) names.claim(name);
      record.getters.push({
        name: names.claim(name),
        notes: [...entry.notes.slice(0, -1), `88 ${entry.notes.at(-1)}`],
        parameters: subject.item.entry.occurs && 'index: number',
        alternatives(code) {
          const writer = new ConditionWriter(code, subject, entry, optional.has(subject.key ?? ''), charset);
          const alternatives = entry.ranges!.map((range) => writer.alternative(range));
          return [...new Map(alternatives.map((tests) => [tests.join(), tests])).values()];
        },
      });
    }
}
