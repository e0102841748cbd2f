import { oneOfThese } from '../../codecs/numbers/enumeration.js';
import { Fault, invalid, locate, toFault, unexpected } from '../../errors/fault.js';
import { known, say } from '../../errors/redaction.js';
import { show } from '../../errors/show.js';
import { type ShapeOf, describe } from '../../json/description.js';
import { attempt } from '../../json/own/opaque.js';
import { type JsonMember, type RecordForm, formOf, jsonKeyOf } from '../../json/record-form.js';
import { ToPlain } from '../../json/to-plain.js';
import type { Node } from '../../plan/node.js';
import type { CallOptions } from '../../plan/options.js';
import { type Bag, setOwn } from '../../plan/property.js';
import { holdingOf } from '../../plan/values/holding.js';
import { sameValue } from '../../plan/values/same-value.js';
import { EXACT_DIGITS } from '../../text/decimal.js';
import { FromWrittenNumbers } from '../convert/from-json-line.js';
import { WrittenNumber, plainDecimal, withWrittenNumbers } from '../convert/json-numbers.js';
import { FORMULA } from '../formats/csv.js';
import type { CellDates } from './cell-dates.js';
import { type CellNumbers, SHORTENED, shortened } from './cell-numbers.js';
import { Cells } from './cells.js';

const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
  ['1', true],
  ['0', false],
]);
/** What JSON has as a string, for a float. */
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];

const isNumeric = (node: Node): boolean => ['integer', 'decimal', 'float'].includes(holdingOf(node)?.is ?? '');

function parseCell(text: string): unknown {
  try {
    const plain = JSON.parse(text);
    return withWrittenNumbers(text) ?? plain;
  } catch {
    throw invalid(say`expected JSON, as an array or a map is in CSV, found ${show(text)}`);
  }
}

export interface CellReaders {
  readonly numbers: CellNumbers;
  readonly dates: CellDates;
  readonly rawText: boolean;
}

/** Makes a record of a row. Text says nothing of its type, so each cell is read by the field that it goes into. */
export class FromCells extends FromWrittenNumbers {
  private row: readonly string[] = [];
  /** The places of the cells that have gone into the record. */
  private used: number[] = [];
  /** Those that stand for a value though they are empty, since encoding has asked for one. */
  private readonly needed = new Set<Cells>();
  private readonly otherKeys = new Map<RecordForm, string[]>();
  private readonly toPlain: ToPlain;

  constructor(
    options: CallOptions,
    private readonly readers: CellReaders,
  ) {
    super({ ...options, compile: false });
    this.toPlain = new ToPlain(options);
  }

  begin(row: readonly string[]): void {
    this.row = row;
    this.needed.clear();
  }

  /** Returns whether that changes anything. */
  need(way: readonly Cells[]): boolean {
    const { needed } = this;
    const { size } = needed;
    for (const cells of way) if (!cells.isMissing && this.isEmpty(cells)) needed.add(cells);
    return needed.size > size;
  }

  recordOf(node: Node, root: Cells): unknown {
    this.used = [];
    const value = this.convert(node, root);
    const unused = this.unusedIn(root);
    if (unused) throw unused;
    return value;
  }

  /** The fault of a cell that has text, but no field in this record. */
  private unusedIn(cells: Cells): Fault | undefined {
    const { row, used } = this;
    // Each is taken at most once.
    if (used.length === cells.indexes.length) return undefined;
    const taken = new Set(used);
    const index = cells.indexes.find((one) => row[one] !== '' && !taken.has(one));
    const locateIn = ({ keys }: Cells, fault: Fault): Fault => {
      const [key, inner] = [...keys].find(([, { indexes }]) => indexes.includes(index!)) ?? [];
      return inner ? locate(locateIn(inner, fault), key, 0) : fault;
    };
    return index === undefined
      ? undefined
      : locateIn(cells, invalid(say`${show(row[index])} belongs to another kind of record than this row's`));
  }

  private hasNoText({ indexes }: Cells): boolean {
    return indexes.every((index) => this.row[index] === '');
  }

  private isEmpty(cells: Cells): boolean {
    return this.hasNoText(cells) && !this.needed.has(cells);
  }

  /** `undefined` if the file has no such column. */
  private textOf({ index }: Cells): string | undefined {
    if (index === undefined) return undefined;
    const text = this.row[index];
    this.used.push(index);
    return !this.readers.rawText && text[0] === "'" && FORMULA.test(text.slice(1)) ? text.slice(1) : text;
  }

