// The public ACH and Zengin files, each read whole by the classes in examples/.
import { decode, encode } from 'byteplan';
import { describe, expect, test } from 'vitest';
import { MODES, expectBadBytes, expectDecodes, expectEncodes, toHex } from '../support/helpers.js';
import { runTsc, scratchFolder } from '../support/processes.js';
import { expectSurvivesJson, recordsOf, samplesIn } from './shared.js';

// They use standard decorators, which vitest does not compile.
const { folder, path } = scratchFolder();
runTsc(['examples/ach.ts', 'examples/zengin.ts', '--rootDir', 'examples', '--outDir', folder]);
const { AchFile } = await import(path('ach.js'));
const { ZenginFile } = await import(path('zengin.js'));

const latin1 = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));
const linesOf = (bytes, size) =>
  Buffer.from(bytes)
    .toString('latin1')
    .match(new RegExp(`[^\\r\\n]{1,${size}}`, 'g'))
    .map((line) => line.padEnd(size));
const fileOf = (lines, newline = '\n') => latin1(lines.map((line) => line + newline).join(''));
const withoutKind = ({ kind: _, ...fields }) => fields;

/** The lines with `amount` added to a number in one of them, by plain arithmetic on its digits. */
function raised(lines, index, [start, end], amount) {
  const line = lines[index];
  return lines.with(
    index,
    line.slice(0, start) +
      String(Number(line.slice(start, end)) + amount).padStart(end - start, '0') +
      line.slice(end),
  );
}

async function expectEveryForm(type, value, lines) {
  const trimmed = lines.map((line) => line.replace(/ +$/, ''));
  for (const file of [fileOf(lines, '\r\n'), fileOf(trimmed), fileOf(trimmed, '\r'), fileOf(lines, '')]) {
    expectDecodes(type, file, value);
    expect(await recordsOf(type, file)).toEqual([value]);
  }
}

describe.for(samplesIn('ach'))('ach/%s', ([, bytes, { records }]) => {
  const lines = linesOf(bytes, 94);
  const filled = [...lines, ...Array((10 - (lines.length % 10)) % 10).fill('9'.repeat(94))];

  test('it has the expected records, with its totals verified, in every form', async () => {
    const file = decode(AchFile, bytes);
    const inBatch = ({ header, entries, control }) => [
      header,
      ...entries.flatMap(({ detail, addenda }) => [detail, ...addenda]),
      control,
    ];
    expect([file.header, ...file.batches.flatMap(inBatch), file.control]).toEqual(
      records.filter(({ kind }) => kind !== 'filler').map(withoutKind),
    );
    expect(file.fillers).toHaveLength(records.filter(({ kind }) => kind === 'filler').length);
    expectDecodes(AchFile, bytes, file);
    await expectEveryForm(AchFile, file, lines);
    expectEncodes(AchFile, file, fileOf(filled));
    expectEncodes(AchFile, file, fileOf(filled, '\r\n'), { newline: '\r\n' });
    expectSurvivesJson(AchFile, file, toHex(fileOf(filled)));
  });

  test('each count, hash and total is verified', () => {
    const FIELDS = {
      batchControl: {
        entryAddendaCount: [4, 10],
        entryHash: [10, 20],
        totalDebit: [20, 32],
        totalCredit: [32, 44],
      },
      fileControl: {
        batchCount: [1, 7],
        blockCount: [7, 13],
        entryAddendaCount: [13, 21],
        entryHash: [21, 31],
        totalDebit: [31, 43],
        totalCredit: [43, 55],
      },
    };
    records.forEach((record, i) => {
      for (const [name, place] of Object.entries(FIELDS[record.kind] ?? {})) {
        const message = `control.${name} at byte ${i * 95 + place[0]} (line ${i + 1}): expected ${record[name]}, found ${record[name] + 1}`;
        expectBadBytes(AchFile, fileOf(raised(lines, i, place, 1)), {
          code: 'checksum-mismatch',
          line: i + 1,
          message,
        });
      }
    });
  });

  if (records.every(({ kind }) => kind !== 'entry')) return;

  test('changing one amount changes both totals', () => {
    const file = decode(AchFile, bytes);
    const { detail } = file.batches[0].entries[0];
    detail.amount += 1234;
    const credit = detail.transactionCode % 10 < 5 ? 12 : 0;
    const changes = {
      entry: [29, 39],
      batchControl: [20 + credit, 32 + credit],
      fileControl: [31 + credit, 43 + credit],
    };
    const expected = Object.entries(changes).reduce(
      (changed, [kind, place]) =>
        raised(
          changed,
          records.findIndex((record) => record.kind === kind),
          place,
          1234,
        ),
      filled,
    );
    expectEncodes(AchFile, file, fileOf(expected));
  });
});

describe.for(samplesIn('zengin'))('zengin/%s', ([, bytes, { records }]) => {
  const lines = linesOf(bytes, 120);
  const trailer = records.findIndex(({ kind }) => kind === 'trailer');

  test('it has the expected records, with its totals verified, in every form', async () => {
    const file = decode(ZenginFile, bytes);
    expect([...file.groups.flatMap((group) => [group.header, ...group.payments, group.trailer]), file.end]).toEqual(
      records.map(withoutKind),
    );
    expectDecodes(ZenginFile, bytes, file);
    await expectEveryForm(ZenginFile, file, lines);
    expectEncodes(ZenginFile, file, fileOf(lines));
    for (const place of [
      [1, 7],
      [7, 19],
    ])
      expectBadBytes(ZenginFile, fileOf(raised(lines, trailer, place, 1)), {
        code: 'checksum-mismatch',
        line: trailer + 1,
      });
  });

  test.for(MODES)('changing one amount changes the total, %o', (mode) => {
    const file = decode(ZenginFile, bytes);
    file.groups[0].payments[0].amount += 500;
    expect(encode(ZenginFile, file, mode)).toEqual(
      fileOf(raised(raised(lines, 1, [80, 90], 500), trailer, [7, 19], 500)),
    );
  });
});
