// What other programs read from byteplan's Arrow and Parquet, beside its JSON. A cell is `null`, or tagged as `{ exact: '1.50' }`.
import assert from 'node:assert/strict';
import { DataType, Precision, tableFromIPC } from 'apache-arrow';
import { Decimal } from 'decimal.js';
import { Temporal } from 'temporal-polyfill';

const DAY_MS = 86_400_000;

function exactAt({ values, offset, type }, index) {
  const words = Array.from(values.subarray(4 * (offset + index), 4 * (offset + index + 1)), (word: number) =>
    BigInt(word),
  );
  return `${BigInt.asIntN(
    128,
    words.reduceRight((high, low) => (high << 32n) | low),
  )}e-${type.scale}`;
}

function cellAt(vector, index) {
  const { type, data } = vector;
  if (!vector.isValid(index)) return null;
  if (DataType.isStruct(type))
    return { struct: type.children.map(({ name }, i) => [name, cellAt(vector.getChildAt(i), index)]) };
  if (DataType.isList(type)) {
    const [start, end] = data[0].valueOffsets.subarray(index);
    return { list: Array.from({ length: end - start }, (_, i) => cellAt(vector.getChildAt(0), start + i)) };
  }
  if (DataType.isDecimal(type)) return { exact: exactAt(data[0], index) };
  if (DataType.isTimestamp(type)) return { nanos: String(data[0].values[index] * 1000n ** BigInt(3 - type.unit)) };
  if (DataType.isDate(type)) return { day: data[0].values[index] };
  if (DataType.isUtf8(type)) {
    // Its own decoder would drop a byte-order mark.
    const [start, end] = data[0].valueOffsets.subarray(index);
    return { text: Buffer.from(data[0].values.subarray(start, end)).toString() };
  }
  const value = vector.get(index);
  if (DataType.isInt(type)) return { exact: String(value) };
  if (DataType.isFloat(type)) return { float: Object.is(value, -0) ? '-0' : String(value) };
  return DataType.isBool(type) ? { boolean: value } : { bytes: Buffer.from(value).toString('hex') };
}

/** By apache-arrow. */
export function rowsOfArrow(bytes) {
  return tableFromIPC(bytes).batches.flatMap((batch) =>
    Array.from({ length: batch.numRows }, (_, row) => ({
      struct: batch.schema.fields.map(({ name }, i) => [name, cellAt(batch.getChildAt(i), row)]),
    })),
  );
}

function typeText(type) {
  if (DataType.isDecimal(type)) return `Decimal(${type.precision}, ${type.scale})`;
  if (DataType.isFloat(type)) return type.precision === Precision.SINGLE ? 'Float32' : 'Float64';
  if (DataType.isList(type)) return `List<${fieldText(type.children[0])}>`;
  if (!DataType.isStruct(type)) return String(type);
  return `{ ${type.children.map((field) => `${field.name}: ${fieldText(field)}`).join(', ')} }`;
}

const fieldText = ({ type, nullable }) => typeText(type) + (nullable ? '?' : '');

export const typesOfArrow = (bytes) =>
  Object.fromEntries(tableFromIPC(bytes).schema.fields.map((field) => [field.name, fieldText(field)]));

const isObject = (json) => typeof json === 'object' && json !== null && !Array.isArray(json);
const isNothing = (json) => json === undefined || json === null;
const isEmpty = (cell) => cell === null || (cell.struct?.every(([, inner]) => inner === null) ?? false);

/** Without the marks that only the way back from JSON needs. */
function bare(json) {
  if (isObject(json) && '$case' in json) return bare(json.value);
  return isObject(json) && json.$undefined === true ? undefined : json;
}

function nanosOf(text) {
  if (text.endsWith(']')) return Temporal.ZonedDateTime.from(text).epochNanoseconds;
  return Temporal.Instant.from(text.endsWith('Z') ? text : `${text}Z`).epochNanoseconds;
}

function assertStruct(fields, json, path) {
  const names = fields.map(([name]) => name);
  const record = Array.isArray(json) && String(names) === 'key,value' ? { key: json[0], value: json[1] } : json;
  const isSpread = isObject(record) && Object.keys(record).every((key) => names.includes(key));
  // The first column also holds what is no record, or is all of it.
  const isWhole = !isSpread || (Object.keys(record).length === 0 && fields[0][1]?.text === '{}');
  fields.forEach(([name, cell], i) =>
    assertCell(
      cell,
      isWhole ? (i === 0 ? record : undefined) : Object.hasOwn(record, name) ? record[name] : undefined,
      `${path}.${name}`,
    ),
  );
}

export function assertCell(cell, given, path = '') {
  const json = bare(given);
  const same = (found, wanted) => assert.deepEqual(found, wanted, `${path}: ${JSON.stringify([cell, given])}`);
  if (isNothing(json)) return same(isEmpty(cell), true);
  const [[tag, value]] = Object.entries(cell ?? { nothing: null });
  if (tag === 'struct') return assertStruct(value, json, path);
  if (tag === 'list') {
    same(value.length, json.length);
    return value.forEach((item, i) => assertCell(item, json[i], `${path}[${i}]`));
  }
  if (tag === 'exact')
    return same(
      new Decimal(value).toFixed(),
      new Decimal(Number.isInteger(json) ? String(BigInt(json)) : json).toFixed(),
    );
  if (tag === 'float') return same(Number(value), Number(json));
  if (tag === 'nanos') return same(BigInt(value), nanosOf(json));
  // The day starts at this instant somewhere on earth.
  if (tag === 'day') return same(Math.floor((Date.parse(json) + 14 * 3_600_000) / DAY_MS), value);
  if (tag === 'text' && value !== json) return same(JSON.parse(value), JSON.parse(JSON.stringify(json)));
  same(value, json);
}

export function assertRows(rows, jsonLines, label = '') {
  const records = jsonLines
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  assert.equal(rows.length, records.length, label);
  rows.forEach((row, i) => assertCell(row, records[i], `${label} row ${i}`));
}