  override assign(member: JsonMember, record: object, json: unknown, keepsNull: boolean): void {
    const isAbsent = json instanceof Cells && (json.indexes.length === 0 || !member.required) && this.isEmpty(json);
    // A record without fields has no column.
    const needsNoCell = isAbsent && member.required && !json.column.holdsValue;
    super.assign(member, record, isAbsent && !needsNoCell ? undefined : json, keepsNull);
  }

  override convert(node: Node, cells: unknown): unknown {
    if (!(cells instanceof Cells)) return super.convert(node, cells);
    const { core, shape, allowsNull, allowsUndefined } = describe(node);
    if (allowsNull ? this.hasNoText(cells) : allowsUndefined && this.isEmpty(cells))
      return super.convert(node, allowsNull ? null : undefined);
    if (shape.is === 'optional' || shape.is === 'switch') return super.convert(node, cells);
    if (!this.hasJson(cells, shape.is === 'record')) {
      if (shape.is === 'oneOf') return this.oneCase(shape, cells);
      if (shape.is === 'record') return super.convert(node, this.keysOf(core, shape, cells));
      if (shape.is === 'entity') return this.convert(this.bodyOf(shape, cells), cells);
      if (shape.is === 'either') return super.convert(node, this.sideOf(cells));
    }
    if (core.facts.valueType === 'none' || shape.is === 'unit')
      return super.convert(node, this.textOf(cells) && null);
    const text = this.textOf(cells);
    const value = text === undefined ? super.convert(node, text) : this.ofText(node, text);
    const { constant } = node.facts;
    if (constant !== undefined && !sameValue(value, constant))
      throw new Fault('constant-mismatch', say`expected ${known(show(constant))}, found ${show(text)}`);
    return value;
  }

  /** A record is one cell of JSON where it is inside itself, or has no fields. */
  private hasJson({ index, column }: Cells, isRecord: boolean): boolean {
    const isWhole = (isRecord && column.keys.size === 0) || column.contents.some(({ node }) => node === undefined);
    return isWhole && index !== undefined && this.row[index][0] === '{';
  }

  /** class-transformer gets JSON, and the plan's own fields get their cells. */
  private keysOf(core: Node, shape: ShapeOf<'record'>, cells: Cells): Bag {
    const written = formOf(core, shape, 'toPlain');
    const { transformer } = formOf(core, shape, 'fromPlain');
    const plain: Bag = {};
    const addJson = (key: string, field?: JsonMember): void => {
      const text = cells.keys.has(key) ? this.textOf(cells.keys.get(key)!) : undefined;
      if (text || (text === '' && field?.required)) setOwn(plain, key, this.readingsOf(text, field?.node)[0]);
    };
    for (const member of written.members) {
      const key = jsonKeyOf(written, member);
      if (transformer?.converts(member.property.name) === false) addJson(key, member);
      else if (cells.keys.has(key)) setOwn(plain, key, cells.keys.get(key));
    }
    for (const key of this.otherKeysOf(written, shape)) addJson(key);
    return plain;
  }

  /** Those of a class's properties that are no fields. */
  private otherKeysOf(form: RecordForm, { fields }: ShapeOf<'record'>): string[] {
    if (!this.otherKeys.has(form)) {
      const own = new Set(form.members.map((member) => jsonKeyOf(form, member)));
      const all = form.transformer?.otherKeys(fields.map(({ property }) => property.name)) ?? [];
      this.otherKeys.set(
        form,
        all.filter((key) => !own.has(key)),
      );
    }
    return this.otherKeys.get(form)!;
  }

  private bodyOf({ variants, declared }: ShapeOf<'entity'>, { keys }: Cells): Node {
    const text = keys.has('$entity') ? this.textOf(keys.get('$entity')!) : undefined;
    const variant = variants.find(({ id, type }) => (text ? String(id) === text : type === declared));
    if (variant) return variant.body;
    throw new Fault(
      'no-case',
      say`$entity must be ${known(oneOfThese(variants.map(({ id }) => id)))}, not ${show(text)}`,
    );
  }

  private sideOf({ keys }: Cells): Bag {
    const [left, right] = [keys.get('left')!, keys.get('right')!];
    if (this.isEmpty(left) && this.isEmpty(right))
      throw new Fault('no-case', say`both sides are empty, which only JSON can tell apart`);
    return this.isEmpty(left) ? { right } : { left };
  }

