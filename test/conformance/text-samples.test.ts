import { ByteProperty, ConvertData, Layout, constant, oneOf } from 'byteplan';
import { encodeAll } from 'byteplan/stream';
import { expect, test } from 'vitest';
import { MODES, classOf, expectBothWays, toHex } from '../support/helpers.js';
import { fieldTablesOf, recordsOf, samplesIn } from './shared.js';

function recordClass(fields, name, tag?) {
  const decoratorOf = ({ kind, width }) =>
    kind === 'A'
      ? ConvertData(width, String)
      : ConvertData({ value: width, format: kind === 'D' ? '0.00' : undefined }, Number);
  const decorators = Object.fromEntries(fields.map((field) => [field.name, decoratorOf(field)]));
  return classOf(
    tag ? { ...decorators, recordType: ByteProperty(constant(tag)) } : decorators,
    name,
    tag && { kind: name },
  );
}

const recordClassesOf = (folder) =>
  fieldTablesOf(folder).map(({ cells: [tag, kind], fields }) => recordClass(fields, kind, tag));

/** The file's records, each filled to its size and ended by LF. */
function canonical(bytes, size) {
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .match(new RegExp(`[^\\r\\n]{1,${size}}`, 'g'));
  return Buffer.from(lines.map((line) => `${line.padEnd(size)}\n`).join(''), 'latin1');
}

async function expectLines(type, bytes, size, expected, options?) {
  const records = await recordsOf(type, bytes, { framing: 'lines', ...options });
  expect(records).toMatchObject(expected);
  for (const mode of MODES)
    expect(toHex(encodeAll(type, records, { framing: 'lines', ...options, ...mode }))).toBe(
      toHex(canonical(bytes, size)),
    );
}

test.for(samplesIn('ach'))('ach/%s', async ([, bytes, { records }]) => {
  const filler = classOf({ nines: ByteProperty(constant('9'.repeat(94))) }, 'filler', { kind: 'filler' });
  await expectLines(oneOf(filler, ...recordClassesOf('ach')), bytes, 94, records);
});

test.for(samplesIn('zengin'))('zengin/%s', async ([, bytes, { records }]) => {
  await expectLines(oneOf(...recordClassesOf('zengin')), bytes, 120, records, { charset: 'Shift_JIS' });
});

test.for(samplesIn('kospi'))('kospi/%s', async ([, bytes, { records }]) => {
  const stock = recordClass(
    fieldTablesOf('kospi').flatMap(({ fields }) => fields),
    'Stock',
  );
  Layout({ charset: 'cp949' })(stock);
  await expectLines(stock, bytes, 288, records);
  records.forEach((record, i) => expectBothWays(stock, record, bytes.subarray(i * 289, i * 289 + 288)));
});