  /** The JSON that a cell may stand for where only a user's function knows, the likeliest first. `raw` is the node before that function. */
  private readingsOf(text: string, raw: Node | undefined): unknown[] {
    const number = raw && isNumeric(raw) ? this.readers.numbers.read(text, false) : undefined;
    const parsed = attempt(
      () => JSON.parse(number ?? (/^(true|false)$/i.test(text) ? text.toLowerCase() : text)) as unknown,
    ).filter((plain) =>
      typeof plain === 'number'
        ? plainDecimal(String(plain)) === plainDecimal(number ?? text)
        : typeof plain !== 'string',
    );
    const isText = raw !== undefined && holdingOf(raw)?.is === 'text';
    return isText ? [text, ...parsed] : [...parsed, number ?? text];
  }

  /** The first reading whose value has that JSON again. */
  private ofOwnType(node: Node, text: string): unknown {
    const { shape } = describe(node);
    const readings = this.readingsOf(
      text,
      shape.is === 'converted' && shape.raw !== 'string' ? shape.raw : undefined,
    );
    const values = readings.map((plain) => attempt(() => super.convert(node, plain)));
    if (typeof readings[0] === 'object' && values[0].length > 0) return values[0][0];
    const jsons = values.map((value) => value.flatMap((one) => attempt(() => this.toPlain.convert(node, one))));
    const same = jsons.findIndex((json, i) => json.length > 0 && sameValue(json[0], readings[i]));
    const typed = jsons.findIndex((json, i) => json.length > 0 && typeof json[0] === typeof readings[i]);
    const [value] =
      same >= 0 ? [values[same]] : typed >= 0 ? [values[typed]] : values.filter(({ length }) => length > 0);
    return value ? value[0] : super.convert(node, readings.at(-1));
  }

  private ofText(node: Node, text: string): unknown {
    const { numbers, dates, rawText } = this.readers;
    const { core, shape } = describe(node);
    const holds = holdingOf(core);
    const convert = (plain: unknown): unknown => super.convert(node, plain);
    if (holds?.is === 'text') {
      if (!rawText && SHORTENED.test(text)) throw shortened(text, '; if it is right, pass --raw-text');
      return convert(text);
    }
    if (holds?.is === 'bytes') return convert(text.trim());
    if (shape.is === 'json' || (shape.is === 'derived' && holds?.is === 'own'))
      return convert(this.readingsOf(text, undefined)[0]);
    if (holds?.is === 'own' || (isNumeric(core) && core.facts.valueType === 'other'))
      return this.ofOwnType(node, text);
    if (text.trim() === '') throw new Fault('missing-value', say`expected a value, found an empty cell`);
    if (holds === undefined) return convert(parseCell(text));
    if (holds.is === 'date') return dates.read(core, text, convert);
    if (holds.is === 'boolean') return convert(BOOLEANS.get(text.trim().toLowerCase()) ?? text);
    if (NOT_FINITE.includes(text) || (text === '-0' && holds.is === 'float')) return convert(text);
    const number = numbers.read(text, holds.is === 'float');
    if (number === undefined) throw unexpected('a number', text);
    const isShort = number.length <= EXACT_DIGITS && !number.includes('e') && core.facts.valueType === 'number';
    return convert(isShort ? Number(number) + 0 : new WrittenNumber(number));
  }

  /** The case that takes all the cells. One whose constants match comes before one that has none. */
  private oneCase({ cases, candidates }: ShapeOf<'oneOf'>, cells: Cells): unknown {
    const before = this.used;
    const trials = cases.map((option) => {
      const used = (this.used = []);
      try {
        const value = this.convert(option.node, cells);
        const unused = this.unusedIn(cells);
        if (unused) throw unused;
        return { option, used, value, fits: candidates(value).some(({ index }) => index === option.index) };
      } catch (thrown) {
        return { option, used, fault: toFault(thrown) };
      }
    });
    const fitting = trials.filter(({ fits }) => fits);
    const marked = fitting.filter(({ option }) => option.marks.length > 0);
    const [first, ...others] = marked.length > 0 ? marked : fitting;
    this.used = before;
    for (const index of first?.used ?? []) before.push(index);
    if (others.some(({ value }) => !sameValue(value, first.value)))
      throw new Fault('no-case', say`the cells fit several cases of this choice, which only JSON can tell apart`);
    if (first) return first.value;
    const [furthest] = trials
      .filter(({ fault }) => fault && fault.code !== 'constant-mismatch')
      .toSorted((a, b) => b.used.length - a.used.length);
    throw furthest?.fault ?? new Fault('no-case', say`the cells fit no case of this choice`);
  }
}
